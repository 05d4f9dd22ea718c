"""A workbook's dispatch lists: a sheet for each machine, which copies that machine's rows of the schedule.

The lists are what the shop floor sees, so an edit made only there must not go unnoticed.
"""

from collections.abc import Iterator, Sequence

from fjsp.errors import InputError
from fjsp.formats.grid.table import Table
from fjsp.formats.grid.workbook import Workbook
from fjsp.formats.schedules.entries import Entry, read_entries
from fjsp.formats.schedules.judging import judge
from fjsp.formats.schedules.matching import Matcher
from fjsp.formats.text.cells import Line
from fjsp.messages import listing
from fjsp.model.instance import Instance
from fjsp.model.progress import Stage


def dispatch_problems(
    book: Workbook, main: Table, entries: Sequence[Entry], instance: Instance, is_to_rebuild: bool
) -> list[str]:
    """Warn if the lists differ from the schedule, and then name their own violations.

    Nothing tells which side was edited. But lists that are merely out of date still form a valid plan.
    """
    matcher = Matcher(instance)
    copies: list[Entry] = []
    machines = set()
    try:
        for name, table, _ in dispatch_tables(book, main, matcher):
            if (machine := matcher.machines.find(name)) is not None:
                machines.add(machine)
                copies += read_entries(table, instance, name) if table.body else []
    except InputError as error:
        return [] if is_to_rebuild else [str(error)]

    def key(entry: Entry) -> tuple[object, ...]:
        return matcher.operation(entry.job, entry.label), matcher.machines.find(entry.machine), entry.start

    originals = {key(entry): entry for entry in entries if matcher.machines.find(entry.machine) in machines}
    changed = [copy for copy in copies if _differs(copy, originals.pop(key(copy), None))]
    originals = {its: entry for its, entry in originals.items() if entry.stage != Stage.DONE}  # lists leave those out
    if not changed and not originals:
        return []
    places = listing((f"sheet {entry.source.sheet} line {entry.line}" for entry in changed or originals.values()), 5)
    advice = (
        "They are made anew from this one"
        if is_to_rebuild
        else "mohea export makes them anew; do not hand them out as they are"
    )
    main.source.warn(
        f"the machines' sheets do not agree with this one (see {places}), "
        f"and an edit made only there does not count. {advice}"
    )
    return judge(main.source, copies, instance).problems if changed and not is_to_rebuild else []


def dispatch_tables(book: Workbook, main: Table, matcher: Matcher) -> Iterator[tuple[str, Table, list[Line]]]:
    """Each list's machine, its rows, and the lines of one cell between them."""
    for name, meanings in book.meanings.items():
        if name != main.source.sheet and {"job", "operation", "start"} <= meanings:
            table = book.table(name, quietly=True)
            # A sheet's name is short and lacks some characters, so the title in its first cell is the better guide.
            titles = [*(str(line.cells[0]) for line in table.titles[:1]), name]
            known = [title for title in titles if matcher.machines.find(title) is not None]
            rows = [line for line in table.body if sum(map(bool, line.cells)) > 1]
            notes = [line for line in table.body if sum(map(bool, line.cells)) == 1]
            yield (known or titles)[0], table.with_body(rows), notes


def _differs(copy: Entry, original: Entry | None) -> bool:
    if original is None:
        return True
    return any(
        None not in pair and pair[0] != pair[1] for pair in ((copy.end, original.end), (copy.cost, original.cost))
    )
