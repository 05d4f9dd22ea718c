"""A run's state on disk: an .npz file of plain arrays and one JSON record. The zip's checksums reveal damage."""

import json
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import numpy as np

from fjsp.errors import InputError
from fjsp.model.instance import Instance
from fjsp.storage import replacing
from variator.run.state import RunCounts, RunState
from variator.search.algorithm import Population
from variator.search.front import Front, Solution
from variator.search.shop import WIDTH
from variator.settings import INCIDENTAL, Settings

FORMAT = 2
_MEMORY = "memory_"
_OF_OBJECTIVES = {"survivor_values", "latest_values", "archive_values", "tidy_values", "bounds", "corner", "anchors"}


def write_checkpoint(state: RunState, instance: Instance, path: Path) -> None:
    record = {
        "format": FORMAT,
        "instance": instance.fingerprint,
        "settings": asdict(
            replace(state.settings, instance="", outputfile=None, checkpoint=None, algorithm_folder=None)
        ),
        "progress": vars(state.progress),
    }
    arrays: dict[str, Any] = {
        "record": np.frombuffer(json.dumps(record).encode(), np.uint8),
        "survivor_genes": state.survivors.genes,
        "survivor_values": state.survivors.values,
        "latest_genes": state.latest.genes,
        "latest_values": state.latest.values,
        **_arrays_of("archive", state.archive),
        **(_arrays_of("tidy", state.tidy) if state.tidy else {}),
        "bounds": state.bounds,
        "corner": state.corner,
        "anchors": state.anchors,
        **{_MEMORY + name: array for name, array in state.memory.items()},
    }
    with replacing(path) as file:
        np.savez(file, **arrays)


def read_checkpoint(path: Path, instance: Instance) -> RunState:
    try:
        with path.open("rb") as file, np.load(file, allow_pickle=False) as stored:
            arrays = dict(stored)
        record = json.loads(arrays["record"].tobytes())
        if record["format"] not in range(1, FORMAT + 1):
            raise InputError(f"has format {record['format']}; this version of mohea reads formats 1 to {FORMAT}", path)
        # An older format knew fewer objectives. Those that a run was not asked for are 0.
        for name in _OF_OBJECTIVES & arrays.keys():
            arrays[name] = np.pad(
                arrays[name], [(0, 0)] * (arrays[name].ndim - 1) + [(0, WIDTH - arrays[name].shape[-1])]
            )
        if record["instance"] != instance.fingerprint:
            raise InputError("belongs to another instance: its jobs, machines, times or costs have changed", path)
        return RunState(
            settings=_settings(record),
            progress=RunCounts(**record["progress"]),
            survivors=Population(arrays["survivor_genes"], arrays["survivor_values"]),
            latest=Population(arrays["latest_genes"], arrays["latest_values"]),
            archive=_front("archive", arrays),
            tidy=_front("tidy", arrays) if "tidy_values" in arrays else None,
            memory={name.removeprefix(_MEMORY): array for name, array in arrays.items() if name.startswith(_MEMORY)},
            bounds=arrays["bounds"],
            corner=arrays["corner"],
            anchors=arrays["anchors"],
        )
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"the checkpoint is damaged or cannot be read: {error.strerror or error}", path) from None
    except Exception as error:  # zip, numpy and JSON each have errors of their own for broken bytes
        detail = "not an .npz file" if "pickle" in str(error) else str(error)
        raise InputError(f"the checkpoint is damaged ({detail})", path) from None


def _arrays_of(name: str, front: Front) -> dict[str, Any]:
    option, start, distance = map(np.array, zip(*front.solutions, strict=True))
    parts = {"values": front.values, "option": option, "start": start, "distance": distance}
    return {f"{name}_{part}": array for part, array in parts.items()}


def _front(name: str, arrays: dict[str, Any]) -> Front:
    values = arrays[f"{name}_values"]
    distances = arrays.get(f"{name}_distance", np.zeros(len(values), int)).tolist()
    return Front(values, list(map(Solution, arrays[f"{name}_option"], arrays[f"{name}_start"], distances)))


def saved_settings(path: Path) -> Settings | None:
    """A run's settings alone, which say how to read its instance. Damage is for `read_checkpoint` to name."""
    try:
        with np.load(path, allow_pickle=False) as stored:
            return _settings(json.loads(stored["record"].tobytes()))
    except Exception:
        return None


def _settings(record: dict[str, Any]) -> Settings:
    settings = Settings(**record["settings"])
    return replace(
        settings,
        algorithm_folder=None,
        column=tuple(settings.column),
        plain_reading=settings.plain_reading or record["format"] == 1 or None,
    )


def require_same_run(saved: Settings, settings: Settings, path: Path) -> None:
    for key, value in asdict(settings).items():
        if key not in INCIDENTAL and value != (before := getattr(saved, key)):
            raise InputError(f"was run with {key} {'unset' if before is None else before}, not {value}", path)
