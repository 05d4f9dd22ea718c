"""Pieces of messages that hold users' names."""

from collections.abc import Iterable
from difflib import get_close_matches
from itertools import islice


def quoted(text: object, longest: int = 60) -> str:
    """A user's text inside a message, cut short if it is long."""
    whole = str(text)
    return f'"{whole}"' if len(whole) <= longest else f'"{whole[: longest - 3]}..."'


def listing(items: Iterable[str], most: int = 12) -> str:
    rest = iter(items)
    shown = ", ".join(islice(rest, most))
    more = sum(1 for _ in rest)
    return f"{shown} and {more:,} more" if more else shown


def suggestion(word: str, choices: Iterable[str], cutoff: float = 0.6) -> str:
    return "".join(f" (did you mean {match}?)" for match in get_close_matches(word, list(choices), 1, cutoff))


def unknown(what: str, word: str, choices: Iterable[str], most: int = 40) -> str:
    names = list(choices)
    offer = f"choose from {listing(names, most)}" if names else "the shop has none"
    return f"unknown {what} {quoted(word)}{suggestion(word, names)}; {offer}"
