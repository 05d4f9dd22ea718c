"""One run of a study: what is asked, how a worker does it, and what is kept of it."""

import hashlib
import json
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict, dataclass, field
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import numpy as np

import mohea
from fjsp.errors import InputError
from fjsp.model.instance import Instance
from fjsp.results.result import RunResult
from fjsp.results.stored_shop import instance_from_json, instance_to_json
from mohea.solving.errors import Interrupted, RunError
from mohea.study.fronts import Front, nondominated


@dataclass(frozen=True)
class Recipe:
    """An algorithm with its selector, budget and settings."""

    algorithm: str
    selector: str | None
    settings: Mapping[str, Any]  # keys of pisa-fjsp's parameter file, the budget among them
    programs: Mapping[str, str] = field(default_factory=dict)  # an outside selector's command and parameters; a folder
    digest: str = ""  # of the user's own files and parameters, so that editing one repeats its runs


@dataclass(frozen=True, eq=False)
class Task:
    instance: Instance
    objectives: tuple[str, ...]
    recipe: Recipe
    seed: int

    @cached_property
    def terms(self) -> dict[str, Any]:
        """All that decides the outcome, and nothing that only labels it."""
        recipe = self.recipe
        return {
            "algorithm": recipe.algorithm,
            "selector": recipe.selector,
            "settings": dict(recipe.settings),
            **({"digest": recipe.digest} if recipe.digest else {}),
            "instance": self.instance.fingerprint,
            "objectives": list(self.objectives),
            "seed": self.seed,
        }

    @cached_property
    def key(self) -> str:
        return hashlib.sha256(json.dumps(self.terms, sort_keys=True).encode()).hexdigest()[:20]

    def request(self) -> str:
        """The task for a worker, with the instance in it: workers need not see our files."""
        return json.dumps(self.terms | {"instance": instance_to_json(self.instance), "programs": self.recipe.programs})


class FrontUpdate(NamedTuple):
    """A generation after which the best front so far had changed, or else the run's last."""

    generation: int
    evaluations: int
    points: int
    added: list[list[float]]


@dataclass(frozen=True, eq=False)
class StudyRun:
    """A finished run without its schedules. The seed gives those again."""

    version: str
    seconds: float
    cpu_seconds: float
    steps: list[FrontUpdate]

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "StudyRun":
        steps = [
            FrontUpdate(int(at), int(spent), int(points), list(added)) for at, spent, points, added in data["steps"]
        ]
        return cls(str(data["version"]), float(data["seconds"]), float(data["cpu_seconds"]), steps)

    @property
    def generations(self) -> int:
        return self.steps[-1].generation

    @property
    def evaluations(self) -> int:
        return self.steps[-1].evaluations

    @cached_property
    def found(self) -> Front:
        """Every point that was ever on the front, in order of discovery."""
        return np.array([point for step in self.steps for point in step.added], dtype=float)

    @cached_property
    def front(self) -> Front:
        return nondominated(self.found)

    def front_at(self, generation: int | None) -> Front:
        if generation is None:
            return self.front
        count = sum(len(step.added) for step in self.steps if step.generation <= generation)
        return nondominated(self.found[: max(count, len(self.steps[0].added))])


def perform(request: str) -> str:
    """Do a task, on a worker. The answer is a `StudyRun` as JSON."""
    terms = json.loads(request)
    instance = instance_from_json(terms.pop("instance"))
    programs, _ = terms.pop("programs"), terms.pop("digest", None)
    settings = terms.pop("settings") | {"history_fronts": 1, "algorithm_folder": programs.get("folder")}
    terms["selector"] = programs.get("command", terms["selector"])
    try:
        with TemporaryDirectory() as folder:
            if "parameters" in programs:
                terms["selector_params"] = Path(folder, "selector_params")
                terms["selector_params"].write_text(
                    with_seed(programs["parameters"], terms["seed"]), errors="surrogateescape"
                )
            result = mohea.solve(instance, threads=1, settings=settings, **terms)  # a worker thread stands for one core
    except (InputError, RunError, Interrupted) as error:
        # As they are, these would drag a whole result over the network, or stop the worker.
        raise RuntimeError(
            str(error).replace("with --selector-params FILE", "with selector_params") or "the run was interrupted"
        ) from None
    steps = list(_steps([*result.history, _last_entry(result)]))
    return json.dumps(asdict(StudyRun(result.version, result.counts["seconds"], result.counts["cpu_seconds"], steps)))


def with_seed(parameters: str, seed: int) -> str:
    """Each run gives its selector its own seed, as PISA's monitor does for a variator."""
    return re.sub(r"(?m)^(\s*seed\s+)\S+", rf"\g<1>{seed % 2**31}", parameters)


def _last_entry(result: RunResult) -> dict[str, Any]:
    front = [plan.values for plan in result.front]
    return {"generation": result.counts["generations"], "evaluations": result.counts["evaluations"], "front": front}


def _steps(history: Iterable[Mapping[str, Any]]) -> Iterator[FrontUpdate]:
    entries = list({entry["generation"]: entry for entry in history}.values())
    before: set[tuple[float, ...]] = set()
    for entry in entries:
        now = {tuple(map(float, point)) for point in entry["front"]}
        if now != before or entry is entries[-1]:
            yield FrontUpdate(entry["generation"], entry["evaluations"], len(now), sorted(map(list, now - before)))
        before = now
