"""Printing a table in aligned columns."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from rich.cells import cell_len

from fjsp.formats.grid.writing import Value
from fjsp.model.scale import decimals_of
from mohea.amounts import moment_text
from mohea.cli.terminal import printable, show

COLUMN_GAP = "  "  # between two columns


def show_table(rows: Sequence[Sequence[Value]]) -> None:
    """Print a blank line and then the rows, of which the first holds the headings."""
    columns = [_aligned(column) for column in zip(*rows, strict=True)]
    lines = [COLUMN_GAP.join(cells).rstrip() for cells in zip(*columns, strict=True)]
    show("\n" + "\n".join(lines))


def _aligned(column: Sequence[Value]) -> list[str]:
    """A column's cells at one width: names and dates to the left, and numbers to the right with equal decimals."""
    numbers = {cell for cell in column if isinstance(cell, int | Decimal)}
    if numbers:
        decimals = max(map(decimals_of, numbers))
        return _padded([_number_text(cell, decimals) for cell in column], to_the_right=True)
    return _padded([_one_line(cell) for cell in column], to_the_right=False)


def _number_text(cell: Value, decimals: int) -> str:
    if isinstance(cell, int | Decimal):
        return f"{Decimal(cell):.{decimals}f}"
    return str(cell)  # the heading, or an empty cell


def _one_line(cell: Value) -> str:
    text = moment_text(cell) if isinstance(cell, date) else str(cell)
    return printable(text).replace("\n", "\\n").replace("\t", "\\t")


def _padded(texts: Sequence[str], *, to_the_right: bool) -> list[str]:
    """The texts at one width on the screen, where a letter such as a Chinese one is two cells wide."""
    width = max(map(cell_len, texts))
    padded = []
    for text in texts:
        padding = " " * (width - cell_len(text))
        padded.append(padding + text if to_the_right else text + padding)
    return padded
