"""What a column's heading says, by its words alone. columns/roles.py weighs that against the cells."""

import re
import unicodedata
from collections.abc import Sequence
from difflib import get_close_matches
from functools import lru_cache
from typing import NamedTuple

from fjsp.formats.shop_columns import SHOP_TABLES
from fjsp.formats.text import vocabulary
from fjsp.formats.text.units import SECONDS, currency, is_unit, time_unit
from fjsp.formats.text.vocabulary import MEASURES, Term, look_up, words

LONGEST_HEADING = 1000  # characters; the rest is not looked at
_LONGEST_TABLE_NAME = 100
_TYPO_SIMILARITY = 0.85  # a sheet's name that is so like a table's is taken for it
_BARE_UNIT_PENALTY = 100  # added to the rank of a heading that is only a unit, such as "Minutes"
_FIRST_SPACELESS_LETTER = "\u3040"  # Japanese and Chinese, which have no spaces, begin here

_BRACKETS = re.compile(r"[(\[\uff08\uff3b\u3010\u3014]([^()\[\]\uff08\uff09]*?)[)\]\uff09\uff3d\u3011\u3015]")
_PER = r"(?i:/|(?<![^\W_])(?:per|pro|je|par|por)[\s_-]*|(?-i:(?<=[a-z])Per))\s*((?i:{}))(?![^\W_])\.?"
_PER_PIECE = re.compile(_PER.format("pi[e\xe8]ce|pcs?|unit|part|item|ea|each|st[u\xfc]ck|stk|pieza|unidad|件|個"))
_PER_LOT = re.compile(_PER.format("lot|batch|order|job|los|auftrag|lote|lotto"))
_PER_TIME = re.compile(_PER.format("h|hr|hour|std|stunde|hora|heure|min|minute|s|sec|day"))
# An ERP system adds such a table's name to a heading, as in "Operations/Work Center".
_CHILD_TABLES = ("operation", "job", "order", "product", "machine")


class Heading(NamedTuple):
    """A column's heading, taken apart."""

    text: str
    name: str = ""  # the text without its brackets
    unit: str = ""
    meaning: str | None = None  # if the whole heading is a term of the vocabulary
    rank: int = 0  # the lower, the more trusted
    hint: str | None = None  # its meaning, or else the one that it mentions
    is_explained: bool = False  # no word of it could be a name
    per: str = ""  # the unit of time in "€/h"


class _Basis(NamedTuple):
    """What a heading says that its amounts are for."""

    is_per_piece: bool
    is_per_lot: bool
    time_unit: str  # of "per hour" and the like


@lru_cache(2**12)
def parse_heading(text: str) -> Heading:
    text = " ".join(text[:LONGEST_HEADING].split())
    bare, basis = _without_basis(text)
    name = _BRACKETS.sub("", bare).strip()
    phrase = _words_without_table(name)
    is_minutes_per_piece = basis.is_per_piece and phrase == ["min"]  # alone, "min" may be a minimum
    term, unit = _term_and_unit([*phrase, "time"] if is_minutes_per_piece else phrase, name)
    heading = Heading(
        text,
        name=_BRACKETS.sub("", text).strip(),
        unit=unit,
        meaning=term.meaning,
        rank=term.rank,
        hint=term.meaning or _mentioned(phrase),
        per=basis.time_unit,
    )
    for note in reversed(_BRACKETS.findall(bare)):
        heading = _with_note(heading, unicodedata.normalize("NFKC", note).strip().removeprefix("in "))
    heading = _with_basis(heading, basis, has_words=bool(phrase))
    is_explained = bool(heading.meaning) or all(map(_is_common, phrase)) or phrase[:1] == ["unnamed"]
    return heading._replace(is_explained=is_explained)


def table_kind(name: str) -> str | None:
    """Which of a shop's tables a sheet or a file is, by its name or by a typo of it."""
    phrase = words(_BRACKETS.sub("", name[:_LONGEST_TABLE_NAME]))
    key = "".join(word for word in phrase if word.isalpha() and word not in vocabulary.FILLER_WORDS)
    kind = vocabulary.TABLE_TERMS.get(key) or vocabulary.TABLE_TERMS.get(key.removesuffix("s"))
    if kind:
        return kind
    near = get_close_matches(key, [table.name for table in SHOP_TABLES if table.terms], n=1, cutoff=_TYPO_SIMILARITY)
    return near[0] if near else None


