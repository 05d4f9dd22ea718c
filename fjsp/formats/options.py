"""The options with which a user overrules what the readers would detect."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from fjsp.errors import InputError
from fjsp.formats.overrides import ColumnChoices, Override, parse_overrides
from fjsp.formats.text.dates import DATE_ORDERS, DAY_FIRST, MONTH_FIRST
from fjsp.messages import unknown

_DECIMAL_MARKS = {"point": ".", "dot": ".", ".": ".", "comma": ",", ",": ","}


@dataclass(frozen=True)
class ReadOptions:
    """What the user has settled. None leaves a matter to detection."""

    decimal: str | None = None  # "." or ","
    encoding: str | None = None
    sheet: str | None = None
    overrides: tuple[Override, ...] = ()
    date_order: str | None = None  # DAY_FIRST or MONTH_FIRST
    start: str | None = None
    is_plain: bool = False  # read only what version 0.1 did, for a run that it began
    is_as_0_2: bool = False  # likewise for version 0.2

    @property
    def infers(self) -> bool:
        """Whether cues, sums and shared values count. Before version 0.3, only names and headings did."""
        return not (self.is_plain or self.is_as_0_2)


def parse_options(
    *,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    columns: ColumnChoices | None = None,
    date_order: str | None = None,
    start: str | None = None,
    plain: bool = False,
    as_0_2: bool = False,
) -> ReadOptions:
    """Check the options as the command line and the API spell them."""
    return ReadOptions(
        decimal=_chosen("decimal mark", decimal, _DECIMAL_MARKS, offered=("point", "comma")),
        date_order=_chosen("date order", date_order, DATE_ORDERS, offered=(DAY_FIRST, MONTH_FIRST)),
        overrides=parse_overrides(columns),
        encoding=encoding,
        sheet=sheet,
        start=start,
        is_plain=plain,
        is_as_0_2=as_0_2,
    )


def _chosen(what: str, word: str | None, spellings: Mapping[str, str], offered: Sequence[str]) -> str | None:
    if not word:
        return word
    if word.lower() not in spellings:
        raise InputError(unknown(what, word, offered))
    return spellings[word.lower()]
