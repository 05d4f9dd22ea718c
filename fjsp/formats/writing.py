"""Writing table rows so that names stay text in a spreadsheet, and come back unchanged through our readers."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any, TypeAlias

from fjsp.formats.tables.cells import to_csv, to_workbook
from fjsp.storage import write_text

Value: TypeAlias = str | int | Decimal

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

    def text_cell(text: str) -> Any:
        cell = WriteOnlyCell(worksheet, to_workbook(text))
        cell.data_type = "s"  # openpyxl would take "=..." for a formula and "#N/A" for an error
        if text.startswith(("=", "+", "-", "@", "'")):
            cell.quotePrefix = True  # so that it stays text when someone edits the cell
        return cell

    worksheet.append([text_cell(value) if isinstance(value, str) else value for value in row])


def _csv_cell(value: Value, delimiter: str) -> str:
    if isinstance(value, str):
        text = to_csv(value)
        return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
    if not isinstance(value, Decimal):
        return str(value)
    # Without commas between the cells, nothing would say that 1.125 is not 1125.
    return f"{value:.4f}" if delimiter != "," and value.as_tuple().exponent == -3 else f"{value:f}"
