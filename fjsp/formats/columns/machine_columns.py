"""Whether a table is wide, and which of its columns are then machines. A part of roles.py."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from statistics import median

from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.evidence import (
    GAPS,
    depends_on,
    filled_down,
    has_gaps,
    holds_amounts,
    holds_anything,
    is_fact_of,
    joins_job_and_step,
    label_number,
    looks_like_numbering,
    samples_of,
)
from fjsp.formats.columns.schemas import COST_ON, IGNORE, TIME_ON
from fjsp.formats.grid.heading_rows import machine_heading
from fjsp.formats.grid.table import Column
from fjsp.formats.grid.total_columns import without_totals
from fjsp.formats.questions import Answer
from fjsp.formats.text.vocabulary import MACHINE_WORDS, words
from fjsp.messages import quoted

_ALSO_MACHINES = ("delay", "resource", "capacity")  # Transport, Tooling and Maintenance can be places of work
_LIKE_TIMES_FACTOR = 5  # times on the machines of one table are seldom further apart than this
_SERIAL_NAME = re.compile(r"(?P<stem>.*?)(?:\d+|\b\w)\W?")


def choose_machine_columns(columns: Columns) -> None:
    """Give machines' columns their roles if there is positive evidence for a wide table, and otherwise do nothing."""
    corner = _unnamed_job_position(columns)
    if corner is None and "job" not in columns:
        return
    jobs = filled_down(columns["job"] if corner is None else columns.table.columns[corner])
    timed = {index: column for index, column in columns.free() if index != corner and _may_hold_times(column)}
    timed = without_totals(timed)
    named = {index: column for index, column in timed.items() if _has_machine_name(column)}
    series = _in_series(named)
    machines = {index: column for index, column in named.items() if index in series or not is_fact_of(column, jobs)}
    if TIME_ON not in columns:
        found = list(machines.values())
        if not _is_evident(columns, found, jobs, has_series=bool(series)) or not _has_steps(columns, jobs):
            return
        if corner is not None and "operation" not in columns and any(map(_lacks_operations, found)):
            return  # unnamed rows with gaps are more likely operations than jobs
    certain = [*machines.values(), *columns.all(TIME_ON)]
    for index, column in timed.items():
        if index in machines or _is_machine_despite_name(columns, index, certain, jobs, has_series=bool(series)):
            columns.roles[index] = COST_ON if machine_heading(column.heading).amount == "cost" else TIME_ON
    if corner is not None:
        columns.roles[corner] = "job"
    _choose_unheaded_costs(columns)


def _unnamed_job_position(columns: Columns) -> int | None:
    """The first filled column, if it may hold the jobs of a matrix whose corner is empty or says only "name"."""
    table = columns.table
    index = next((index for index, column in enumerate(table.columns) if any(column.cells)), 0)
    column = table.columns[index]
    is_unnamed = column.heading.meaning == "name" or (not column.heading.text and all(column.cells))
    return index if is_unnamed and "job" not in columns and index not in columns.roles else None


def _may_hold_times(column: Column) -> bool:
    """Whether a column has amounts, or is empty under a name, as an idle machine's is."""
    if not machine_heading(column.heading).machine:
        return False
    return holds_amounts(column) or (not holds_anything(column) and not column.heading.is_explained)


def _has_machine_name(column: Column) -> bool:
    heading = column.heading
    amount, machine = machine_heading(heading)
    is_bracketed = amount is not None and machine.startswith("(")  # "Time (Saw)"
    return not heading.is_explained or heading.meaning == "end" or is_bracketed  # "Finish" is a place of work


def _in_series(named: Mapping[int, Column]) -> set[int]:
    """The columns whose names differ only in a last number or letter, as M1 and M2 or Lathe A and Lathe B do."""
    stems = {}
    for index, column in named.items():
        match = _SERIAL_NAME.fullmatch(machine_heading(column.heading).machine)
        if match:
            stems[index] = match["stem"]
    counts = Counter(stems.values())
    return {index for index, stem in stems.items() if counts[stem] > 1}


