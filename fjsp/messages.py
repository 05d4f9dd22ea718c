"""Pieces of messages that hold users' names."""

from collections.abc import Iterable
from difflib import get_close_matches
from itertools import islice

_ELLIPSIS = "..."


def quoted(text: object, longest: int = 60) -> str:
    """A user's text in quotation marks, cut short if it is long."""
    shown = str(text)
    if len(shown) > longest:
        shown = shown[: longest - len(_ELLIPSIS)] + _ELLIPSIS
    return f'"{shown}"'


def listing(items: Iterable[str], most: int = 12) -> str:
    """The first items with commas between, and a count of the rest."""
    remaining = iter(items)
    shown = ", ".join(islice(remaining, most))
    left_out = sum(1 for _ in remaining)
    return f"{shown} and {left_out:,} more" if left_out else shown


def suggestion(word: str, choices: Iterable[str], cutoff: float = 0.6) -> str:
    """The words " (did you mean ...?)" with the nearest choice, or nothing if none is near."""
    matches = get_close_matches(word, list(choices), n=1, cutoff=cutoff)
    return f" (did you mean {matches[0]}?)" if matches else ""


def unknown(what: str, word: str, choices: Iterable[str], most: int = 40) -> str:
    """The message for a name that is none of the choices."""
    names = list(choices)
    offer = f"choose from {listing(names, most)}" if names else "the shop has none"
    return f"unknown {what} {quoted(word)}{suggestion(word, names)}; {offer}"
