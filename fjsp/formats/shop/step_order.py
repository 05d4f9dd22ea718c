"""The order in which a job's operations run."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from itertools import pairwise
from typing import TypeVar

from fjsp.formats.columns.evidence import label_number
from fjsp.formats.columns.naming import serial_numbers
from fjsp.formats.source import Source
from fjsp.messages import quoted
from fjsp.model.scale import Number

Step = TypeVar("Step")


def in_running_order(
    source: Source, routings: Mapping[str, dict[str, Step]], line_of: Callable[[str, str], int | None]
) -> dict[str, dict[str, Step]]:
    """Numeric order for a job whose labels are all numbers, and otherwise that of first appearance."""
    number_of = cache(label_number)
    ordered = {}
    doubts = []
    for job, steps in routings.items():
        numbered = sorted((number, label) for label in steps if (number := number_of(label)) is not None)
        twins = [(label, twin) for (number, label), (following, twin) in pairwise(numbered) if number == following]
        ordered[job] = steps
        if len(numbered) < len(steps):
            numbers: Sequence[Number] = serial_numbers(steps) or [n for label in steps if (n := number_of(label))]
            if any(later < earlier for earlier, later in pairwise(numbers)):
                doubts.append((job, "are not all plain numbers"))
        elif not twins:
            ordered[job] = {label: steps[label] for _, label in numbered}
        elif is_outline(list(steps)):
            doubts.append((job, "are numbered like sections"))
        else:
            cause = f"{job} has both operation {' and '.join(map(quoted, twins[0]))}, which are the same number"
            raise source.error(cause, max(line_of(job, label) or 0 for label in twins[0]))
    for job, why in doubts[:1]:
        source.warn(
            f"the operations of {job} {why}, so they run in the order listed: {quoted(', '.join(ordered[job]))}"
        )
    return ordered


def is_outline(labels: Sequence[str]) -> bool:
    """1.1, 1.2 and on to 1.10, listed in that order."""
    parts = [tuple(map(int, re.findall(r"\d+", label))) for label in labels]
    return len(parts) > 2 and all(len(each) == 2 for each in parts) and all(a < b for a, b in pairwise(parts))