def _without_basis(text: str) -> tuple[str, _Basis]:
    """A heading without its "per piece", "per lot" or "per hour", and which of those it had."""
    text, per_piece_count = _PER_PIECE.subn("", text)
    per_lot_count = 0
    if _mentioned(words(text)) in ("time", "setup", "cost"):
        text, per_lot_count = _PER_LOT.subn("", text)
    per_time = _PER_TIME.search(text)
    unit = ""
    if per_time:
        unit = time_unit(per_time[1]) or "h"
    return _PER_TIME.sub("", text), _Basis(per_piece_count > 0, per_lot_count > 0, unit)


def _words_without_table(name: str) -> list[str]:
    table, _, field = name.rpartition("/")
    is_field_of_table = look_up(words(table)).meaning in _CHILD_TABLES and look_up(words(field)).meaning
    return words(field if is_field_of_table else name)


def _with_note(heading: Heading, note: str) -> Heading:
    """Apply what stands in one pair of brackets: a unit, or a closer meaning as in "Time (setup)"."""
    if is_unit(note):
        return heading._replace(unit=note)
    meaning = look_up(words(note)).meaning
    if not meaning:
        is_remark = note.lower().startswith(("incl", "with"))
        return heading if is_remark or is_unit(heading.unit) else heading._replace(unit=note)
    if meaning in _CHILD_TABLES or heading.meaning not in ("time", "cost"):
        return heading
    return heading._replace(meaning=meaning if heading.meaning == "time" else None, hint=meaning)


def _with_basis(heading: Heading, basis: _Basis, *, has_words: bool) -> Heading:
    """A cost per hour is a rate, and a time per piece is not the plain time."""
    if basis.time_unit and heading.hint != "time":
        is_rate = heading.meaning in ("cost", "rate") or (not has_words and currency(heading.unit))
        return heading._replace(meaning="rate" if is_rate else None, hint="rate")
    if basis.is_per_piece and heading.hint in ("time", "cost"):
        meaning = f"{heading.meaning} per piece" if heading.meaning else None
        return heading._replace(meaning=meaning, hint=f"{heading.hint} per piece")
    if basis.is_per_lot and heading.meaning == "time":
        return heading._replace(meaning="time per lot", hint="time per lot")
    is_mass = heading.meaning == "weight" and heading.unit
    if basis.is_per_piece or basis.time_unit or is_mass:
        return heading._replace(meaning=None)
    return heading


def _term_and_unit(phrase: Sequence[str], name: str) -> tuple[Term, str]:
    """The term of a heading without brackets, and a unit that stands among its words."""
    term = look_up(phrase)
    if term.meaning and phrase[-1] != "std":  # "std" is a filler word, but also German for hours
        sign = next(filter(currency, name.split()), "") if term.meaning in MEASURES else ""
        return term, sign
    for position in reversed(range(len(phrase))):
        measure = _measure_around_unit(phrase, position)
        if measure:
            return measure, phrase[position]
    return term, next((word for word in phrase[1:] if len(word) > 1 and is_unit(word)), "")


def _measure_around_unit(phrase: Sequence[str], position: int) -> Term | None:
    """A unit may stand beside a term, as in "time_min", or for the word time, as in "setup hours"."""
    unit = phrase[position]
    if not is_unit(unit):
        return None
    before = phrase[:position]
    after = phrase[position + 1 :]
    candidates = [[*before, *after]]
    if time_unit(unit) in SECONDS and len(unit) > 1 and list(phrase) not in (["min"], ["std"]):
        candidates.append([*before, "time", *after])
    for term in map(look_up, candidates):
        if term.meaning in MEASURES:
            return term._replace(rank=term.rank + _BARE_UNIT_PENALTY) if len(phrase) == 1 else term
    return None


def _mentioned(phrase: Sequence[str]) -> str | None:
    """The most specific meaning that any one, two or three words in a row have."""
    runs = ("".join(phrase[first : first + length]) for first in range(len(phrase)) for length in (1, 2, 3))
    found = {look_up([run]).meaning for run in runs if len(run) > 2 or run == "op"}
    if any(len(word) > 2 and time_unit(word) in SECONDS for word in phrase[1:]):
        found.add("time")
    joined = "".join(phrase)
    if not joined.isascii():
        terms = vocabulary.TERMS.items()
        found |= {term.meaning for key, term in terms if key >= _FIRST_SPACELESS_LETTER and key in joined}
    return next((meaning for meaning in vocabulary.MEANINGS if meaning in found), None)


def _is_common(word: str) -> bool:
    """Whether a word is one of headings, and so no part of a machine's name."""
    if word in vocabulary.ATTRIBUTE_WORDS:
        return True
    return len(word) > 1 and (look_up([word]).meaning is not None or is_unit(word))
