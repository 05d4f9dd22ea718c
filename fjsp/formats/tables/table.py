"""A table, from delimited text or a sheet: its row of headings, and the columns below it."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, zip_longest
from typing import NamedTuple

from fjsp.formats import limits
from fjsp.formats.numerals import parse_clock, parse_numeral
from fjsp.formats.source import Source, listing, quoted, suggestion
from fjsp.formats.tables.cells import Cell, Line, Unusable, fold
from fjsp.formats.tables.headings import ROLES, Heading, parse_heading
from fjsp.formats.tables.units import currency, time_unit

TITLE_LINES = 100  # how far down the headings are looked for
_TOTAL = re.compile(r"(?:.* |sub|grand)?totals?:?|sum|summe|gesamt", re.IGNORECASE)


class Column(NamedTuple):
    heading: Heading
    cells: Sequence[Cell]
    lines: Sequence[int]

    def line_of(self, cell: Cell) -> int:
        return self.lines[self.cells.index(cell)]


def roles_in(line: Line) -> set[str]:
    # The columns that tell a table are near the left, however wide it is.
    return {role for cell in line.cells[:200] if cell and (role := parse_heading(str(cell)).role)}


def find_headings(lines: Sequence[Line]) -> tuple[int, set[str]]:
    """The position of the first line that names the most roles, and those roles."""
    best: tuple[int, set[str]] = (0, set())
    for position, line in enumerate(lines[:TITLE_LINES]):
        roles = roles_in(line)
        if (len(roles), "job" in roles) > (len(best[1]), "job" in best[1]):
            best = (position, roles)
        if len(roles) >= 4:
            break
    return best


@dataclass(frozen=True)
class Table:
    source: Source
    titles: Sequence[Line]
    top: Line
    body: Sequence[Line]
    delimiter: str = ""  # empty for a sheet

    @classmethod
    def of(cls, source: Source, lines: Sequence[Line], delimiter: str = "") -> "Table":
        """`lines` are the file's, without the empty ones."""
        if not lines:
            raise source.error("is empty")
        position, _ = find_headings(lines)
        top = lines[position]
        body = _data_lines(source, top, lines[position + 1 :])
        for line in body if delimiter else ():
            if len(line.cells) > len(top.cells) and any(line.cells[len(top.cells) :]):
                cause = f"has {len(line.cells)} cells under {len(top.cells)} headings"
                raise source.error(f"{cause}; a name or number that holds {delimiter!r} needs quotes", line.number)
        return cls(source, lines[:position], top, body, delimiter)

    @cached_property
    def headings(self) -> list[Heading]:
        width = max(len(line.cells) for line in (self.top, *self.body))
        if width > limits.COLUMNS:
            raise self.source.error(limits.too_many("columns", limits.COLUMNS))
        if width * len(self.body) > limits.CELLS:
            raise self.source.error(limits.too_many("cells", limits.CELLS))
        texts = [str(cell) for cell in self.top.cells] + [""] * (width - len(self.top.cells))
        parsed = {text: parse_heading(text) for text in set(texts)}
        # J and O head the first columns of a paper's table. Further right, they are machines named by letter.
        return [
            parsed[text]._replace(role=None) if index > 1 and len(text) == 1 else parsed[text]
            for index, text in enumerate(texts)
        ]

    @cached_property
    def lines(self) -> list[int]:
        return [line.number for line in self.body]

    @cached_property
    def _rows(self) -> list[list[Cell]]:
        return [line.cells for line in self.body]

    def with_units_row(self) -> "Table":
        """Join a row of units, which has neither a job nor a digit, to the headings above it."""
        units = [str(cell).strip("()[]") for cell in self.body[0].cells] if self.body else []
        if not units or units[0] or any(units[self.require("job") :][:1]) or re.search(r"\d", "".join(units)):
            return self
        known = (unit if time_unit(unit) or currency(unit) else "" for unit in units)
        pairs = zip_longest(self.top.cells, known, fillvalue="")
        top = Line(self.top.number, [f"{text} ({unit})" if unit else text for text, unit in pairs])
        return replace(self, top=top, body=self.body[1:])

    def column(self, index: int) -> Column:
        cells = [cells[index] if index < len(cells) else "" for cells in self._rows]
        return Column(self.headings[index], cells, self.lines)

    def names(self, index: int) -> list[str]:
        """A column as text."""
        column = self.column(index)
        for cell in dict.fromkeys(column.cells):
            if isinstance(cell, Unusable):
                raise self.source.error(f"expected a name, found {cell}", column.line_of(cell))
            if len(str(cell)) > limits.NAME_LENGTH:
                raise self.source.error(f"a name is over {limits.NAME_LENGTH:,} characters", column.line_of(cell))
        return list(map(str, column.cells))

    def candidates(self, role: str) -> list[int]:
        """The columns whose headings claim a role, the most trusted first."""
        found = [index for index, heading in enumerate(self.headings) if heading.role == role]
        if len({fold(self.headings[index].text) for index in found}) < len(found):
            raise self.source.error(f"two columns have the same heading for the {role}; remove one", self.top.number)
        return sorted(found, key=lambda index: self.headings[index].rank)

    def find(self, role: str) -> int | None:
        return next(iter(self.candidates(role)), None)

    def require(self, role: str) -> int:
        if (index := self.find(role)) is None:
            texts = [heading.text for heading in self.headings if heading.text]
            near = [heading.text for heading in self.headings if not heading.role and resembles(heading, role)]
            hint = f"; is {quoted(near[0])} meant?" if near else ""
            raise self.source.error(f"no {role} column among {listing(map(quoted, texts))}{hint}", self.top.number)
        return index

    def report_unused(self, used: Collection[int], expected: Collection[str] = ()) -> None:
        """List the other columns once, and warn of each that could have changed the answer."""
        taken = {self.headings[index].role: self.headings[index] for index in used}
        missing = [role for role in ROLES if role not in taken]
        harmless = []
        for index, heading in enumerate(self.headings):
            if index in used or heading.role in expected or not (heading.text or any(self.column(index).cells)):
                continue
            self.source.ignored_columns.append(heading.text or f"column {index + 1}")
            label = quoted(heading.text) if heading.text else f"column {index + 1} (no heading)"
            if heading.unmodelled:
                self.source.warn(
                    f"the column {label} looks like {heading.unmodelled}, which mohea does not model: "
                    "it was not applied"
                )
            elif heading.role and heading.role in taken:
                harmless.append(f"{label} (the {heading.role} is taken from {quoted(taken[heading.role].text)})")
            else:
                harmless.append(label + ("" if heading.role else suggestion(heading.name.casefold(), missing)))
        if harmless:
            self.source.warn(f"ignored columns: {listing(harmless)}")


def resembles(heading: Heading, role: str) -> bool:
    return bool(suggestion(heading.name.casefold(), [role]))


def _data_lines(source: Source, top: Line, lines: Sequence[Line]) -> list[Line]:
    """Drop what a printed report has among its rows: headings again, totals, comments and a closing note."""
    openings = Counter(chain.from_iterable(line.cells[:2] for line in lines))
    suspects = {cell for cell in openings if str(cell).startswith("#") or _TOTAL.fullmatch(str(cell))}
    kept: list[Line] = []
    skipped: list[Line] = []
    for line in lines:
        if line.cells != top.cells:
            is_remark = suspects and not suspects.isdisjoint(line.cells[:2]) and _is_remark(line, openings)
            (skipped if is_remark else kept).append(line)
    end = len(kept)
    while end and len(_filled(kept[end - 1])) == 1:
        end -= 1
    # Directly under the table, a line of one cell is more likely a row that was cut short.
    if 0 < end < len(kept) and kept[end].number > kept[end - 1].number + 1:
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
