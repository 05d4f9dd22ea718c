"""Columns of dates, with one order of day and month for all."""

from collections.abc import Iterable

from fjsp.formats.grid.table import Column
from fjsp.formats.source import Source
from fjsp.formats.text.cells import Cell
from fjsp.formats.text.dates import DAY_FIRST, MONTH_FIRST, Moment, date_readings
from fjsp.messages import quoted


def read_dates(source: Source, columns: Iterable[Column]) -> dict[Cell, Moment]:
    """Each cell that is a date. A 31.01.2027 anywhere tells what a 02.03.2027 means."""
    readings: dict[Cell, dict[str, Moment]] = {}
    homes: dict[Cell, Column] = {}
    for column in columns:
        for cell in dict.fromkeys(column.cells):
            try:
                if isinstance(cell, str) and (found := date_readings(cell)):
                    readings[cell], homes[cell] = found, homes.get(cell, column)
            except ValueError as error:
                raise column.error(f"the date {quoted(cell)} {error}", cell) from None
    proofs = {next(iter(found)): cell for cell, found in reversed(readings.items()) if len(found) == 1}
    order = source.date_order or next(reversed(proofs), None)
    for other in proofs.keys() - {order}:
        reason = f"{quoted(proofs[order])} is" if order in proofs and not source.date_order else "--date-order says"
        raise homes[proofs[other]].error(
            f"the date {quoted(proofs[other])} is {other}, but {reason} {order}", proofs[other]
        )
    for cell, found in readings.items():
        if order is None and found[DAY_FIRST] != found[MONTH_FIRST]:
            either = " or ".join(f"{moment.at.day} {moment.at:%B}" for moment in found.values())
            options = f"--date-order {DAY_FIRST} or --date-order {MONTH_FIRST}"
            raise homes[cell].error(f"the date {quoted(cell)} could be {either}; give {options}", cell)
    if order and any(len(set(found.values())) > 1 or len(found) == 1 for found in readings.values()):
        source.details["date_order"] = order
    return {cell: found[order or DAY_FIRST] for cell, found in readings.items()}
