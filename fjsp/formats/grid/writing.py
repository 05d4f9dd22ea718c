"""Writing table rows so that names stay text in a spreadsheet, and come back unchanged through our readers."""

import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from typing import Any, TypeAlias

from fjsp.formats.text.cells import to_csv, to_workbook
from fjsp.model.dates import iso
from fjsp.storage import write_text

Value: TypeAlias = str | int | Decimal | date
DATE_FORMAT, MOMENT_FORMAT = "yyyy-mm-dd", "yyyy-mm-dd hh:mm"

# More than the csv module would quote: a spreadsheet set up for another country splits at semicolons or tabs.
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')


def csv_text(rows: Iterable[Sequence[Value]], *, delimiter: str = ",") -> str:
    """The rows as CSV. It starts with a byte-order mark if it is not ASCII: Excel needs one to show accents."""
    text = "".join(delimiter.join(_csv_cell(value, delimiter) for value in row) + "\n" for row in rows)
    return text if text.isascii() else "\ufeff" + text


def write_csv(path: Path, rows: Iterable[Sequence[Value]]) -> None:
    write_text(path, csv_text(rows))


def append_row(worksheet: Any, row: Sequence[Value]) -> None:
    """Add a row to an openpyxl worksheet, ordinary or write-only."""
    from openpyxl.cell import WriteOnlyCell

    def text_cell(text: Any) -> Any:
        cell = WriteOnlyCell(worksheet, to_workbook(text))
        cell.data_type = "s"  # openpyxl would take "=..." for a formula and "#N/A" for an error
        if text.startswith(("=", "+", "-", "@", "'")):
            cell.quotePrefix = True  # so that it stays text when someone edits the cell
        return cell

    def date_cell(value: Any) -> Any:
        cell = WriteOnlyCell(worksheet, value)
        cell.number_format = MOMENT_FORMAT if isinstance(value, datetime) else DATE_FORMAT
        return cell

    makers = (text_cell if isinstance(each, str) else date_cell if isinstance(each, date) else None for each in row)
    worksheet.append(
        [None if value == "" else make(value) if make else value for make, value in zip(makers, row, strict=True)]
    )


def _csv_cell(value: Value, delimiter: str) -> str:
    if isinstance(value, str):
        text = to_csv(value)
        return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
    if isinstance(value, datetime):
        return iso(value)
    if not isinstance(value, Decimal):
        return str(value)
    # Without commas between the cells, nothing would say that 1.125 is not 1125.
    return f"{value:.4f}" if delimiter != "," and value.as_tuple().exponent == -3 else f"{value:f}"
