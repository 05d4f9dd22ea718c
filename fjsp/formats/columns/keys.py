"""Which columns say what job and operation a row is about, where several might. A part of roles.py."""

from collections.abc import Sequence
from itertools import pairwise

from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.evidence import (
    counts_steps,
    depends_on,
    filled_down,
    groups_rows,
    has_gaps,
    has_repeats,
    holds_amounts,
    label_number,
    rises,
    samples_of,
)
from fjsp.formats.columns.lists import usual_splitting
from fjsp.formats.columns.schemas import IGNORE
from fjsp.formats.grid.table import Column, Table
from fjsp.formats.questions import Answer
from fjsp.formats.text.cells import Line, fold
from fjsp.formats.text.cues import topic_of
from fjsp.messages import quoted


def choose_job(columns: Columns, claimants: Sequence[int]) -> None:
    """Give the job to the most trusted claimant, unless that is an "order" which numbers another's steps."""
    table = columns.table
    for index in claimants:
        column = table.columns[index]
        others = (table.columns[other] for other in claimants if other != index)
        if column.heading.meaning != "order" or not any(_numbers_steps(table, column, job) for job in others):
            columns.roles[index] = "job"
            break
    if "job" in columns:
        columns.table = _without_job_titles(table, columns.positions("job")[0])


def choose_operation(columns: Columns, claimants: Sequence[int]) -> None:
    """Of "Operation" with Drill and Mill, or 58 and 12, beside "Step" with 1 and 2, the steps give the order."""
    if "job" not in columns or "operation" in columns:
        return
    table = columns.table
    jobs = filled_down(columns["job"])
    counters = [index for index, column in columns.free() if _is_step_counter(columns, column, jobs)]
    if not claimants and not counters:
        return
    favourite, *rivals = [*claimants, *counters]
    better = [rival for rival in rivals if _orders_better(table.columns[rival], table.columns[favourite], jobs)]
    columns.roles[better[0] if better else favourite] = "operation"
    _choose_description(columns, claimants)
    _require_distinct_jobs(columns, jobs)


def require_rows_to_be_steps(columns: Columns) -> None:
    """With no operation column each row is a step, unless some column may be that one under an unknown heading."""
    for index in possible_operations(columns):
        label = quoted(columns.table.label(index))
        answers = [
            Answer("each row is a step of its own", (columns.override(IGNORE, index),)),
            Answer(f"rows with the same {label} are one step", (columns.override("operation", index),)),
        ]
        raise columns.source.question(f"no operation column, but {label} may be it.", columns.table.top.number, answers)


def possible_operations(columns: Columns) -> list[int]:
    """The free columns whose cells say that a job's rows are not simply its steps."""
    jobs = filled_down(columns["job"])
    found = []
    for index, column in columns.free():
        if column.heading.hint not in (None, "operation", "sequence", "name"):
            continue
        is_counter = counts_steps(column, jobs) and not depends_on(column.cells, jobs) and not rises(column, jobs)
        if is_counter or groups_rows(column, jobs):
            found.append(index)
    return found


def subassemblies(columns: Columns) -> list[int]:
    """The columns headed like a product whose cells the predecessors name. They are parts of a job, and no jobs."""
    lists = (column for _, column in columns.free() if topic_of(column.heading) == "after")
    named = {fold(name) for column in lists for cell in samples_of(column) for name in usual_splitting(str(cell))}
    products = ((index, column) for index, column in columns.free() if column.heading.meaning == "product")
    return [index for index, column in products if named and named <= set(map(fold, map(str, column.cells)))]


def step_names(columns: Columns) -> list[int]:
    """The columns headed just "name" whose cells differ within each job, and come again in other jobs."""
    jobs = filled_down(columns["job"])
    return [
        index
        for index, column in columns.free()
        if column.heading.meaning == "name" and has_repeats(column) and not has_gaps(column)
        if len(set(zip(jobs, column.cells, strict=True))) == len(jobs)
    ]


def _is_step_counter(columns: Columns, column: Column, jobs: Sequence[str]) -> bool:
    """Whether a column headed "order" or "priority" really numbers each job's steps."""
    meaning = column.heading.meaning
    if meaning not in ("order", "priority") or not _numbers_steps(columns.table, column, columns["job"]):
        return False
    return meaning == "order" or not depends_on(column.cells, jobs)


