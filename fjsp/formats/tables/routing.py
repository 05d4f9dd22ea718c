"""From the options that a table lists, in either layout, to an instance."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from fjsp.formats.assembly import assemble
from fjsp.formats.source import Source, quoted
from fjsp.formats.tables.naming import label_number, serial_numbers, warn_of_lookalikes
from fjsp.instance import Instance
from fjsp.scale import Number

_Options: TypeAlias = dict[str, tuple[Number, Number]]


class Listed(NamedTuple):
    """Parallel lists, with an entry for each option."""

    lines: Sequence[int]
    jobs: Sequence[str]
    labels: Sequence[str]
    machines: Sequence[str]
    times: Sequence[Number]
    costs: Sequence[Number]

    def line_of(self, *key: str) -> int:
        """The first line with this job, label and, if given, machine."""
        rows = zip(self.lines, self.jobs, self.labels, self.machines, strict=True)
        return next(row[0] for row in rows if row[1 : 1 + len(key)] == key)


def instance_from(
    source: Source, listed: Listed, machines: Iterable[str], time_unit: str, cost_unit: str | None
) -> Instance:
    """`cost_unit` is None for a table without costs."""
    routings = _ordered(source, listed, _grouped(source, listed))
    names = list(dict.fromkeys(machines))
    if numbers := serial_numbers(names):
        names = [name for _, name in sorted(zip(numbers, names, strict=True))]
    instance = assemble(
        source, routings, names, has_costs=cost_unit is not None, time_unit=time_unit, cost_unit=cost_unit or ""
    )
    warn_of_lookalikes(source, names)
    return instance


def _grouped(source: Source, listed: Listed) -> dict[str, dict[str, _Options]]:
    routings: dict[str, dict[str, _Options]] = {}
    repeats = []
    for line, job, label, machine, time, cost in zip(*listed, strict=True):
        options = routings.setdefault(job, {}).setdefault(label, {})
        if machine not in options:
            options[machine] = (time, cost)
        elif options[machine] == (time, cost):
            repeats.append(line)
        else:
            what = "time" if options[machine][0] != time else "cost"
            earlier = listed.line_of(job, label, machine)
            raise source.error(f"operation {label} of {job} on {machine} has another {what} on line {earlier}", line)
    if repeats:
        others = f", as do {len(repeats) - 1:,} more" if len(repeats) > 1 else ""
        source.warn(f"repeats an earlier row{others}; each counts once", repeats[0])
    return routings


def _ordered(
    source: Source, listed: Listed, routings: Mapping[str, dict[str, _Options]]
) -> dict[str, dict[str, _Options]]:
    """Numeric order for a job whose labels are all numbers, and otherwise that of first appearance."""
    number_of = cache(label_number)
    ordered = {}
    out_of_order = []
    for job, steps in routings.items():
        numbered = sorted((number, label) for label in steps if (number := number_of(label)) is not None)
        if len(numbered) == len(steps):
            for (number, label), (following, twin) in pairwise(numbered):
                if number == following:
                    cause = f"{job} has both operation {quoted(label)} and {quoted(twin)}, which are the same number"
                    raise source.error(cause, max(listed.line_of(job, label), listed.line_of(job, twin)))
            ordered[job] = {label: steps[label] for _, label in numbered}
        else:
            ordered[job] = steps
            numbers: Sequence[Number] = serial_numbers(steps) or [
                number for label in steps if (number := number_of(label))
            ]
            if any(later < earlier for earlier, later in pairwise(numbers)):
                out_of_order.append(job)
    if out_of_order:
        job = out_of_order[0]
        order = quoted(", ".join(ordered[job]))
        source.warn(f"the operations of {job} are not all plain numbers, so they run in the order listed: {order}")
    return ordered
