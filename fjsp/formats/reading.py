"""Reading an instance from any file."""

import gc
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from os.path import lexists
from pathlib import Path
from typing import Any

from fjsp.bundled import bundled_instances, locate_instance
from fjsp.errors import InputError
from fjsp.formats.assembly import built
from fjsp.formats.columns.schemas import ALIASES, IGNORE, ROLES, SCHEDULE, SCHEMAS
from fjsp.formats.detection import format_named, read_any
from fjsp.formats.grid.frames import Frame, frame_table, is_empty
from fjsp.formats.shop.tables import records_of
from fjsp.formats.source import ColumnRole, Source, open_source, source_with
from fjsp.messages import suggestion, unknown
from fjsp.model.instance import Instance, Origin

STARTS_NOW = "has dates but no start, so the plan starts now"


@dataclass(frozen=True)
class Reading:
    """An instance, and how its file was understood."""

    instance: Instance
    warnings: tuple[str, ...]
    path: Path
    format: str
    details: Mapping[
        str, str
    ]  # those that apply of encoding, delimiter, sheet, layout, decimal, date_order and machines_from
    ignored_columns: tuple[str, ...]
    columns: tuple[ColumnRole, ...]


def read_instance(source: str | Path, *, format: str | None = None, **options: Any) -> Reading:
    """Read a file, a folder or a bundled instance. The options are those of `open_source`, and override detection."""
    format = format_named(format)
    file = open_source(_locate(source), **options)
    with _obeying(file):
        found, instance = read_any(file, format)
    return _reading(file, found, instance, {**options, "format": format})


def read_frames(name: str, frames: Mapping[str, Frame], **options: Any) -> Reading:
    """Read tables that a program holds, by kind. Messages call each by its kind, and count the headings as line 1."""
    source = source_with(Path("routings"), b"", **options)
    with _obeying(source):
        sources = {kind: replace(source, path=Path(kind), is_one_table=len(frames) == 1) for kind in frames}
        given = {kind: frame for kind, frame in frames.items() if kind in ("routings", "orders") or not is_empty(frame)}
        tables = {kind: frame_table(sources[kind], frame) for kind, frame in given.items()}
        instance = replace(built(source, records_of(source, tables)), name=name)
    reading = _reading(source, "tables", instance, options)
    return replace(reading, instance=replace(reading.instance, origin=None))


def _reading(file: Source, found: str, instance: Instance, options: dict[str, Any]) -> Reading:
    starts_now = file.details.pop("start", None) is not None
    if file.start and not instance.start:
        raise file.error("has no unit of time, so it cannot have a start")
    if starts_now:
        file.warn(f"{STARTS_NOW}: {instance.moment_text(0)}. --start gives another")
    used = {name: value for name, value in options.items() if name != "trace"} | {
        "columns": tuple(str(override) for override in file.overrides if override in file.obeyed),
        "date_order": file.date_order or file.details.get("date_order"),
        "start": instance.moment_text(0) if starts_now or file.start else None,
    }
    instance = replace(instance, origin=Origin(file.path.absolute(), used, starts_now))
    remarks = (tuple(file.ignored_columns), tuple(file.columns))
    return Reading(instance, tuple(file.warnings), file.path, found, file.details, *remarks)


def options_for_plan(shop: Reading, options: Mapping[str, Any]) -> dict[str, Any]:
    """--sheet is for the shop if that has sheets, and otherwise for the plan."""
    return {**options, **({"sheet": None} if shop.format == "xlsx" else {})}


@contextmanager
def _obeying(source: Source) -> Iterator[None]:
    """Each --column must find its column, unless it is for a schedule that the command reads as well."""
    for role in {override.role for override in source.overrides} - {*ROLES, *ALIASES}:
        raise InputError(f"--column: {unknown('role', role, ROLES)}")
    with _collector_paused():
        yield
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
