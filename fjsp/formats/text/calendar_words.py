"""The names of months and weekdays, and cells that list days."""

import re
from collections.abc import Iterable, Sequence

from fjsp.formats.text.headings import words

_MONTHS = (
    "january february march april may june july august september october november december",
    "januar februar marz april mai juni juli august september oktober november dezember",
    "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
    "janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro",
)
_WEEKDAYS = (
    "monday tuesday wednesday thursday friday saturday sunday",
    "montag dienstag mittwoch donnerstag freitag samstag sonntag",
    "lundi mardi mercredi jeudi vendredi samedi dimanche",
    "lunes martes miercoles jueves viernes sabado domingo",
    "lunedi martedi mercoledi giovedi venerdi sabato domenica",
    "segunda terca quarta quinta sexta sabado domingo",
    "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag",
)
DAY_NAMES = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_PHRASES = {"1-7": "daily|every ?day|all|taglich", "1-5": "week ?days?|work(?:ing)? ?days?", "6-7": "week ?ends?"}
_UNTIL = re.compile(r"\s*(?:[-\u2013\u2014]|\.\.+)\s*|\s+(?:to|through|thru|until|bis|au?|\xe0|al|t/m)\s+")
_AND = re.compile(r"[,;/|&+\s]+(?:(?:and|und|et|y|e|en)\s+)?")


def month_number(word: str) -> int | None:
    found = {number for language in _MONTHS for number in _starting(language, word.replace("mrz", "mar"), 3)}
    return found.pop() + 1 if len(found) == 1 else None


def is_weekday(word: str) -> bool:
    return any(_starting(language, word, 2) for language in _WEEKDAYS)


def weekday_lists(cells: Iterable[str]) -> dict[str, tuple[int, ...] | None]:
    """The days of each cell, from Monday as 0. Di is a Tuesday or a Sunday, so the column's language decides."""
    texts = list(dict.fromkeys(cells))
    readings = [{text: _days(text, language) for text in texts} for language in _WEEKDAYS]
    readings.sort(key=lambda reading: -sum(map(bool, reading.values())))
    return {text: next(filter(None, (reading[text] for reading in readings)), None) for text in texts}


def days_text(days: Sequence[int]) -> str:
    is_range = len(days) > 2 and list(days) == list(range(days[0], days[-1] + 1))
    return f"{DAY_NAMES[days[0]]}-{DAY_NAMES[days[-1]]}" if is_range else ",".join(DAY_NAMES[day] for day in days)


def _days(text: str, language: str) -> tuple[int, ...] | None:
    text = text[:200].casefold().replace("-feira", "").strip()
    text = next((days for days, phrase in _PHRASES.items() if re.fullmatch(phrase, " ".join(words(text)))), text)
    days: set[int] = set()
    for part in filter(None, _AND.split(_UNTIL.sub("-", text))):
        ends = [_day(word, language) for word in part.split("-")]
        if len(ends) > 2 or min(ends) < 0:
            return None
        days.update((ends[0] + step) % 7 for step in range((ends[-1] - ends[0]) % 7 + 1))
    return tuple(sorted(days)) or None


def _day(word: str, language: str) -> int:
    if re.fullmatch("[1-7]", word):
        return int(word) - 1
    return next(iter(_starting(language, "".join(words(word)), 2)), -1)


def _starting(names: str, word: str, shortest: int) -> list[int]:
    return [
        number for number, name in enumerate(names.split()) if len(word) >= shortest and f"{name}s".startswith(word)
    ]
