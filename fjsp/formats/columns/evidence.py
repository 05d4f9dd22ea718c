"""What a column's cells look like. Each test is cheap, and none is proof."""

import re
from collections.abc import Sequence
from decimal import Decimal
from itertools import groupby, islice, pairwise

from fjsp.formats.grid.table import Column
from fjsp.formats.text.cells import Cell, Stored, Unusable
from fjsp.formats.text.numerals import parse_clock, parse_numeral
from fjsp.formats.text.units import currency, time_unit

GAPS = frozenset(
    ("", "-", "--", "---", "\u2013", "\u2014", "\u2212", "x", "X", "\xd7", "n/a", "N/A", "NA", "-/-", "\u221e")
)
_LABEL_NUMBER = re.compile(r"[-+]?\d{1,30}(?:[.,]\d{1,30})?")
_SAMPLE = 200  # distinct cells


def label_number(label: str) -> Decimal | None:
    return Decimal(label.replace(",", ".")) if _LABEL_NUMBER.fullmatch(label) else None


def values_of(column: Column) -> list[Cell]:
    return [cell for cell in islice(dict.fromkeys(column.cells), _SAMPLE) if cell not in GAPS]


def holds_amounts(column: Column) -> bool:
    """Mostly times or costs. A stray word is a mistake in such a column, and not a sign of another kind."""
    values = values_of(column)
    return bool(values) and 2 * sum(map(_is_amount, values)) >= len(values)


def holds_names(column: Column) -> bool:
    """Words, or whole numbers that serve as names."""
    return bool(values_of(column)) and (not holds_amounts(column) or _are_whole(column))


def holds_time_units(column: Column) -> bool:
    return all(time_unit(str(cell)) for cell in set(column.cells))


def has_gaps(column: Column) -> bool:
    return not GAPS.isdisjoint(column.cells)


def looks_like_numbering(column: Column) -> bool:
    """0, 1, 2 or 1, 2, 3 with none left out and each used again, as machines are numbered."""
    if has_gaps(column) or not _are_whole(column):
        return False
    numbers = {int(str(cell)) for cell in values_of(column)}
    return min(numbers) <= 1 and max(numbers) - min(numbers) < len(numbers) <= len(column.cells) / 2


def depends_on(cells: Sequence[object], keys: Sequence[object]) -> bool:
    """Whether rows with the same key have the same cell, where they have one."""
    first: dict[object, object] = {}
    return all(first.setdefault(key, cell) == cell for key, cell in zip(keys, cells, strict=True) if cell)


def is_fact_of(column: Column, jobs: Sequence[str]) -> bool:
    """One value for each job, over enough rows for that to be no accident."""
    filled = [job for job, cell in zip(jobs, column.cells, strict=True) if cell not in GAPS]
    return len(filled) - len(set(filled)) >= 3 and not has_gaps(column) and depends_on(column.cells, jobs)


def counts_steps(column: Column, jobs: Sequence[str]) -> bool:
    """Numbers that start afresh with each job."""
    first: dict[str, Decimal] = {}
    for job, cell in set(zip(jobs, column.cells, strict=True)):
        if cell and (number := label_number(str(cell))) is None:
            return False
        if cell and number is not None:
            first[job] = min(number, first.get(job, number))
    return len(starts := set(first.values())) == 1 and starts <= {0, 1, 5, 10, 100}


def groups_rows(column: Column, jobs: Sequence[str]) -> bool:
    """Runs of one value within a job, as an operation's label has over its machines."""
    runs = [key for key, _ in groupby(zip(jobs, column.cells, strict=True))]
    return not has_gaps(column) and len(set(jobs)) < len(runs) == len(set(runs)) <= 0.75 * len(jobs)


def rises(column: Column, jobs: Sequence[str]) -> bool:
    rows = zip(jobs, (label_number(str(cell)) or 0 for cell in column.cells), strict=True)
    return all(job != next_job or step < next_step for (job, step), (next_job, next_step) in pairwise(rows))


def joins_job_and_step(labels: Sequence[str]) -> bool:
    """Labels such as j0101, j0102, j0201 or O1,1, O1,2, O2,1: the last digits count afresh under what precedes them."""
    for digits in (r"(.*\d\D+)(\d{1,9})", r"(.*\d)(\d\d)", r"(.*\d)(\d)"):
        parts = [(match[1], int(match[2])) for label in labels if (match := re.fullmatch(digits, label[:100]))]
        runs = [[step for _, step in run] for _, run in groupby(parts, key=lambda part: part[0])]
        is_counted = all(run == list(range(runs[0][0], runs[0][0] + len(run))) and len(run) != 10 for run in runs)
        if len(parts) == len(labels) > len(runs) > 1 and runs[0][0] <= 1 and is_counted:
            return True
    return False


def _are_whole(column: Column) -> bool:
    return all(str(cell).isdecimal() and len(str(cell)) < 20 for cell in values_of(column))


def _is_amount(cell: Cell) -> bool:
    if isinstance(cell, Stored | Unusable) or parse_clock(cell):
        return True
    numeral = parse_numeral(re.split(r"[/|;(]|, ", cell.strip("()"), maxsplit=1)[0].strip())  # of a pair, the first
    return numeral is not None and (not numeral.unit or bool(time_unit(numeral.unit) or currency(numeral.unit)))
