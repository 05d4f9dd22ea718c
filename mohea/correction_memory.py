"""The corrections that someone has made to how a file is read, kept for tomorrow's export."""

import json
import re
from collections.abc import Sequence
from pathlib import Path
from threading import Lock
from typing import Any, NamedTuple

from fjsp.errors import InputError
from fjsp.formats.diagnostics import ColumnChoice
from fjsp.formats.overrides import TABLE, Override
from mohea.reading_options import READER_OPTIONS
from mohea.small_files import read_stored, write_stored

_REMEMBERED_OPTIONS = tuple(option.name for option in READER_OPTIONS if option.is_remembered)
_UNNAMED_COLUMN = re.compile(r"column \d+")  # the reader's name for a column without a heading of its own
_PARTS = ("roles", "layouts", "tables")


class Corrections(NamedTuple):
    """What someone has said about how to read a shop."""

    roles: dict[str, dict[str, str]]  # by table and heading
    reading: dict[str, str]  # other options of the reader, by name

    @property
    def columns(self) -> list[str]:
        """The roles as the texts of --column."""
        return [
            str(Override(table, role, heading))
            for table, role_by_heading in self.roles.items()
            for heading, role in role_by_heading.items()
        ]


class CorrectionMemory:
    """The file of corrections, which the page keeps in its folder and --memory names.

    "roles" holds a corrected role by its table and heading. "layouts" holds how dates and numbers are written by the
    list of all a shop's headings, since that is known only of the program which exports just those. "tables" holds
    what a sheet or file is, by its name.
    """

    def __init__(self, path: Path) -> None:
        self._path = path
        self._lock = Lock()  # requests come in several threads

    def recall(self, columns: Sequence[ColumnChoice]) -> Corrections:
        """The earlier corrections that apply to a shop with these columns."""
        stored = self._stored()
        roles: dict[str, dict[str, str]] = {}
        for column in columns:
            role = stored["roles"].get(column.table, {}).get(column.heading)
            if role in column.roles:
                roles.setdefault(column.table, {})[column.heading] = role
        return Corrections(roles, stored["layouts"].get(_layout_key(columns), {}))

    def learn(self, columns: Sequence[ColumnChoice], corrections: Corrections) -> None:
        """Store the corrections for these columns, in place of all that was stored for them."""
        with self._lock:
            stored = self._stored()
            for column in columns:
                role_by_heading = stored["roles"].setdefault(column.table, {})
                role_by_heading.pop(column.heading, None)
                role = corrections.roles.get(column.table, {}).get(column.heading)
                if role and not _UNNAMED_COLUMN.fullmatch(column.heading):  # a position says nothing of another file
                    role_by_heading[column.heading] = role
            if columns:
                options = {
                    name: corrections.reading[name] for name in _REMEMBERED_OPTIONS if corrections.reading.get(name)
                }
                stored["layouts"][_layout_key(columns)] = options
            write_stored(self._path, stored)

    def recall_tables(self, titles: Sequence[str]) -> list[str]:
        """The --column texts that say what some of these sheets or files are."""
        kinds = self._stored()["tables"]
        return [str(Override(title, TABLE, kinds[title][TABLE])) for title in titles if TABLE in kinds.get(title, {})]

    def learn_tables(self, overrides: Sequence[Override]) -> None:
        """Store those of some --column options that say what a whole table is."""
        with self._lock:
            stored = self._stored()
            stored["tables"] |= {
                override.sheet: {TABLE: override.heading} for override in overrides if override.role == TABLE
            }
            write_stored(self._path, stored)

    def _stored(self) -> dict[str, dict[str, dict[str, str]]]:
        """The file's parts. People may edit it, so its shape is checked."""
        stored: dict[str, Any] = {part: {} for part in _PARTS} | read_stored(self._path)
        for part in _PARTS:
            entries = stored[part].values() if isinstance(stored[part], dict) else [None]
            if not all(
                isinstance(entry, dict) and all(isinstance(text, str) for text in entry.values()) for entry in entries
            ):
                raise InputError(f'is damaged under "{part}"; it can be deleted', self._path)
        return stored


def _layout_key(columns: Sequence[ColumnChoice]) -> str:
    return json.dumps([column.heading for column in columns], ensure_ascii=False)
