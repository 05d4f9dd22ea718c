"""Noticing a name that is probably a slip of another, and so would make a job, operation or machine of its own."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice

from fjsp.formats.source import Source
from fjsp.formats.text.headings import words
from fjsp.messages import quoted

_MOST_WARNINGS = 5
_SHORTEST_WORD = 3  # shorter ones are tags, as in Lathe A and Bracket LH
_LONGEST_WORD = 40
_ROMAN = re.compile("[ivx]+")


def warn_of_slips(source: Source, what: str, names: Sequence[str], lines: Sequence[int]) -> None:
    """Both names are kept, as only the user can tell."""
    slips = _slips(Counter(names))
    for slip, usual in islice(slips, _MOST_WARNINGS):
        source.warn(
            f"the {what} {quoted(slip, 120)} and {quoted(usual, 120)} on line {lines[names.index(usual)]} look alike, "
            f"but were read as two; is one a typing mistake?",
            lines[names.index(slip)],
        )
    if more := sum(1 for _ in slips):
        source.warn(f"{more:,} more {what} names look like typing mistakes")


def _slips(counts: Counter[str]) -> Iterator[tuple[str, str]]:
    """Each slip with the commoner name. Names with other numbers in them are never slips."""
    by_numbers = defaultdict(list)
    for name, _ in counts.most_common():
        by_numbers[tuple(digits.lstrip("0") for digits in map(_plain_digits, re.findall(r"\d+", name)))].append(name)
    for names in (names for names in by_numbers.values() if len(names) > 1):
        same: dict[str, str] = {}
        near: dict[tuple[str, ...], str] = {}
        for name in names:
            parts = [word.lstrip("0") or word[:1] for word in words(name)]
            usual = same.setdefault("".join(parts) or name, name)
            close = [near.setdefault(key, name) for key in _with_a_letter_less(parts)]
            if usual == name:
                usual = next((each for each in close if _is_rare(counts[name], counts[each])), name)
            if usual != name:
                yield name, usual


def _is_rare(count: int, usual: int) -> bool:
    return 2 * count <= usual and count <= max(2, usual // 5)


def _plain_digits(digits: str) -> str:
    return digits if digits.isascii() else "".join(str(int(digit)) for digit in digits)


def _with_a_letter_less(parts: list[str]) -> Iterator[tuple[str, ...]]:
    """Two names share one of these if a letter of one word was left out, added, changed or swapped with the next."""
    yield tuple(parts)
    for place, word in enumerate(parts[:_LONGEST_WORD]):
        is_spelled = word.isalpha() and max(word) < "\u1100"  # in Chinese or Korean, one sign changes the meaning
        if is_spelled and _SHORTEST_WORD <= len(word) <= _LONGEST_WORD and not _ROMAN.fullmatch(word):
            before, after = parts[:place], parts[place + 1 :]
            for cut in range(len(word)):
                yield (*before, word[:cut] + word[cut + 1 :], *after)
