# ruff: noqa: RUF001
"""Units of time and money, as headings and cells spell them."""

import re
from functools import lru_cache

SECONDS = {"s": 1, "min": 60, "h": 3600}  # a day is left out: nothing says how many working hours it has
CLOCK = "h:mm"  # the unit of a column in which 1:30 is ninety minutes
STOPWATCH = "m:ss"  # and of one in which it is ninety seconds

_TIME_SPELLINGS = {
    "s": "s sec secs second seconds sek sekunden seg segundos secondes 秒 초 сек",
    "min": "min mins minute minutes minuten minutos minuti mn 分 分钟 分鐘 분 мин",
    "h": "h hr hrs hour hours std stunde stunden hora horas heure heures ore 小时 小時 ч",
    "d": "d day days tag tage tagen jour jours día días dias",
    CLOCK: "h:mm hh:mm h:m h:min h:mm:ss hh:mm:ss",
    STOPWATCH: "m:ss mm:ss m:s min:s min:sec",
}
TIME_UNITS = {spelling: unit for unit, spellings in _TIME_SPELLINGS.items() for spelling in spellings.split()}
# The currencies that have several spellings, each with the one that is shown.
SIGNS = {"eur": "€", "euro": "€", "euros": "€", "usd": "$", "us$": "$", "dollars": "$", "gbp": "£", "jpy": "¥"}
_CURRENCY = re.compile(
    r"[a-z]{0,3}[$£¥฿\u20a0-\u20c0\uffe5]|ars|aud|brl|cad|chf|cny|czk|dkk|huf|inr|mxn|nok|pln|sek|zar"
    r"|fr|ft|kč|kr|rs|zł|руб|円|元"
)


def time_unit(text: str) -> str | None:
    """The unit of time that a text spells, if any."""
    return TIME_UNITS.get(text.casefold().removesuffix("."))


@lru_cache
def currency(text: str) -> str | None:
    """The currency that a text spells, if any."""
    spelling = text.casefold().removesuffix(".")
    if spelling in SIGNS:
        return SIGNS[spelling]
    return text if _CURRENCY.fullmatch(spelling) else None


def is_unit(text: str) -> bool:
    """Whether a text is a unit of time or a currency."""
    return bool(time_unit(text) or currency(text))
