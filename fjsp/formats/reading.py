"""Reading an instance from any file."""

import gc
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from os.path import lexists
from pathlib import Path

from fjsp.bundled import bundled_instances, locate_instance
from fjsp.errors import InputError
from fjsp.formats.detection import format_named, read_any
from fjsp.formats.overrides import ColumnChoices, parse_overrides
from fjsp.formats.source import ColumnRole, Source, open_source, suggestion, unknown
from fjsp.formats.tables.schemas import ALIASES, IGNORE, ROLES, SCHEDULE, SCHEMAS
from fjsp.model.instance import Instance


@dataclass(frozen=True)
class Reading:
    """An instance, and how its file was understood."""

    instance: Instance
    warnings: tuple[str, ...]
    path: Path
    format: str
    details: Mapping[str, str]  # those that apply of encoding, delimiter, sheet, layout, decimal and machines_from
    ignored_columns: tuple[str, ...]
    columns: tuple[ColumnRole, ...]


def read_instance(
    source: str | Path,
    *,
    format: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    columns: ColumnChoices | None = None,
) -> Reading:
    """Read a file or a bundled instance. Each option overrides what would be detected; docs/formats.md has them."""
    format = format_named(format)
    overrides = parse_overrides(columns)
    for role in {override.role for override in overrides} - {*ROLES, *ALIASES}:
        raise InputError(f"--column: {unknown('role', role, ROLES)}")
    file = open_source(_locate(source), decimal=decimal, encoding=encoding, sheet=sheet, overrides=overrides)
    with _collector_paused():
        format, instance = read_any(file, format)
    _require_obeyed(file)
    instance = replace(instance, columns=tuple(str(override) for override in overrides if override in file.obeyed))
    remarks = (tuple(file.ignored_columns), tuple(file.columns))
    return Reading(instance, tuple(file.warnings), file.path, format, file.details, *remarks)


def _require_obeyed(source: Source) -> None:
    """Each --column must have found its column, unless it is for a schedule that the command reads as well."""
    of_shop = {IGNORE, *(role for schema in SCHEMAS if schema is not SCHEDULE for role in schema.roles)}
    for override in source.overrides:
        is_for_schedule = override.sheet.lower() == SCHEDULE.name or override.role in SCHEDULE.roles.keys() - of_shop
        if override not in source.obeyed and not is_for_schedule:
            raise source.error(f"{override.option} names no column of a table that was read")


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A large table is millions of live containers. Searching them for cycles would take a third of the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _locate(source: str | Path) -> Path:
    names = bundled_instances()
    if not lexists(source) and str(source).lower() not in names:
        hint = suggestion(str(source).lower(), names)
        raise InputError(f"no such file{hint}; the bundled instances are {', '.join(names)}", source)
    return locate_instance(source)
