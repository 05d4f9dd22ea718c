"""Laying out a worksheet so that it reads well on screen and on paper. Widths are in digits, and heights in points."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from itertools import zip_longest
from typing import Any, NamedTuple

from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter

from fjsp.formats.grid.writing import Value, append_row
from mohea.report.palette import FAINT_INK
from mohea.report.tables.cell_text import PADDING, column_format, date_format, line_count, stand_in_text, text_width
from mohea.report.text.short_names import one_line

ACCENT = "1F5FA8"  # the colour of headings
FAINT = FAINT_INK.removeprefix("#")  # the colour of notes
LONGEST_TITLE = 31  # Excel's limit for a sheet's title, in UTF-16 units
# What Excel forbids in a title, and the x of _x0041_, which it would read as an escaped character.
_NOT_IN_TITLE = re.compile(r"[\[\]:*?/\\]|(?<=_)x(?=[0-9A-Fa-f]{4}_)")

_FONT_SIZE = 11
_TITLE_SIZE = 16
_LINE_HEIGHT = 15  # at _FONT_SIZE
_ROW_PADDING = 2
_TALLEST_ROW = 400  # Excel's limit is 409
_PAGE_WIDTH = 180  # across a landscape sheet when 11 pt type is shrunk to about 8
WIDE_PAGE = 210  # for a table that is worked on at the screen, where wrapping costs more than small print
_NARROWEST = 8  # a column of text is narrowed no further than this
_WIDEST = 70  # and is never wider than this
_MOST_LINES = 3  # rather than wrap a text into more lines, the page shrinks
_MOST_RESERVED = 18  # but no column of text claims more than this width to avoid wrapping

_RULE = Border(bottom=Side("thin", "CDD4DD"))
_TEXT = Alignment(vertical="top", wrap_text=True, horizontal="left", indent=1)
_FIGURE = Alignment(vertical="top", horizontal="right")
_TEXT_HEADING = Alignment(vertical="center", wrap_text=True, horizontal="left", indent=1)
_FIGURE_HEADING = Alignment(vertical="center", wrap_text=True, horizontal="right")


class _Banner(NamedTuple):
    """A line of text across a whole table."""

    text: str
    font_size: int


def font(colour: str, *, size: int = _FONT_SIZE, bold: bool = False, italic: bool = False) -> Font:
    """The workbook's typeface in a colour."""
    return Font(name="Calibri", size=size, color=colour, bold=bold, italic=italic)


