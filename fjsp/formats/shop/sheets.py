"""Finding a shop's tables among a workbook's sheets."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import chain

from fjsp.formats.grid.table import Table
from fjsp.formats.grid.workbook import Workbook
from fjsp.formats.source import Source
from fjsp.formats.text.cells import Line, fold
from fjsp.formats.text.headings import parse_heading, table_kind
from fjsp.messages import listing, quoted


def workbook_tables(book: Workbook) -> dict[str, Table]:
    """By kind. The routings are found by their headings too; a sheet that the user names is the whole shop."""
    source = book.source
    pair = None if source.sheet else _machines_and_times(book)
    names = pair or [book.choose(_fitness)]
    others = [] if source.sheet else [name for name in book.meanings if name not in names]
    beside = {name: name for name in others if table_kind(name) != "routings" and not source.is_plain}
    kinds = kinds_of(source, beside)
    source.details["sheet"] = listing([*names, *kinds.values()])
    if unread := [name for name in others if name not in kinds.values()]:
        read = listing(map(quoted, [*names, *kinds.values()]))
        advice = "no table of a shop has such a name" if kinds else "--sheet chooses another"
        advice = "this run was begun by a version that read one sheet" if source.is_plain else advice
        source.warn(f"read the sheet{'s' * bool(kinds)} {read}, and not {listing(map(quoted, unread))}; {advice}")
    book.source = replace(source, is_one_table=not kinds)
    routings = _side_by_side(*map(book.table, names)) if pair else book.table(names[0])
    return {"routings": routings} | {kind: book.table(name) for kind, name in kinds.items()}


def kinds_of(source: Source, titles: Mapping[str, str]) -> dict[str, str]:
    """Of some sheets or files, each with its title, the one that holds each kind of table."""
    kinds: dict[str, str] = {}
    for name, title in titles.items():
        if (kind := table_kind(title)) and kinds.setdefault(kind, name) != name:
            raise source.error(f"both {quoted(kinds[kind])} and {quoted(name)} could hold the {kind}; rename one")
    return kinds


def _fitness(name: str, meanings: set[str]) -> int:
    has_time, kind = bool(meanings & {"time", "time per lot", "time per piece"}), table_kind(name)
    is_whole = "machine" in meanings and has_time
    if not meanings & {"job", "order", "product"} or (kind not in (None, "routings") and not is_whole):
        return 8 * (kind == "routings") - (kind not in (None, "routings"))
    if "start" in meanings and not has_time:
        return 1 + ("machine" in meanings)  # a plan, which is then named as one
    return 3 + (len(meanings) > 1) + is_whole + bool(meanings & {"operation", "sequence"}) + 8 * (kind == "routings")


def _machines_and_times(book: Workbook) -> list[str] | None:
    """A sheet named for machines and one named for times, each with a row for a job and a column for a step."""
    plain = [name for name, meanings in book.meanings.items() if not meanings & {"machine", "time"}]
    found = [[name for name in plain if parse_heading(name).hint == hint] for hint in ("machine", "time")]
    has_long_table = any({"machine", "time"} <= meanings for meanings in book.meanings.values())
    return None if has_long_table or list(map(len, found)) != [1, 1] else [*found[0], *found[1]]


def _side_by_side(machines: Table, times: Table) -> Table:
    """One table, in which each step has a machine and then a time."""
    steps = len(times.headings) - 1
    if len(machines.headings) != steps + 1:
        raise machines.error(f"has {len(machines.headings) - 1} steps, but the sheet {times.source.sheet} has {steps}")
    routes = {fold(job): row for row, job in enumerate(machines.columns[0].names())}
    jobs = list(map(fold, times.columns[0].names()))
    for table, other, known in ((times, machines, routes), (machines, times, set(jobs))):
        seen = set()
        for job, number in zip(table.columns[0].names(), table.lines, strict=True):
            if fold(job) in seen or fold(job) not in known:
                fault = "has two rows" if fold(job) in seen else f"is not on the sheet {other.source.sheet}"
                raise table.source.error(f"the job {quoted(job)} {fault}", number)
            seen.add(fold(job))
    unit = parse_heading(times.source.sheet or "").unit
    top = [(f"machine {step}", f"time {step} ({times.headings[step].unit or unit})") for step in range(1, steps + 1)]
    names = [column.names() for column in machines.columns[1:]]
    body = []
    for row, (job, line) in enumerate(zip(jobs, times.body, strict=True)):
        pairs = ((named[routes[job]], timed.cells[row]) for named, timed in zip(names, times.columns[1:], strict=True))
        body.append(Line(line.number, [line.cells[0], *chain.from_iterable(pairs)]))
    headings = (text.removesuffix(" ()") for text in chain.from_iterable(top))
    return Table(times.source, (), Line(times.top.number, ["job", *headings]), body, is_as_laid_out=False)
