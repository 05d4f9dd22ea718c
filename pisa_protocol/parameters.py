"""Parameter files: `key value` pairs, read into a dataclass whose fields give the keys, types and limits."""

import codecs
import json
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path
from typing import Any, TypeVar

from pisa_protocol.errors import ParameterError
from pisa_protocol.keys import ParameterKey, key_name, key_named, keys_of, parameter

Parameters = TypeVar("Parameters")

_MOST_BYTES = 1 << 20  # a longer file cannot be a parameter file
_TYPO_LIKENESS = 0.75  # an unknown key that is at least this like a known one is taken for a typo

_NEXT_WORD = re.compile(r"(?:\s|#.*)*+(\S+)")  # after any blanks, line breaks and comments
_REST_OF_LINE = re.compile(
    r"""[ \t]+ (
        "(?:[^"\\\n]|\\.)*"               # a text in quotes, with JSON's escapes
        | [^\s#] (?: .*?(?=[ \t]\#) | .*)  # or else all up to a comment, or to the end of the line
    )""",
    re.VERBOSE,
)
_NEEDS_NO_QUOTES = re.compile(r"[\w./,-]+")


@dataclass(frozen=True)
class Config:
    """PISA's cfg file: the sizes of the first population, the parents, the offspring and an objective vector."""

    alpha: int = parameter(minimum=1, maximum=1_000_000)
    mu: int = parameter(minimum=1, maximum=1_000_000)
    lambda_: int = parameter(minimum=1, maximum=1_000_000)
    dim: int = parameter(minimum=1, maximum=10_000)


def read_parameters(path: str | Path, kind: type[Parameters]) -> Parameters:
    """Read a file into the dataclass `kind`. Keys come in any order, and those with a default may be left out."""
    return build(kind, read_values(Path(path), kind), path)


def build(kind: type[Parameters], values: Mapping[str, Any], path: str | Path) -> Parameters:
    """The dataclass `kind` with the values of a file, which must give every key that has no default."""
    for key in keys_of(kind).values():
        if key.is_required and key.field.name not in values:
            raise ParameterError(f"{path}: expected a line for {key.name}")
    return kind(**values)


def read_values(
    path: Path, kind: type, *, skip: Collection[str] = (), trailing_after: Collection[str] | None = None
) -> dict[str, Any]:
    """The values that a file gives for the dataclass `kind`, by field name.

    Unknown keys in `skip` are passed over. ETH's programs ignore whatever follows their last key, so once every field
    in `trailing_after` is read, an unknown key is an error only if it looks like a typo.
    """
    scanner = _Scanner(_read_text(path))
    keys = keys_of(kind)
    values: dict[str, Any] = {}

    def is_ignored(unknown_name: str) -> bool:
        if unknown_name in skip:
            return True
        is_trailing = trailing_after is not None and all(name in values for name in trailing_after)
        return is_trailing and not get_close_matches(unknown_name, keys, cutoff=_TYPO_LIKENESS)

    for name in iter(scanner.next_word, None):
        if name not in keys and is_ignored(name):
            scanner.rest_of_line()
            continue
        key_end = scanner.position
        try:
            _read_value(scanner, key_named(name, keys), values)
        except ParameterError as error:
            raise ParameterError(f"{path}, line {scanner.line_at(key_end)}: {error}") from None
    return values


def check_values(kind: type, given: Mapping[str, object]) -> dict[str, Any]:
    """Values from a program or a command line, held to the same rules as those in a file. A None is left out."""
    keys = keys_of(kind)
    values = {}
    for name, value in given.items():
        if value is None:
            continue
        key = key_named(name, keys)
        if key.is_repeatable:
            items = value if isinstance(value, list | tuple) else [value]
            values[key.field.name] = tuple(key.parse(str(item)) for item in items)
        else:
            values[key.field.name] = key.parse(str(value))
    return values


def format_parameters(values: Mapping[str, object]) -> str:
    """The text of a parameter file. A tuple gets a line for each of its items, and a None gets no line."""
    lines = []
    for field_name, value in values.items():
        items = value if isinstance(value, tuple) else (value,)
        lines += [f"{key_name(field_name)} {_value_text(item)}\n" for item in items if item is not None]
    return "".join(lines)


class _Scanner:
    """A position in a parameter file's text, which moves on past whatever is read."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.position = 0

    def next_word(self) -> str | None:
        return self._read(_NEXT_WORD)

    def rest_of_line(self) -> str | None:
        return self._read(_REST_OF_LINE)

    def line_at(self, position: int) -> int:
        return self.text.count("\n", 0, position) + 1

    def _read(self, pattern: re.Pattern[str]) -> str | None:
        match = pattern.match(self.text, self.position)
        if match is None:
            return None
        self.position = match.end()
        return match[1]


def _read_value(scanner: _Scanner, key: ParameterKey, values: dict[str, Any]) -> None:
    """Read the value that follows a key into `values`. A text is the rest of its line, and any other is one word."""
    field_name = key.field.name
    if field_name in values and not key.is_repeatable:
        raise ParameterError(f"{key.name} is given twice")
    text = scanner.rest_of_line() if key.value_type is str else scanner.next_word()
    if text is None:
        raise ParameterError(f"{key.name} has no value; expected {key.type_name}")
    value = key.parse(_unquoted(text.strip()))
    if key.is_repeatable:
        values[field_name] = (*values.get(field_name, ()), value)
    else:
        values[field_name] = value


def _value_text(value: object) -> str:
    if isinstance(value, bool):
        return "1" if value else "0"
    if isinstance(value, str):
        return value if _NEEDS_NO_QUOTES.fullmatch(value) else json.dumps(value)
    return str(value)


def _unquoted(text: str) -> str:
    if not text.startswith('"'):
        return text
    try:
        return str(json.loads(text))
    except ValueError:
        raise ParameterError(f"{text} has an unclosed quote or a stray backslash") from None


def _read_text(path: Path) -> str:
    """A file's text, from UTF-8 or UTF-16, with every line ending as a newline."""
    try:
        with path.open("rb") as file:
            data = file.read(_MOST_BYTES + 1)
    except OSError as error:
        raise ParameterError(f"{path}: cannot be read: {error.strerror}") from None
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = data.decode("utf-16", errors="replace")
    else:
        text = data.decode("utf-8-sig", errors="surrogateescape")
    if len(data) > _MOST_BYTES or "\0" in text:
        raise ParameterError(f"{path}: expected a short text file of `key value` lines")
    return re.sub(r"\r\n?", "\n", text)
