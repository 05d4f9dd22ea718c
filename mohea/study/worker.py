"""What a Dask worker does with a task: it solves the instance, and answers with how the front grew."""

import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import asdict
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import mohea
from fjsp.errors import InputError
from fjsp.results.result import RunResult
from fjsp.results.stored_shop import instance_from_json
from mohea.solving.errors import Interrupted, RunError
from mohea.study.runs import FrontUpdate, StudyRun
from mohea.study.tasks import UserPrograms

_SEED_LINE = re.compile(r"^(\s*seed\s+)\S+", re.MULTILINE)
_SELECTOR_SEEDS = 2**31  # a selector written in C reads its seed as an int, so it gets one below this


def perform(request: str) -> str:
    """Do the task that `Task.request` wrote, and answer with a `StudyRun` as JSON."""
    try:
        result = _solve(json.loads(request))
    except (InputError, RunError, Interrupted) as error:
        # As they are, these would drag a whole result over the network, or stop the worker.
        reason = str(error).replace("with --selector-params FILE", "with selector_params")
        raise RuntimeError(reason or "the run was interrupted") from None
    run = StudyRun(
        version=result.version,
        seconds=result.counts["seconds"],
        cpu_seconds=result.counts["cpu_seconds"],
        steps=list(_front_updates(result)),
    )
    return json.dumps(asdict(run))


def _solve(request: Mapping[str, Any]) -> RunResult:
    programs = UserPrograms(**request["programs"])
    with TemporaryDirectory() as folder:
        parameter_file = None
        if programs.parameters is not None:
            parameter_file = Path(folder, "selector_params")
            parameters = _with_seed(programs.parameters, request["seed"])
            parameter_file.write_bytes(parameters.encode(errors="surrogateescape"))
        return mohea.solve(
            instance_from_json(request["instance"]),
            algorithm=request["algorithm"],
            selector=programs.command or request["selector"],
            selector_params=parameter_file,
            objectives=request["objectives"],
            seed=request["seed"],
            threads=1,  # a worker's thread stands for one core
            settings=request["settings"] | {"history_fronts": 1, "algorithm_folder": programs.folder},
        )


def _with_seed(parameters: str, seed: int) -> str:
    """A selector's parameters with the run's own seed, as PISA's monitor gives one to a variator."""
    return _SEED_LINE.sub(rf"\g<1>{seed % _SELECTOR_SEEDS}", parameters)


def _front_updates(result: RunResult) -> Iterator[FrontUpdate]:
    """An update for each generation that changed the front, and one for the last."""
    entry_by_generation = {entry["generation"]: entry for entry in result.history}
    entry_by_generation[result.counts["generations"]] = {
        "generation": result.counts["generations"],
        "evaluations": result.counts["evaluations"],
        "front": [point.values for point in result.front],
    }
    entries = list(entry_by_generation.values())

    previous_front: set[tuple[float, ...]] = set()
    for entry in entries:
        front = {tuple(map(float, point)) for point in entry["front"]}
        if front != previous_front or entry is entries[-1]:
            added = sorted(list(point) for point in front - previous_front)
            yield FrontUpdate(entry["generation"], entry["evaluations"], len(front), added)
        previous_front = front