def _lacks_operations(column: Column) -> bool:
    """Whether some operation cannot run on a column's machine."""
    return has_gaps(column) or "0" in column.cells


def _is_evident(columns: Columns, machines: Sequence[Column], jobs: Sequence[str], *, has_series: bool) -> bool:
    """Whether the headings or the cells of some columns show that they are machines."""
    if not machines:
        return False
    if len(machines) == 1:
        [only] = machines
        return _has_machine_word(only) and _name_words(only)[-1].isdecimal() and "operation" in columns
    if has_series or all(machine_heading(column.heading).amount for column in machines):
        return True
    if any(map(_may_number_machines, machines)):
        return sum(map(has_gaps, machines)) > 1
    half = len(machines) / 2
    if sum(map(_has_machine_word, machines)) >= half:
        return True
    if "operation" in columns and sum(map(_lacks_operations, machines)) >= half:
        return True
    return _have_like_times(machines) and not any(_may_name_machines(column, jobs) for _, column in columns.free())


def _name_words(column: Column) -> list[str]:
    return words(machine_heading(column.heading).machine)


def _has_machine_word(column: Column) -> bool:
    return not MACHINE_WORDS.isdisjoint(_name_words(column))


def _may_number_machines(column: Column) -> bool:
    """Whether a column of numbers may be a long table's machine column."""
    return looks_like_numbering(column) and (not _has_machine_word(column) or "machine" in _name_words(column))


def _may_name_machines(column: Column, jobs: Sequence[str]) -> bool:
    """Whether a column of words may be a long table's machine column."""
    holds_words = holds_anything(column) and not holds_amounts(column)
    return holds_words and not column.heading.is_explained and not depends_on(column.cells, jobs)


def _have_like_times(machines: Sequence[Column]) -> bool:
    """Whether at least three columns hold numbers, and all of a like size."""
    medians = [median(numbers) for numbers in map(_nonzero_numbers, machines) if numbers]
    return len(medians) >= 3 and max(medians) <= _LIKE_TIMES_FACTOR * min(medians)


def _nonzero_numbers(column: Column) -> list[float]:
    without_units = (str(cell).split(" ")[0] for cell in samples_of(column))
    return [float(number) for number in map(label_number, without_units) if number]


def _has_steps(columns: Columns, jobs: Sequence[str]) -> bool:
    """With no operation column, a row is a whole job or a step of one. A label that holds both is neither."""
    is_job_given = columns.is_given("job")
    return "operation" in columns or is_job_given or not joins_job_and_step(jobs)


def _is_machine_despite_name(
    columns: Columns, index: int, machines: Sequence[Column], jobs: Sequence[str], *, has_series: bool
) -> bool:
    """The cells decide for a heading such as Tooling. Where they cannot, the user must."""
    column = columns.table.columns[index]
    filled_rows = [row for row, cell in enumerate(column.cells) if cell not in GAPS]
    is_only_machine = any(all(machine.cells[row] in GAPS for machine in machines) for row in filled_rows)
    if "operation" in columns and is_only_machine:
        return has_gaps(column)
    if column.heading.hint not in _ALSO_MACHINES or is_fact_of(column, jobs):
        return False
    if has_gaps(column) or has_series or any(map(_lacks_operations, machines)):
        return has_gaps(column)
    answers = [
        Answer("it is no machine", (columns.override(IGNORE, index),)),
        Answer("it is a machine", (columns.override(TIME_ON, index),)),
    ]
    question = f"the column {quoted(column.heading.text)} may or may not be a machine."
    raise columns.source.question(question, columns.table.top.number, answers)


def _choose_unheaded_costs(columns: Columns) -> None:
    """Each machine's name may span two columns, with nothing to say what they hold."""
    unheaded = {index for index, column in columns.free() if not column.heading.text and any(column.cells)}
    beside_times = {index + 1 for index in columns.positions(TIME_ON)}
    if COST_ON not in columns and beside_times and beside_times <= unheaded:
        columns.roles |= dict.fromkeys(beside_times, COST_ON)
        columns.source.warn("each machine has two columns; they were read as time, then cost", columns.table.top.number)
