"""A table whose columns have roles."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from fjsp.formats.columns.schemas import Schema
from fjsp.formats.grid.table import Column, Table
from fjsp.formats.overrides import Override
from fjsp.formats.source import Source


@dataclass
class Columns:
    """A table's columns by role, as far as roles.py has settled them."""

    table: Table
    schema: Schema
    roles: dict[int, str] = field(default_factory=dict)  # by position
    given: set[int] = field(default_factory=set)  # the positions whose roles the user settled
    # By role: columns that were worked out, or fetched from another table. They go before the table's own.
    derived: dict[str, Column] = field(default_factory=dict)
    supplied: set[str] = field(default_factory=set)  # roles that another table has in its place
    has_siblings: bool = False  # the shop has more tables of this kind

    @property
    def source(self) -> Source:
        return self.table.source

    @property
    def name(self) -> str:
        """What --column and the summary call the table: its kind, unless there are several."""
        return self.source.title if self.has_siblings else self.schema.name

    def __contains__(self, role: str) -> bool:
        return role in self.derived or role in self.roles.values()

    def __getitem__(self, role: str) -> Column:
        return self.all(role)[0]

    def get(self, role: str) -> Column | None:
        return next(iter(self.all(role)), None)

    def all(self, role: str) -> list[Column]:
        """The columns of a role, from left to right. Only a machine and its amounts can have several."""
        if role in self.derived:
            return [self.derived[role]]
        return [self.table.columns[index] for index in self.positions(role)]

    def positions(self, role: str) -> list[int]:
        return sorted(index for index, assigned in self.roles.items() if assigned == role)

    def names(self, role: str) -> list[str]:
        """A column as text; all empty if the table lacks it."""
        return self[role].names() if role in self else [""] * len(self.table.body)

    def free(self) -> Iterator[tuple[int, Column]]:
        """The columns that have no role yet, with their positions."""
        return ((index, column) for index, column in enumerate(self.table.columns) if index not in self.roles)

    def missing(self) -> list[str]:
        """The required roles that no column has."""
        return [
            roles[0]
            for roles in self.schema.required
            if not any(role in self or role in self.supplied for role in roles)
        ]

    def is_given(self, role: str) -> bool:
        """Whether the user settled a role."""
        return not self.given.isdisjoint(self.positions(role))

    def assign(self, index: int, role: str) -> None:
        """Give a role to a column, and take it from any other."""
        self.release(role)
        self.roles[index] = role

    def release(self, role: str) -> None:
        """Take a role from its columns."""
        for index in self.positions(role):
            del self.roles[index]

    def keep_rows(self, rows: Sequence[int]) -> None:
        """Drop all other rows."""
        self.table = self.table.with_body([self.table.body[row] for row in rows])
        self.derived = {role: column.take(rows) for role, column in self.derived.items()}

    def override(self, role: str, index: int) -> Override:
        """The --column that gives a column a role."""
        return Override(self.source.qualifier, role, self.table.label(index))

    def option(self, role: str, index: int) -> str:
        return self.override(role, index).option
