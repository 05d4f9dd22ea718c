"""A workbook's dispatch lists: a sheet for each machine, which copies that machine's rows of the schedule.

The lists are what the shop floor sees, so an edit made only there must not go unnoticed.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fjsp.errors import InputError
from fjsp.formats.grid.body_rows import filled_cells
from fjsp.formats.grid.table import Table
from fjsp.formats.schedules.entries import Entry, entries_in, schedule_columns
from fjsp.formats.schedules.judging import judge
from fjsp.formats.schedules.matching import Matcher, Names
from fjsp.formats.schedules.opening import OpenPlan
from fjsp.formats.text.cells import Line, fold
from fjsp.messages import listing
from fjsp.model.progress import Stage

_MOST_PLACES_SHOWN = 5


class MachineSheet(NamedTuple):
    """One machine's dispatch list, as it stands in a workbook."""

    machine: str  # as the sheet calls it; the shop may lack it
    table: Table
    notes: list[Line]  # the lines of one cell between the rows


def machine_sheets(plan: OpenPlan) -> Iterator[MachineSheet]:
    """The dispatch lists of a plan, if it is a workbook. A hidden sheet counts if it is one of the shop's machines."""
    if not plan.book:
        return
    machines = Names(plan.instance.machines)
    hidden = plan.book.hidden_meanings
    for name, meanings in (plan.book.meanings | hidden).items():
        if name == plan.table.source.sheet or not {"job", "operation", "start"} <= meanings:
            continue
        table = plan.book.table(name, quietly=True)
        # A sheet's name is short and lacks some characters, so the title in its first cell is the better guide.
        titles = [str(table.titles[0].cells[0]), name] if table.titles else [name]
        machine = next((title for title in titles if machines.find(title) is not None), titles[0])
        lists_machines = "machine" in meanings and plan.instance.resources  # as the list of a person or a tool does
        if (name in hidden or lists_machines) and machines.find(machine) is None:
            continue
        rows = [line for line in table.body if len(filled_cells(line)) > 1]
        notes = [line for line in table.body if len(filled_cells(line)) == 1]
        yield MachineSheet(machine, table.with_body(rows), notes)


def dispatch_problems(plan: OpenPlan, entries: Sequence[Entry], *, is_to_rebuild: bool) -> list[str]:
    """Warn if the lists differ from the schedule's `entries`, and then name their own violations.

    Nothing tells which side was edited. But lists that are merely out of date still form a valid plan.
    """
    if not plan.book:
        return []
    matcher = Matcher(plan.instance)
    try:
        listed_machines, copies = read_lists(plan, matcher)
    except InputError as error:
        return [] if is_to_rebuild else [str(error)]
    originals = [entry for entry in entries if matcher.machines.find(entry.machine) in listed_machines]
    changed, unlisted = _compare(copies, originals, matcher)
    if changed or unlisted:
        _warn_of_difference(plan, changed or unlisted, is_to_rebuild=is_to_rebuild)
    if is_to_rebuild or not changed:
        return []
    return judge(plan.table.source, copies, plan.instance).problems


def read_lists(plan: OpenPlan, matcher: Matcher) -> tuple[set[int], list[Entry]]:
    """The shop's machines that have a list, and the rows of those lists."""
    machines = set()
    copies = []
    for sheet in machine_sheets(plan):
        machine = matcher.machines.find(sheet.machine)
        if machine is None:
            continue
        machines.add(machine)
        if sheet.table.body:
            copies += entries_in(schedule_columns(sheet.table, sheet.machine), plan.instance, sheet.machine)
    return machines, copies


def _compare(copies: Sequence[Entry], originals: Sequence[Entry], matcher: Matcher) -> tuple[list[Entry], list[Entry]]:
    """The lists' rows that the schedule does not have just so, and the schedule's rows that the lists lack."""

    def placement(entry: Entry) -> tuple[object, ...]:
        operation = matcher.operation(entry.job, entry.label)
        return operation, matcher.machines.find(entry.machine), entry.start, fold(entry.crew)

    unmatched = {placement(entry): entry for entry in originals}
    changed = []
    for copy in copies:
        original = unmatched.pop(placement(copy), None)
        if original is None or _disagree(copy.end, original.end) or _disagree(copy.cost, original.cost):
            changed.append(copy)
    unlisted = [entry for entry in unmatched.values() if entry.stage != Stage.DONE]  # lists leave done work out
    return changed, unlisted


def _disagree(first: object, second: object) -> bool:
    return first is not None and second is not None and first != second


def _warn_of_difference(plan: OpenPlan, entries: Sequence[Entry], *, is_to_rebuild: bool) -> None:
    places = listing((f"sheet {entry.source.sheet} line {entry.line}" for entry in entries), _MOST_PLACES_SHOWN)
    if is_to_rebuild:
        advice = "They are made anew from this one"
    else:
        advice = "mohea export makes them anew; do not hand them out as they are"
    plan.table.source.warn(
        f"the machines' sheets do not agree with this one (see {places}), "
        f"and an edit made only there does not count. {advice}"
    )
