"""The words of headings and of sheets' names: those of vocabulary.toml, and those of the declared columns."""

import re
import tomllib
import unicodedata
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from fjsp.formats.declaration import DURATION_KINDS, MOMENT_KINDS, MONEY_KINDS
from fjsp.formats.shop_columns import SHOP_COLUMNS, SHOP_TABLES


class Term(NamedTuple):
    """What some words mean as a heading."""

    meaning: str | None = None
    rank: int = 0  # among the terms of its meaning; the lower, the more trusted


def words(text: str) -> list[str]:
    """The lower-case words, without accents, of "Work centre", "work_centre" or "WorkCentre"."""
    unaccented = "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    spaced = re.sub("(?<=[a-z])(?=[A-Z])", " ", unaccented)
    return [unicodedata.normalize("NFC", word) for word in re.findall(r"\d+|[^\W\d_]+", spaced.casefold())]


def _keys(terms: str) -> list[str]:
    """Each of some terms with commas between, with its words run together."""
    return ["".join(words(term)) for term in terms.split(",")]


_FILE = tomllib.loads(Path(__file__).with_name("vocabulary.toml").read_text(encoding="utf-8"))
_COLUMNS_WITH_TERMS = [column for column in SHOP_COLUMNS if column.terms]
_TERMS_BY_MEANING: dict[str, str] = {column.role: column.terms for column in _COLUMNS_WITH_TERMS} | _FILE["terms"]
_ENDING = re.compile(f"(?<=..)(?:{'|'.join(_FILE['endings'].split())})$")

FILLER_WORDS = frozenset(_FILE["filler"].split())
ATTRIBUTE_WORDS = frozenset(_FILE["attributes"].split())
MACHINE_WORDS = frozenset(_FILE["machines"].split())

# From the most to the least specific.
MEANINGS = (*(meaning for meaning in _TERMS_BY_MEANING if meaning not in _FILE["specificity"]), *_FILE["specificity"])
TERMS = {key: Term(meaning, rank) for meaning in MEANINGS for rank, key in enumerate(_keys(_TERMS_BY_MEANING[meaning]))}
TABLE_TERMS = {key: table.name for table in SHOP_TABLES if table.terms for key in _keys(table.terms)}

# What a warning calls each meaning that could change the answer if its column is left out.
CONSTRAINTS: dict[str, str] = {column.role: column.constraint for column in SHOP_COLUMNS if column.constraint}
CONSTRAINTS |= _FILE["constraints"]

# The meanings that may have a unit among their words, as in "wait_min". A cost per piece needs its unit in brackets.
_KINDS_WITH_UNIT = (*DURATION_KINDS, *MOMENT_KINDS, *MONEY_KINDS)
MEASURES = {column.role for column in _COLUMNS_WITH_TERMS if column.kind in _KINDS_WITH_UNIT} - {"cost per piece"}
MEASURES |= {"time", "cost", "start", "end"}


def look_up(phrase: Sequence[str]) -> Term:
    """The term that some words make, perhaps without their filler words and their ending."""
    essential = [word for word in phrase if word not in FILLER_WORDS]
    if phrase and not essential and "".join(phrase) not in TERMS:
        return Term("name")
    keys = ["".join(phrase), "".join(essential)]
    if essential and (len(essential[-1]) > 2 or not essential[-1].isascii()):  # "jobs" and "jobid", not "Machine S"
        keys.append(_ENDING.sub("", "".join(essential)))
    return next((TERMS[key] for key in keys if key in TERMS), Term())
