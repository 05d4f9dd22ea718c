"""The order in which a job's operations run."""

import re
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import pairwise

from fjsp.formats.columns.evidence import label_number
from fjsp.formats.columns.naming import serial_numbers
from fjsp.formats.source import Source
from fjsp.messages import quoted
from fjsp.model.scale import Number
from fjsp.model.specs import OperationSpec


def in_running_order(
    source: Source, routings: Mapping[str, dict[str, OperationSpec]]
) -> dict[str, dict[str, OperationSpec]]:
    """Sort each job whose labels are all numbers by those. The others keep the order of first appearance."""
    number_of = cache(label_number)
    ordered = dict(routings)
    doubts = {}
    for job, route in routings.items():
        numbers = {label: number for label in route if (number := number_of(label)) is not None}
        if len(numbers) < len(route):
            if _falls(serial_numbers(route) or [number for number in numbers.values() if number]):
                doubts[job] = "are not all plain numbers"
        elif len(set(numbers.values())) == len(numbers):
            ordered[job] = {label: route[label] for label in sorted(route, key=numbers.__getitem__)}
        elif is_outline(list(route)):
            doubts[job] = "are numbered like sections"
        else:
            _reject_equal_numbers(source, job, route, numbers)
    if doubts:
        job, doubt = next(iter(doubts.items()))
        labels = quoted(", ".join(ordered[job]))
        source.warn(f"the operations of {job} {doubt}, so they run in the order listed: {labels}")
    return ordered


def is_outline(labels: Sequence[str]) -> bool:
    """Whether labels are 1.1, 1.2 and on to 1.10, listed in that order."""
    sections = [tuple(map(int, re.findall(r"\d+", label))) for label in labels]
    have_two_levels = all(len(section) == 2 for section in sections)
    return len(sections) > 2 and have_two_levels and all(earlier < later for earlier, later in pairwise(sections))


def _falls(numbers: Sequence[Number]) -> bool:
    return any(later < earlier for earlier, later in pairwise(numbers))


def _reject_equal_numbers(
    source: Source, job: str, route: Mapping[str, OperationSpec], numbers: Mapping[str, Number]
) -> None:
    """Labels such as 1.1 and 1.10 do not say which comes first."""
    for label, twin in pairwise(sorted(route, key=lambda label: (numbers[label], label))):
        if numbers[label] == numbers[twin]:
            cause = f"{job} has both operation {quoted(label)} and {quoted(twin)}, which are the same number"
            source.reject(cause, max(route[label].line or 0, route[twin].line or 0))
