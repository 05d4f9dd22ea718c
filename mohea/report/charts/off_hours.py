"""The time that a chart squeezes out: nights, weekends and holidays, as far as no work is done in them."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from fjsp.model.calendar import Calendar, merged
from fjsp.model.dates import DAY
from fjsp.model.instance import Instance
from fjsp.model.scale import Integers


def off_hours(instance: Instance, horizon: int) -> Integers:
    """A row (start, end) for each span in which all of the shop that keeps shifts is closed.

    A furnace that is always open does not make the night a working time, and neither does a supplier. Downtime counts
    only where all is closed for a day or more, so that a breakdown keeps its room.
    """
    if not instance.dates:
        return _as_rows([])
    calendars = {instance.calendar_of(machine) for machine in np.flatnonzero(instance.has_queue).tolist()}
    calendars.update(instance.resources.calendars if instance.resources else ())
    calendars = {calendar for calendar in calendars if calendar.shifts} or calendars
    if not calendars:
        return _as_rows([])

    between_shifts = _all_closed({replace(calendar, closures=()) for calendar in calendars}, horizon)
    day = DAY / instance.dates.tick_seconds
    long_closures = [(start, end) for start, end in _all_closed(calendars, horizon) if end - start >= day]
    return _as_rows(merged([*between_shifts, *long_closures]))


def without_work(spans: Integers, work_start: Integers, work_end: Integers) -> Integers:
    """What is left of some spans, given as rows (start, end), where no work covers them."""
    if not len(spans):
        return spans
    edges = np.unique(np.concatenate((spans.ravel(), work_start, work_end)))
    is_in_span = np.searchsorted(spans.ravel(), edges, "right") % 2 == 1
    begun = np.searchsorted(np.sort(work_start), edges, "right")
    ended = np.searchsorted(np.sort(work_end), edges, "right")
    is_left = is_in_span & (begun == ended)
    return edges[np.diff(is_left, prepend=False)].reshape(-1, 2)


def _all_closed(calendars: Iterable[Calendar], horizon: int) -> list[tuple[int, int]]:
    any_open = merged(stretch for calendar in calendars for stretch in calendar.stretches(0, horizon))
    edges = [0, *(edge for stretch in any_open for edge in stretch), horizon]
    return list(zip(edges[::2], edges[1::2], strict=True))


def _as_rows(spans: Iterable[tuple[int, int]]) -> Integers:
    return np.array(list(spans), np.int64).reshape(-1, 2)