class SheetWriter:
    """Fills a worksheet from the top. `finish` then sizes its rows, as Excel does not fit them to their text."""

    def __init__(self, worksheet: Any, *, with_seconds: bool = False) -> None:
        self.worksheet = worksheet
        self._with_seconds = with_seconds  # a cell holds its seconds whether or not it shows them
        self._last_printed_row: int | None = None
        self._last_row = 0
        self._full_widths: dict[int, int] = defaultdict(int)  # by column: what it needs so that nothing wraps
        self._least_widths: dict[int, int] = defaultdict(int)  # a figure or a date cannot wrap, and would show as ###
        self._row_texts: dict[int, Sequence[str]] = {}
        self._banners: dict[int, _Banner] = {}  # by row

    def title(self, text: str, *captions: str) -> None:
        self.banner(text, size=_TITLE_SIZE, bold=True)
        for caption in captions:
            self.note(caption)
        self.blank()

    def note(self, text: str) -> None:
        self.banner(text, colour=FAINT)

    def banner(
        self,
        text: str,
        *,
        size: int = _FONT_SIZE,
        colour: str = "000000",
        fill: str | None = None,
        bold: bool = False,
        italic: bool = False,
    ) -> None:
        """Add a line of text across the whole table."""
        (cell,) = self._append([text])
        cell.font = font(colour, size=size, bold=bold, italic=italic)
        cell.alignment = Alignment(wrap_text=True, vertical="center")
        if fill:
            cell.fill = PatternFill("solid", fill)
        self._banners[self._last_row] = _Banner(text, size)

    def blank(self) -> None:
        self._append([])

    def headings(self, headings: Sequence[Value], rows: Sequence[Sequence[Value]]) -> list[str]:
        """Add a row of headings, and return the number format that suits each column of the rows to come."""
        columns = ([row[column] for row in rows] for column in range(len(headings)))
        formats = [column_format(values, with_seconds=self._with_seconds) for values in columns]
        is_text = [not number_format for number_format in formats]
        for cell, heads_text in zip(self._append(headings), is_text, strict=True):
            cell.font = font("FFFFFF", bold=True)
            cell.fill = PatternFill("solid", ACCENT)
            cell.alignment = _TEXT_HEADING if heads_text else _FIGURE_HEADING
        self._measure_row([f"{heading} " for heading in headings], may_wrap=is_text)  # the space allows for bold type
        return formats

    def row(self, values: Sequence[Value], formats: Sequence[str]) -> list[Any]:
        """Add a row of a table, and return its cells."""
        cells = self._append(values)
        for cell, value, number_format in zip(cells, values, formats, strict=True):
            cell.border = _RULE
            cell.alignment = _TEXT if isinstance(value, str) and not number_format else _FIGURE
            if isinstance(value, date):
                cell.number_format = date_format(value, number_format)
            elif not isinstance(value, str):
                cell.number_format = number_format
        texts = [stand_in_text(value, cell.number_format) for value, cell in zip(values, cells, strict=True)]
        self._measure_row(texts, may_wrap=[cell.alignment.wrap_text for cell in cells])
        return cells

    def table(self, table: Sequence[Sequence[Value]], units: Sequence[str] = ()) -> list[list[Any]]:
        """Add headings and rows, and return the rows' cells. `units` are for columns whose headings have none."""
        headings, *rows = table
        formats = [
            f'{number_format} "{unit}"' if unit else number_format
            for number_format, unit in zip_longest(self.headings(headings, rows), units)
        ]
        return [self.row(row, formats) for row in rows]

    def stop_printing(self, note: str = "") -> None:
        """End the print area, perhaps with a note that says what follows. Later rows are only for the screen."""
        if note:
            self.banner(f"{note} To print those too, clear the print area.", colour=FAINT, italic=True)
        self._last_printed_row = self._last_row

    def full_width(self, column: int) -> int:
        """The width at which nothing in a column wraps. Columns are counted from 0."""
        return self._full_widths[column]

    def fix_width(self, column: int, width: int) -> None:
        """Give a column that someone will fill in just this width. Its heading wraps if it must."""
        self._full_widths[column] = width
        self._least_widths[column] = width

    def finish(self, *, repeated_rows: int = 0, page_width: int = _PAGE_WIDTH) -> None:
        """Size the columns and rows, and set up the page. `repeated_rows` stay in view, and head every page."""
        widths = self._fitted_widths(page_width)
        for column, width in enumerate(widths, start=1):
            self.worksheet.column_dimensions[get_column_letter(column)].width = width
        self._size_rows(widths)
        self._size_banners(widths)
        if repeated_rows:
            self.worksheet.freeze_panes = f"A{repeated_rows + 1}"
            self.worksheet.print_title_rows = f"1:{repeated_rows}"
        if self._last_printed_row:
            self.worksheet.print_area = f"A1:{get_column_letter(len(widths))}{self._last_printed_row}"
        self.worksheet.sheet_view.showGridLines = False
        _set_up_page(self.worksheet)

    def _append(self, values: Sequence[Value]) -> list[Any]:
        append_row(self.worksheet, values)
        self._last_row += 1
        return [self.worksheet.cell(self._last_row, column) for column in range(1, len(values) + 1)]

    def _measure_row(self, texts: Sequence[str], may_wrap: Sequence[bool]) -> None:
        """Widen the columns for the row that was added last."""
        self._row_texts[self._last_row] = texts
        for column, text in enumerate(texts):
            full_width = text_width(text) + PADDING
            least_width = _wrapped_width(text, full_width) if may_wrap[column] else full_width
            self._full_widths[column] = max(self._full_widths[column], full_width)
            self._least_widths[column] = max(self._least_widths[column], least_width)

    def _fitted_widths(self, page_width: int) -> list[int]:
        """The columns' widths, with the widest columns of text narrowed until the table fits a page."""
        columns = range(len(self._full_widths))
        for cap in range(_WIDEST, _NARROWEST - 1, -1):
            widths = [min(self._full_widths[column], max(cap, self._least_widths[column])) for column in columns]
            if sum(widths) <= page_width:
                break
        return widths

    def _size_rows(self, widths: list[int]) -> None:
        for row, texts in self._row_texts.items():
            lines = max(line_count(text, width) for text, width in zip(texts, widths, strict=False))
            if lines > 1:
                self._set_height(row, lines * _LINE_HEIGHT)

    def _size_banners(self, widths: list[int]) -> None:
        for row, banner in self._banners.items():
            self.worksheet.merge_cells(start_row=row, end_row=row, start_column=1, end_column=max(1, len(widths)))
            lines = line_count(banner.text, sum(widths) * _FONT_SIZE // banner.font_size)
            self._set_height(row, lines * _LINE_HEIGHT * banner.font_size / _FONT_SIZE)

    def _set_height(self, row: int, text_height: float) -> None:
        self.worksheet.row_dimensions[row].height = min(_TALLEST_ROW, text_height + _ROW_PADDING)


def _wrapped_width(text: str, full_width: int) -> int:
    """The width that keeps a text's words whole and its lines few."""
    longest_word = max((text_width(word) for word in text.split()), default=0)
    needed = max(full_width // _MOST_LINES, longest_word) + PADDING + 1
    return min(needed, _MOST_RESERVED)


def _set_up_page(worksheet: Any) -> None:
    """Print on landscape A4, one page wide and as many pages long as it takes."""
    worksheet.sheet_properties.pageSetUpPr.fitToPage = True
    worksheet.page_setup.fitToHeight = 0
    worksheet.page_setup.orientation = "landscape"
    worksheet.page_setup.paperSize = worksheet.PAPERSIZE_A4
    margins = worksheet.page_margins  # in inches
    margins.left = margins.right = margins.top = 0.4
    margins.bottom = 0.65
    margins.footer = 0.3
    worksheet.oddFooter.left.text = "&A"  # the sheet's title
    worksheet.oddFooter.right.text = "Page &P of &N"


def free_title(name: str, taken: Iterable[str]) -> str:
    """The nearest thing to a name that Excel accepts for a new sheet."""
    reserved = {"history", *(title.casefold() for title in taken)}  # Excel keeps "History" for itself
    name = _NOT_IN_TITLE.sub("-", one_line(name, LONGEST_TITLE))
    title = _cut_title(name, suffix="")
    attempt = 1
    while title.casefold() in reserved:
        attempt += 1
        title = _cut_title(name, suffix=f" ({attempt})")
    return title


def _cut_title(name: str, suffix: str) -> str:
    most_bytes = 2 * (LONGEST_TITLE - len(suffix))
    beginning = name.encode("utf-16-le")[:most_bytes].decode("utf-16-le", errors="ignore")
    return (beginning.strip("' ") or "Machine") + suffix
