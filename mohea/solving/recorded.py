"""Reading a shop as a stored run read it, so that the run can be resumed and checked.

Version 0.1 read one table and ignored the columns that it did not know. The reader's option `plain` still does that.
Version 0.2 knew tables and columns only by their names, as the option `as_0_2` does.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fjsp.errors import InputError
from fjsp.formats import read_instance
from fjsp.formats.columns.evidence import label_number
from fjsp.formats.text.cells import fold
from fjsp.model.dates import UNIT_SECONDS
from fjsp.model.features import COSTS, LABELS, Support
from fjsp.model.instance import Instance, Origin
from fjsp.results.result_file import read_result, recorded_settings
from fjsp.results.stored_shop import fingerprint_of
from mohea.reading_options import layered
from mohea.solving.folder import CHECKPOINT
from pisa_protocol import ParameterError
from pisa_protocol.parameters import check_values, read_values
from variator.run.checkpoint import saved_settings
from variator.settings import RECORDED, Settings

# The shop that such a result stores can stand in for today's only if today's has nothing more that a search would see.
_FORMAT_1 = Support("a result of format 1", {COSTS, *LABELS})
_SECONDS_DECIMALS = 6  # to which times are compared; a change of unit leaves rounding errors below that


def reading_for(
    given: Mapping[str, Any], config: Path | None, resumed: Path | None, settings: Mapping[str, object] | None = None
) -> dict[str, Any]:
    """The reader's options: as given, over those of `settings` and a config, over those of the run to resume."""
    saved = saved_settings(resumed / CHECKPOINT) if resumed else None
    try:
        configured = Settings(**read_values(config, Settings)) if config else Settings()
        stated = Settings(**check_values(Settings, settings or {}))
    except ParameterError as error:
        raise InputError(str(error)) from None
    recorded = saved.reading if saved else {}
    return layered(recorded, configured.reading, stated.reading, given)


def was_begun_by_0_2(resumed: Path | None) -> bool:
    """Whether there is a run to resume, and it goes on under the rules of version 0.2."""
    saved = saved_settings(resumed / CHECKPOINT) if resumed else None
    return bool(saved and saved.rules_of_0_2)


def reading_of_result(given: Mapping[str, Any], path: Path) -> dict[str, Any]:
    """The reader's options: as given, over those that a result records."""
    version, settings = recorded_settings(path)
    reading_settings = {key: settings.get(key) for key in RECORDED}
    try:
        recorded = Settings(**check_values(Settings, reading_settings))
    except ParameterError as error:
        raise InputError(f"not a valid result: {error}", path) from None
    by_version = {"plain": version.startswith("0.1."), "as_0_2": version.startswith("0.2.")}
    return layered(by_version, recorded.reading, given)


def as_saved(instance: Instance, saved: Settings, result: Path, say: Callable[[str], None]) -> Instance:
    """The instance of a run to resume, given one that may have been read without knowing of that run.

    The file is read again if the run is from an earlier version, or if it had another "now" for its start.
    """
    origin = instance.origin
    if origin is None:
        return instance

    needs_old_reading = any(saved.reading.get(name) and not origin.options.get(name) for name in ("plain", "as_0_2"))
    needs_saved_start = origin.starts_now and saved.start
    if (needs_old_reading or needs_saved_start) and _is_as_on_disk(instance, origin):
        reading = read_instance(origin.path, **{**origin.options, "start": None, **saved.reading})
        is_another = fingerprint_of(reading.instance) != fingerprint_of(instance)
        instance = reading.instance
        if needs_old_reading and is_another:  # these warnings name the columns that are left out
            for warning in reading.warnings:
                say(f"warning: {warning}")

    if saved.plain_reading and result.is_file():
        return as_once_spelled(instance, result)
    return instance


def as_once_spelled(instance: Instance, result: Path) -> Instance:
    """The instance that a result of version 0.1 stores, if it is the given one in another spelling; else the given one.

    That version may have counted in minutes where today's counts in hours, or have read the name 007 as 7.
    """
    try:
        stored = read_result(result).instance
    except InputError:
        return instance
    if _FORMAT_1.covers(instance) and _differ_only_in_spelling(instance, stored):
        return replace(stored, origin=instance.origin)
    return instance


def _is_as_on_disk(instance: Instance, origin: Origin) -> bool:
    """Whether an instance is still what its file gives, so that reading the file again loses no change."""
    try:
        on_disk = read_instance(origin.path, **origin.options).instance
    except InputError:
        return False
    return fingerprint_of(on_disk) == fingerprint_of(instance)


def _differ_only_in_spelling(one: Instance, other: Instance) -> bool:
    """Whether two shops have the same names and options, whatever their units, decimals and leading zeros."""
    return (
        _normalised_names(one) == _normalised_names(other)
        and np.array_equal(one.first_option, other.first_option)
        and np.array_equal(one.option_machine, other.option_machine)
        and np.array_equal(_option_seconds(one), _option_seconds(other))
        and np.array_equal(_option_costs(one), _option_costs(other))
    )


def _normalised_names(instance: Instance) -> list[str]:
    """The names of the machines, jobs and operations, such that "007" equals "7" and case does not count."""
    names = list(instance.machines)
    for job, label in instance.operations:
        names += [job, label]
    return [_normalised(name) for name in names]


def _normalised(name: str) -> str:
    number = label_number(name)
    return fold(name) if number is None else str(float(number))


def _option_seconds(instance: Instance) -> NDArray[np.float64]:
    """Each option's time in seconds, or as its plain number if the shop has no unit."""
    unit_seconds = UNIT_SECONDS.get(instance.time_scale.unit, 1)
    seconds = instance.option_time * unit_seconds / instance.time_scale.ticks_per_unit
    return seconds.round(_SECONDS_DECIMALS)


def _option_costs(instance: Instance) -> NDArray[np.float64]:
    return instance.option_cost / instance.cost_scale.ticks_per_unit
