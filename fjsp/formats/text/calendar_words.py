"""The names of months and weekdays, and cells that list days."""

import re
from collections.abc import Iterable, Sequence

from fjsp.formats.text.vocabulary import words
from fjsp.messages import quoted

# A line for each language, without accents.
_MONTHS = (
    "january february march april may june july august september october november december",
    "januar februar marz april mai juni juli august september oktober november dezember",
    "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
    "janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro",
    "januari februari maart april mei juni juli augustus september oktober november december",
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
_SHORTEST_MONTH = 3  # letters of an abbreviation
_SHORTEST_WEEKDAY = 2
_LONGEST_TEXT = 200  # characters; the rest is not looked at


def month_number(word: str) -> int | None:
    """The month, from 1, that a word names or abbreviates, if there is just one in all the languages."""
    word = word.replace("mrz", "mar").replace("mrt", "mar")
    found = {index for language in _MONTHS for index in _abbreviated(language, word, _SHORTEST_MONTH)}
    return found.pop() + 1 if len(found) == 1 else None


def is_weekday(word: str) -> bool:
    return any(_abbreviated(language, word, _SHORTEST_WEEKDAY) for language in _WEEKDAYS)


def weekday_lists(cells: Iterable[str]) -> dict[str, tuple[int, ...] | None]:
    """The days of each cell, from Monday as 0. Di is a Tuesday or a Sunday, so the column's language decides."""
    return {text: meanings[0] if meanings else None for text, meanings in _meanings(cells).items()}


def weekday_doubts(cells: Iterable[str]) -> dict[str, str]:
    """A warning for each cell that lists other days in another language, which fits the column just as well."""
    return {
        text: f"{quoted(text)} was read as {days_text(meanings[0])}, but in another language it is "
        f"{days_text(meanings[1])}; longer names or numbers, with Monday as 1, leave no doubt"
        for text, meanings in _meanings(cells).items()
        if len(meanings) > 1
    }


def days_text(days: Sequence[int]) -> str:
    """Weekdays as Mon-Fri or as Mon,Wed."""
    is_range = len(days) > 2 and list(days) == list(range(days[0], days[-1] + 1))
    if is_range:
        return f"{DAY_NAMES[days[0]]}-{DAY_NAMES[days[-1]]}"
    return ",".join(DAY_NAMES[day] for day in days)


def _meanings(cells: Iterable[str]) -> dict[str, list[tuple[int, ...]]]:
    """For each cell, its distinct readings in those of its languages that fit the most cells."""
    texts = list(dict.fromkeys(cells))
    readings = {language: {text: _days(text, language) for text in texts} for language in _WEEKDAYS}
    fit = {language: sum(map(bool, reading.values())) for language, reading in readings.items()}
    meanings = {}
    for text in texts:
        by_language = {language: days for language in _WEEKDAYS if (days := readings[language][text])}
        best_fit = max((fit[language] for language in by_language), default=0)
        meanings[text] = list(dict.fromkeys(days for name, days in by_language.items() if fit[name] == best_fit))
    return meanings


def _days(text: str, language: str) -> tuple[int, ...] | None:
    """The days that a text lists in one language, or None if it lists none."""
    text = text[:_LONGEST_TEXT].casefold().replace("-feira", "").strip()
    phrase = " ".join(words(text))
    text = next((numbers for numbers, pattern in _PHRASES.items() if re.fullmatch(pattern, phrase)), text)
    days: set[int] = set()
    for span in filter(None, _AND.split(_UNTIL.sub("-", text))):
        ends = span.split("-")
        shortest = _SHORTEST_WEEKDAY if ends[0] == ends[-1] else 1  # M-F is plain, but S alone is not
        first = _day(ends[0], language, shortest)
        last = _day(ends[-1], language, shortest)
        if len(ends) > 2 or first is None or last is None:
            return None
        length = (last - first) % 7 + 1  # Fri-Mon goes round the weekend
        days.update((first + step) % 7 for step in range(length))
    return tuple(sorted(days)) or None


def _day(word: str, language: str, shortest: int) -> int | None:
    if re.fullmatch("[1-7]", word):
        return int(word) - 1
    found = _abbreviated(language, "".join(words(word)), shortest)
    return found[0] if len(found) == 1 else None


def _abbreviated(names: str, word: str, shortest: int) -> list[int]:
    """The positions of the names, or their plurals, that start with a word."""
    if len(word) < shortest:
        return []
    return [index for index, name in enumerate(names.split()) if f"{name}s".startswith(word)]
