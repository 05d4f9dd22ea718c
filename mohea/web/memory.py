"""The corrections that someone has made to how a file is read, kept for tomorrow's export."""

import json
import re
from collections.abc import Sequence
from pathlib import Path
from threading import Lock

from fjsp.formats.diagnostics import ColumnChoice
from mohea.reading_options import READER_OPTIONS
from mohea.web.inputs import Choices
from mohea.web.stored import read_stored, write_stored

_REMEMBERED_OPTIONS = tuple(option.name for option in READER_OPTIONS if option.is_remembered)
_UNNAMED_COLUMN = re.compile(r"column \d+")  # the reader's name for a column without a heading of its own


class CorrectionMemory:
    """The file of corrections, which has two parts.

    "roles" holds a corrected role by its table and heading. "layouts" holds how dates and numbers are written by the
    list of all a shop's headings, since that is known only of the program which exports just those.
    """

    def __init__(self, path: Path) -> None:
        self._path = path
        self._lock = Lock()  # requests come in several threads

    def recall(self, columns: Sequence[ColumnChoice]) -> Choices:
        """The earlier corrections that apply to a shop with these columns."""
        stored = read_stored(self._path)
        choices = Choices()
        for column in columns:
            role_by_heading = stored.get("roles", {}).get(column.table, {})
            role = role_by_heading.get(column.heading)
            if role in column.roles:
                choices.roles.setdefault(column.table, {})[column.heading] = role
        choices.reading = stored.get("layouts", {}).get(_layout_key(columns), {})
        choices.is_recalled = bool(choices.roles or choices.reading)
        return choices

    def learn(self, columns: Sequence[ColumnChoice], choices: Choices) -> None:
        """Store the choices for these columns, in place of all that was stored for them."""
        with self._lock:
            stored = read_stored(self._path)
            for column in columns:
                role_by_heading = stored.setdefault("roles", {}).setdefault(column.table, {})
                role_by_heading.pop(column.heading, None)
                role = choices.roles.get(column.table, {}).get(column.heading)
                if role and not _UNNAMED_COLUMN.fullmatch(column.heading):  # a position says nothing of another file
                    role_by_heading[column.heading] = role
            if columns:
                options = {name: choices.reading[name] for name in _REMEMBERED_OPTIONS if choices.reading.get(name)}
                stored.setdefault("layouts", {})[_layout_key(columns)] = options
            write_stored(self._path, stored)


def _layout_key(columns: Sequence[ColumnChoice]) -> str:
    return json.dumps([column.heading for column in columns], ensure_ascii=False)
