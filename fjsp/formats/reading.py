"""Reading an instance from any file."""

import gc
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from os.path import lexists
from pathlib import Path

from fjsp.bundled import bundled_instances, locate_instance
from fjsp.errors import InputError
from fjsp.formats.detection import format_named, read_any
from fjsp.formats.source import open_source, suggestion
from fjsp.instance import Instance


@dataclass(frozen=True)
class Reading:
    """An instance, and how its file was understood."""

    instance: Instance
    warnings: tuple[str, ...]
    path: Path
    format: str
    details: Mapping[str, str]  # those that apply of encoding, delimiter, sheet, layout, decimal and machines_from
    ignored_columns: tuple[str, ...]


def read_instance(
    source: str | Path,
    *,
    format: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Reading:
    """Read a file or a bundled instance. Each option overrides what would be detected; docs/formats.md has them."""
    format = format_named(format)
    file = open_source(_locate(source), decimal=decimal, encoding=encoding, sheet=sheet)
    with _collector_paused():
        format, instance = read_any(file, format)
    return Reading(instance, tuple(file.warnings), file.path, format, file.details, tuple(file.ignored_columns))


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
