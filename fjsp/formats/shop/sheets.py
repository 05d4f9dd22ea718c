"""Finding a shop's tables among a workbook's sheets."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from fjsp.errors import InputError
from fjsp.formats.columns.schemas import PROCESSING_TIMES
from fjsp.formats.grid.heading_rows import JOB_MEANINGS
from fjsp.formats.grid.table import Table
from fjsp.formats.grid.workbook import Workbook
from fjsp.formats.shop.candidates import FoundTable, kinds_by_name, note_unread, tables_by_kind
from fjsp.formats.shop.kinds import side_kinds
from fjsp.formats.shop.routings_choice import choose_routings
from fjsp.formats.source import Source
from fjsp.formats.text.cells import Cell, Line, fold
from fjsp.formats.text.cues import cued
from fjsp.formats.text.headings import parse_heading, table_kind
from fjsp.messages import listing, quoted

# How fit a sheet is to be the routings. Its name outweighs all that its headings can add to `_HAS_JOBS`.
_IS_SIDE_TABLE = -1
_IS_PLAN = 1  # it is chosen only to be refused as a plan
_HAS_JOBS = 3
_IS_NAMED_ROUTINGS = 8


def workbook_tables(book: Workbook) -> dict[str, list[Table]]:
    """The tables by kind. A sheet that the user names is all."""
    source = book.source
    if source.options.sheet:
        name = book.choose(_fitness)
        source.findings.details["sheet"] = name
        return {"routings": [book.table(name)]}
    pair = _machines_and_times(book)
    favourite = pair[0] if pair else _favourite(book)
    if source.options.infers:
        book.reveal_side_tables()
    if not source.options.is_plain:
        book.warn_of_hidden()
        source.findings.left_out += [f"the hidden sheet {quoted(name)}" for name in book.hidden_meanings]

    def load(sheet: Source) -> Table:
        return Table.of(sheet, book.lines(sheet.title))

    candidates = {
        name: FoundTable(name, replace(source, sheet=name, is_only_table=False), load) for name in book.meanings
    }
    others = [candidate for name, candidate in candidates.items() if name not in pair]
    kinds = _kinds(book, others, candidates.get(favourite), has_routings=bool(pair))
    read = [*pair, *(candidate.name for candidate in kinds)]
    has_side_tables = any(kind != "routings" for kind in kinds.values())
    source.findings.details["sheet"] = listing(read)
    unread = [candidate for candidate in others if candidate not in kinds]
    if source.options.infers:
        note_unread(source, unread)
    names = [candidate.name for candidate in unread if not candidate.given_kind]
    if names:
        _warn_of_unread(source, read, names, has_side_tables=has_side_tables)
    book.source = replace(source, is_only_table=not has_side_tables)
    paired = {"routings": [_side_by_side(*map(book.table, pair))]} if pair else {}
    return paired | tables_by_kind(kinds, is_only_table=not has_side_tables)


def _favourite(book: Workbook) -> str:
    """The sheet whose name and headings are most like the routings', or "" if several are."""
    try:
        return book.choose(_fitness)
    except InputError:
        return ""


def _kinds(
    book: Workbook, candidates: Sequence[FoundTable], favourite: FoundTable | None, *, has_routings: bool
) -> dict[FoundTable, str]:
    """The kind of each sheet that has one. Two other sheets may be the routings already."""
    options = book.source.options
    infers = options.infers and len(candidates) > 1 and not has_routings
    best = choose_routings(candidates, favourite) if infers else []
    routings = best[0] if len(best) == 1 else favourite
    if routings is None:
        name = book.choose(_fitness)  # which says why there is no favourite
        routings = next(candidate for candidate in candidates if candidate.name == name)
    if infers:
        return {routings: "routings"} | side_kinds(routings, candidates)
    others = [candidate for candidate in candidates if candidate is not routings and candidate.named_kind != "routings"]
    sides = {} if options.is_plain else kinds_by_name(book.source, others)
    return sides if has_routings else {routings: "routings"} | sides


def _warn_of_unread(source: Source, read: Sequence[str], unread: Sequence[str], *, has_side_tables: bool) -> None:
    if source.options.is_plain:
        reason = "this run was begun by a version that read one sheet"
    elif has_side_tables:
        reason = "no table of a shop has such a name or such columns"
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
    pair = of_machines + of_times
    has_other_routings = any(cued("tables", name) == "routings" for name in book.meanings if name not in pair)
    if has_other_routings and book.source.options.infers:
        return []
    return pair if len(of_machines) == len(of_times) == 1 else []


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
