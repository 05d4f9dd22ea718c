"""What a number format makes of a stored number: a date, a duration, a label's digits, a unit or a currency."""

import operator
import re
from datetime import datetime, timedelta
from decimal import Decimal
from typing import NamedTuple

from fjsp.formats.text.cells import Cell, Stored, Unusable

# The formats that a file need not spell out. Its currencies are the reader's own, so they say nothing.
BUILT_IN = {
    **dict.fromkeys((2, 4, 7, 8, 39, 40, 43, 44), "0.00"),
    **dict.fromkeys((9, 10), "0%"),
    **dict.fromkeys((14, 15, 16, 17, 27, 28, 29, 30, 31, 36, *range(50, 59)), "yyyy-mm-dd"),
    **dict.fromkeys((18, 19, 20, 21, 32, 33, 34, 35, 45, 47), "h:mm:ss"),
    22: "yyyy-mm-dd h:mm",
    46: "[h]:mm:ss",
}
EPOCH_1900, EPOCH_1904 = datetime(1899, 12, 30), datetime(1904, 1, 1)

_TOKEN = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|general|am/pm|e[-+]0+|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)(-?\d+(?:\.\d+)?)\]")
_COMPARE = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq}
_LONGEST_DURATION = 366  # days; a larger number that is shown as a time of day is a date


class _Section(NamedTuple):
    condition: tuple[str, float] | None
    code: str  # the placeholders alone, in lower case
    before: str  # the text on either side of the digits
    after: str
    mask: list[str]  # the placeholders of the whole part, with any text between them

    def admits(self, value: float) -> bool:
        return self.condition is None or _COMPARE.get(self.condition[0], operator.ne)(value, self.condition[1])


class NumberFormat:
    def __init__(self, code: str, epoch: datetime) -> None:
        self._epoch = epoch
        sections: list[list[str]] = [[]]
        for token in _TOKEN.findall(code[:255]):
            if token == ";":
                sections.append([])
            else:
                sections[-1].append(token)
        self._sections = list(map(_section, sections))

    def cell(self, value: float) -> Cell:
        section = next((section for section in self._sections if section.admits(value)), self._sections[0])
        if re.search("[ymdhs]", section.code) and not re.search("[0#?]", re.sub(r"s\.0+", "s", section.code)):
            return self._on_calendar(value, section.code)
        number = Decimal(int(value) if value.is_integer() else repr(value))
        digits = _digits(number * 100 if "%" in section.code else number, section)
        shown, unit = f"{section.before}{digits}{section.after}".strip(), (section.before + section.after).strip()
        return shown if shown.isdecimal() and int(shown) == number else Stored(number, shown, unit)

    def _on_calendar(self, days: float, code: str) -> Cell:
        shows_time = bool(re.search("[hs[]", code))
        try:
            span = timedelta(seconds=round(days * 86_400, 3))
            if "[" in code or (shows_time and days < _LONGEST_DURATION):
                return duration_text(span)
            return moment_text(self._epoch + span, shows_time=shows_time)
        except OverflowError:
            return Unusable(f"the number {days:g} in the format of a date")


def duration_text(span: timedelta) -> str:
    minutes, seconds = divmod(round(abs(span.total_seconds()), 3), 60)
    sign = "-" if span < timedelta(0) else ""
    return f"{sign}{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}".removesuffix(".000")


def moment_text(moment: datetime, *, shows_time: bool) -> str:
    """ISO, which has one reading. Only a midnight whose format hides the time is a bare date."""
    text = moment.isoformat(" ", "milliseconds").removesuffix(".000")
    return text if shows_time else text.removesuffix(" 00:00:00")


def _section(tokens: list[str]) -> _Section:
    condition, code = None, ""
    pieces: list[str] = []  # each a placeholder, or text behind a quote mark
    for token in tokens:
        lower = token.lower()
        if match := _CONDITION.fullmatch(token):
            condition = (match[1], float(match[2]))
        elif token.startswith("[$"):
            pieces.append('"' + token[2:-1].partition("-")[0])
        elif re.fullmatch(r"\[(?:h+|m+|s+)\]|[ymdhs]|[0#?.,]|general|@", lower):
            lower = "#" if lower in ("general", "@") else lower
            code += lower
            pieces.append(lower if lower in "0#?.," else '"' + token)
        elif token[0] in '"\\':
            pieces.append('"' + (token[1:-1] if token[0] == '"' else token[1:]))
        elif len(token) == 1:  # what is left is colours, padding and exponents
            code += "%" * (token == "%")
            pieces.append('"' + token)
    places = [index for index, piece in enumerate(pieces) if piece in ("0", "#", "?")] or [len(pieces)]
    before, after = ("".join(piece[1:] for piece in side) for side in (pieces[: places[0]], pieces[places[-1] + 1 :]))
    mask = pieces[places[0] : places[-1] + 1]
    return _Section(condition, code, before, after, mask[: mask.index(".")] if "." in mask else mask)


def _digits(number: Decimal, section: _Section) -> str:
    """The number with the zeros that the format adds. None is taken away, so that two labels never become one."""
    whole, _, fraction = f"{abs(number).normalize():f}".partition(".")
    fraction = fraction.ljust(section.code.partition(".")[2].count("0"), "0")
    shown = ""
    for piece in reversed(section.mask if "?" not in section.mask else []):  # with ? it is a fraction, as in 1 1/2
        if piece in ("0", "#"):
            shown, whole = (whole[-1:] or "0" * (piece == "0")) + shown, whole[:-1]
        else:
            shown = piece[1:] + shown
    return f"{'-' * (number < 0)}{whole}{shown}{'.' * bool(fraction)}{fraction}"
