"""Whether all of a column's cells are of one kind. A role that is only inferred needs that much."""

import re
from collections.abc import Callable

from fjsp.formats.columns.evidence import holds_anything, label_number, samples_of
from fjsp.formats.declaration import CellKind
from fjsp.formats.grid.table import Column
from fjsp.formats.text.calendar_words import weekday_lists
from fjsp.formats.text.cells import Stored
from fjsp.formats.text.cues import cued, time_unit_in
from fjsp.formats.text.dates import date_readings, time_of_day
from fjsp.formats.text.flags import parse_flag
from fjsp.formats.text.hours import hour_ranges
from fjsp.formats.text.numerals import parse_clock, parse_numeral
from fjsp.formats.text.unreadable import UnreadableError
from fjsp.formats.text.vocabulary import words

_LEAST_SHARE = 0.8  # of the distinct cells; the others are then mistakes, which the reader names
_KEY_WORDS = frozenset({"id", "code", "no", "nr", "key", "ref"})  # numbers under these are names
_CLOCK_SIGN = re.compile(r":|\d\s*(?:[ap]\.?m|h|uhr)|^\d{4}$", re.IGNORECASE)


def holds_kind(column: Column, kind: CellKind) -> bool:
    match kind:
        case CellKind.NAME | CellKind.LABEL | CellKind.FAMILY | CellKind.CALENDAR | CellKind.NAME_LIST:
            return holds_keys(column)
        case CellKind.BEGINNING | CellKind.END:
            return holds_dates(column) or (holds_numbers(column) and bool(time_unit_in(column.heading)))
        case CellKind.DATE:
            return holds_dates(column)
        case CellKind.TIME_OF_DAY:
            return holds_times_of_day(column)
        case CellKind.HOURS:
            return _mostly(column, lambda text: bool(hour_ranges(text)))
        case CellKind.WEEKDAYS:
            return holds_weekdays(column)
        case CellKind.FLAG:
            return holds_flags(column)
        case CellKind.TEXT | CellKind.PRIORITY | CellKind.STATUS:
            return holds_anything(column) and not holds_dates(column)
    return holds_numbers(column) and _KEY_WORDS.isdisjoint(words(column.heading.name)[-1:])


def holds_keys(column: Column) -> bool:
    """Whether the cells can name things: they are no dates, times, fractions or yes and no."""
    are_flags = holds_flags(column) and not holds_numbers(column)
    has_fractions = any((label_number(str(cell)) or 0) % 1 for cell in samples_of(column))
    return holds_anything(column) and not (
        are_flags or has_fractions or holds_dates(column) or _mostly(column, _is_clock)
    )


def holds_numbers(column: Column) -> bool:
    """Whether most cells are numbers, with or without a unit after them."""
    samples = samples_of(column)
    count = sum(isinstance(cell, Stored) or _is_number(str(cell)) for cell in samples)
    return bool(samples) and count > len(samples) / 2 and not holds_dates(column)


def holds_dates(column: Column) -> bool:
    return _mostly(column, _is_date)


def holds_times_of_day(column: Column) -> bool:
    """Whether the cells are like 06:00. Plain numbers count only under a heading that says what they are."""
    allows_numbers = bool({"shift", "hour", "hora", "turno"} & set(words(column.heading.text)))
    return _mostly(column, lambda text: _is_time_of_day(text) and (allows_numbers or bool(_CLOCK_SIGN.search(text))))


def holds_weekdays(column: Column) -> bool:
    """Whether the cells list days. A lone 5 is more likely five days than a Friday."""
    texts = [str(cell) for cell in samples_of(column)]
    return bool(texts) and all(weekday_lists(texts).values()) and not all(map(str.isdecimal, texts))


def holds_flags(column: Column) -> bool:
    texts = {str(cell) for cell in column.cells if cell}
    return bool(texts) and all(parse_flag(text) is not None for text in texts)


def holds_cued_words(column: Column, section: str) -> bool:
    """Whether some cell has a cue of a section."""
    return any(cued(section, str(cell)) for cell in samples_of(column))


def _mostly(column: Column, test: Callable[[str], bool]) -> bool:
    texts = [str(cell) for cell in samples_of(column)]
    return bool(texts) and sum(map(test, texts)) >= _LEAST_SHARE * len(texts)


def _is_number(text: str) -> bool:
    numeral = parse_numeral(text)
    is_code = text[:1].isalpha()  # as M1 or P-7
    return _is_clock(text) or (numeral is not None and not is_code)


def _is_clock(text: str) -> bool:
    return parse_clock(text) is not None


def _is_date(text: str) -> bool:
    try:
        return bool(date_readings(text))
    except UnreadableError:
        return True  # a date with a mistake


def _is_time_of_day(text: str) -> bool:
    try:
        time_of_day(text)
    except UnreadableError:
        return False
    return True
