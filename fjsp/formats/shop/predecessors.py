"""A column of predecessors that names steps by another column than their labels: by an id, or by a subassembly."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from fjsp.formats.columns.cell_kinds import holds_numbers
from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.evidence import filled_down, has_gaps, label_number
from fjsp.formats.columns.lists import as_list
from fjsp.formats.columns.schemas import IGNORE, KEY, OPTION_AMOUNTS
from fjsp.formats.grid.table import Column
from fjsp.formats.shop.spelling import Spelling
from fjsp.formats.text.cues import topic_of
from fjsp.messages import quoted


class _Step(NamedTuple):
    """One operation of a job."""

    label: str  # which several may share, if they run side by side
    name: str  # by which the predecessors call it; several in a row may share it


def resolve_predecessors(columns: Columns) -> None:
    """Restate such a column by labels, and keep apart the steps that share a label but not a name."""
    if "job" not in columns or "operation" not in columns:
        return
    rows_by_job = defaultdict(list)
    for row, job in enumerate(filled_down(columns["job"])):
        rows_by_job[job].append(row)
    jobs = list(rows_by_job.values())
    for position in columns.positions("after") or _possible_lists(columns):
        after = columns.table.columns[position]
        others = (index for index in _possible_names(columns) if index != position)
        index = next((index for index in others if _names_all(columns.table.columns[index], after, jobs)), None)
        if index is None or not any(after.cells) or ("after" in columns and columns.roles.get(index) == "operation"):
            continue
        if "after" in columns or topic_of(after.heading) == "after" or _points_back(columns, index, after, jobs):
            _restate(columns, position, index, jobs)
            return


def _restate(columns: Columns, position: int, index: int, jobs: Sequence[Sequence[int]]) -> None:
    """`position` is that of the predecessors, and `index` that of the names that they use."""
    after = columns.table.columns[position]
    columns.roles[position] = "after"
    columns.roles.setdefault(index, KEY)
    steps = list(map(_Step, filled_down(columns["operation"]), columns.table.columns[index].names()))
    labels = [step.label for step in steps]
    lists = [""] * len(steps)
    for rows in jobs:
        new_labels = _labels(list(dict.fromkeys(steps[row] for row in rows)))
        earlier = _predecessors([steps[row] for row in rows], [str(after.cells[row]) for row in rows])
        for row in rows:
            labels[row] = new_labels[steps[row]]
            lists[row] = as_list(new_labels[step] for step in earlier[steps[row]]) or "-"
    if labels != [step.label for step in steps]:
        names = quoted(columns.table.label(index))
        columns.source.warn(f"steps with one number but another name under {names} were read as running side by side")
    columns.derived["operation"] = replace(columns["operation"], cells=labels)
    columns.derived["after"] = replace(after, cells=lists)


def _possible_lists(columns: Columns) -> list[int]:
    """The free columns that may list predecessors: by a cue, or by names with gaps for the first steps."""
    cued = [index for index, column in columns.free() if topic_of(column.heading) == "after"]
    with_gaps = (index for index, column in columns.free() if has_gaps(column) and not holds_numbers(column))
    return cued or list(with_gaps)


def _points_back(columns: Columns, index: int, after: Column, jobs: Sequence[Sequence[int]]) -> bool:
    """Whether a column lists several steps somewhere, and only ever steps on rows above."""
    names = columns.table.columns[index].names()
    longest = 0
    for rows in jobs:
        known = Spelling(names[row] for row in rows)
        above: set[str] = set()
        for row in rows:
            listed = known.listed(str(after.cells[row]))
            if not above.issuperset(listed) or names[row] in listed:
                return False
            longest = max(longest, len(listed))
            above.add(names[row])
    return longest > 1


def _possible_names(columns: Columns) -> list[int]:
    """The columns that may name steps, with their labels first."""
    others = [
        index
        for index, column in enumerate(columns.table.columns)
        if columns.roles.get(index) not in ("operation", "after", "machine", "job", IGNORE, *OPTION_AMOUNTS)
        if topic_of(column.heading) != "after" and all(column.cells)
    ]
    return [*columns.positions("operation"), *others]


def _names_all(names: Column, after: Column, jobs: Sequence[Sequence[int]]) -> bool:
    """Whether every predecessor is in a column, on a row of its own job."""
    for rows in jobs:
        known = Spelling(str(names.cells[row]) for row in rows)
        cells = {str(after.cells[row]) for row in rows}
        if not all(known.find(name) for cell in cells for name in known.listed(cell)):
            return False
    return True


def _labels(steps: Sequence[_Step]) -> dict[_Step, str]:
    """A label of its own for each of a job's steps."""
    if len({step.label for step in steps}) == len(steps):
        return {step: step.label for step in steps}
    if len({step.name for step in steps}) == len(steps) and any(label_number(step.name) is None for step in steps):
        return {step: step.name for step in steps}
    return {step: f"{step.name} {step.label}" for step in steps}


def _predecessors(steps: Sequence[_Step], cells: Sequence[str]) -> dict[_Step, list[_Step]]:
    """The predecessors of each of a job's steps. `steps` and `cells` have an entry for each of its rows.

    A step follows the one before it of the same name, and the last of each name that it lists. With neither, it follows
    those steps of the label before that nothing else follows.
    """
    labels = list(dict.fromkeys(step.label for step in steps))
    if all(label_number(label) is not None for label in labels):
        labels.sort(key=lambda label: label_number(label) or 0)
    places = {label: place for place, label in enumerate(labels)}
    ordered = sorted(dict.fromkeys(steps), key=lambda step: places[step.label])
    earlier: dict[_Step, list[_Step]] = {}
    last_by_name: dict[str, _Step] = {}
    for step in ordered:
        earlier[step] = [last_by_name[step.name]] if step.name in last_by_name else []
        last_by_name[step.name] = step
    names = Spelling(last_by_name)
    for step, cell in dict.fromkeys(zip(steps, cells, strict=True)):
        earlier[step] += [last_by_name[name] for name in names.listed(cell) if name != step.name]
    followed = {predecessor for predecessors in earlier.values() for predecessor in predecessors}
    loose_ends = defaultdict(list)
    for step in ordered:
        if step not in followed:
            loose_ends[places[step.label]].append(step)
    unstated = set(steps) - {step for step, cell in zip(steps, cells, strict=True) if cell}
    for step in unstated:
        earlier[step] = earlier[step] or loose_ends[places[step.label] - 1]
    return earlier
