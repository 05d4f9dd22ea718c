"""What a column's cells look like. Each test is cheap, and none is proof."""

import re
from collections.abc import Sequence
from decimal import Decimal
from itertools import groupby, islice, pairwise

from fjsp.formats.grid.table import Column
from fjsp.formats.text.cells import Cell, Stored, Unusable
from fjsp.formats.text.numerals import parse_clock, parse_numeral
from fjsp.formats.text.units import is_unit, time_unit

# What people type for "nothing here".
GAPS = frozenset(
    ("", "-", "--", "---", "\u2013", "\u2014", "\u2212", "x", "X", "\xd7", "n/a", "N/A", "NA", "-/-", "\u221e")
)
# Those of them that cannot be a name.
EMPTY_OR_DASH = ("", "-", "\u2013", "\u2014")

_LABEL_NUMBER = re.compile(r"[-+]?\d{1,30}(?:[.,]\d{1,30})?")
_SAMPLE_SIZE = 200  # distinct cells
_FIRST_STEP_NUMBERS = {0, 1, 5, 10, 100}
_LEAST_REPEATS = 3  # so many rows must repeat their job's value before that is no accident
_MOST_RUNS_A_ROW = 0.75  # with more runs for each row, a column hardly groups rows
_LONGEST_WHOLE_NUMBER = 19  # digits
_LONGEST_LABEL = 100  # characters; the rest is not looked at
# A label that holds both a job and a step: with a sign between them, or with a step of two digits or of one.
_JOINED_LABELS = (r"(.*\d\D+)(\d{1,9})", r"(.*\d)(\d\d)", r"(.*\d)(\d)")


def label_number(label: str) -> Decimal | None:
    """The number that a label is, if it is just a number."""
    return Decimal(label.replace(",", ".")) if _LABEL_NUMBER.fullmatch(label) else None


def filled_down(column: Column) -> list[str]:
    """A column's cells as text, in which an empty one repeats the one above."""
    filled = []
    name = ""
    for cell in column.cells:
        name = str(cell) or name
        filled.append(name)
    return filled


def samples_of(column: Column) -> list[Cell]:
    """The first distinct cells that are no gaps."""
    return [cell for cell in islice(dict.fromkeys(column.cells), _SAMPLE_SIZE) if cell not in GAPS]


def holds_anything(column: Column) -> bool:
    return bool(samples_of(column))


def holds_amounts(column: Column) -> bool:
    """Whether most cells are times or costs. A stray word is a mistake in such a column, not a sign of another kind."""
    samples = samples_of(column)
    return bool(samples) and sum(map(_is_amount, samples)) >= len(samples) / 2


def holds_names(column: Column) -> bool:
    """Whether the cells are words, or whole numbers that serve as names."""
    return holds_anything(column) and (not holds_amounts(column) or _are_whole(column))


def holds_time_units(column: Column) -> bool:
    return all(time_unit(str(cell)) for cell in set(column.cells))


def has_gaps(column: Column) -> bool:
    return not GAPS.isdisjoint(column.cells)


def has_repeats(column: Column) -> bool:
    return len(set(column.cells)) < len(column.cells)


def looks_like_numbering(column: Column) -> bool:
    """Whether the cells are 0, 1, 2 or 1, 2, 3 with none left out and each used again, as machines are numbered."""
    if has_gaps(column) or not _are_whole(column):
        return False
    numbers = {int(str(cell)) for cell in samples_of(column)}
    are_consecutive = max(numbers) - min(numbers) < len(numbers)
    return min(numbers) <= 1 and are_consecutive and len(numbers) <= len(column.cells) / 2


def depends_on(cells: Sequence[object], keys: Sequence[object]) -> bool:
    """Whether rows with the same key have the same cell, where they have one."""
    first: dict[object, object] = {}
    return all(first.setdefault(key, cell) == cell for key, cell in zip(keys, cells, strict=True) if cell)


def is_fact_of(column: Column, jobs: Sequence[str]) -> bool:
    """Whether a column has one value for each job, over enough rows for that to be no accident."""
    repeats = len(jobs) - len(set(jobs))
    return repeats >= _LEAST_REPEATS and not has_gaps(column) and depends_on(column.cells, jobs)


def counts_steps(column: Column, jobs: Sequence[str]) -> bool:
    """Whether the cells are numbers that start afresh with each job."""
    lowest: dict[str, Decimal] = {}
    for job, cell in set(zip(jobs, column.cells, strict=True)):
        if not cell:
            continue
        number = label_number(str(cell))
        if number is None:
            return False
        lowest[job] = min(number, lowest.get(job, number))
    starts = set(lowest.values())
    return len(starts) == 1 and starts <= _FIRST_STEP_NUMBERS


def groups_rows(column: Column, jobs: Sequence[str]) -> bool:
    """Whether a column has runs of one value within a job, as an operation's label has over its machines."""
    runs = [key for key, _ in groupby(zip(jobs, column.cells, strict=True))]
    are_distinct = len(runs) == len(set(runs))
    return not has_gaps(column) and are_distinct and len(set(jobs)) < len(runs) <= _MOST_RUNS_A_ROW * len(jobs)


def rises(column: Column, jobs: Sequence[str]) -> bool:
    """Whether the numbers go up from each row of a job to the next."""
    rows = zip(jobs, (label_number(str(cell)) or 0 for cell in column.cells), strict=True)
    return all(job != next_job or step < next_step for (job, step), (next_job, next_step) in pairwise(rows))


def joins_job_and_step(labels: Sequence[str]) -> bool:
    """Whether labels are like j0101, j0102, j0201 or O1,1, O1,2, O2,1, in which the last digits count afresh."""
    return any(_counts_afresh(labels, pattern) for pattern in _JOINED_LABELS)


def _counts_afresh(labels: Sequence[str], pattern: str) -> bool:
    """Whether a pattern splits each label into a job and a step, and each job's steps count up from 0 or 1."""
    matches = list(filter(None, (re.fullmatch(pattern, label[:_LONGEST_LABEL]) for label in labels)))
    runs = [[int(match[2]) for match in run] for _, run in groupby(matches, key=lambda match: match[1])]
    if len(matches) < len(labels) or not 1 < len(runs) < len(labels):
        return False
    first_step = runs[0][0]
    are_counted = all(run == list(range(first_step, first_step + len(run))) for run in runs)
    has_decade = any(len(run) == 10 for run in runs)  # J10 to J19 are plain serial numbers
    return first_step <= 1 and are_counted and not has_decade


def _are_whole(column: Column) -> bool:
    return all(str(cell).isdecimal() and len(str(cell)) <= _LONGEST_WHOLE_NUMBER for cell in samples_of(column))


def _is_amount(cell: Cell) -> bool:
    if isinstance(cell, Stored | Unusable) or parse_clock(cell):
        return True
    first_of_pair, *_ = re.split(r"[/|;(]|, ", cell.strip("()"), maxsplit=1)
    numeral = parse_numeral(first_of_pair.strip())
    return numeral is not None and (not numeral.unit or is_unit(numeral.unit))
