"""What a text is about, by the cues of cues.toml."""

import re
import tomllib
from functools import cache, lru_cache
from pathlib import Path

from fjsp.formats.text.headings import Heading
from fjsp.formats.text.units import SECONDS, currency, time_unit
from fjsp.formats.text.vocabulary import words

_LONGEST_TEXT = 120  # characters; the rest is not looked at
_SPELLED_UMLAUT = re.compile("(?<=[aou])e(?=[a-z])")  # as in Stueckzeit
_HOURLY = re.compile(r"\b(?:.ph|hourly|stundenleistung)\b")
_EACH_MINUTE = re.compile(r"\b.pm\b")
_LONGEST_ABBREVIATION = 3  # "min" at the head of a heading may be a minimum
_PER_WORDS = ("per", "pro", "je", "por", "par")
_MONEY_TOPICS = ("rate", "cost", "aside")


@lru_cache(2**12)
def cued(section: str, text: str) -> str | None:
    """The first entry of a section that has a cue in a text."""
    plain = _plain(text)
    return next((entry for entry, cues in _section(section).items() if cues.search(plain)), None)


def topic_of(heading: Heading) -> str | None:
    """What a heading is about. Anything but money or time that it counts by the hour is a speed."""
    topic = cued("headings", heading.name) or cued("headings", heading.text)
    if heading.per in SECONDS and topic not in ("time", "time per piece", "resource"):
        has_currency = currency(heading.unit) or any(map(currency, heading.text.split()))
        return "rate" if has_currency or _is_money(heading, topic) else "speed"
    return topic


def time_unit_in(heading: Heading) -> str | None:
    """The unit of time in a heading. It may lead it, as in "hours_left", or end it as a letter, as in "lead_h"."""
    if heading.unit:
        return time_unit(heading.unit)
    first, *others = words(heading.name) or [""]
    leads = len(first) > _LONGEST_ABBREVIATION or (bool(others) and others[0] in _PER_WORDS)
    return (time_unit(first) if leads else None) or (time_unit(others[-1]) if others else None)


def speed_period(heading: Heading) -> str | None:
    """The unit of time for which a heading counts pieces."""
    plain = _plain(heading.text)
    if heading.per:
        return heading.per
    if _HOURLY.search(plain):
        return "h"
    if _EACH_MINUTE.search(plain):
        return "min"
    return next(filter(None, map(time_unit, reversed(words(heading.text)))), None)


def _is_money(heading: Heading, topic: str | None) -> bool:
    """Whether an amount by the hour is money. A "rate (units/h)" says what else it counts."""
    return topic in _MONEY_TOPICS and not (topic == "rate" and heading.unit)


def _plain(text: str) -> str:
    return _SPELLED_UMLAUT.sub("", " ".join(words(text[:_LONGEST_TEXT])))


@cache
def _section(name: str) -> dict[str, re.Pattern[str]]:
    sections = tomllib.loads(Path(__file__).with_name("cues.toml").read_text(encoding="utf-8"))
    return {entry: _pattern(cues) for entry, cues in sections[name].items()}


def _pattern(cues: str) -> re.Pattern[str]:
    alternatives = "|".join(cue.strip() for cue in _SPELLED_UMLAUT.sub("", cues).split(","))
    expression = alternatives.replace("*", r"[^\W\d]*").replace(" ", "s? ?").replace("$", "s?$")
    return re.compile(rf"\b(?:{expression})s?\b")
