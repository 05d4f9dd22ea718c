"""The corrections that someone has made to how a file is read, kept for tomorrow's export."""

import json
from collections.abc import Sequence
from pathlib import Path
from threading import Lock

from fjsp.formats.diagnostics import Choice
from mohea.web.inputs import Choices
from mohea.web.stored import read_stored, write_stored

_LASTING = ("date_order", "decimal", "encoding")


class Memory:
    """A role goes with its table and heading. How dates and numbers are written goes with all the headings together."""

    def __init__(self, path: Path) -> None:
        self._path, self._lock = path, Lock()

    def recall(self, columns: Sequence[Choice]) -> Choices:
        stored, choices = read_stored(self._path), Choices()
        for column in columns:
            if (role := stored.get("roles", {}).get(column.table, {}).get(column.heading)) in column.roles:
                choices.roles.setdefault(column.table, {})[column.heading] = role
        choices.reading = stored.get("layouts", {}).get(_layout(columns), {})
        choices.is_recalled = bool(choices.roles or choices.reading)
        return choices

    def learn(self, columns: Sequence[Choice], choices: Choices) -> None:
        with self._lock:
            stored = read_stored(self._path)
            for column in columns:
                roles = stored.setdefault("roles", {}).setdefault(column.table, {})
                roles.pop(column.heading, None)
                is_by_position = column.heading.removeprefix("column ").isdecimal() and " " in column.heading
                if (role := choices.roles.get(column.table, {}).get(column.heading)) and not is_by_position:
                    roles[column.heading] = role
            if columns:
                lasting = {name: value for name in _LASTING if (value := choices.reading.get(name))}
                stored.setdefault("layouts", {})[_layout(columns)] = lasting
            write_stored(self._path, stored)


def _layout(columns: Sequence[Choice]) -> str:
    return json.dumps([column.heading for column in columns], ensure_ascii=False)
