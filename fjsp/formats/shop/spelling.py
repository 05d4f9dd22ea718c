"""One name as several tables spell it."""

from collections.abc import Iterable
from decimal import Decimal

from fjsp.formats.columns.evidence import EMPTY_OR_DASH, label_number
from fjsp.formats.columns.lists import splittings, usual_splitting
from fjsp.formats.text.cells import fold


class Spelling:
    """Some known names. One that differs only in case or spacing gets their spelling, as does a 7 that was once 007."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self._by_folded = {fold(name): name for name in reversed(list(names))}  # the first spelling wins
        self._by_number: dict[Decimal | None, str | None] = {}
        for name in self._by_folded.values():
            number = label_number(name)
            if number is not None:
                self._by_number[number] = None if number in self._by_number else name  # 7 is neither 07 nor 007

    @property
    def names(self) -> list[str]:
        return list(self._by_folded.values())

    def find(self, name: str) -> str | None:
        """The known spelling of a name, if it has one."""
        return self._by_folded.get(fold(name)) or self._by_number.get(label_number(name))

    def learn(self, name: str) -> str:
        """The known spelling of a name. A new name becomes known as it is spelled here."""
        return self.find(name) or self._by_folded.setdefault(fold(name), name)

    def listed(self, cell: str) -> tuple[str, ...]:
        """The names in a cell, split so that all are known if that is possible. A dash lists none."""
        if not self.find(cell) and (cell in EMPTY_OR_DASH or fold(cell) == "none"):
            return ()
        known = (names for names in splittings(cell) if all(map(self.find, names)))
        names = next(known, None) or usual_splitting(cell)
        return tuple(self.find(name) or name for name in names)
