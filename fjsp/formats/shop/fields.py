"""From a declared column's cells to the values of its field in a spec."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from fjsp.formats.declaration import NUMBER_KINDS, CellKind
from fjsp.formats.grid.table import Column
from fjsp.formats.shop.spelling import Spelling
from fjsp.formats.shop.values import Values
from fjsp.formats.text.flags import parse_flag
from fjsp.messages import quoted

Key = TypeVar("Key", bound=Hashable)


@dataclass(frozen=True)
class FieldParser:
    """Parses a column by its kind, with what all of the shop's tables share."""

    values: Values
    families: Spelling
    calendars: Spelling

    def parse(self, column: Column, kind: CellKind) -> Sequence[Any]:
        """A value for each row, or None where the cell is empty. A list of names stays text."""
        if kind in NUMBER_KINDS:
            return self.values.of(column)
        match kind:
            case CellKind.FLAG:
                return _flags(column)
            case CellKind.TEXT:
                return [str(cell) or None for cell in column.cells]
            case CellKind.FAMILY:
                return [self.families.learn(name) or None for name in column.names()]
            case CellKind.CALENDAR:
                return [self.calendars.learn(name) or None for name in column.names()]
            case CellKind.NAME | CellKind.LABEL | CellKind.NAME_LIST:
                return [name or None for name in column.names()]
        raise NotImplementedError(f"a column of {kind.name} needs a reader of its own")


def specs_of(spec: type[Any], fields: Mapping[str, Iterable[Any]], lines: Sequence[int]) -> list[Any]:
    """A spec for each line, from the values of some of its fields. A None gives the field's default."""
    given = {**fields, "line": lines}
    arguments = []
    for field in spec._fields:
        default = spec._field_defaults.get(field)
        values = given.get(field, [None] * len(lines))
        arguments.append([default if value is None else value for value in values])
    return list(map(spec._make, zip(*arguments, strict=True)))


def agreed(column: Column, values: Sequence[Any], keys: Sequence[Key], subject: Callable[[Key], str]) -> dict[Key, Any]:
    """The one value that the rows of each key give. An empty cell agrees with any. `subject` names a key."""
    first_rows: dict[Key, int] = {}
    for row, (key, value) in enumerate(zip(keys, values, strict=True)):
        if value is None:
            continue
        first = first_rows.setdefault(key, row)
        if values[first] != value:
            here = f"{quoted(column.cells[row])} under {quoted(column.heading.text)}"
            there = f"{quoted(column.cells[first])} on line {column.lines[first]}"
            column.reject_row(row, f"{subject(key)} has {here}, but {there}", other_line=column.lines[first])
    return {key: values[row] for key, row in first_rows.items()}


def _flags(column: Column) -> list[bool | None]:
    flags = {cell: parse_flag(str(cell)) for cell in dict.fromkeys(column.cells)}
    for cell, flag in flags.items():
        if cell and flag is None:
            column.reject(cell, f"expected yes or no under {quoted(column.heading.text)}, found {quoted(cell)}")
    return [flags[cell] for cell in column.cells]
