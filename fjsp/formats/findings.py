"""What the readers have to say about a file."""

from dataclasses import dataclass, field
from typing import NamedTuple

from fjsp.errors import MistakeLog
from fjsp.formats.overrides import Override


class ColumnRole(NamedTuple):
    """What one column was read as."""

    table: str
    heading: str
    role: str


class ColumnChoice(NamedTuple):
    """A column with the role that it got and the roles that it could have, for the user to correct."""

    table: str
    heading: str
    samples: list[str]
    role: str
    roles: list[str]
    title: str = ""  # of its sheet or file
    is_given: bool = False  # the user settled its role

    def is_meant_by(self, override: Override) -> bool:
        return override.heading == self.heading and override.sheet in ("", self.table, self.title)


class Suggestion(NamedTuple):
    """A --column that would apply a column. It is added to its warning once it has been tried."""

    warning: str
    override: Override


@dataclass
class Findings:
    """The findings of one reading, which all of a shop's files and sheets share."""

    mistakes: MistakeLog = field(default_factory=MistakeLog)
    warnings: list[str] = field(default_factory=list)
    details: dict[str, str] = field(default_factory=dict)  # what was detected, such as the encoding
    columns: list[ColumnRole] = field(default_factory=list)
    ignored_columns: list[str] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)  # what may constrain the plan, and was not applied
    unread_names: set[str] = field(default_factory=set)  # in the tables that were left out
    titles: list[str] = field(default_factory=list)  # of all sheets or files, read or not
    suggestions: list[Suggestion] = field(default_factory=list)
    obeyed: set[Override] = field(default_factory=set)  # each --column that found its column
    starts_now: bool = False  # the shop has dates, and nothing gave it a start
    wants_choices: bool = False  # sampling every column takes time, so only a diagnosis asks for it
    choices: list[ColumnChoice] = field(default_factory=list)
