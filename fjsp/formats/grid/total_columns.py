"""The columns of totals beside a wide table's machines, as a pivot table has them."""

from collections.abc import Mapping

from fjsp.formats.grid.heading_rows import machine_heading
from fjsp.formats.grid.table import Column
from fjsp.formats.grid.totals import is_sum_of, is_total_label
from fjsp.formats.text.vocabulary import MACHINE_WORDS, words
from fjsp.messages import quoted


def without_totals(columns: Mapping[int, Column]) -> dict[int, Column]:
    """Of some columns that may be machines, by position, those that are no totals."""
    if not all(column.source.options.infers for column in columns.values()):
        return dict(columns)
    kept = {index: column for index, column in columns.items() if not _is_labelled_total(column)}
    if len(kept) < len(columns):
        return kept
    named = [column for column in kept.values() if not column.heading.is_explained]
    for amount in ("time", "cost"):
        alike = [column for column in named if (machine_heading(column.heading).amount or "time") == amount]
        total = next((column for column in (*alike[-1:], *alike[:1]) if _holds_sums(column, alike)), None)
        if total:
            heading = quoted(total.heading.text)
            total.source.warn(f"the column {heading} holds the sums of the others, so it was not read as a machine")
            kept = {index: column for index, column in kept.items() if column is not total}
    return kept


def _machine(column: Column) -> str:
    return machine_heading(column.heading).machine


def _is_labelled_total(column: Column) -> bool:
    return is_total_label(_machine(column), column.source.options)


def _holds_sums(total: Column, columns: list[Column]) -> bool:
    if not MACHINE_WORDS.isdisjoint(words(_machine(total))):
        return False
    others = [(_machine(column), column.cells) for column in columns if column is not total]
    return is_sum_of(_machine(total), total.cells, others)
