"""The planner's decisions in a plan: its column `pin`, and the rows of our own workbook that were edited by hand."""

from collections.abc import Sequence
from typing import NamedTuple

from fjsp.errors import InputError
from fjsp.formats.schedules.dispatch_lists import read_lists
from fjsp.formats.schedules.entries import Entry
from fjsp.formats.schedules.matching import Matcher
from fjsp.formats.schedules.opening import OpenPlan
from fjsp.model.instance import Instance
from fjsp.model.progress import Pin, Stage


class Edit(NamedTuple):
    """A row that no longer says what the machine's sheet says, which is how it was written."""

    pin: Pin  # that the edit amounts to
    as_written: Entry


def edits_by_line(plan: OpenPlan, entries: Sequence[Entry]) -> dict[int, Edit]:
    """The edits among the rows of a schedule table that have not started. Only a workbook with lists shows any."""
    matcher = Matcher(plan.instance)
    try:
        _, copies = read_lists(plan, matcher)
    except InputError:  # lists that cannot be read tell nothing, and are made anew
        return {}
    copy_of = {matcher.operation(copy.job, copy.label): copy for copy in copies}
    edits = {}
    for entry in entries:
        operation = matcher.operation(entry.job, entry.label)
        if operation is None or operation not in copy_of or entry.stage != Stage.OPEN:
            continue
        copy = copy_of[operation]
        machine = matcher.machines.find(entry.machine)
        if entry.start != copy.start:
            only_the_copy_changed = entry.end == copy.end and _has_true_end(plan.instance, operation, machine, entry)
            if not only_the_copy_changed:
                edits[entry.line] = Edit(Pin.START, copy)
        elif machine != matcher.machines.find(copy.machine):
            edits[entry.line] = Edit(Pin.MACHINE, copy)
    return edits


def _has_true_end(instance: Instance, operation: int, machine: int | None, entry: Entry) -> bool:
    """Whether a row's end is still the one that follows from its start."""
    options = [option for option in instance.options_of(operation) if instance.option_machine[option] == machine]
    if machine is None or not options or entry.end is None:
        return False
    clock = instance.time_scale
    end = instance.calendar_of(machine).finish(clock.ticks(entry.start), instance.option_time[options[0]])
    return int(end) == clock.ticks(entry.end)
