"""What a column's heading says, by its words alone. roles.py weighs that against the cells."""

import re
import tomllib
import unicodedata
from collections.abc import Sequence
from difflib import get_close_matches
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from fjsp.formats.text.units import SECONDS, currency, time_unit

_VOCABULARY = tomllib.loads(Path(__file__).with_name("vocabulary.toml").read_text(encoding="utf-8"))
MACHINE_WORDS = frozenset(_VOCABULARY["machines"].split())
_FILLER = frozenset(_VOCABULARY["filler"].split())
_ATTRIBUTES = frozenset(_VOCABULARY["attributes"].split())
_ENDING = re.compile(f"(?<=..)(?:{'|'.join(_VOCABULARY['endings'].split())})$")
_BRACKETS = re.compile(r"[(\[\uff08\uff3b\u3010\u3014]([^()\[\]\uff08\uff09]*?)[)\]\uff09\uff3d\u3011\u3015]")
_PER = r"(?i:/|(?<![^\W_])(?:per|pro|je|par|por)[\s_-]*|(?-i:(?<=[a-z])Per))\s*((?i:{}))(?![^\W_])\.?"
_PER_PIECE = re.compile(_PER.format("pi[e\xe8]ce|pcs?|unit|part|item|ea|each|st[u\xfc]ck|stk|pieza|unidad|件|個"))
_PER_LOT = re.compile(_PER.format("lot|batch|order|job|los|auftrag|lote|lotto"))
_PER_TIME = re.compile(_PER.format("h|hr|hour|std|stunde|hora|heure|min|minute|s|sec|day"))
_MEASURES = (
    "time",
    "time per lot",
    "time per piece",
    "setup",
    "wait",
    "cost",
    "rate",
    "start",
    "end",
    "due",
    "release",
)
_TABLES = ("operation", "job", "order", "product", "machine")  # an ERP system adds a child table's name to a heading


class Heading(NamedTuple):
    text: str
    name: str = ""  # the text without its brackets
    unit: str = ""
    meaning: str | None = None  # if the whole heading is a term of the vocabulary
    rank: int = 0  # the lower, the more trusted
    hint: str | None = None  # its meaning, or else the one that it mentions
    is_explained: bool = False  # no word of it could be a name
    per: str = ""  # the unit of time in "€/h"


def words(text: str) -> list[str]:
    """Lower-case words without accents, from "Work centre", "work_centre" or "WorkCentre"."""
    plain = "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    parts = re.findall(r"\d+|[^\W\d_]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", plain).casefold())
    return [unicodedata.normalize("NFC", part) for part in parts]


_MEANINGS = {
    "".join(words(term)): (meaning, rank)
    for meaning, terms in _VOCABULARY["terms"].items()
    for rank, term in enumerate(terms.split(","))
}
_TABLE_KINDS = {
    "".join(words(name)): kind for kind, names in _VOCABULARY["tables"].items() for name in names.split(",")
}
_SPECIFICITY = list(_VOCABULARY["terms"])


