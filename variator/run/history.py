"""The record of a run's convergence."""

from collections.abc import Mapping, Sequence
from typing import Any

import moocore
import numpy as np

from fjsp.model.instance import Instance
from fjsp.results.result_file import plain_values
from variator.run.state import RunState

_FULL_DETAIL = 1024  # generations; after that the record is thinned evenly, so that it never grows longer
_REFERENCE_MARGIN = 1.1  # the hypervolume's reference point lies so many times as far out as the corner
_DECIMALS = 6  # of a hypervolume


def extended_history(state: RunState, instance: Instance) -> Sequence[Mapping[str, Any]]:
    """The history with this generation as its last entry."""
    progress = state.progress
    doublings = (progress.generations // _FULL_DETAIL).bit_length()
    stride = 2**doublings
    kept = [entry for entry in progress.history if entry["generation"] % stride == 0]
    return [*kept, _entry(state, instance)]


def _entry(state: RunState, instance: Instance) -> dict[str, Any]:
    """This generation's entry. What is dear to work out is taken from the last one if the archive has not changed."""
    progress = state.progress
    objectives = state.settings.objective_names
    values = state.archive.values[:, state.settings.objective_columns]
    is_unchanged = bool(progress.history) and progress.stagnation > 0
    entry = {
        "generation": progress.generations,
        "evaluations": progress.evaluations,
        "seconds": round(progress.seconds, 3),
        "points": len(values),
        "best": plain_values(instance, objectives, values.min(axis=0)),
        "hypervolume": progress.history[-1]["hypervolume"] if is_unchanged else _hypervolume(state),
    }
    if state.settings.history_fronts:
        if is_unchanged:
            entry["front"] = progress.history[-1]["front"]
        else:
            entry["front"] = sorted(plain_values(instance, objectives, point) for point in values.tolist())
    return entry


def _hypervolume(state: RunState) -> float:
    """The share that the front covers of the box from the lower bounds to a little beyond the corner."""
    columns = state.settings.objective_columns
    low = state.bounds[columns]
    box = _REFERENCE_MARGIN * np.maximum(state.corner[columns] - low, 1)
    points = (state.archive.values[:, columns] - low) / box
    if len(columns) == 1:
        return round(max(0.0, 1 - float(points.min())), _DECIMALS)
    return round(float(moocore.hypervolume(points, ref=np.ones(len(columns)))), _DECIMALS)
