"""Printing a table."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from rich.cells import cell_len

from fjsp.formats.grid.writing import Value
from fjsp.model.scale import decimals_of
from mohea.amounts import moment_text
from mohea.cli.terminal import printable, show


def show_table(rows: Sequence[Sequence[Value]]) -> None:
    columns = [_aligned(column) for column in zip(*rows, strict=True)]
    show("\n" + "\n".join("  ".join(line).rstrip() for line in zip(*columns, strict=True)))


def _aligned(column: Sequence[Value]) -> list[str]:
    """At one width: names and dates to the left, and numbers to the right with equal decimals."""
    if numbers := {cell for cell in column if isinstance(cell, int | Decimal)}:
        decimals = max(map(decimals_of, numbers))
        texts = [f"{Decimal(cell):.{decimals}f}" if isinstance(cell, int | Decimal) else str(cell) for cell in column]
        return _padded(texts, ">")
    texts = [moment_text(cell) if isinstance(cell, date) else str(cell) for cell in column]
    return _padded([printable(text).replace("\n", "\\n").replace("\t", "\\t") for text in texts], "<")


def _padded(texts: Sequence[str], side: str) -> list[str]:
    width = max(map(cell_len, texts))
    return [f"{text:{side}{width + len(text) - cell_len(text)}}" for text in texts]
