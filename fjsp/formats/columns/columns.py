"""A table whose columns have roles."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from fjsp.formats.columns.schemas import Schema
from fjsp.formats.grid.table import Column, Table
from fjsp.formats.overrides import Override
from fjsp.formats.source import Source


@dataclass
class Columns:
    table: Table
    schema: Schema
    roles: dict[int, str] = field(default_factory=dict)  # by position
    given: set[int] = field(default_factory=set)  # the positions whose roles the user settled

    @property
    def source(self) -> Source:
        return self.table.source

    def __contains__(self, role: str) -> bool:
        return role in self.roles.values()

    def __getitem__(self, role: str) -> Column:
        return self.all(role)[0]

    def get(self, role: str) -> Column | None:
        return next(iter(self.all(role)), None)

    def all(self, role: str) -> list[Column]:
        return [self.table.columns[index] for index in self.positions(role)]

    def positions(self, role: str) -> list[int]:
        return sorted(index for index, its_role in self.roles.items() if its_role == role)

    def names(self, role: str) -> list[str]:
        """A column as text; all empty if the table lacks it."""
        return self[role].names() if role in self else [""] * len(self.table.body)

    def free(self) -> Iterator[tuple[int, Column]]:
        """The columns that have no role yet."""
        return ((index, column) for index, column in enumerate(self.table.columns) if index not in self.roles)

    def missing(self) -> list[str]:
        return [choice[0] for choice in self.schema.required if not any(role in self for role in choice)]

    def option(self, role: str, index: int) -> str:
        """The --column that gives a column a role."""
        return Override(self.source.qualifier, role, self.table.label(index)).option
