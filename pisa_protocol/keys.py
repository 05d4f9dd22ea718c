"""The keys of a parameter file. Each is a field of a dataclass, which gives its type, its default and its limits."""

import math
import operator
from collections.abc import Collection, Mapping
from dataclasses import MISSING, Field, dataclass, field, fields
from difflib import get_close_matches
from types import NoneType
from typing import Any, get_args, get_origin, get_type_hints

from pisa_protocol.errors import ParameterError

_TYPE_NAMES = {int: "a whole number", float: "a number", bool: "0 or 1", str: "text"}
_FLAGS = {"0": False, "1": True, "false": False, "true": True}
_LONGEST_QUOTE = 40  # a message shows at most so many characters of what the user wrote

# A field's metadata holds each of its limits under the words that a message uses for it.
_COMPARISONS = {"at least": operator.ge, "above": operator.gt, "at most": operator.le, "below": operator.lt}
_CHOICES = "one of"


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
    limits = {"at least": minimum, "above": above, "at most": maximum, "below": below, _CHOICES: choices}
    return field(default=default, metadata={words: limit for words, limit in limits.items() if limit is not None})


@dataclass(frozen=True)
class ParameterKey:
    """One key that a parameter file may have."""

    name: str  # as a file spells it
    field: Field[Any]
    value_type: type  # of one value, so `int` for a field of `int | None` or of `tuple[int, ...]`

    @property
    def is_required(self) -> bool:
        return self.field.default is MISSING and self.field.default_factory is MISSING

    @property
    def is_repeatable(self) -> bool:
        """Whether the field is a tuple, which takes a line for each of its values."""
        return get_origin(self.field.type) is tuple

    @property
    def type_name(self) -> str:
        """What a value must be, in a message's words."""
        return _TYPE_NAMES[self.value_type]

    def parse(self, text: str) -> Any:
        """The value that a text stands for. It must be of the key's type, and within its limits."""
        shown = text[:_LONGEST_QUOTE]
        try:
            value = _FLAGS[text.lower()] if self.value_type is bool else self.value_type(text)
        except (KeyError, ValueError):
            raise ParameterError(f"{self.name} must be {self.type_name}, not {shown!r}") from None
        if self.value_type is float and not math.isfinite(value):
            raise ParameterError(f"{self.name} must be a finite number, not {shown}")

        limits = self.field.metadata
        for words, holds in _COMPARISONS.items():
            if words in limits and not holds(value, limits[words]):
                raise ParameterError(f"{self.name} must be {words} {limits[words]}, not {shown}")
        if _CHOICES in limits and value not in limits[_CHOICES]:
            choices = [str(choice) for choice in limits[_CHOICES]]
            close = get_close_matches(text, choices, n=1)
            hint = f"; did you mean {close[0]}?" if close else ""
            raise ParameterError(f"{self.name} must be one of {', '.join(choices)}, not {shown!r}{hint}")
        return value


def keys_of(kind: Any) -> dict[str, ParameterKey]:
    """The keys of a dataclass, by the names that a file gives them."""
    hints = get_type_hints(kind)
    keys = [ParameterKey(key_name(field.name), field, _value_type(hints[field.name])) for field in fields(kind)]
    return {key.name: key for key in keys}


def key_name(field_name: str) -> str:
    """A field's name in a file. One that is a Python keyword ends in an underscore, as `lambda_` does."""
    return field_name.rstrip("_")


def key_named(name: str, keys: Mapping[str, ParameterKey]) -> ParameterKey:
    """The key of a name. An unknown name is refused with advice."""
    if name in keys:
        return keys[name]
    close = get_close_matches(name.lower(), keys, n=1)
    advice = f"did you mean {close[0]}?" if close else f"expected one of {', '.join(keys)}"
    raise ParameterError(f"unknown key {name[:_LONGEST_QUOTE]!r}; {advice}")


def _value_type(hint: Any) -> type:
    candidates = get_args(hint) or (hint,)
    return next(candidate for candidate in candidates if candidate is not NoneType)
