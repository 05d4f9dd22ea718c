"""Noticing a name that is probably a typo of another, and so would make a job, operation or machine of its own."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice

from fjsp.formats.source import Source
from fjsp.formats.text.vocabulary import words
from fjsp.messages import quoted

_MOST_WARNINGS = 5
_LONGEST_SHOWN = 120  # characters of a name; the difference may lie near its end
_SHORTEST_WORD = 3  # shorter ones are tags, as in Lathe A and Bracket LH
_LONGEST_WORD = 40
_MOST_WORDS = 40  # of a name; the rest are not looked at
_FIRST_SYLLABLE_SIGN = "\u1100"  # in Korean or Chinese, one other sign changes the meaning
_ROMAN_NUMERAL = re.compile("[ivx]+")


def warn_of_typos(source: Source, what: str, names: Sequence[str], lines: Sequence[int]) -> None:
    """Warn of names that look alike. Both are kept, as only the user can tell."""
    typos = _typos(Counter(names))
    for typo, usual in islice(typos, _MOST_WARNINGS):
        source.warn(
            f"the {what} {quoted(typo, _LONGEST_SHOWN)} and {quoted(usual, _LONGEST_SHOWN)} "
            f"on line {lines[names.index(usual)]} look alike, but were read as two; is one a typing mistake?",
            lines[names.index(typo)],
        )
    more = sum(1 for _ in typos)
    if more:
        source.warn(f"{more:,} more {what} names look like typing mistakes")


def _typos(counts: Counter[str]) -> Iterator[tuple[str, str]]:
    """Each typo with the commoner name. Names with other numbers in them are never typos."""
    by_numbers = defaultdict(list)
    for name, _ in counts.most_common():
        by_numbers[_numbers_in(name)].append(name)
    for names in by_numbers.values():
        if len(names) > 1:
            yield from _typos_among(names, counts)


def _typos_among(names: Sequence[str], counts: Counter[str]) -> Iterator[tuple[str, str]]:
    """The typos among some names, of which the commonest come first."""
    by_letters: dict[str, str] = {}  # names that differ only in accents, punctuation or leading zeros
    by_variant: dict[tuple[str, ...], str] = {}
    for name in names:
        parts = [word.lstrip("0") or "0" for word in words(name)]
        usual = by_letters.setdefault("".join(parts) or name, name)
        similar = [by_variant.setdefault(variant, name) for variant in _variants(parts)]
        if usual == name:
            usual = next((other for other in similar if _is_rare(counts[name], counts[other])), name)
        if usual != name:
            yield name, usual


def _is_rare(count: int, usual_count: int) -> bool:
    """Whether a name has at most a fifth of another's uses, or at most two uses and half of the other's."""
    return 2 * count <= usual_count and count <= max(2, usual_count // 5)


def _numbers_in(name: str) -> tuple[str, ...]:
    """A name's numbers, in ASCII and without leading zeros."""
    return tuple(_ascii_digits(digits).lstrip("0") for digits in re.findall(r"\d+", name))


def _ascii_digits(digits: str) -> str:
    return digits if digits.isascii() else "".join(str(int(digit)) for digit in digits)


def _variants(parts: list[str]) -> Iterator[tuple[str, ...]]:
    """A name's words, as they are and with each one letter left out.

    Two names share a variant if a letter of one word was left out, added, changed or swapped with the next.
    """
    yield tuple(parts)
    for position, word in enumerate(parts[:_MOST_WORDS]):
        is_spelled = word.isalpha() and max(word) < _FIRST_SYLLABLE_SIGN
        if is_spelled and _SHORTEST_WORD <= len(word) <= _LONGEST_WORD and not _ROMAN_NUMERAL.fullmatch(word):
            before = parts[:position]
            after = parts[position + 1 :]
            for cut in range(len(word)):
                yield (*before, word[:cut] + word[cut + 1 :], *after)
