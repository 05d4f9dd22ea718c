"""Reading a shop as a stored run read it, so that the run can be resumed and checked."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from fjsp.errors import InputError
from fjsp.formats import read_instance
from fjsp.formats.columns.evidence import label_number
from fjsp.formats.overrides import combined
from fjsp.formats.text.cells import fold
from fjsp.model.dates import UNIT_SECONDS
from fjsp.model.instance import Instance, Origin
from fjsp.results.result_file import read_result, recorded_settings
from mohea.solving.folder import CHECKPOINT
from pisa_protocol import ParameterError
from pisa_protocol.parameters import check_values, read_values
from variator.run.checkpoint import saved_settings
from variator.settings import RECORDED, Settings


def reading_for(
    given: Mapping[str, Any], config: Path | None, resumed: Path | None, settings: Mapping[str, object] | None = None
) -> dict[str, Any]:
    """The reader's options: as given, over those of `settings` and a config, over those of the run to resume."""
    saved = saved_settings(resumed / CHECKPOINT) if resumed else None
    try:
        configured = Settings(**read_values(config, Settings) if config else {})
        stated = Settings(**check_values(Settings, settings or {}))
    except ParameterError as error:
        raise InputError(str(error)) from None
    return _layered(*(each.reading for each in (saved, configured, stated) if each), given)


def reading_of_result(given: Mapping[str, Any], path: Path) -> dict[str, Any]:
    """The reader's options: as given, over those that a result records."""
    version, settings = recorded_settings(path)
    try:
        recorded = Settings(**check_values(Settings, {key: settings.get(key) for key in RECORDED}))
    except ParameterError as error:
        raise InputError(f"not a valid result: {error}", path) from None
    return _layered({"plain": version.startswith("0.1.")}, recorded.reading, given)


def as_saved(instance: Instance, saved: Settings, result: Path, say: Callable[[str], None]) -> Instance:
    """The instance of a run to resume. It may have been read without knowing of the run, or begin at another "now"."""
    if not (origin := instance.origin):
        return instance
    is_too_new = saved.plain_reading and not origin.options.get("plain")
    if (is_too_new or (origin.starts_now and saved.start)) and _is_as_on_disk(instance, origin):
        reading = read_instance(origin.path, **{**origin.options, "start": None, **saved.reading})
        for warning in reading.warnings if is_too_new else ():
            say(f"warning: {warning}")
        instance = reading.instance
    return as_once_spelled(instance, result) if saved.plain_reading and result.is_file() else instance


def as_once_spelled(instance: Instance, result: Path) -> Instance:
    """A result's own instance, if it is this one as version 0.1 spelled it: in minutes for hours, or with 7 for 007."""
    try:
        stored = read_result(result).instance
    except InputError:
        return instance
    ours, theirs = map(_essence, (instance, stored))
    is_same = all(np.array_equal(one, other) for one, other in zip(ours, theirs, strict=True))
    return replace(stored, origin=instance.origin) if is_same and not instance.parts else instance


def _is_as_on_disk(instance: Instance, origin: Origin) -> bool:
    try:
        return read_instance(origin.path, **origin.options).instance.fingerprint == instance.fingerprint
    except InputError:
        return False


def _essence(instance: Instance) -> list[Any]:
    names = [*instance.machines, *(name for key in instance.operations for name in key)]
    seconds = UNIT_SECONDS.get(instance.time_scale.unit, 1)
    return [
        [str(float(number)) if (number := label_number(name)) is not None else fold(name) for name in names],
        instance.first_option,
        instance.option_machine,
        (instance.option_time * seconds / instance.time_scale.ticks_per_unit).round(6),
        instance.option_cost / instance.cost_scale.ticks_per_unit,
    ]


def _layered(*layers: Mapping[str, Any]) -> dict[str, Any]:
    options = {name: value for layer in layers for name, value in layer.items() if value}
    return options | {"columns": combined(*(layer.get("columns") for layer in layers))}
