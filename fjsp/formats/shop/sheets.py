"""Finding a shop's tables among a workbook's sheets."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from fjsp.formats.columns.schemas import PROCESSING_TIMES
from fjsp.formats.grid.heading_rows import JOB_MEANINGS
from fjsp.formats.grid.table import Table
from fjsp.formats.grid.workbook import Workbook
from fjsp.formats.source import Source
from fjsp.formats.text.cells import Cell, Line, fold
from fjsp.formats.text.headings import parse_heading, table_kind
from fjsp.messages import listing, quoted

# How fit a sheet is to be the routings. Its name outweighs all that its headings can add to `_HAS_JOBS`.
_IS_SIDE_TABLE = -1
_IS_PLAN = 1  # it is chosen only to be refused as a plan
_HAS_JOBS = 3
_IS_NAMED_ROUTINGS = 8


def workbook_tables(book: Workbook) -> dict[str, Table]:
    """The tables by kind. The routings are also found by their headings. A sheet that the user names is all."""
    source = book.source
    is_sheet_given = bool(source.options.sheet)
    pair = [] if is_sheet_given else _machines_and_times(book)
    routing_sheets = pair or [book.choose(_fitness)]
    if not is_sheet_given and not source.options.is_plain:
        book.reveal_side_tables()
        book.warn_of_hidden()
    others = [] if is_sheet_given else [name for name in book.meanings if name not in routing_sheets]
    candidates = [] if source.options.is_plain else [name for name in others if table_kind(name) != "routings"]
    side_sheets = holders_by_kind(source, {name: name for name in candidates})
    read = [*routing_sheets, *side_sheets.values()]
    source.findings.details["sheet"] = listing(read)
    unread = [name for name in others if name not in read]
    if unread:
        _warn_of_unread(source, read, unread, has_side_tables=bool(side_sheets))
    book.source = replace(source, is_only_table=not side_sheets)
    routings = _side_by_side(*map(book.table, pair)) if pair else book.table(routing_sheets[0])
    return {"routings": routings} | {kind: book.table(name) for kind, name in side_sheets.items()}


def holders_by_kind(source: Source, titles: Mapping[str, str]) -> dict[str, str]:
    """Of some sheets or files, each with its title, the one that holds each kind of table."""
    holders: dict[str, str] = {}
    for name, title in titles.items():
        kind = table_kind(title)
        if kind in holders:
            cause = f"both {quoted(holders[kind])} and {quoted(name)} could hold the {kind}"
            raise source.error(cause, advice="rename one")
        if kind:
            holders[kind] = name
    return holders


def _warn_of_unread(source: Source, read: Sequence[str], unread: Sequence[str], *, has_side_tables: bool) -> None:
    if source.options.is_plain:
        reason = "this run was begun by a version that read one sheet"
    elif has_side_tables:
        reason = "no table of a shop has such a name"
    else:
        reason = "--sheet chooses another"
    sheets = "sheets" if has_side_tables else "sheet"
    source.warn(f"read the {sheets} {listing(map(quoted, read))}, and not {listing(map(quoted, unread))}; {reason}")


def _fitness(name: str, meanings: set[str]) -> int:
    """How fit a sheet is to be the routings."""
    kind = table_kind(name)
    has_jobs = not meanings.isdisjoint(JOB_MEANINGS)
    has_time = not meanings.isdisjoint(PROCESSING_TIMES)
    has_options = has_time and "machine" in meanings
    if kind not in (None, "routings") and not (has_jobs and has_options):
        return _IS_SIDE_TABLE
    by_name = _IS_NAMED_ROUTINGS if kind == "routings" else 0
    if not has_jobs:
        return by_name
    if "start" in meanings and not has_time:
        return _IS_PLAN + 1 if "machine" in meanings else _IS_PLAN
    signs = [len(meanings) > 1, has_options, not meanings.isdisjoint({"operation", "sequence"})]
    return by_name + _HAS_JOBS + signs.count(True)


def _machines_and_times(book: Workbook) -> list[str]:
    """A sheet named for machines and one named for times, each with a row for a job and a column for a step."""
    if any({"machine", "time"} <= meanings for meanings in book.meanings.values()):
        return []
    matrices = [name for name, meanings in book.meanings.items() if meanings.isdisjoint({"machine", "time"})]
    of_machines = [name for name in matrices if parse_heading(name).hint == "machine"]
    of_times = [name for name in matrices if parse_heading(name).hint == "time"]
    return of_machines + of_times if len(of_machines) == len(of_times) == 1 else []


def _side_by_side(machines: Table, times: Table) -> Table:
    """One table, in which each step has a machine and then a time."""
    machine_jobs, *machine_columns = machines.columns
    time_jobs, *time_columns = times.columns
    if len(machine_columns) != len(time_columns):
        cause = f"has {len(machine_columns)} steps, but the sheet {times.source.sheet} has {len(time_columns)}"
        raise machines.error(cause)
    machine_rows = {fold(job): row for row, job in enumerate(machine_jobs.names())}
    jobs = list(map(fold, time_jobs.names()))
    _require_jobs(times, machine_rows, machines)
    _require_jobs(machines, set(jobs), times)

    headings: list[Cell] = ["job"]
    rows: list[list[Cell]] = [[cell] for cell in time_jobs.cells]
    sheet_unit = parse_heading(times.source.sheet or "").unit
    for step, (machine_column, time_column) in enumerate(zip(machine_columns, time_columns, strict=True), start=1):
        unit = time_column.heading.unit or sheet_unit
        headings += [f"machine {step}", f"time {step} ({unit})" if unit else f"time {step}"]
        names = machine_column.names()
        for cells, job, time in zip(rows, jobs, time_column.cells, strict=True):
            cells += [names[machine_rows[job]], time]
    body = list(map(Line, times.lines, rows))
    return Table(times.source, (), Line(times.top.number, headings), body, is_as_laid_out=False)


def _require_jobs(table: Table, known: Collection[str], other: Table) -> None:
    """Each job of one sheet must have one row there, and be among those `known` from the other sheet."""
    seen = set()
    for job, line in zip(table.columns[0].names(), table.lines, strict=True):
        if fold(job) in seen:
            raise table.source.error(f"the job {quoted(job)} has two rows", line)
        if fold(job) not in known:
            raise table.source.error(f"the job {quoted(job)} is not on the sheet {other.source.sheet}", line)
        seen.add(fold(job))
