"""The lines of a shop's summary that describe its features."""

from collections.abc import Callable, Iterable, Iterator
from datetime import date
from itertools import pairwise
from typing import TypeAlias

import numpy as np

from fjsp.bounds.heads_and_tails import earliest_completions
from fjsp.formats.grid.writing import Value
from fjsp.formats.text.calendar_words import days_text
from fjsp.formats.text.dates import clock_text
from fjsp.messages import listing
from fjsp.model import features
from fjsp.model.features import Feature, Support, features_of
from fjsp.model.instance import Instance
from fjsp.model.orders import NEVER
from fjsp.model.scale import Integers
from fjsp.model.specs import ShopSpec
from mohea import amounts
from mohea.report.text.wording import counted

Line: TypeAlias = tuple[str, str]  # a label, and the text beside it
_MOST_FAMILIES = 6  # a line names this many, and counts the rest
_MOST_RESOURCES = 10  # likewise


def feature_lines(instance: Instance) -> Iterator[Line]:
    """Describe each feature that a shop has. One that has no description here is at least named."""
    present = set(features_of(instance))
    if instance.spec and (instance.spec.shifts or instance.spec.downtime):
        present.add(features.CALENDARS)  # what the file gave is said back, even if it closes no machine
    for feature, describe in _DESCRIPTIONS:
        if feature in present:
            yield from describe(instance)
    undescribed = _SUPPORT.unsupported(instance)
    if undescribed:
        yield "also has", listing(feature.name for feature in undescribed)


def under_label(label: str, texts: Iterable[str]) -> Iterator[Line]:
    """A line for each text, with the label on the first only."""
    for number, text in enumerate(texts):
        yield (label if number == 0 else ""), text


def _start(instance: Instance) -> Iterator[Line]:
    assert instance.start
    yield "start", amounts.moment_text(instance.start)


def _releases(instance: Instance) -> Iterator[Line]:
    release = instance.orders.release
    yield "releases", _range_of_moments(instance, release[release > 0], amounts.moment_cell)


def _due_dates(instance: Instance) -> Iterator[Line]:
    due = instance.orders.due
    yield "due dates", _range_of_moments(instance, due[due < NEVER], amounts.due_cell)
    least_lateness = earliest_completions(instance) - due
    hopeless = []
    for job in np.flatnonzero(least_lateness > 0):
        lateness = amounts.difference(instance, "makespan", least_lateness[job])
        hopeless.append(f"{instance.jobs[job]} cannot be on time: at least {lateness} late")
    yield from under_label("always late", hopeless or ["none that a bound can show"])


def _range_of_moments(instance: Instance, moments: Integers, as_cell: Callable[[Instance, int], Value]) -> str:
    """How many orders have a moment, and the first and the last of those moments."""
    cells = [as_cell(instance, ticks) for ticks in sorted({moments.min(), moments.max()})]
    texts = [amounts.moment_text(cell) if isinstance(cell, date) else str(cell) for cell in cells]
    return f"{counted(len(moments), 'order')}, {' to '.join(texts)}"


def _assemblies(instance: Instance) -> Iterator[Line]:
    successors = {successor for _, successor in instance.orders.after}
    yield "assemblies", f"{counted(len(successors), 'order')} that must wait for others"


def _forks(instance: Instance) -> Iterator[Line]:
    arcs = set(instance.job_arcs or ())
    forked_count = 0
    for first, end in pairwise(instance.first_operation.tolist()):
        chain = pairwise(range(first, end))
        if not arcs.issuperset(chain):
            forked_count += 1
    if forked_count:
        yield "forks and joins", f"{counted(forked_count, 'job')} with operations side by side"


def _waits(instance: Instance) -> Iterator[Line]:
    count = int(np.count_nonzero(instance.wait))
    yield "waits", f"{counted(count, 'operation')} with a wait after it"


def _unbroken(instance: Instance) -> Iterator[Line]:
    count = int(np.count_nonzero(instance.unbroken))
    yield "unbroken", f"{counted(count, 'operation')} that may not pause"


def _downtime(instance: Instance) -> Iterator[Line]:
    if instance.spec and instance.spec.downtime:
        yield "downtime", counted(len(instance.spec.downtime), "closure")


def _changeovers(instance: Instance) -> Iterator[Line]:
    if instance.spec and instance.changeovers:
        rules = counted(len(instance.spec.changeovers), "rule")
        yield "changeovers", f"{rules} for the families {listing(instance.changeovers.families, _MOST_FAMILIES)}"


def _resources(instance: Instance) -> Iterator[Line]:
    resources = instance.resources
    assert resources
    yield "resources", f"{len(resources.names):,} ({listing(resources.names, _MOST_RESOURCES)})"
    groups = [skill for skill in resources.skills if resources.names_of(skill.members) != [skill.name]]
    if groups:
        yield "skills", listing((f"{skill.name} ({len(skill.members)})" for skill in groups), _MOST_RESOURCES)
    needed = {member for skill in resources.skills for member in skill.members}
    idle = [name for number, name in enumerate(resources.names) if number not in needed]
    if idle:
        yield "never needed", listing(idle)


def _suppliers(instance: Instance) -> Iterator[Line]:
    yield "suppliers", f"{listing(instance.machines[machine] for machine in instance.suppliers)}, with no queue"


def _shifts(instance: Instance) -> Iterator[Line]:
    spec = instance.spec
    if spec:
        calendars = dict.fromkeys(shift.calendar for shift in spec.shifts)
        yield from under_label("calendars", (_calendar_text(spec, calendar) for calendar in calendars))


def _calendar_text(spec: ShopSpec, calendar: str) -> str:
    shifts = [shift for shift in spec.shifts if shift.calendar == calendar]
    hours = listing(f"{days_text(shift.days)} {clock_text(shift.begin)}-{clock_text(shift.end)}" for shift in shifts)
    machine_count = sum(machine.number for machine in spec.machines if machine.calendar == calendar)
    users = counted(machine_count, "machine")
    resource_count = sum(int(resource.copies) for resource in spec.resources if resource.calendar == calendar)
    if resource_count:
        users += f", {counted(resource_count, 'resource')}"
    return f"{calendar}: {hours} ({users})"


# In the order of the summary's lines.
_DESCRIPTIONS: tuple[tuple[Feature, Callable[[Instance], Iterator[Line]]], ...] = (
    (features.START, _start),
    (features.RELEASES, _releases),
    (features.DUE_DATES, _due_dates),
    (features.ORDER_PRECEDENCES, _assemblies),
    (features.FORKS, _forks),
    (features.WAITS, _waits),
    (features.UNBROKEN, _unbroken),
    (features.CALENDARS, _downtime),
    (features.CHANGEOVERS, _changeovers),
    (features.CALENDARS, _shifts),
    (features.RESOURCES, _resources),
    (features.SUPPLIERS, _suppliers),
)
_NEED_NO_LINE = (
    features.COSTS,  # every summary has a line for these two
    features.DEFAULT_OBJECTIVES,
    features.WORK_UNDER_WAY,  # a replan's remarks describe it
    features.DESCRIPTIONS,  # these three only label the work
    features.PRODUCTS,
    features.QUANTITIES,
)
_SUPPORT = Support("a shop's summary", [*(feature for feature, _ in _DESCRIPTIONS), *_NEED_NO_LINE])
