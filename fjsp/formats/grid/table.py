"""A grid of cells as a table: its row of headings, and the columns below it."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, zip_longest
from typing import NamedTuple

from fjsp.errors import InputError
from fjsp.formats import limits
from fjsp.formats.grid.heading_rows import find_headings, whole_headings
from fjsp.formats.source import Source
from fjsp.formats.text.cells import Cell, Line, Unusable
from fjsp.formats.text.headings import Heading, parse_heading
from fjsp.formats.text.numerals import parse_clock, parse_numeral
from fjsp.messages import listing, quoted

_TOTAL = re.compile(r"(?:.* |sub|grand)?totals?:?|sum|summe|gesamt|合计|合計", re.IGNORECASE)
_RULE = re.compile(r":?[-=]{3,}:?")


class Column(NamedTuple):
    source: Source
    heading: Heading
    cells: Sequence[Cell]
    lines: Sequence[int]
    position: int  # from 0, or -1 if it has no place of its own

    def line_of(self, cell: Cell) -> int:
        return self.lines[self.cells.index(cell)]

    def place_of(self, cell: Cell) -> str:
        """In a workbook, where a cell is, as the end of a message."""
        letters, rest = "", self.position + 1
        while rest:
            rest, letter = divmod(rest - 1, 26)
            letters = chr(ord("A") + letter) + letters
        return f" (cell {letters}{self.line_of(cell)})" if self.source.is_workbook and self.position >= 0 else ""

    def error(self, cause: str, cell: Cell) -> InputError:
        return self.source.error(cause, self.line_of(cell))

    def take(self, rows: Sequence[int]) -> "Column":
        return self._replace(cells=[self.cells[row] for row in rows], lines=[self.lines[row] for row in rows])

    def filled(self) -> "Column":
        return self if all(self.cells) else self.take([row for row, cell in enumerate(self.cells) if cell])

    def names(self) -> list[str]:
        for cell in dict.fromkeys(self.cells):
            if isinstance(cell, Unusable):
                raise self.error(f"expected a name, found {cell}{self.place_of(cell)}", cell)
            if len(str(cell)) > limits.NAME_LENGTH:
                raise self.error(f"a name is over {limits.NAME_LENGTH:,} characters", cell)
        return list(map(str, self.cells))


@dataclass(frozen=True)
class Table:
    source: Source
    titles: Sequence[Line]
    top: Line
    body: Sequence[Line]
    is_as_laid_out: bool = True  # false for one that was put together from several sheets

    @classmethod
    def of(cls, source: Source, lines: Sequence[Line]) -> "Table":
        """`lines` are the file's, without the empty ones."""
        if not lines:
            raise source.error("is empty")
        if max(len(line.cells) for line in lines) > limits.COLUMNS:
            raise source.error(limits.too_many("columns", limits.COLUMNS))
        position = find_headings(source, lines)
        top, below = whole_headings(lines, position)
        body = _data_lines(source, lines[position], below)
        if source.trace:
            body = [line for line in body if (source.place, line.number) not in source.trace.skipped]
        for line in body if source.delimiter else ():
            if len(line.cells) > len(top.cells) and any(line.cells[len(top.cells) :]):
                cause = f"has {len(line.cells)} cells under {len(top.cells)} headings"
                needs = f"a name or number that holds {source.delimiter!r} needs quotes"
                raise source.error(f"{cause}; {needs}", line.number)
        return cls(source, lines[:position], top, [_unmerged(top, line) if line.shown else line for line in body])

    @cached_property
    def headings(self) -> list[Heading]:
        width = max(len(line.cells) for line in (self.top, *self.body))
        if width * len(self.body) > limits.CELLS:
            raise self.source.error(limits.too_many("cells", limits.CELLS))
        texts = [str(cell) for cell in self.top.cells] + [""] * (width - len(self.top.cells))
        # J and O head the first columns of a paper's table. Further right, they are machines named by letter.
        return [
            Heading(text, text) if index > 1 and len(text) == 1 and text.isalpha() else parse_heading(text)
            for index, text in enumerate(texts)
        ]

    @cached_property
    def lines(self) -> list[int]:
        return [line.number for line in self.body]

    @cached_property
    def columns(self) -> list[Column]:
        cells: list[Sequence[Cell]] = list(zip_longest(*(line.cells for line in self.body), fillvalue=""))
        cells += [[""] * len(self.body)] * (len(self.headings) - len(cells))
        return [
            Column(self.source, heading, cells[index], self.lines, index if self.is_as_laid_out else -1)
            for index, heading in enumerate(self.headings)
        ]

    def with_body(self, body: Sequence[Line]) -> "Table":
        return replace(self, body=body)

    def label(self, index: int) -> str:
        """How a message, and --column, call a column."""
        text = self.headings[index].text
        return text if text and self._heading_counts[text.casefold()] == 1 else f"column {index + 1}"

    def error(self, cause: str) -> InputError:
        return self.source.error(cause, self.top.number)

    @cached_property
    def _heading_counts(self) -> Counter[str]:
        return Counter(heading.text.casefold() for heading in self.headings)


def _unmerged(top: Line, line: Line) -> Line:
    """A merged cell holds in each column that has a heading. One that spans a row of its own is a title."""
    filled = _filled(line)
    if len(filled) == 1 and set(line.shown or ()) <= {"", *filled} and all((line.shown or [])[:2]):
        return line
    triples = zip_longest(top.cells, line.shown or (), line.cells, fillvalue="")
    return Line(line.number, [shown if heading else own for heading, shown, own in triples])


def _data_lines(source: Source, top: Line, lines: Sequence[Line]) -> list[Line]:
    """Drop what a printed report has among its rows: headings again, rules, totals, comments and a closing note."""
    openings = Counter(chain.from_iterable(line.cells[:2] for line in lines))
    suspects = {cell for cell in openings if str(cell).startswith("#") or _TOTAL.fullmatch(str(cell))}
    kept: list[Line] = []
    skipped: list[Line] = []
    for position, line in enumerate(lines):
        if line.cells != top.cells and (position or not all(_RULE.fullmatch(str(cell)) for cell in _filled(line))):
            is_remark = suspects and not suspects.isdisjoint(line.cells[:2]) and _is_remark(line, openings)
            (skipped if is_remark else kept).append(line)
    end = len(kept)
    while end and len(_filled(kept[end - 1])) == 1:
        end -= 1
    # Directly under the table, a line of one cell is more likely a row that was cut short.
    if 0 < end < len(kept) and kept[end].number > kept[end - 1].number + 1 and len(_filled(top)) > 1:
        kept, skipped = kept[:end], skipped + kept[end:]
    if skipped:
        notes = (f"line {line.number} ({quoted(_filled(line)[0])})" for line in skipped)
        source.warn(f"skipped as totals or notes: {listing(notes, 3)}")
    return kept


def _filled(line: Line) -> list[Cell]:
    return [cell for cell in line.cells if cell]


def _is_remark(line: Line, openings: Counter[Cell]) -> bool:
    first, *rest = map(str, _filled(line))
    if first.startswith("#"):
        return not rest and not first[1:2].isdigit()
    if not _TOTAL.fullmatch(first) or not all(parse_numeral(cell) or parse_clock(cell) for cell in rest):
        return False
    # A job may be called Total. It then has an operation 1, or more rows than one.
    return len(line.cells) < 2 or not all(line.cells[:2]) or (line.cells[1] != "1" and openings[first] == 1)
