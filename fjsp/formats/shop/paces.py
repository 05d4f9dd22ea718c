"""Speeds and efficiencies, as exact numbers. Times are divided by them, so none may be 0."""

import re
from decimal import Decimal

from fjsp.formats.columns.quantities import CellNumbers, NumberReader
from fjsp.formats.grid.table import Column
from fjsp.formats.text.amounts import as_number
from fjsp.formats.text.cells import Cell, Stored
from fjsp.formats.text.cues import speed_period
from fjsp.formats.text.units import SECONDS, time_unit
from fjsp.messages import quoted

_LARGEST_FACTOR = 3  # an efficiency above this is a percentage


def speeds(column: Column, reader: NumberReader) -> CellNumbers:
    """Each cell as pieces an hour. The cell or the heading says for how long it counts them."""
    numbers = _above_zero(column, reader, "speed")
    for cell, number in numbers.items():
        after_slash = re.search(r"/\s*(\w+)", str(cell))
        period = time_unit(after_slash[1]) if after_slash else speed_period(column.heading)
        if period in SECONDS:
            numbers[cell] = number * (SECONDS["h"] // SECONDS[period])
        else:
            cause = f"the speed {quoted(cell)} is not for an hour, a minute or a second"
            column.reject(cell, cause, advice='head the column "pieces per hour" or the like')
    return numbers


def efficiencies(column: Column, reader: NumberReader) -> CellNumbers:
    """Each cell as a factor. 80, 80% and 0.8 are the same, but one column may not mix the first and the last."""
    numbers = _above_zero(column, reader, "efficiency")
    bare = {cell: number for cell, number in numbers.items() if "%" not in str(cell)}
    are_percentages = any(number > _LARGEST_FACTOR for number in bare.values())
    for cell, number in numbers.items():
        if cell in bare and are_percentages and number <= _LARGEST_FACTOR:
            column.reject(cell, f"the efficiency {quoted(cell)} is a factor among percentages", advice="use one form")
        elif are_percentages if cell in bare else not _is_shown_as_percentage(cell):
            numbers[cell] = as_number(Decimal(number) / 100)
    return numbers


def _is_shown_as_percentage(cell: Cell) -> bool:
    """Whether a workbook holds a factor, such as 0.8, and shows it a hundred times as large."""
    return isinstance(cell, Stored) and cell.number <= _LARGEST_FACTOR


def _above_zero(column: Column, reader: NumberReader, what: str) -> CellNumbers:
    numbers = reader.counts(column, is_rounded=False)
    for cell, number in numbers.items():
        if not number:
            column.reject(cell, f"the {what} is 0", advice="leave out a machine that cannot do the work")
            numbers[cell] = 1
    return numbers
