"""Changeovers that do not come as rows of from, to and time: as a square, or with one side only."""

import re
from collections.abc import Sequence
from dataclasses import replace

from fjsp.formats.columns.cell_kinds import holds_keys, holds_numbers
from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.cued_roles import topic_in
from fjsp.formats.columns.evidence import EMPTY_OR_DASH, filled_down
from fjsp.formats.grid.table import Column, Table
from fjsp.formats.shop.links import key_of, keys_in
from fjsp.formats.text.cells import Cell, Line
from fjsp.formats.text.cues import cued
from fjsp.formats.text.units import time_unit
from fjsp.formats.text.vocabulary import words
from fjsp.model.specs import ANY_FAMILY

_CORNER_MARK = re.compile(r"[\\/|>\u2192]")
_SIDES = ("from", "to")


def as_rows(table: Table) -> Table:
    """A square with a row for each of its cells. Any other table stays as it is.

    A square has a column whose cells are also its headings. The cells are the families before.
    """
    if not table.body:
        return table
    headed = {key_of(_family_of(column)) for column in table.columns if column.heading.text}
    overlaps = [len(keys_in(column) & headed) for column in table.columns]
    corner = overlaps.index(max(overlaps))
    if overlaps[corner] < 2:
        return table
    families = keys_in(table.columns[corner])
    rest = [column for index, column in enumerate(table.columns) if index != corner]
    times = [column for column in rest if _holds_times(column, families)]
    others = [column for column in rest if column not in times]
    sides = list(_SIDES)
    corner_text = table.headings[corner].text
    if _CORNER_MARK.search(corner_text) and cued("sides", _CORNER_MARK.split(corner_text)[0]) == "to":
        sides.reverse()
    unit = _unit_of(table, table.columns[corner], times[0])
    headings: list[Cell] = [*sides, f"time ({unit})" if unit else "time", *(column.heading.text for column in others)]
    beside = list(map(filled_down, others))  # a machine may be named only once for its whole square
    body = []
    for row, (line, family) in enumerate(zip(table.lines, table.columns[corner].cells, strict=True)):
        for column in times:
            other_family = _family_of(column)
            time = column.cells[row]
            is_idle = key_of(family) == key_of(other_family) and str(time).casefold() in ("0", "x")
            if time not in EMPTY_OR_DASH and not is_idle:
                body.append(Line(line, [family, other_family, time, *(cells[row] for cells in beside)]))
    return Table(table.source, table.titles, Line(table.top.number, headings), body, is_as_laid_out=False)


def supply_sides(columns: Columns) -> None:
    """A table with just one column of families has the time to change to each, from any other."""
    families = [
        index
        for index, column in columns.free()
        if topic_in(column) in (None, "family", "product") and holds_keys(column) and not holds_numbers(column)
    ]
    if "from" in columns or "time" not in columns:
        return
    if "to" not in columns and len(families) == 1 and not _has_twin(columns, families[0]):
        columns.roles[families[0]] = "to"
    if "to" in columns and not _has_twin(columns, columns.positions("to")[0]):
        after = columns["to"]
        columns.derived["from"] = replace(after, cells=[ANY_FAMILY] * len(after.cells))
        cause = "has no family to change from, so each time counts for a change from any other"
        columns.source.warn(cause, columns.table.top.number)


def _has_twin(columns: Columns, index: int) -> bool:
    """Whether a free column has some of the same names, and so may be the other side."""
    names = keys_in(columns.table.columns[index])
    return any(keys_in(column) & names for other, column in columns.free() if other != index)


def _holds_times(column: Column, families: set[str]) -> bool:
    """Whether a square's column is that of a family. One that no row is for needs numbers to show it."""
    if key_of(_family_of(column)) in families:
        return True
    return (
        bool(column.heading.text) and not column.heading.is_explained and not topic_in(column) and holds_numbers(column)
    )


def _family_of(column: Column) -> str:
    """The family that heads a column of a square, without a unit or a "to" before it."""
    heading = column.heading
    text = heading.name if time_unit(heading.unit) and heading.name != heading.text else heading.text
    return re.sub(r"(?i)^to[ _]", "", text)


def _unit_of(table: Table, corner: Column, times: Column) -> str:
    """The unit of a square: that in a heading, in a title above it, or in the table's name."""
    texts: Sequence[Cell] = [
        corner.heading.text,
        times.heading.unit,
        *(cell for line in table.titles for cell in line.cells),
        table.source.title,
    ]
    spelled = (word for text in texts for word in words(str(text)) if len(word) > 1 or f"({word})" in str(text))
    return next(filter(None, map(time_unit, spelled)), "")
