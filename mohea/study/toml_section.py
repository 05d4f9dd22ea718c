"""A table of a TOML file, read key by key, whose complaints name the line."""

import re
import tomllib
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path
from typing import Any, TypeVar

from fjsp.errors import InputError
from mohea.study.fronts import read_text

Kind = TypeVar("Kind")

_KIND_NAMES = {str: "text in quotes", int: "a whole number", list: "a list", dict: "a table"}


@dataclass(frozen=True)
class TomlSection:
    path: Path
    text: str
    values: Mapping[str, Any]
    trail: tuple[str, ...] = ()  # the keys that lead here from the top

    @classmethod
    def read(cls, path: Path) -> "TomlSection":
        text = read_text(path)
        try:
            return cls(path, text, tomllib.loads(text))
        except tomllib.TOMLDecodeError as error:
            place = re.fullmatch(r"(.*) \(at line (\d+), column \d+\)", str(error))
            cause, line = (place[1], int(place[2])) if place else (str(error), None)
            raise InputError(f"this is not valid TOML: {cause}", path, line) from None

    def allow(self, *keys: str) -> None:
        for key in self.values:
            self.require_known(key, "key", key, keys)

    def require_known(self, key: str, what: str, name: str, known: Collection[str]) -> None:
        if name not in known:
            hint = "".join(f" (did you mean {match}?)" for match in get_close_matches(name, known, n=1))
            raise self.error(key, f"unknown {what} {name!r}{hint}; choose from {', '.join(known)}")

    def get(self, key: str, kind: type[Kind], least: int | None = None) -> Kind | None:
        value: Any = self.values.get(key)
        if value is not None and type(value) is not kind:  # not isinstance: true is no number
            raise self.error(key, f"{key} must be {_KIND_NAMES[kind]}")
        if least is not None and self.values.get(key, least) < least:
            raise self.error(key, f"{key} must be at least {least}")
        found: Kind | None = value
        return found

    def need(self, key: str, kind: type[Kind], least: int | None = None) -> Kind:
        value = self.get(key, kind, least)
        if value is None:
            raise self.error(key, f"{'.'.join([*self.trail, key])} is missing")
        return value

    def names(self, key: str) -> list[str]:
        """A list of distinct texts, which must be there and not be empty."""
        names = self.need(key, list)
        if not names or not all(isinstance(name, str) for name in names):
            raise self.error(key, f"{key} must list one or more names in quotes")
        for name in names:
            if names.count(name) > 1:
                raise self.error(key, f"{key} has {name!r} twice")
        return names

    def section(self, key: str) -> "TomlSection":
        return TomlSection(self.path, self.text, self.get(key, dict) or {}, (*self.trail, key))

    def sections(self, key: str) -> dict[str, "TomlSection"]:
        parent = self.section(key)
        return {name: parent.section(name) for name in parent.values}

    @contextmanager
    def blaming(self, key: str) -> Iterator[None]:
        """Give this key's place to an InputError that has none of its own."""
        try:
            yield
        except InputError as error:
            if error.line is not None:
                raise
            raise self.error(key, str(error)) from None

    def error(self, key: str, cause: str) -> InputError:
        return InputError(cause, self.path, self._line_of((*self.trail, key) if key in self.values else self.trail))

    def _line_of(self, trail: tuple[str, ...]) -> int | None:
        """tomllib keeps no positions, so read ever more of the file until the key appears."""
        lines = self.text.split("\n") if trail else []
        whole = 0  # the lines up to the end of the last complete statement
        for length in range(1, len(lines) + 1):
            with suppress(tomllib.TOMLDecodeError):
                if _holds(tomllib.loads("\n".join(lines[:length])), trail):
                    return whole + 1
                whole = length
        return None


def _holds(values: Any, trail: tuple[str, ...]) -> bool:
    return not trail or (trail[0] in values and _holds(values[trail[0]], trail[1:]))
