"""Reading an instance from any file."""

import gc
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from os.path import lexists
from pathlib import Path
from typing import Any

from fjsp.bundled import bundled_instances, locate_instance
from fjsp.errors import InputError
from fjsp.formats.assembly import built
from fjsp.formats.columns.schemas import ALIASES, ROLES, SCHEDULE, SHOP_ROLES
from fjsp.formats.detection import format_named, read_any
from fjsp.formats.findings import ColumnRole, Findings
from fjsp.formats.grid.frames import Frame, frame_table, is_empty
from fjsp.formats.options import parse_options
from fjsp.formats.overrides import TABLE, Override, combined, parse_overrides
from fjsp.formats.questions import QuestionError
from fjsp.formats.shop.tables import spec_of
from fjsp.formats.source import Source, open_source
from fjsp.formats.trials import add_suggestions, with_tried_answers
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
    # Those that apply of encoding, delimiter, sheet, layout, decimal, date_order and machines_from.
    details: Mapping[str, str]
    ignored_columns: tuple[str, ...]
    columns: tuple[ColumnRole, ...]


def read_instance(
    source: str | Path, *, format: str | None = None, findings: Findings | None = None, **options: Any
) -> Reading:
    """Read a file, a folder or a bundled instance. The options are those of `parse_options`, and override detection.

    A caller who passes `findings` can still look at them if the file is refused.
    """
    format = format_named(format)
    file = open_source(_locate(source), parse_options(**options), findings)
    _require_known_roles(file)
    reading = _read(file, lambda opened: read_any(opened, format))
    origin = _origin(file, reading.instance, {**options, "format": format})
    return replace(reading, instance=replace(reading.instance, origin=origin))


def read_frames(name: str, frames: Mapping[str, Frame], **options: Any) -> Reading:
    """Read tables that a program holds, by kind. Messages call each by its kind, and count the headings as line 1."""
    parsed = parse_options(**options)
    source = replace(Source.in_memory("routings"), options=parsed, sheet=parsed.sheet)
    _require_known_roles(source)

    def read(opened: Source) -> tuple[str, Instance]:
        tables = {
            kind: [frame_table(replace(opened, path=Path(kind), is_only_table=len(frames) == 1), frame)]
            for kind, frame in frames.items()
            if kind in ("routings", "orders") or not is_empty(frame)
        }
        return "tables", replace(built(opened, spec_of(opened, tables)), name=name)

    return _read(source, read)


def options_for_plan(shop: Reading, options: Mapping[str, Any]) -> dict[str, Any]:
    """The options for a plan that is read beside a shop. --sheet is for the shop if that has sheets."""
    return {**options, "sheet": None} if shop.format == "xlsx" else dict(options)


def _read(source: Source, read: Callable[[Source], tuple[str, Instance]]) -> Reading:
    """Read a shop, and read it again with each piece of advice that is to be given."""
    findings = source.findings

    def attempt(overrides: Sequence[Override]) -> Instance:
        columns = combined(map(str, source.options.overrides), map(str, overrides))
        trial = replace(source.for_trial(), options=replace(source.options, overrides=parse_overrides(columns)))
        _, instance = read(trial)
        return _with_left_out(instance, trial.findings)

    def tried(error: InputError) -> InputError:
        return with_tried_answers(error, attempt) if isinstance(error, QuestionError) else error

    with _collector_paused():
        try:
            format, instance = read(source)
        except InputError as error:
            findings.mistakes.errors[:] = map(tried, findings.mistakes.errors)
            if findings.mistakes.errors or not isinstance(error, QuestionError):
                raise
            raise tried(error) from None
        instance = _with_left_out(instance, findings)
        add_suggestions(findings, instance, attempt)
    return _finished(source, format, instance)


def _with_left_out(instance: Instance, findings: Findings) -> Instance:
    return replace(instance, left_out=tuple(dict.fromkeys(findings.left_out)))


def _finished(source: Source, format: str, instance: Instance) -> Reading:
    """Check that the options were of use, and gather the findings."""
    findings = source.findings
    for override in source.options.overrides:
        if override not in findings.obeyed and not _is_for_schedule(override):
            raise source.error(f"{override.option} names no column of a table that was read")
    if source.options.start and not instance.start:
        raise source.error("has no unit of time, so it cannot have a start")
    if findings.starts_now:
        source.warn(f"{STARTS_NOW}: {instance.moment_text(0)}. --start gives another")
    return Reading(
        instance,
        warnings=tuple(dict.fromkeys(findings.warnings)),
        path=source.path,
        format=format,
        details=findings.details,
        ignored_columns=tuple(findings.ignored_columns),
        columns=tuple(findings.columns),
    )


def _origin(source: Source, instance: Instance, given: Mapping[str, Any]) -> Origin:
    """Where an instance was read, with the options that give the very same instance again."""
    findings = source.findings
    options = source.options
    settled = {
        "columns": tuple(str(override) for override in options.overrides if override in findings.obeyed),
        "date_order": options.date_order or findings.details.get("date_order"),
        "start": instance.moment_text(0) if findings.starts_now or options.start else None,
    }
    return Origin(source.path.absolute(), {**given, **settled}, findings.starts_now)


def _require_known_roles(source: Source) -> None:
    for override in source.options.overrides:
        if override.role not in (*ROLES, *ALIASES, TABLE):
            raise InputError(f"--column: {unknown('role', override.role, ROLES)}")


def _is_for_schedule(override: Override) -> bool:
    """Whether a --column is for a schedule that the command reads as well."""
    is_schedule_role = override.role in SCHEDULE.roles and override.role not in SHOP_ROLES
    return is_schedule_role or override.sheet.lower() == SCHEDULE.name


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
