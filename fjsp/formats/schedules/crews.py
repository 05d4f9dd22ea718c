"""The crews in a schedule table's column of resources."""

from collections.abc import Mapping
from itertools import permutations
from typing import NamedTuple

import numpy as np

from fjsp.formats.columns.evidence import EMPTY_OR_DASH
from fjsp.formats.columns.lists import splittings, usual_splitting
from fjsp.formats.schedules.entries import Entry
from fjsp.formats.schedules.matching import Names
from fjsp.messages import quoted
from fjsp.model.instance import Instance
from fjsp.model.resources import NOBODY, Crew, Resources
from fjsp.model.scale import Integers


class TypedCrews(NamedTuple):
    """The crews of a table's rows, by operation."""

    crew: Integers | None  # as a schedule has them; None in a shop without resources
    faults: dict[int, str]  # what is wrong with a cell, whose crew is then nobody


def crews_in(instance: Instance, entries: Mapping[int, Entry], machine: Integers) -> TypedCrews:
    """The crews of each operation's row. Names that stand in another order than the needs are put into theirs."""
    resources = instance.resources
    if not resources:
        return TypedCrews(None, {})
    names = Names(resources.names)
    crews: list[Crew] = [()] * len(instance.operations)
    faults = {}
    for operation, entry in entries.items():
        typed = _names_in(entry.crew, names)
        numbers = [number for number in map(names.find, typed) if number is not None]
        stranger = next((name for name in typed if names.find(name) is None), None)
        if stranger:
            faults[operation] = f"the shop has no resource {quoted(stranger)}{names.nearest(stranger)}"
        elif len(numbers) > resources.width:
            faults[operation] = f"{instance.describe(operation)} has more resources than any operation needs"
        else:
            crews[operation] = _in_order_of_needs(instance, resources, operation, machine[operation], tuple(numbers))
    return TypedCrews(resources.as_rows(crews), faults)


def pinned_resources(instance: Instance, entries: Mapping[int, Entry]) -> Integers:
    """For each operation, the resource that its pin names, or NOBODY."""
    names = Names(instance.resources.names if instance.resources else ())
    pinned = np.full(len(instance.operations), NOBODY)
    for operation, entry in entries.items():
        number = names.find(entry.pinned_resource) if entry.pinned_resource else None
        if number is not None:
            pinned[operation] = number
    return pinned


def _names_in(cell: str, names: Names) -> list[str]:
    """The names in a cell, split so that all are known if that is possible."""
    if cell in EMPTY_OR_DASH and names.find(cell) is None:
        return []
    known = (parts for parts in splittings(cell) if all(names.find(part) is not None for part in parts))
    return next(known, None) or usual_splitting(cell)


def _in_order_of_needs(instance: Instance, resources: Resources, operation: int, machine: int, typed: Crew) -> Crew:
    """A crew as it was typed if that serves one of an operation's rows for a machine, or else in an order that does."""
    if len(typed) < 2:
        return typed
    options = [option for option in instance.options_of(operation) if instance.option_machine[option] == machine]
    demands = [list(resources.demand_of(option).skills) for option in options]
    for crew in permutations(typed):
        if any(len(skills) == len(crew) and resources.serves[skills, list(crew)].all() for skills in demands):
            return crew
    return typed
