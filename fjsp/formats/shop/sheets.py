"""Finding a shop's table among a workbook's sheets."""

from itertools import chain

from fjsp.formats.source import listing, quoted
from fjsp.formats.tables.cells import Line, fold
from fjsp.formats.tables.headings import parse_heading
from fjsp.formats.tables.table import Table
from fjsp.formats.tables.workbook import Workbook


def routings_table(book: Workbook) -> Table:
    source = book.source
    pair = None if source.sheet else _machines_and_times(book)
    names = pair or [book.choose(_fitness)]
    source.details["sheet"] = " and ".join(names)
    if source.sheet is None and (others := [other for other in book.meanings if other not in names]):
        read = " and ".join(map(quoted, names))
        source.warn(f"read the sheet {read}, and not {listing(map(quoted, others))}; --sheet chooses another")
    return _side_by_side(*map(book.table, names)) if pair else book.table(names[0])


def _fitness(_: str, meanings: set[str]) -> int:
    has_time = bool(meanings & {"time", "time per piece"})
    if not meanings & {"job", "order", "product"}:
        return 0
    if "start" in meanings and not has_time:
        return 1 + ("machine" in meanings)  # a plan, which is then named as one
    return 3 + (len(meanings) > 1) + ("machine" in meanings and has_time) + bool(meanings & {"operation", "sequence"})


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
