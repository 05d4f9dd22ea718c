"""The record of a run's convergence."""

from collections.abc import Mapping, Sequence
from typing import Any

import moocore
import numpy as np

from fjsp.model.instance import Instance
from fjsp.results.result_file import plain_values
from variator.run.state import RunState, columns_of

_FULL_DETAIL = 1024  # generations; after that the record is thinned evenly, so that it never grows longer


def with_entry(state: RunState, instance: Instance) -> Sequence[Mapping[str, Any]]:
    """The history with this generation as its last entry."""
    progress, objectives = state.progress, state.settings.objective_names
    stride = 1 << (progress.generations // _FULL_DETAIL).bit_length()
    values = state.archive.values[:, columns_of(state.settings)]
    unchanged = progress.history and progress.improved_at < progress.generations
    entry = {
        "generation": progress.generations,
        "evaluations": progress.evaluations,
        "seconds": round(progress.seconds, 3),
        "points": len(values),
        "best": plain_values(instance, objectives, values.min(axis=0)),
        "hypervolume": progress.history[-1]["hypervolume"] if unchanged else _hypervolume(state),
    }
    if state.settings.history_fronts:
        entry["front"] = (
            progress.history[-1]["front"]
            if unchanged
            else sorted(plain_values(instance, objectives, point) for point in values.tolist())
        )
    return [*(earlier for earlier in progress.history if earlier["generation"] % stride == 0), entry]


def _hypervolume(state: RunState) -> float:
    """The share that the front covers of the box from the lower bounds to a little beyond the corner."""
    columns = columns_of(state.settings)
    low = state.bounds[columns]
    points = (state.archive.values[:, columns] - low) / (1.1 * np.maximum(state.corner[columns] - low, 1))
    if len(columns) == 1:
        return round(max(0.0, 1 - float(points.min())), 6)
    return round(float(moocore.hypervolume(points, ref=np.ones(len(columns)))), 6)
