"""The tables of one shop, each with its columns' roles."""

from collections.abc import Iterator
from dataclasses import dataclass

from fjsp.formats.columns.columns import Columns


@dataclass
class ShopColumns:
    """The routings, and the other tables by kind. Of several tables of orders or of machines, the main one is first."""

    routings: Columns
    sides: dict[str, list[Columns]]

    def __iter__(self) -> Iterator[Columns]:
        yield self.routings
        for tables in self.sides.values():
            yield from tables

    def all(self, *kinds: str) -> list[Columns]:
        return [columns for kind in kinds for columns in self.sides.get(kind, ())]

    def main(self, kind: str) -> Columns | None:
        return next(iter(self.all(kind)), None)
