"""A table of a TOML file that is read key by key, and whose complaints name the line."""

import re
import tomllib
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from fjsp.errors import InputError
from fjsp.messages import suggestion
from mohea.study.fronts import read_text

Kind = TypeVar("Kind")

_KIND_NAMES = {str: "text in quotes", int: "a whole number", list: "a list", dict: "a table"}
_SYNTAX_ERROR = re.compile(r"(?P<cause>.*) \(at line (?P<line>\d+), column \d+\)")  # as tomllib words it


@dataclass(frozen=True)
class TomlSection:
    """The top of a TOML file, or one of its tables."""

    path: Path
    text: str  # of the whole file
    values: Mapping[str, Any]
    trail: tuple[str, ...] = ()  # the keys that lead here from the top

    @classmethod
    def read(cls, path: Path) -> "TomlSection":
        text = read_text(path)
        try:
            return cls(path, text, tomllib.loads(text))
        except tomllib.TOMLDecodeError as error:
            located = _SYNTAX_ERROR.fullmatch(str(error))
            if located:
                raise InputError(f"this is not valid TOML: {located['cause']}", path, int(located["line"])) from None
            raise InputError(f"this is not valid TOML: {error}", path) from None

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def allow(self, *keys: str) -> None:
        """Refuse any key but these."""
        for key in self.values:
            self.require_known(key, "key", key, keys)

    def require_known(self, key: str, what: str, name: str, known: Collection[str]) -> None:
        """Refuse a name that is not among the known ones, at the line of a key. `what` says what it names."""
        if name not in known:
            raise self.error(key, f"unknown {what} {name!r}{suggestion(name, known)}; choose from {', '.join(known)}")

    def get(self, key: str, kind: type[Kind], least: int | None = None) -> Kind | None:
        """The value of a key, which must be of a kind and no less than `least`. It is None if the key is missing."""
        if key not in self:
            return None
        value = self.values[key]
        if type(value) is not kind:  # isinstance would take true for a number
            raise self.error(key, f"{key} must be {_KIND_NAMES[kind]}")
        if least is not None and self.values[key] < least:
            raise self.error(key, f"{key} must be at least {least}")
        return value

    def need(self, key: str, kind: type[Kind], least: int | None = None) -> Kind:
        """The value of a key as `get` gives it, but a missing key is refused."""
        value = self.get(key, kind, least)
        if value is None:
            raise self.error(key, f"{'.'.join([*self.trail, key])} is missing")
        return value

    def names(self, key: str) -> list[str]:
        """The value of a key that must list one or more distinct texts."""
        names = self.need(key, list)
        if not names or not all(isinstance(name, str) for name in names):
            raise self.error(key, f"{key} must list one or more names in quotes")
        for name in names:
            if names.count(name) > 1:
                raise self.error(key, f"{key} has {name!r} twice")
        return names

    def section(self, key: str) -> "TomlSection":
        """The table under a key. It is empty if the key is missing."""
        return TomlSection(self.path, self.text, self.get(key, dict) or {}, (*self.trail, key))

    def sections(self, key: str) -> dict[str, "TomlSection"]:
        """The tables [KEY.NAME], by their names."""
        parent = self.section(key)
        return {name: parent.section(name) for name in parent.values}

    @contextmanager
    def blaming(self, key: str) -> Iterator[None]:
        """Give this key's line to an InputError that has none of its own."""
        try:
            yield
        except InputError as error:
            if error.line is not None:
                raise
            raise self.error(key, str(error)) from None

    def error(self, key: str, cause: str) -> InputError:
        """An error at the line of a key, or at that of this table if the key is missing."""
        trail = (*self.trail, key) if key in self else self.trail
        return InputError(cause, self.path, self._line_of(trail))

    def _line_of(self, trail: tuple[str, ...]) -> int | None:
        """The line on which a key's statement begins.

        tomllib keeps no positions, so this parses ever more of the file until the key appears.
        """
        if not trail:
            return None
        lines = self.text.split("\n")
        statement_start = 1
        for length in range(1, len(lines) + 1):
            try:
                values = tomllib.loads("\n".join(lines[:length]))
            except tomllib.TOMLDecodeError:
                continue  # the statement goes on in the next line
            if _has_trail(values, trail):
                return statement_start
            statement_start = length + 1
        return None


def _has_trail(values: Any, trail: tuple[str, ...]) -> bool:
    for key in trail:
        if key not in values:
            return False
        values = values[key]
    return True
