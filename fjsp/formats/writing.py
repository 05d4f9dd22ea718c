"""Writing table rows so that names stay text in a spreadsheet, and come back unchanged through our readers."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any, TypeAlias

from fjsp.storage import write_text

Value: TypeAlias = str | int | Decimal

# A spreadsheet runs a cell that starts with one of = + - @, and a reader trims spaces. An apostrophe stops both.
_NEEDS_GUARD = re.compile(r"'*[=+\-@\s]")
# Characters that XML cannot carry are spelled _x000D_, and so text that looks like that has its underscore spelled.
_NEEDS_ESCAPE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def csv_text(rows: Iterable[Sequence[Value]]) -> str:
    """The rows as CSV. It starts with a byte-order mark if it is not ASCII: Excel needs one to show accents."""
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows(map(_csv_cell, row) for row in rows)
    text = buffer.getvalue()
    return text if text.isascii() else "\ufeff" + text


def write_csv(path: Path, rows: Iterable[Sequence[Value]]) -> None:
    write_text(path, csv_text(rows))


def append_row(worksheet: Any, row: Sequence[Value]) -> None:
    """Add a row to an openpyxl worksheet, ordinary or write-only."""
    from openpyxl.cell import WriteOnlyCell

    def text_cell(text: str) -> Any:
        cell = WriteOnlyCell(worksheet, _NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match.group()):04X}_", text))
        cell.data_type = "s"  # openpyxl would take "=..." for a formula and "#N/A" for an error
        return cell

    worksheet.append([text_cell(value) if isinstance(value, str) else value for value in row])


def _csv_cell(value: Value) -> str:
    if isinstance(value, str):
        return "'" + value if _NEEDS_GUARD.match(value) else value
    return f"{value:f}" if isinstance(value, Decimal) else str(value)
