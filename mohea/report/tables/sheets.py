"""Laying out a worksheet so that it reads well on screen and on paper."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from itertools import count, zip_longest
from math import ceil
from textwrap import wrap
from typing import Any

from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from rich.cells import cell_len

from fjsp.formats.grid.writing import Value, append_row
from fjsp.model.scale import decimals_of
from mohea.report.palette import FAINT_INK
from mohea.report.text.short_names import one_line

ACCENT = "1F5FA8"
LONGEST_TITLE = 31  # Excel's limit, in UTF-16 units
_PAGE_WIDTH = 128  # digits across a landscape sheet when 11 pt type is shrunk to 9, even in a wide stand-in font
_NARROWEST, _WIDEST = 8, 70  # for a column of text
_MOST_LINES, _MOST_KEPT = 3, 18  # rather than wrap text further the page shrinks, but only for this much of a column
_PADDING, _LINE_HEIGHT = 2, 15
_RULE = Border(bottom=Side("thin", "CDD4DD"))
_DATE_FORMATS = {date: "ddd d mmm yyyy", datetime: "ddd d mmm yyyy hh:mm"}


class Sheet:
    """Rows are added first, and `finish` then sizes them: Excel does not fit them to their text on opening."""

    def __init__(self, worksheet: Any) -> None:
        self.worksheet = worksheet
        self._widths: list[int] = []
        self._least_widths: dict[int, int] = defaultdict(int)  # a figure or a date cannot wrap, and would show as ###
        self._rows: dict[int, Sequence[str]] = {}
        self._banners: dict[int, tuple[str, int]] = {}  # with the size of their type
        self._row = 0

    def title(self, text: str, *captions: str) -> None:
        self.banner(text, size=16, bold=True)
        for caption in captions:
            self.note(caption)
        self.blank()

    def note(self, text: str) -> None:
        self.banner(text, colour=FAINT_INK[1:])

    def banner(
        self, text: str, *, size: int = 11, colour: str = "000000", fill: str | None = None, **look: bool
    ) -> None:
        """A line of text across the whole table."""
        (cell,) = self._append([text])
        cell.font, cell.alignment = (
            Font(name="Calibri", size=size, color=colour, **look),
            Alignment(wrap_text=True, vertical="center"),
        )
        if fill:
            cell.fill = PatternFill("solid", fill)
        self._banners[self._row] = (text, size)

    def blank(self) -> None:
        self._append([])

    def headings(self, headings: Sequence[Value], sample: Sequence[Sequence[Value]]) -> list[str]:
        """Gives the number format of each column, chosen from its cells in `sample`."""
        formats = [_number_format([row[column] for row in sample]) for column in range(len(headings))]
        for cell, number_format in zip(self._append(headings), formats, strict=True):
            cell.font, cell.fill = (
                Font(name="Calibri", size=11, bold=True, color="FFFFFF"),
                PatternFill("solid", ACCENT),
            )
            cell.alignment = Alignment(
                horizontal="right" if number_format else "left",
                vertical="center",
                wrap_text=True,
                indent=1 - bool(number_format),
            )
        self._note_texts([f"{text} " for text in headings], [not number_format for number_format in formats])
        return formats

    def row(self, values: Sequence[Value], formats: Sequence[str]) -> list[Any]:
        cells = self._append(values)
        for cell, value, number_format in zip(cells, values, formats, strict=True):
            cell.border, cell.alignment = _RULE, _TEXT if isinstance(value, str) and not number_format else _FIGURE
            if isinstance(value, date):
                cell.number_format = (
                    number_format
                    if isinstance(value, datetime) and "hh" in number_format
                    else _DATE_FORMATS[type(value)]
                )
            elif not isinstance(value, str):
                cell.number_format = number_format
        texts = [_shown(value, cell.number_format) for value, cell in zip(values, cells, strict=True)]
        self._note_texts(texts, [cell.alignment.wrap_text for cell in cells])
        return cells

    def table(self, rows: Sequence[Sequence[Value]], units: Sequence[str] = ()) -> list[list[Any]]:
        """`units` are for columns whose headings cannot have them."""
        formats = self.headings(rows[0], rows[1:])
        formats = [f'{each} "{unit}"' if unit else each for each, unit in zip_longest(formats, units)]
        return [self.row(row, formats) for row in rows[1:]]

    def make_room(self, columns: Sequence[int], *, like: int | None = None, least: int = 0) -> None:
        """For columns that someone will fill in: as wide as another, or just so wide, with their headings wrapped."""
        for column in columns:
            self._widths[column] = self._least_widths[column] = least if like is None else self._widths[like]

    def finish(self, *, repeated_rows: int = 0) -> None:
        """`repeated_rows` at the top stay in view, and head every page."""
        sheet, widths = self.worksheet, self._fitted_widths()
        for column, width in enumerate(widths, start=1):
            sheet.column_dimensions[get_column_letter(column)].width = width
        for row, texts in self._rows.items():
            if (lines := max(map(_lines, texts, widths))) > 1:
                sheet.row_dimensions[row].height = min(400, lines * _LINE_HEIGHT + 2)
        for row, (text, size) in self._banners.items():
            sheet.merge_cells(start_row=row, end_row=row, start_column=1, end_column=max(1, len(widths)))
            sheet.row_dimensions[row].height = min(
                400, _lines(text, sum(widths) * 11 // size) * _LINE_HEIGHT * size / 11 + 2
            )
        if repeated_rows:
            sheet.freeze_panes, sheet.print_title_rows = f"A{repeated_rows + 1}", f"1:{repeated_rows}"
        sheet.sheet_view.showGridLines = False
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        sheet.page_setup.orientation, sheet.page_setup.fitToHeight = (
            "landscape",
            0,
        )  # one page wide, as long as it takes
        sheet.page_setup.paperSize = sheet.PAPERSIZE_A4
        margins = sheet.page_margins
        margins.left = margins.right = margins.top = 0.4
        margins.bottom, margins.footer = 0.65, 0.3
        sheet.oddFooter.left.text, sheet.oddFooter.right.text = "&A", "Page &P of &N"

    def _append(self, values: Sequence[Value]) -> list[Any]:
        append_row(self.worksheet, values)
        self._row += 1
        return [self.worksheet.cell(self._row, column) for column in range(1, len(values) + 1)]

    def _note_texts(self, texts: Sequence[str], may_wrap: Sequence[bool]) -> None:
        self._rows[self._row] = texts
        self._widths += [0] * (len(texts) - len(self._widths))
        for column, text in enumerate(texts):
            width = _width(text) + _PADDING
            wrapped = max([width // _MOST_LINES, *map(_width, text.split())]) + _PADDING + 1
            least = min(wrapped, _MOST_KEPT) if may_wrap[column] else width
            self._widths[column] = max(self._widths[column], width)
            self._least_widths[column] = max(self._least_widths[column], least)

    def _fitted_widths(self) -> list[int]:
        """Narrow the widest columns of text until the table fits a page."""
        for widest in range(_WIDEST, _NARROWEST - 1, -1):
            widths = [min(width, max(widest, self._least_widths[column])) for column, width in enumerate(self._widths)]
            if sum(widths) <= _PAGE_WIDTH:
                break
        return widths


_TEXT = Alignment(vertical="top", wrap_text=True, horizontal="left", indent=1)
_FIGURE = Alignment(vertical="top", horizontal="right")


def free_title(name: str, taken: Iterable[str]) -> str:
    """The nearest thing to a name that Excel accepts for a new sheet."""
    reserved = {"history", *(title.casefold() for title in taken)}
    name = re.sub(r"[\[\]:*?/\\]|(?<=_)x(?=[0-9A-Fa-f]{4}_)", "-", one_line(name, LONGEST_TITLE))
    for attempt in count(1):
        suffix = f" ({attempt})" if attempt > 1 else ""
        units = name.encode("utf-16-le")[: 2 * (LONGEST_TITLE - len(suffix))]
        title = (units.decode("utf-16-le", errors="ignore").strip("' ") or "Machine") + suffix
        if title.casefold() not in reserved:
            break
    return title


def _number_format(values: Sequence[Value]) -> str:
    """Empty for a column of text."""
    if numbers := [value for value in values if isinstance(value, int | Decimal)]:
        return f"#,##0.{'0' * max(map(decimals_of, set(numbers)))}".rstrip(".")
    moments = [value for value in values if isinstance(value, date)]
    has_seconds = any(isinstance(moment, datetime) and moment.second for moment in moments)
    return _DATE_FORMATS[datetime] + ":ss" * has_seconds if moments else ""


def _shown(value: Value, number_format: str) -> str:
    """Text about as long as what the cell shows."""
    if isinstance(value, date):
        return number_format
    digits, _, unit = number_format.partition(" ")
    return value if isinstance(value, str) else f"{value:,.{digits.partition('.')[2].count('0')}f}{unit}"


def _width(text: str) -> int:
    """In digits, as a column's width is. Capitals are wider than those."""
    return ceil(cell_len(text) + 0.25 * sum(map(str.isupper, text)) + 0.4 * sum(map(text.count, "WMwm")))


def _lines(text: str, width: int) -> int:
    if _width(text) <= width - _PADDING and "\n" not in text:
        return 1
    room = max(1, (width - 1) * len(text) // max(1, _width(text)))
    return max(2, sum(len(wrap(part, room)) or 1 for part in text.split("\n")))
