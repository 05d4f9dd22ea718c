"""Which columns say what job and operation a row is about, where several might. A part of roles.py."""

from collections.abc import Sequence
from itertools import pairwise

from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.evidence import counts_steps, depends_on, groups_rows, holds_amounts, label_number, rises
from fjsp.formats.columns.schemas import IGNORE
from fjsp.formats.grid.table import Column, Table
from fjsp.formats.text.cells import Line, fold
from fjsp.messages import quoted

_MAY_COUNT_STEPS = ("order", "priority")


def filled_down(column: Column) -> list[str]:
    name = ""
    return [name := str(cell) or name for cell in column.cells]


def choose_job(columns: Columns, claimants: Sequence[int]) -> None:
    """The most trusted claimant, unless it is an "order" that numbers another's steps."""
    table = columns.table

    def numbers_steps(column: Column) -> bool:
        others = (table.columns[index] for index in claimants if table.columns[index] is not column)
        return column.heading.meaning == "order" and any(_numbers_steps(columns, column, other) for other in others)

    for index in [index for index in claimants if not numbers_steps(table.columns[index])][:1]:
        columns.roles[index] = "job"
    if "job" in columns:
        columns.table = _without_job_headings(table, columns.positions("job")[0])


def choose_operation(columns: Columns, claimants: Sequence[int]) -> None:
    """Of "Operation" with Drill and Mill, or 58 and 12, beside "Step" with 1 and 2, the steps give the order."""
    if "job" not in columns or "operation" in columns:
        return
    table, jobs = columns.table, filled_down(columns["job"])
    counters = [
        index
        for index, column in columns.free()
        if column.heading.meaning in _MAY_COUNT_STEPS and _numbers_steps(columns, column, columns["job"])
        if column.heading.meaning == "order" or not depends_on(column.cells, jobs)
    ]
    if not claimants and not counters:
        return
    chosen, *rivals = *claimants, *counters
    better = [rival for rival in rivals if _orders_better(table.columns[rival], table.columns[chosen], jobs)]
    columns.roles[better[0] if better else chosen] = "operation"
    said = {column.heading.meaning for column in table.columns} | set(columns.roles.values())
    in_words = [index for index in claimants if index not in columns.roles and not holds_amounts(table.columns[index])]
    if in_words and "description" in columns.schema.roles and "description" not in said:
        columns.roles[in_words[0]] = "description"
    _require_one_job(columns, jobs)


def require_rows_to_be_steps(columns: Columns) -> None:
    """With no operation column each row is a step, unless some column may be that one under an unknown heading."""
    jobs = filled_down(columns["job"])
    for index, column in columns.free():
        is_counter = counts_steps(column, jobs) and not depends_on(column.cells, jobs) and not rises(column, jobs)
        may_be = column.heading.hint in (None, "operation", "sequence", "name")
        if may_be and (is_counter or groups_rows(column, jobs)):
            raise columns.table.error(
                f"no operation column, but {quoted(columns.table.label(index))} may be it. If each row is a step of "
                f"its own, give {columns.option(IGNORE, index)}; otherwise {columns.option('operation', index)}"
            )


def _numbers_steps(columns: Columns, column: Column, job: Column) -> bool:
    """It starts afresh with each job. Three orders of one part do so too, but they repeat the part's operations."""
    jobs = filled_down(job)
    labels = (other for other in columns.table.columns if other.heading.meaning in ("operation", "sequence"))
    keys = (list(zip(jobs, filled_down(other), strict=True)) for other in labels)
    return counts_steps(column, jobs) and all(depends_on(column.cells, each) for each in keys)


def _orders_better(rival: Column, chosen: Column, jobs: Sequence[str]) -> bool:
    ours, theirs = ({pair for pair in zip(jobs, each.names(), strict=True) if pair[1]} for each in (chosen, rival))
    if len(theirs) < len(ours) or any(label_number(label) is None for _, label in theirs):
        return False
    if any(label_number(label) is None for _, label in ours):
        lists_options = any(above == below for above, below in pairwise(zip(jobs, chosen.cells, strict=True)))
        return not (lists_options and len(set(rival.cells)) == len(jobs))  # or the rival only counts rows
    numbers = ([label_number(label) or 0 for label in filled_down(each)] for each in (chosen, rival))
    steps = sorted(set(zip(jobs, *numbers, strict=True)))
    disagree = any(job == next_job and step > next_step for (job, _, step), (next_job, _, next_step) in pairwise(steps))
    return disagree and rival.heading.meaning != "operation" and len(theirs) == len(ours)


def _without_job_headings(table: Table, job_column: int) -> Table:
    """Move a job's name that stands on a line of its own down to its first row."""
    if all(table.columns[job_column].cells):
        return table
    body = list(table.body)
    for position, (line, below) in enumerate(pairwise(table.body)):
        stands_alone = line.cells.count("") == len(line.cells) - 1 and any(line.cells[job_column : job_column + 1])
        if stands_alone and below.cells[job_column : job_column + 1] == [""]:
            cells = [*below.cells[:job_column], line.cells[job_column], *below.cells[job_column + 1 :]]
            body[position : position + 2] = Line(line.number, []), Line(below.number, cells)
    return table.with_body([line for line in body if line.cells])


def _require_one_job(columns: Columns, jobs: Sequence[str]) -> None:
    """Two parts of one order must not melt into one job."""
    rivals = [column for _, column in columns.free() if column.heading.meaning in columns.schema.roles["job"].meanings]
    for rival in rivals:
        first: dict[tuple[str, str], str] = {}
        rows = zip(jobs, filled_down(columns["operation"]), rival.names(), rival.lines, strict=True)
        for job, label, name, line in rows:
            if name and (other := first.setdefault((job, label), name)) != name and fold(other) != fold(name):
                raise columns.source.error(
                    f"{quoted(columns['job'].heading.text)} does not tell jobs apart: {quoted(job)} has both "
                    f"{quoted(other)} and {quoted(name)} under {quoted(rival.heading.text)}; "
                    "add a column headed job, with a name for each",
                    line,
                )
