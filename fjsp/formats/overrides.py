"""What the user says a column is: --column [SHEET:]ROLE=HEADING."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple, TypeAlias

from fjsp.errors import InputError
from mohea_system.shell import shell_word

ColumnChoices: TypeAlias = Mapping[str, str | Iterable[str]] | Iterable[str] | str

IGNORE = "ignore"  # the role of a column that is left out
TABLE = "table"  # in place of a role: SHEET:table=KIND says what a whole table is


class Override(NamedTuple):
    """One --column."""

    sheet: str  # a sheet, a file of a folder or a kind of table; empty for any
    role: str
    heading: str

    def __str__(self) -> str:
        sheet = f"{self.sheet}:" if self.sheet else ""
        return f"{sheet}{self.role}={self.heading}"

    @property
    def option(self) -> str:
        """The option as it can be pasted into a shell."""
        typed = self._replace(role=self.role.replace(" ", "-"))
        if self.sheet and shell_word(self.sheet) != self.sheet:
            return f"--column {shell_word(str(typed))}"  # PowerShell ends a word that begins with a quote at the next
        return f"--column {typed._replace(heading=shell_word(self.heading))}"

    def replaces(self, earlier: "Override") -> bool:
        """Whether both are about the same column or role. Any number of columns may be ignored."""
        has_same_role = self.role == earlier.role and self.role != IGNORE
        return self.sheet == earlier.sheet and (has_same_role or self.heading == earlier.heading)


def parse_overrides(columns: ColumnChoices | None) -> tuple[Override, ...]:
    """Parse texts such as "machine=Poste", or a mapping such as {"machine": "Poste", "ignore": ["Due", "Qty"]}."""
    if isinstance(columns, Mapping):
        columns = [f"{role}={heading}" for role, headings in columns.items() for heading in _one_or_more(headings)]
    overrides = map(_parse, _one_or_more(columns or ()))
    return tuple(dict.fromkeys(overrides))


def combined(*layers: ColumnChoices | None) -> tuple[str, ...]:
    """The choices of several layers as one list of texts. A later layer's choices replace an earlier one's."""
    kept: list[Override] = []
    for layer in map(parse_overrides, layers):
        kept = [earlier for earlier in kept if not any(later.replaces(earlier) for later in layer)]
        kept += layer
    return tuple(map(str, kept))


def _one_or_more(texts: str | Iterable[str]) -> Iterable[str]:
    return texts if isinstance(texts, Iterable) and not isinstance(texts, str) else [texts]


def _parse(text: str) -> Override:
    target, _, heading = str(text).partition("=")
    sheet, _, role = target.rpartition(":")
    if not role.strip() or not heading.strip():
        raise InputError(f'expected a column as ROLE=HEADING, such as machine="Poste de charge", but found {text!r}')
    role = re.sub(r"[\s_-]+", " ", role.strip().lower())
    return Override(sheet.strip(), role, heading.strip())
