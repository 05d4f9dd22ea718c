"""The crews of the plan in use, matched to today's resources."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from fjsp.formats.schedules.crews import crews_in, pinned_resources
from fjsp.formats.schedules.progress import Report
from fjsp.model.crews import can_work, possible_crews
from fjsp.model.instance import Instance
from fjsp.model.resources import NOBODY, Crew, crew_of
from fjsp.model.scale import Booleans, Integers


class OldCrews(NamedTuple):
    """Arrays by operation. Crews are rows, as in a schedule."""

    typed: Integers  # as the plan has them; nobody, where it names one that the shop lacks
    able: Integers  # those that can still do their work, and for any other some crew that can
    is_replaced: Booleans  # the two differ
    pinned: Integers  # the resource that a pin names, or NOBODY

    @property
    def of_started_work(self) -> Integers:
        """Whoever the plan names did the work, whatever their skills."""
        return np.where((self.typed != NOBODY).any(axis=1, keepdims=True), self.typed, self.able)

    @property
    def to_keep(self) -> tuple[Crew, ...]:
        """The crews that a replan keeps if it can. It is free to choose where the plan had none that could work."""
        return tuple(() if is_free else crew_of(row) for row, is_free in zip(self.able, self.is_replaced, strict=True))


def old_crews(instance: Instance, reports: Mapping[int, Report], machine: Integers, start: Integers) -> OldCrews | None:
    """The crews of a plan with these machines and starts, or None in a shop without resources."""
    entries = {operation: report.entry for operation, report in reports.items()}
    typed = crews_in(instance, entries, machine).crew
    resources = instance.resources
    if typed is None or not resources:
        return None
    served = instance.options_served(machine, typed).tolist()
    crews = [crew_of(row) for row in typed]
    is_replaced = np.zeros(len(crews), bool)
    last_start = [-1] * len(resources.names)  # so that replacements take turns, and running work has different ones
    for operation in np.argsort(start, kind="stable").tolist():
        crew = crews[operation]
        option = served[operation]
        if option < 0 or len(set(crew)) < len(crew) or not can_work(instance, option, crew):
            options = [
                one for one in instance.options_of(operation) if instance.option_machine[one] == machine[operation]
            ]
            able = (crew for one in options for crew in possible_crews(instance, one, last_start.__getitem__))
            crews[operation] = next(able, ())
            is_replaced[operation] = crews[operation] != crew
        for resource in crews[operation]:
            last_start[resource] = int(start[operation])
    return OldCrews(typed, resources.as_rows(crews), is_replaced, pinned_resources(instance, entries))
