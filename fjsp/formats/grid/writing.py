"""Writing table rows so that names stay text in a spreadsheet, and come back unchanged through our readers.

openpyxl is imported only where it is used, as it is slow to load.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from typing import Any, TypeAlias

from fjsp.errors import InputError
from fjsp.formats.text.cells import to_csv, to_workbook
from fjsp.model.dates import iso
from fjsp.storage import replacing, write_text

Value: TypeAlias = str | int | Decimal | date
Rows: TypeAlias = Sequence[Sequence[Value]]  # headings first

DATE_FORMAT = "yyyy-mm-dd"
MOMENT_FORMAT = "yyyy-mm-dd hh:mm"

# More than the csv module would quote: a spreadsheet set up for another country splits at semicolons or tabs.
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')
_SHEET_ROWS = 2**20  # the most that a spreadsheet holds
_MEASURED_ROWS = 1000  # a column is made wide enough for so many of its first cells
_NARROWEST_COLUMN = 10  # in characters
_WIDEST_COLUMN = 50
_COLUMN_PADDING = 3


def csv_text(rows: Iterable[Sequence[Value]], *, delimiter: str = ",") -> str:
    """The rows as CSV. It starts with a byte-order mark if it is not ASCII: Excel needs one to show accents."""
    text = "".join(delimiter.join(_csv_cell(value, delimiter) for value in row) + "\n" for row in rows)
    return text if text.isascii() else "\ufeff" + text


def write_csv(path: Path, rows: Iterable[Sequence[Value]]) -> None:
    write_text(path, csv_text(rows))


def write_sheets(tables: Mapping[str, Rows], path: Path, notes: Mapping[str, Mapping[str, str]] | None = None) -> None:
    """Write a workbook with a sheet for each table. `notes` are by table and by heading, without its unit."""
    from openpyxl import Workbook

    if max(map(len, tables.values())) > _SHEET_ROWS:
        raise InputError(f"a sheet holds {_SHEET_ROWS:,} rows, which is too few; write .csv instead", path)
    notes = notes or {}
    with replacing(path) as file:
        book = Workbook(write_only=True)
        for name, (headings, *rows) in tables.items():
            sheet = book.create_sheet(name)
            _append_headings(sheet, headings, rows[:_MEASURED_ROWS], notes.get(name, {}))
            for row in rows:
                append_row(sheet, row)
        book.save(file)


def append_row(worksheet: Any, row: Sequence[Value]) -> None:
    """Add a row to an openpyxl worksheet, ordinary or write-only."""
    from openpyxl.cell import WriteOnlyCell

    cells: list[Any] = []
    for value in row:
        cell: Any = value
        if value == "":
            cell = None
        elif isinstance(value, str):
            cell = WriteOnlyCell(worksheet, to_workbook(value))
            cell.data_type = "s"  # openpyxl would take "=..." for a formula and "#N/A" for an error
            if value.startswith(("=", "+", "-", "@", "'")):
                cell.quotePrefix = True  # so that it stays text when someone edits the cell
        elif isinstance(value, date):
            cell = WriteOnlyCell(worksheet, value)
            cell.number_format = MOMENT_FORMAT if isinstance(value, datetime) else DATE_FORMAT
        cells.append(cell)
    worksheet.append(cells)


def _append_headings(sheet: Any, headings: Sequence[Value], sample_rows: Rows, notes: Mapping[str, str]) -> None:
    """Add a bold, frozen row of headings with their notes, and fit the columns to some rows."""
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.comments import Comment
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    sheet.freeze_panes = "A2"
    cells = []
    for index, heading in enumerate(headings):
        text = to_workbook(str(heading))
        cell = WriteOnlyCell(sheet, text)
        cell.font = Font(name="Calibri", size=11, bold=True)
        name, _, _ = text.partition(" (")
        if notes.get(name):
            cell.comment = Comment(notes[name], "mohea", height=130, width=320)
        cells.append(cell)
        longest = max([len(text), *(len(str(row[index])) for row in sample_rows)])
        width = min(_WIDEST_COLUMN, max(_NARROWEST_COLUMN, longest + _COLUMN_PADDING))
        sheet.column_dimensions[get_column_letter(index + 1)].width = width
    sheet.append(cells)


def _csv_cell(value: Value, delimiter: str) -> str:
    if isinstance(value, str):
        text = to_csv(value)
        return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
    if isinstance(value, datetime):
        return iso(value)
    if not isinstance(value, Decimal):
        return str(value)
    if delimiter != "," and value.as_tuple().exponent == -3:
        return f"{value:.4f}"  # without commas between the cells, nothing would say that 1.125 is not 1125
    return f"{value:f}"
