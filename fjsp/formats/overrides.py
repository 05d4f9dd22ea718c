"""What the user says a column is: --column [SHEET:]ROLE=HEADING."""

import re
import shlex
from collections.abc import Iterable, Mapping
from typing import NamedTuple, TypeAlias

from fjsp.errors import InputError

ColumnChoices: TypeAlias = Mapping[str, str | Iterable[str]] | Iterable[str] | str


class Override(NamedTuple):
    sheet: str  # a sheet, a file of a folder or a kind of table; empty for any
    role: str
    heading: str

    def __str__(self) -> str:
        return f"{self.sheet}{':' * bool(self.sheet)}{self.role}={self.heading}"

    @property
    def option(self) -> str:
        """As it can be pasted into a shell."""
        sheet = f"{_shell_word(self.sheet)}:" if self.sheet else ""
        return f"--column {sheet}{self.role.replace(' ', '-')}={_shell_word(self.heading)}"


def parse_overrides(columns: ColumnChoices | None) -> tuple[Override, ...]:
    """From texts such as "machine=Poste", or from {"machine": "Poste", "ignore": ["Due", "Qty"]}."""
    if isinstance(columns, Mapping):
        columns = [f"{role}={heading}" for role, headings in columns.items() for heading in _several(headings)]
    return tuple(dict.fromkeys(map(_parse, _several(columns or ()))))


def combined(*layers: ColumnChoices | None) -> tuple[str, ...]:
    """Later choices replace earlier ones for the same column or, unless it is ignored, for the same role."""
    kept: list[Override] = []
    for layer in map(parse_overrides, layers):
        roles = {(each.sheet, each.role) for each in layer if each.role != "ignore"}
        headings = {(each.sheet, each.heading) for each in layer}
        kept = [each for each in kept if each[:2] not in roles and each[::2] not in headings] + list(layer)
    return tuple(map(str, kept))


def _several(texts: str | Iterable[str]) -> Iterable[str]:
    return texts if isinstance(texts, Iterable) and not isinstance(texts, str) else [texts]


def _parse(text: str) -> Override:
    place, _, heading = str(text).partition("=")
    sheet, _, role = place.rpartition(":")
    if not role.strip() or not heading.strip():
        raise InputError(f'expected a column as ROLE=HEADING, such as machine="Poste de charge", but found {text!r}')
    return Override(sheet.strip(), re.sub(r"[\s_-]+", " ", role.strip().lower()), heading.strip())


def _shell_word(text: str) -> str:
    return f'"{text}"' if shlex.quote(text) != text and not re.search(r'["$`\\!]', text) else shlex.quote(text)