def _numbers_steps(table: Table, column: Column, job: Column) -> bool:
    """Whether a column starts afresh with each job. Three orders of one part do too, but they repeat its operations."""
    jobs = filled_down(job)
    if not counts_steps(column, jobs):
        return False
    label_columns = (other for other in table.columns if other.heading.meaning in ("operation", "sequence"))
    return all(depends_on(column.cells, list(zip(jobs, filled_down(labels), strict=True))) for labels in label_columns)


def _orders_better(rival: Column, favourite: Column, jobs: Sequence[str]) -> bool:
    """Whether a rival's numbers give the order of the steps, and the favourite's labels do not."""
    favourite_steps = _distinct_steps(favourite, jobs)
    rival_steps = _distinct_steps(rival, jobs)
    if len(rival_steps) < len(favourite_steps) or not _are_numbered(rival_steps):
        return False
    if not _are_numbered(favourite_steps):
        lists_options = any(above == below for above, below in pairwise(zip(jobs, favourite.cells, strict=True)))
        only_counts_rows = len(set(rival.cells)) == len(jobs)
        return not (lists_options and only_counts_rows)
    if rival.heading.meaning == "operation" or len(rival_steps) != len(favourite_steps):
        return False
    return _disagree_on_order(favourite, rival, jobs)


def _distinct_steps(column: Column, jobs: Sequence[str]) -> set[tuple[str, str]]:
    return {(job, label) for job, label in zip(jobs, column.names(), strict=True) if label}


def _are_numbered(steps: set[tuple[str, str]]) -> bool:
    return all(label_number(label) is not None for _, label in steps)


def _disagree_on_order(first: Column, second: Column, jobs: Sequence[str]) -> bool:
    """Whether the second column's numbers fall somewhere, when each job's rows are sorted by the first's."""
    first_numbers = [label_number(label) or 0 for label in filled_down(first)]
    second_numbers = [label_number(label) or 0 for label in filled_down(second)]
    rows = sorted(set(zip(jobs, first_numbers, second_numbers, strict=True)))
    return any(job == next_job and step > next_step for (job, _, step), (next_job, _, next_step) in pairwise(rows))


def _choose_description(columns: Columns, claimants: Sequence[int]) -> None:
    """Operations' names that have lost to step numbers describe the operations, if nothing else does."""
    table = columns.table
    has_description = "description" in columns or any(heading.meaning == "description" for heading in table.headings)
    if has_description or "description" not in columns.schema.roles:
        return
    in_words = [index for index in claimants if index not in columns.roles and not holds_amounts(table.columns[index])]
    if in_words:
        columns.roles[in_words[0]] = "description"


def _without_job_titles(table: Table, job_index: int) -> Table:
    """Move a job's name that stands on a line of its own down to its first row."""
    if all(table.columns[job_index].cells):
        return table
    body = list(table.body)
    for row, (line, below) in enumerate(pairwise(table.body)):
        filled = [index for index, cell in enumerate(line.cells) if cell]
        if filled == [job_index] and job_index < len(below.cells) and not below.cells[job_index]:
            cells = list(below.cells)
            cells[job_index] = line.cells[job_index]
            body[row] = Line(line.number, [])
            body[row + 1] = Line(below.number, cells)
    return table.with_body([line for line in body if line.cells])


def _require_distinct_jobs(columns: Columns, jobs: Sequence[str]) -> None:
    """Two parts of one order must not melt into one job."""
    job_meanings = columns.schema.roles["job"].meanings
    rivals = [column for _, column in columns.free() if column.heading.meaning in job_meanings]
    for rival in rivals:
        first_names: dict[tuple[str, str], str] = {}
        rows = zip(jobs, filled_down(columns["operation"]), rival.names(), rival.lines, strict=True)
        for job, label, name, line in rows:
            if not name:
                continue
            first = first_names.setdefault((job, label), name)
            if first != name and fold(first) != fold(name):
                columns.source.reject(
                    f"{quoted(columns['job'].heading.text)} does not tell jobs apart: {quoted(job)} has both "
                    f"{quoted(first)} and {quoted(name)} under {quoted(rival.heading.text)}",
                    line,
                    column=rival.heading.text,
                    advice="add a column headed job, with a name for each",
                )
