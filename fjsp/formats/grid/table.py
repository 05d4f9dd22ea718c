"""A grid of cells as a table: its row of headings, and the columns below it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import zip_longest

from fjsp.errors import InputError, with_advice
from fjsp.formats import limits
from fjsp.formats.grid.body_rows import body_lines
from fjsp.formats.grid.heading_rows import find_headings, whole_headings
from fjsp.formats.source import Source
from fjsp.formats.text.cells import Cell, Line, Unusable
from fjsp.formats.text.headings import Heading, parse_heading

_KEY_COLUMNS = 2  # a table's job and operation stand in its first columns


@dataclass(frozen=True, eq=False)
class Column:
    """One column's cells, or some of them, each with the line that it stands on."""

    source: Source
    heading: Heading
    cells: Sequence[Cell]
    lines: Sequence[int]
    position: int | None = None  # from 0, if it has a place of its own in a file

    def line_of(self, cell: Cell) -> int:
        """The first line that holds a cell."""
        return self.lines[self.cells.index(cell)]

    def error(self, cause: str, cell: Cell, *, advice: str | None = None) -> InputError:
        """An error on the first line that holds a cell."""
        return self.source.error(cause, self.line_of(cell), column=self.heading.text, advice=advice)

    def reject(self, cell: Cell, cause: str, *, advice: str | None = None, with_address: bool = False) -> None:
        """Report a mistake on each row that holds a cell. See `Source.reject`."""
        for line in self._lines_of(cell):
            message = with_advice(cause, advice)
            if with_address:
                message += self._address(line)
            error = self.source.error(message, line, column=self.heading.text)
            error.advice = advice
            self.source.findings.mistakes.record(error)

    def reject_row(self, row: int, cause: str, *, advice: str | None = None, other_line: int | None = None) -> None:
        """Report a mistake on one row. See `Source.reject`."""
        self.source.reject(cause, self.lines[row], column=self.heading.text, advice=advice, other_line=other_line)

    def take(self, rows: Sequence[int]) -> "Column":
        """The column with only some of its rows."""
        return replace(self, cells=[self.cells[row] for row in rows], lines=[self.lines[row] for row in rows])

    def with_unit(self, unit: str) -> "Column":
        return replace(self, heading=self.heading._replace(unit=unit))

    def names(self) -> list[str]:
        """The cells as names. An empty cell gives an empty name."""
        for cell in dict.fromkeys(self.cells):
            if isinstance(cell, Unusable):
                self.reject(cell, f"expected a name, found {cell}", with_address=True)
                self.source.lose_name()
            elif len(str(cell)) > limits.NAME_LENGTH:
                self.reject(cell, f"a name is over {limits.NAME_LENGTH:,} characters")
                self.source.lose_name()
        return list(map(str, self.cells))

    def _lines_of(self, cell: Cell) -> Iterator[int]:
        return (line for line, held in zip(self.lines, self.cells, strict=True) if held == cell)

    def _address(self, line: int) -> str:
        """In a workbook, the end of a message that says where a cell is, such as " (cell B7)"."""
        if self.position is None or not self.source.is_workbook:
            return ""
        letters = ""
        number = self.position + 1
        while number:
            number, letter = divmod(number - 1, 26)
            letters = chr(ord("A") + letter) + letters
        return f" (cell {letters}{line})"


@dataclass(frozen=True)
class Table:
    """The lines of a file or a sheet: any titles, the headings, and the rows."""

    source: Source
    titles: Sequence[Line]
    top: Line  # the headings
    body: Sequence[Line]
    is_as_laid_out: bool = True  # false for one that was put together from several sheets

    @classmethod
    def of(cls, source: Source, lines: Sequence[Line]) -> "Table":
        """Find the table among a file's lines, of which none is empty."""
        if not lines:
            raise source.error("is empty")
        if max(len(line.cells) for line in lines) > limits.COLUMNS:
            raise source.error(limits.too_many("columns", limits.COLUMNS))
        position = find_headings(source, lines)
        top, below = whole_headings(lines, position)
        return cls(source, lines[:position], top, body_lines(source, below, top, as_typed=lines[position]))

    @cached_property
    def headings(self) -> list[Heading]:
        width = max(len(line.cells) for line in (self.top, *self.body))
        if width * len(self.body) > limits.CELLS:
            raise self.source.error(limits.too_many("cells", limits.CELLS))
        texts = [str(cell) for cell in self.top.cells]
        texts += [""] * (width - len(texts))
        return [_heading_at(index, text) for index, text in enumerate(texts)]

    @cached_property
    def lines(self) -> list[int]:
        """The number of each row's line."""
        return [line.number for line in self.body]

    @cached_property
    def columns(self) -> list[Column]:
        cells: list[Sequence[Cell]] = list(zip_longest(*(line.cells for line in self.body), fillvalue=""))
        empty = [""] * len(self.body)
        cells += [empty] * (len(self.headings) - len(cells))
        return [
            Column(self.source, heading, cells[index], self.lines, index if self.is_as_laid_out else None)
            for index, heading in enumerate(self.headings)
        ]

    def with_body(self, body: Sequence[Line]) -> "Table":
        return replace(self, body=body)

    def for_trial(self) -> "Table":
        """The same table, for a reading whose findings may be thrown away."""
        return replace(self, source=self.source.for_trial())

    def label(self, index: int) -> str:
        """What a message, and --column, call a column: its heading, unless that is empty or not the only one."""
        text = self.headings[index].text
        return text if text and self._heading_counts[text.casefold()] == 1 else f"column {index + 1}"

    def error(self, cause: str, *, advice: str | None = None) -> InputError:
        """An error in the table as a whole, on the line of its headings."""
        return self.source.error(cause, self.top.number, advice=advice)

    @cached_property
    def _heading_counts(self) -> Counter[str]:
        return Counter(heading.text.casefold() for heading in self.headings)


def _heading_at(index: int, text: str) -> Heading:
    """J and O head the first columns of a paper's table. Further right, they are machines named by letter."""
    is_machine_letter = index >= _KEY_COLUMNS and len(text) == 1 and text.isalpha()
    return Heading(text, name=text) if is_machine_letter else parse_heading(text)
