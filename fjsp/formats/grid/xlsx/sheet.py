"""One sheet's rows.

In a sheet's XML, a row or a cell has its address in `r`. A cell has its type in `t` and its style in `s`, and holds
its value in a `v` and perhaps a formula in an `f`.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from datetime import datetime, time, timedelta
from functools import cache
from math import isfinite
from operator import attrgetter
from xml.etree.ElementTree import Element

from fjsp.formats import limits
from fjsp.formats.grid.xlsx.archive import XML_TRUE, Archive, local_name, text_of
from fjsp.formats.grid.xlsx.number_formats import EPOCH_1900
from fjsp.formats.source import Source
from fjsp.formats.text.cells import UNCALCULATED, Cell, Line, Unusable, from_workbook

_RANGE = re.compile(r"(?P<left>[A-Z]+)(?P<top>\d+):(?P<right>[A-Z]+)(?P<bottom>\d+)")
_ISO_DURATION = re.compile(r"P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_ZERO = re.compile(r"\s*-?0+(?:\.0*)?(?:[eE][-+]?\d+)?\s*")
_MARCH_1900 = 61  # days after the epoch; Excel counts a 29 February before that

# The types of cell.
_NUMBER = "n"
_ISO_DATE = "d"
_SHARED_STRING = "s"
_INLINE_STRING = "inlineStr"
_FORMULA_TEXT = "str"
_BOOLEAN = "b"
_ERROR = "e"


class SheetReader:
    """Reads the sheets of one workbook, and counts their cells against one limit."""

    def __init__(self, source: Source, archive: Archive) -> None:
        self._source = source
        self._archive = archive
        self._cells_read = 0
        self._value = cache(self._parse)  # most cells repeat

    def top(self, name: str) -> Iterator[Line]:
        """The rows that are not empty, as far as they are asked for. Merged ranges are not known until the end."""
        return self._rows(name, merged_ranges=[])

    def lines(self, name: str) -> list[Line]:
        """All rows that are not empty, with the merged ranges applied."""
        merged_ranges: list[str] = []
        lines = list(self._rows(name, merged_ranges))
        for merged in filter(None, map(_RANGE.fullmatch, merged_ranges)):
            self._merge(lines, merged)
        return lines

    def _merge(self, lines: list[Line], merged: re.Match[str]) -> None:
        """Show the top left cell of a range in all of it."""
        top = int(merged["top"])
        first = bisect_left(lines, top, key=attrgetter("number"))
        end = bisect_right(lines, int(merged["bottom"]), key=attrgetter("number"))
        columns = range(_column_index(merged["left"]), _column_index(merged["right"]) + 1)
        if first >= end or lines[first].number != top or columns.start >= len(lines[first].cells):
            return
        cell = lines[first].cells[columns.start]
        if cell:
            self._count((end - first) * columns.stop)
            lines[first:end] = [_covered(line, columns, cell) for line in lines[first:end]]

    def _rows(self, name: str, merged_ranges: list[str]) -> Iterator[Line]:
        """The rows that are not empty. The ranges that follow them are added to `merged_ranges`."""
        number = 0
        for tag, element in self._archive.elements(self._archive.sheets[name].path, depth=2):
            if tag == "row":
                number = int(element.get("r") or number + 1)
                cells = self._cells(element)
                self._count(len(cells) or 1)
                if cells:
                    yield Line(number, cells)
            elif tag == "mergeCell":
                merged_ranges.append(element.get("ref", ""))

    def _cells(self, row: Element) -> list[Cell]:
        """A row's cells up to the last that is filled. A sheet may leave out empty ones, and addresses too."""
        cells: list[Cell] = []
        for element in row:
            address = element.get("r")
            index = len(cells) if address is None else _column_index(address.rstrip("0123456789"))
            cell = self._cell(element) if len(element) else ""
            if index == len(cells):
                cells.append(cell)
            elif cell:
                cells += [""] * (index + 1 - len(cells))
                cells[index] = cell
        while cells and not cells[-1]:
            cells.pop()
        return cells

    def _cell(self, element: Element) -> Cell:
        kind = element.get("t", _NUMBER)
        if kind == _INLINE_STRING and local_name(element[-1].tag) == "is":
            return text_of(element[-1])
        if len(element) == 1 and local_name(element[0].tag) == "v":  # the usual case, which must be fast
            text = element[0].text
        else:
            children = {local_name(child.tag): child.text for child in element}
            text = children.get("v")
            if "f" in children and ("v" not in children or self._is_placeholder(kind, text)):
                return UNCALCULATED
        return self._value(kind, element.get("s", "0"), text) if text else ""

    def _is_placeholder(self, kind: str, saved_value: str | None) -> bool:
        """A script cannot calculate a formula. It saves an empty value, or saves 0 and asks for a calculation."""
        if not saved_value:
            return kind != _FORMULA_TEXT  # a formula may well give an empty text
        is_zero = kind in (_NUMBER, _FORMULA_TEXT) and bool(_ZERO.fullmatch(saved_value))
        return is_zero and self._archive.awaits_calculation

    def _parse(self, kind: str, style: str, text: str) -> Cell:
        if kind == _SHARED_STRING:
            return self._archive.strings[int(text)]
        if kind == _BOOLEAN:
            return str(text in XML_TRUE)
        if kind == _ERROR:
            return Unusable(f"the error {text}")
        if kind not in (_NUMBER, _ISO_DATE):
            return from_workbook(text)
        number = float(text) if kind == _NUMBER else self._days(text)
        formats = self._archive.formats
        return formats.get(style, formats["0"]).cell(number) if isfinite(number) else Unusable(text)

    def _days(self, text: str) -> float:
        """The number that stands for a date, a time or a duration. A Strict workbook spells those in ISO."""
        if match := _ISO_DURATION.fullmatch(text):
            days, hours, minutes, seconds = (float(part or 0) for part in match.groups())
            return timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds) / timedelta(days=1)
        epoch = self._archive.epoch
        has_date = "-" in text[:5]
        moment = datetime.fromisoformat(text) if has_date else datetime.combine(epoch, time.fromisoformat(text))
        days = (moment.replace(tzinfo=None) - epoch) / timedelta(days=1)
        return days - 1 if epoch == EPOCH_1900 and 1 <= days < _MARCH_1900 else days

    def _count(self, cells: int) -> None:
        self._cells_read += cells
        if self._cells_read > limits.CELLS:
            raise self._source.error(limits.too_many("cells", limits.CELLS))


@cache
def _column_index(letters: str) -> int:
    """0 for A, 25 for Z and 26 for AA."""
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(f"there is no column {letters}")
    number = 0
    for letter in letters:
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1


def _covered(line: Line, columns: range, cell: Cell) -> Line:
    """A line that shows one cell in some columns."""
    shown = line.shown or list(line.cells)
    shown += [""] * (columns.stop - len(shown))
    shown[columns.start : columns.stop] = [cell] * len(columns)
    return line._replace(shown=shown)
