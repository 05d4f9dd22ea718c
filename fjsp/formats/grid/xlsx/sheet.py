"""One sheet's rows."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from datetime import datetime, time, timedelta
from functools import cache
from math import isfinite
from xml.etree.ElementTree import Element

from fjsp.formats import limits
from fjsp.formats.grid.xlsx.archive import Archive, local_name, text_of
from fjsp.formats.source import Source
from fjsp.formats.text.cells import UNCALCULATED, Cell, Line, Unusable, from_workbook

_RANGE = re.compile(r"([A-Z]+)(\d+):([A-Z]+)(\d+)")
_ISO_DURATION = re.compile(r"P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")


class SheetReader:
    """Reads the sheets of one workbook, and counts their cells against one limit."""

    def __init__(self, source: Source, archive: Archive) -> None:
        self._source, self._archive = source, archive
        self._cells_read = 0
        self._value = cache(self._parse)  # most cells repeat

    def top(self, name: str) -> Iterator[Line]:
        """The rows that are not empty, as far as they are asked for. Merged ranges are not known until the end."""
        return self._rows(name, [])

    def lines(self, name: str) -> list[Line]:
        merged: list[str] = []
        lines = list(self._rows(name, merged))
        numbers = [line.number for line in lines]
        for match in filter(None, map(_RANGE.fullmatch, merged)):
            first, last = bisect_left(numbers, int(match[2])), bisect_right(numbers, int(match[4]))
            left, right = _column(match[1]), _column(match[3]) + 1
            if first < last and numbers[first] == int(match[2]) and any(lines[first].cells[left : left + 1]):
                self._count((last - first) * right)
                cell = lines[first].cells[left]
                lines[first:last] = [_covered(line, left, right, cell) for line in lines[first:last]]
        return lines

    def _rows(self, name: str, merged: list[str]) -> Iterator[Line]:
        number = 0
        for tag, element in self._archive.elements(self._archive.sheets[name].path, depth=2):
            if tag == "row":
                number = int(element.get("r") or number + 1)
                cells = self._cells(element)
                self._count(len(cells) or 1)
                if cells:
                    yield Line(number, cells)
            elif tag == "mergeCell":
                merged.append(element.get("ref", ""))

    def _cells(self, row: Element) -> list[Cell]:
        cells: list[Cell] = []
        for element in row:
            facts = element.attrib
            index = _column(facts["r"].rstrip("0123456789")) if "r" in facts else len(cells)
            cell = self._cell(element, facts.get("t", "n"), facts.get("s", "0")) if len(element) else ""
            if index == len(cells):
                cells.append(cell)
            elif cell:
                cells += [""] * (index + 1 - len(cells))
                cells[index] = cell
        while cells and not cells[-1]:
            cells.pop()
        return cells

    def _cell(self, element: Element, kind: str, style: str) -> Cell:
        text = element[-1].text
        if kind == "inlineStr":
            return text_of(element[-1])
        if len(element) > 1 or local_name(element[0].tag) != "v":
            parts = {local_name(child.tag): child.text for child in element}
            text = parts.get("v")
            # A script cannot calculate. openpyxl saves no value, and XlsxWriter saves 0 and asks for a calculation.
            if "f" in parts and kind == "n" and (not text or (text == "0" and self._archive.awaits_calculation)):
                return UNCALCULATED
        return self._value(kind, style, text) if text else ""

    def _parse(self, kind: str, style: str, text: str) -> Cell:
        match kind:
            case "s":
                return self._archive.strings[int(text)]
            case "b":
                return str(text in ("1", "true"))
            case "e":
                return Unusable(f"the error {text}")
            case "n" | "d":
                number = float(text) if kind == "n" else self._days(text)
                formats = self._archive.formats
                return formats.get(style, formats["0"]).cell(number) if isfinite(number) else Unusable(text)
            case _:
                return from_workbook(text)

    def _days(self, text: str) -> float:
        """A Strict workbook spells dates and times in ISO."""
        if match := _ISO_DURATION.fullmatch(text):
            days, hours, minutes, seconds = (float(part or 0) for part in match.groups())
            return timedelta(days, seconds, minutes=minutes, hours=hours) / timedelta(1)
        epoch = self._archive.epoch
        moment = datetime.fromisoformat(text) if "-" in text[:5] else datetime.combine(epoch, time.fromisoformat(text))
        days = (moment.replace(tzinfo=None) - epoch) / timedelta(1)
        return days - 1 if epoch.year < 1900 and 1 <= days < 61 else days  # Excel counts a 29 February 1900

    def _count(self, cells: int) -> None:
        self._cells_read += cells
        if self._cells_read > limits.CELLS:
            raise self._source.error(limits.too_many("cells", limits.CELLS))


@cache
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(f"there is no column {letters}")
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def _covered(line: Line, left: int, right: int, cell: Cell) -> Line:
    shown = line.shown or list(line.cells)
    shown += [""] * (right - len(shown))
    shown[left:right] = [cell] * (right - left)
    return line._replace(shown=shown)
