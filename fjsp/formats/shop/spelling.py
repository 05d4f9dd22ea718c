"""One name as several tables spell it."""

from collections.abc import Iterable
from decimal import Decimal

from fjsp.formats.columns.evidence import label_number
from fjsp.formats.columns.lists import splittings
from fjsp.formats.text.cells import fold

_NOTHING = ("", "-", "\u2013", "\u2014")


class Spelling:
    """Names that differ only in case or spacing get their first spelling. So does a 7 that was once 007."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self._names = {fold(name): name for name in reversed(list(names))}
        self._numbers: dict[Decimal | None, str | None] = {}
        for name in self._names.values():
            number = label_number(name)
            self._numbers[number] = None if number is None or number in self._numbers else name

    @property
    def names(self) -> list[str]:
        return list(self._names.values())

    def find(self, name: str) -> str | None:
        return self._names.get(fold(name)) or self._numbers.get(label_number(name))

    def of(self, name: str) -> str:
        return self.find(name) or self._names.setdefault(fold(name), name)

    def listed(self, cell: str) -> tuple[str, ...]:
        """The names in a cell, split so that all are known if that is possible. A dash lists none."""
        if not self.find(cell) and (cell in _NOTHING or fold(cell) == "none"):
            return ()
        ways = splittings(cell)
        parts = next((parts for parts in ways if all(map(self.find, parts))), ways[2])
        return tuple(self.find(part) or part for part in parts)