@lru_cache(2**12)
def parse_heading(text: str) -> Heading:
    text = " ".join(text[:1000].split())
    bare, per_piece = _PER_PIECE.subn("", text)
    bare, per_lot = _PER_LOT.subn("", bare) if _mentioned(words(bare)) in ("time", "setup", "cost") else (bare, 0)
    per_time = next((time_unit(unit) or "h" for unit in _PER_TIME.findall(bare)), "")
    bare = _PER_TIME.sub("", bare)
    name = _BRACKETS.sub("", bare).strip()
    notes = [unicodedata.normalize("NFKC", note).strip().removeprefix("in ") for note in _BRACKETS.findall(bare)]
    table, _, field = name.rpartition("/")
    parts = words(field if _look_up(words(table))[0] in _TABLES and _look_up(words(field))[0] else name)
    meaning, rank, unit = _meaning_and_unit([*parts, "time"] if per_piece and parts == ["min"] else parts, name)
    hint = meaning or _mentioned(parts)
    for note in reversed(notes):
        said = _look_up(words(note))[0]
        if _is_unit(note) or not (said or note.lower().startswith(("incl", "with"))):
            unit = note if _is_unit(note) or not _is_unit(unit) else unit
        elif said and said not in _TABLES and meaning in ("time", "cost"):  # "Time (setup)"
            meaning, hint = said if meaning == "time" else None, said
    if per_time and hint != "time":
        meaning, hint = "rate" if meaning in ("cost", "rate") or (not parts and currency(unit)) else None, "rate"
    elif per_piece and hint in ("time", "cost"):
        meaning, hint = meaning and f"{meaning} per piece", f"{hint} per piece"
    elif per_lot and meaning == "time":
        meaning = hint = "time per lot"
    elif per_piece or per_time or (meaning == "weight" and unit):  # a weight in kg
        meaning = None
    is_explained = bool(meaning) or all(_is_common(word) for word in parts) or parts[:1] == ["unnamed"]
    return Heading(text, _BRACKETS.sub("", text).strip(), unit, meaning, rank, hint, is_explained, per_time)


def table_kind(name: str) -> str | None:
    """Which of a shop's tables a sheet or a file is, by its name or by a slip of it."""
    key = "".join(word for word in words(_BRACKETS.sub("", name[:100])) if word.isalpha() and word not in _FILLER)
    near = get_close_matches(key, list(_VOCABULARY["tables"]), n=1, cutoff=0.85)
    return _TABLE_KINDS.get(key) or _TABLE_KINDS.get(key.removesuffix("s")) or next(iter(near), None)


def _meaning_and_unit(parts: Sequence[str], name: str) -> tuple[str | None, int, str]:
    """A unit may stand among the words, as in "time_min", or for the word time, as in "setup hours"."""
    meaning, rank = _look_up(parts)
    if meaning and parts[-1] != "std":
        return meaning, rank, next(filter(currency, name.split()), "") if meaning in _MEASURES else ""
    for place, unit in reversed(list(enumerate(parts))):
        if _is_unit(unit):
            others = [[*parts[:place], *parts[place + 1 :]]]
            if time_unit(unit) in SECONDS and len(unit) > 1 and list(parts) not in (["min"], ["std"]):
                others.append([*parts[:place], "time", *parts[place + 1 :]])
            for found, its_rank in map(_look_up, others):
                if found in _MEASURES:
                    return found, its_rank + 100 * (len(parts) == 1), unit
    return meaning, rank, next((word for word in parts[1:] if len(word) > 1 and _is_unit(word)), "")


def _look_up(parts: Sequence[str]) -> tuple[str | None, int]:
    essential = [word for word in parts if word not in _FILLER]
    if parts and not essential and "".join(parts) not in _MEANINGS:
        return "name", 0
    keys = ["".join(parts), "".join(essential)]
    if essential and (len(essential[-1]) > 2 or not essential[-1].isascii()):  # "jobs" and "jobid", not "Machine S"
        keys.append(_ENDING.sub("", keys[-1]))
    return next((_MEANINGS[key] for key in keys if key in _MEANINGS), (None, 0))


def _mentioned(parts: Sequence[str]) -> str | None:
    phrases = ("".join(parts[first : first + length]) for first in range(len(parts)) for length in (1, 2, 3))
    found = {_look_up([phrase])[0] for phrase in phrases if len(phrase) > 2 or phrase == "op"}
    found |= {"time" for word in parts[1:] if len(word) > 2 and time_unit(word) in SECONDS}
    joined = "".join(parts)
    if not joined.isascii():  # Chinese and Japanese have no spaces
        found |= {meaning for term, (meaning, _) in _MEANINGS.items() if term >= "\u3040" and term in joined}
    return next((meaning for meaning in _SPECIFICITY if meaning in found), None)


def _is_unit(text: str) -> bool:
    return bool(time_unit(text) or currency(text))


def _is_common(word: str) -> bool:
    return word in _ATTRIBUTES or (len(word) > 1 and (_look_up([word])[0] is not None or _is_unit(word)))
