"""What the declaration of a column or a table says. shop_columns.py holds the declarations themselves."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

from fjsp.model.features import Feature
from fjsp.model.instance import Instance


class CellKind(Enum):
    """What a column's cells hold. That decides how they are recognised, parsed and written."""

    NAME = auto()
    LABEL = auto()  # a name that may look like any number, such as 1.10
    FAMILY = auto()  # a name that is spelled alike in all tables
    CALENDAR = auto()  # likewise
    NAME_LIST = auto()  # a dash lists none
    TEXT = auto()  # free text, on which an operation's rows need not agree
    FLAG = auto()  # yes or no
    PROCESSING_TIME = auto()  # a part of an operation's own time; these set the shop's unit
    DURATION = auto()  # any other length of time
    BEGINNING = auto()  # a date, or a time since the start; a bare date is the start of its day
    END = auto()  # likewise, but a bare date is the end of its day
    MONEY = auto()
    RATE = auto()  # money an hour
    COUNT = auto()  # a number whose unit says nothing
    SPEED = auto()  # pieces an hour
    EFFICIENCY = auto()  # a factor, or a percentage
    PRIORITY = auto()  # a word or a rank
    STATUS = auto()  # a word, or yes and no
    DATE = auto()
    WEEKDAYS = auto()
    TIME_OF_DAY = auto()
    HOURS = auto()  # from one time of day to another, as 06:00-14:00


DURATION_KINDS = (CellKind.PROCESSING_TIME, CellKind.DURATION)
MOMENT_KINDS = (CellKind.BEGINNING, CellKind.END)
MONEY_KINDS = (CellKind.MONEY, CellKind.RATE)
NUMBER_KINDS = (*DURATION_KINDS, *MOMENT_KINDS, *MONEY_KINDS, CellKind.COUNT, CellKind.SPEED, CellKind.EFFICIENCY)


@dataclass(frozen=True)
class ColumnDeclaration:
    """All that the readers, the writers and the advice know about one column of a shop's tables."""

    role: str  # its name in --column and in messages
    kind: CellKind
    field: str = ""  # of its row's spec; an empty cell leaves the field at its default
    terms: str = ""  # headings that mean `role`, with commas between, the most trusted first
    meanings: tuple[str, ...] = ()  # of the headings that claim it, the most trusted first; by default just `role`
    is_cued: bool = False  # no heading settles it alone: it takes a cue of text/cues.toml, and cells of its kind
    heading: str = ""  # under which it is written; by default `role`
    is_written: bool = True
    constraint: str = ""  # what a warning calls it, if leaving it out could change the answer
    note: str = ""  # on its heading in the example workbook
    feature: Feature | None = None  # that an instance gets from it
    # The field's value for each operation or job of an instance. With this, the long table holds `feature` too.
    from_instance: Callable[[Instance], Iterable[Any]] | None = None


@dataclass(frozen=True)
class TableDeclaration:
    """One of a shop's tables."""

    name: str  # also the field of `ShopSpec` that holds its rows
    terms: str  # what its sheet or file may be called, with commas between
    columns: tuple[ColumnDeclaration, ...]  # in the order in which they are written
    required: tuple[tuple[str, ...], ...]  # each entry is met by any one of its roles
    usual: tuple[str, ...] = ()  # roles that it can do without, but that are looked for like the required ones
    spec: type[Any] | None = None  # the named tuple for one of its rows, unless its rows need code of their own
    features: tuple[Feature, ...] = ()  # that an instance gets from the table as a whole
