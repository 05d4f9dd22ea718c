"""The table of settings, which has a row for each: the start, and the objectives."""

from difflib import get_close_matches

from fjsp.errors import InputError
from fjsp.formats.columns.columns import Columns
from fjsp.formats.grid.table import Column
from fjsp.formats.text.cells import fold
from fjsp.formats.text.headings import parse_heading
from fjsp.messages import unknown
from fjsp.timing.objectives import parse_objectives

_SETTINGS = ("start", "objectives")


def settings_of(columns: Columns) -> dict[str, Column]:
    """Each setting that has a value, as a column of one cell. An unknown one is ignored, unless it may be a typo."""
    names = columns["setting"]
    values = columns["value"]
    settings: dict[str, Column] = {}
    for row, name in enumerate(names.names()):
        setting = _setting_called(name)
        if setting in settings:
            names.reject_row(row, f"{setting} is set twice")
        elif setting in _SETTINGS:
            if values.cells[row]:
                settings[setting] = values.take([row])
        elif get_close_matches(setting, _SETTINGS):
            names.reject_row(row, unknown("setting", name, _SETTINGS))
        else:
            columns.source.warn(f"ignored the {unknown('setting', name, _SETTINGS)}", names.lines[row])
    return settings


def objectives_of(column: Column) -> tuple[str, ...]:
    """The objectives in a column of one cell."""
    [cell] = column.cells
    try:
        return parse_objectives(str(cell).replace(";", ","))
    except InputError as error:
        column.reject(cell, error.cause)
        return ()


def _setting_called(name: str) -> str:
    if parse_heading(name).meaning == "start":
        return "start"
    return "objectives" if fold(name) == "objective" else fold(name)
