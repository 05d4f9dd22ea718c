"""Parameter files: `key value` pairs, read into a dataclass whose fields give the keys, types and limits."""

import codecs
import json
import math
import operator
import re
from collections.abc import Collection, Mapping
from dataclasses import MISSING, Field, dataclass, field, fields
from difflib import get_close_matches
from pathlib import Path
from types import NoneType
from typing import Any, TypeVar, get_args, get_origin, get_type_hints

from pisa_protocol.errors import ParameterError

Parameters = TypeVar("Parameters")

_MAX_BYTES = 1 << 20
_BLANK = r"(?:\s|#.*)*+"
_WORD = re.compile(_BLANK + r"(\S+)")
_REST_OF_LINE = re.compile(r'[ \t]+("(?:[^"\\\n]|\\.)*"|[^\s#](?:.*?(?=[ \t]#)|.*))')
_KINDS = {int: "a whole number", float: "a number", bool: "0 or 1", str: "text"}
_LIMITS = {"at least": operator.ge, "above": operator.gt, "at most": operator.le, "below": operator.lt}
_FLAGS = {"0": False, "1": True, "false": False, "true": True}


def parameter(
    default: Any = MISSING,
    *,
    minimum: float | None = None,
    above: float | None = None,
    maximum: float | None = None,
    below: float | None = None,
    choices: Collection[object] | None = None,
) -> Any:
    """A dataclass field with limits that `read_parameters` enforces."""
    limits = {"at least": minimum, "above": above, "at most": maximum, "below": below, "one of": choices}
    return field(default=default, metadata={words: limit for words, limit in limits.items() if limit is not None})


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


def build(kind: Any, values: Mapping[str, Any], path: str | Path) -> Any:
    for key, spec in _fields(kind).items():
        if spec.name not in values and spec.default is MISSING and spec.default_factory is MISSING:
            raise ParameterError(f"{path}: expected a line for {key}")
    return kind(**values)


def read_values(
    path: Path, kind: type, *, skip: Collection[str] = (), trailing_after: Collection[str] | None = None
) -> dict[str, Any]:
    """The values that a file gives, by field name.

    Unknown keys in `skip` are passed over. ETH's programs ignore whatever follows their last key, so once all of
    `trailing_after` is read, an unknown key is an error only if it looks like a typing mistake.
    """
    text, specs, types = _read_text(path), _fields(kind), _types(kind)
    values: dict[str, Any] = {}
    position = 0
    while word := _WORD.match(text, position):
        key, position = word[1], word.end()
        trailing = trailing_after is not None and set(trailing_after) <= set(values)
        if key not in specs and (key in skip or (trailing and not get_close_matches(key, specs, cutoff=0.75))):
            rest = _REST_OF_LINE.match(text, position)
            position = rest.end() if rest else position
            continue
        try:
            spec = _field_for(key, specs)
            if spec.name in values and not _is_repeatable(spec):
                raise ParameterError(f"{key} is given twice")
            value = (_REST_OF_LINE if types[spec.name] is str else _WORD).match(text, position)
            if not value:
                raise ParameterError(f"{key} has no value; expected {_KINDS[types[spec.name]]}")
            one, position = _convert(_unquoted(value[1].strip()), types[spec.name], spec), value.end()
            values[spec.name] = (*values.get(spec.name, ()), one) if _is_repeatable(spec) else one
        except ParameterError as error:
            line = text.count("\n", 0, word.end()) + 1
            raise ParameterError(f"{path}, line {line}: {error}") from None
    return values


def check_values(kind: type, given: Mapping[str, object]) -> dict[str, Any]:
    """Values from a program or a command line, held to the same rules as those in a file."""
    specs, types = _fields(kind), _types(kind)
    pairs = ((_field_for(key, specs), value) for key, value in given.items() if value is not None)
    values = {}
    for spec, value in pairs:
        several = value if _is_repeatable(spec) and isinstance(value, list | tuple) else [value]
        converted = tuple(_convert(str(one), types[spec.name], spec) for one in several)
        values[spec.name] = converted if _is_repeatable(spec) else converted[0]
    return values


def format_parameters(values: Mapping[str, object]) -> str:
    """The text of a parameter file. Keys whose value is None are left out."""
    pairs = ((key, one) for key, value in values.items() for one in (value if isinstance(value, tuple) else [value]))
    return "".join(f"{key.rstrip('_')} {_spelled(value)}\n" for key, value in pairs if value is not None)


def _is_repeatable(spec: Field[Any]) -> bool:
    """A field that is a tuple takes a line for each of its values."""
    return get_origin(spec.type) is tuple


def _spelled(value: object) -> str:
    if isinstance(value, str):
        return value if re.fullmatch(r"[\w./,-]+", value) else json.dumps(value)
    return str(int(value) if isinstance(value, bool) else value)


def _unquoted(text: str) -> str:
    try:
        return str(json.loads(text)) if text.startswith('"') else text
    except ValueError:
        raise ParameterError(f"{text} has an unclosed quote or a stray backslash") from None


def _read_text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(_MAX_BYTES + 1)
    except OSError as error:
        raise ParameterError(f"{path}: cannot be read: {error.strerror}") from None
    encoding = "utf-16" if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig"
    text = data.decode(encoding, errors="replace" if encoding == "utf-16" else "surrogateescape")
    if len(data) > _MAX_BYTES or "\0" in text:
        raise ParameterError(f"{path}: expected a short text file of `key value` lines")
    return re.sub(r"\r\n?", "\n", text)


def _fields(kind: Any) -> dict[str, Field[Any]]:
    return {spec.name.rstrip("_"): spec for spec in fields(kind)}


def _types(kind: type) -> dict[str, type]:
    hints = get_type_hints(kind).items()
    return {name: next(t for t in get_args(hint) or (hint,) if t is not NoneType) for name, hint in hints}


def _field_for(key: str, specs: Mapping[str, Field[Any]]) -> Field[Any]:
    if key in specs:
        return specs[key]
    close = get_close_matches(key.lower(), specs, n=1)
    advice = f"did you mean {close[0]}?" if close else f"expected one of {', '.join(specs)}"
    raise ParameterError(f"unknown key {key[:40]!r}; {advice}")


def _convert(text: str, kind: type, spec: Field[Any]) -> Any:
    key = spec.name.rstrip("_")
    try:
        value = _FLAGS[text.lower()] if kind is bool else kind(text)
    except (KeyError, ValueError):
        raise ParameterError(f"{key} must be {_KINDS[kind]}, not {text[:40]!r}") from None
    if kind is float and not math.isfinite(value):
        raise ParameterError(f"{key} must be a finite number, not {text[:40]}")
    for words, limit in spec.metadata.items():
        if words == "one of" and value not in limit:
            choices = list(map(str, limit))
            hint = "".join(f"; did you mean {close}?" for close in get_close_matches(text, choices, n=1))
            raise ParameterError(f"{key} must be one of {', '.join(choices)}, not {text[:40]!r}{hint}")
        if words in _LIMITS and not _LIMITS[words](value, limit):
            raise ParameterError(f"{key} must be {words} {limit}, not {text[:40]}")
    return value
