"""Finished runs on disk, a file each, named by a hash of what was asked. A changed task has another name."""

import json
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np

from fjsp.errors import InputError
from fjsp.storage import write_text
from mohea.study.runs import StudyRun
from mohea.study.tasks import Task

FORMAT = 1  # the version of a run's file that this mohea writes, and the latest that it reads
_DAMAGE = (KeyError, TypeError, ValueError)  # what reading a damaged file raises


@dataclass(frozen=True)
class RunStore:
    """The folder that holds a study's finished runs."""

    folder: Path

    def path(self, task: Task) -> Path:
        return self.folder / f"{task.key}.json"

    def old_instances(self) -> set[str]:
        """The fingerprints of the instances that have runs from version 0.1."""
        fingerprints = set()
        for path in self.folder.glob("*.json"):
            with suppress(OSError, *_DAMAGE):
                record = json.loads(path.read_bytes())
                if str(record["version"]).startswith("0.1."):
                    fingerprints.add(record["task"]["instance"])
        return fingerprints

    def save(self, task: Task, run: StudyRun) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        record = {"format": FORMAT, "task": task.terms, **asdict(run)}
        write_text(self.path(task), json.dumps(record, separators=(",", ":")) + "\n")

    def load(self, task: Task) -> StudyRun | None:
        """The stored run, or None if the task must be done: its file is missing, damaged or another task's."""
        try:
            record = json.loads(self.path(task).read_bytes())
            if record["format"] <= FORMAT:
                run = StudyRun.from_json(record)
                return run if record["task"] == task.terms and _is_whole(run, task) else None
        except (FileNotFoundError, *_DAMAGE):
            return None
        raise InputError(f"this run is in format {record['format']}, which needs a newer mohea", self.path(task))


def _is_whole(run: StudyRun, task: Task) -> bool:
    """Whether a run has points, each with a finite value for every objective of its task."""
    has_every_objective = run.found.ndim == 2 and run.found.shape[1] == len(task.objectives)
    return has_every_objective and bool(np.isfinite(run.found).all())
