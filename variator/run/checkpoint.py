"""A run's state on disk: an .npz file of plain arrays and one JSON record. The zip's checksums reveal damage."""

import json
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fjsp.errors import InputError
from fjsp.model.instance import Instance
from fjsp.results.stored_shop import fingerprint_of
from fjsp.storage import replacing
from variator.run.state import RunCounts, RunState
from variator.search.algorithm import Population
from variator.search.front import Front, Solution
from variator.search.shop import WIDTH
from variator.settings import INCIDENTAL, Settings

FORMAT = 3  # that is written; every earlier one is read too

# The names of the arrays are part of the format.
_MEMORY = "memory_"  # before each key of the algorithm's memory
_ARCHIVE = "archive"  # before each array of the archive
_SHIFTED = "tidy"  # before each array of the archive after the left shift
_WITH_A_COLUMN_FOR_EACH_OBJECTIVE = {
    "survivor_values",
    "latest_values",
    f"{_ARCHIVE}_values",
    f"{_SHIFTED}_values",
    "bounds",
    "corner",
    "anchors",
}


def write_checkpoint(state: RunState, instance: Instance, path: Path) -> None:
    without_paths = replace(state.settings, instance="", outputfile=None, checkpoint=None, algorithm_folder=None)
    record = {
        "format": FORMAT,
        "instance": fingerprint_of(instance),
        "settings": asdict(without_paths),
        "progress": vars(state.progress),
    }
    arrays: dict[str, Any] = {
        "record": np.frombuffer(json.dumps(record).encode(), np.uint8),
        "survivor_genes": state.survivors.genes,
        "survivor_values": state.survivors.values,
        "latest_genes": state.latest.genes,
        "latest_values": state.latest.values,
        **_arrays_of(_ARCHIVE, state.archive),
        **(_arrays_of(_SHIFTED, state.shifted) if state.shifted else {}),
        "bounds": state.bounds,
        "corner": state.corner,
        "anchors": state.anchors,
        **{_MEMORY + name: array for name, array in state.memory.items()},
    }
    with replacing(path) as file:
        np.savez(file, **arrays)


def read_checkpoint(path: Path, instance: Instance) -> RunState:
    """The state that a file holds. Damage, an unknown format or another instance is an `InputError`."""
    try:
        with path.open("rb") as file, np.load(file, allow_pickle=False) as stored:
            arrays = dict(stored)
        record = json.loads(arrays["record"].tobytes())
        if record["format"] not in range(1, FORMAT + 1):
            raise InputError(f"has format {record['format']}; this version of mohea reads formats 1 to {FORMAT}", path)
        for name in _WITH_A_COLUMN_FOR_EACH_OBJECTIVE & arrays.keys():
            arrays[name] = _widened(arrays[name])
        if record["instance"] != fingerprint_of(instance):
            raise InputError("belongs to another instance: its jobs, machines, times or costs have changed", path)
        return _state_of(record, arrays)
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"the checkpoint is damaged or cannot be read: {error.strerror or error}", path) from None
    except Exception as error:  # zip, numpy and JSON each have errors of their own for broken bytes
        detail = "not an .npz file" if "pickle" in str(error) else str(error)
        raise InputError(f"the checkpoint is damaged ({detail})", path) from None


def saved_settings(path: Path) -> Settings | None:
    """A run's settings alone, which say how to read its instance. Damage is for `read_checkpoint` to name."""
    try:
        with np.load(path, allow_pickle=False) as stored:
            return _settings_of(json.loads(stored["record"].tobytes()))
    except Exception:
        return None


def require_same_run(saved: Settings, settings: Settings, path: Path) -> None:
    """Refuse to resume with settings that would make it another run."""
    for key, value in asdict(settings).items():
        before = getattr(saved, key)
        if key not in INCIDENTAL and value != before:
            raise InputError(f"was run with {key} {'unset' if before is None else before}, not {value}", path)


def _widened(values: NDArray[Any]) -> NDArray[Any]:
    """Values with 0 for each objective that an older format did not know, as for any that a run was not asked for."""
    no_padding = [(0, 0)] * (values.ndim - 1)
    return np.pad(values, [*no_padding, (0, WIDTH - values.shape[-1])])


def _state_of(record: dict[str, Any], arrays: dict[str, Any]) -> RunState:
    return RunState(
        settings=_settings_of(record),
        progress=RunCounts(**record["progress"]),
        survivors=Population(arrays["survivor_genes"], arrays["survivor_values"]),
        latest=Population(arrays["latest_genes"], arrays["latest_values"]),
        archive=_front_of(_ARCHIVE, arrays),
        shifted=_front_of(_SHIFTED, arrays) if f"{_SHIFTED}_values" in arrays else None,
        memory={name.removeprefix(_MEMORY): array for name, array in arrays.items() if name.startswith(_MEMORY)},
        bounds=arrays["bounds"],
        corner=arrays["corner"],
        anchors=arrays["anchors"],
    )


def _settings_of(record: dict[str, Any]) -> Settings:
    settings = Settings(**record["settings"])
    knew_only_basic_columns = settings.plain_reading or record["format"] == 1
    return replace(
        settings,
        algorithm_folder=None,  # stored data never decides which code runs
        column=tuple(settings.column),
        plain_reading=True if knew_only_basic_columns else None,
        rules_of_0_2=True if record["format"] <= 2 else settings.rules_of_0_2,
    )


def _arrays_of(name: str, front: Front) -> dict[str, Any]:
    crews = [solution.crew for solution in front.solutions if solution.crew is not None]
    return {
        **({f"{name}_crew": np.array(crews, np.int16)} if crews else {}),
        f"{name}_values": front.values,
        f"{name}_option": np.array([solution.option for solution in front.solutions]),
        f"{name}_start": np.array([solution.start for solution in front.solutions]),
        f"{name}_distance": front.distances,
    }


def _front_of(name: str, arrays: dict[str, Any]) -> Front:
    values = arrays[f"{name}_values"]
    distances = arrays.get(f"{name}_distance", np.zeros(len(values), int))  # an older format has none
    crews = arrays[f"{name}_crew"].astype(np.int64) if f"{name}_crew" in arrays else [None] * len(values)
    solutions = map(Solution, arrays[f"{name}_option"], arrays[f"{name}_start"], distances.tolist(), crews)
    return Front(values, list(solutions))
