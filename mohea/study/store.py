"""Finished runs on disk, a file each, named by a hash of what was asked. A changed task has another name."""

import json
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np

from fjsp.errors import InputError
from fjsp.storage import write_text
from mohea.study.runs import StudyRun, Task

FORMAT = 1


@dataclass(frozen=True)
class Store:
    folder: Path

    def path(self, task: Task) -> Path:
        return self.folder / f"{task.key}.json"

    def old_instances(self) -> set[str]:
        """The fingerprints of the instances that have runs from version 0.1."""
        found = set()
        for path in self.folder.glob("*.json"):
            with suppress(OSError, KeyError, TypeError, ValueError):
                record = json.loads(path.read_bytes())
                found |= {record["task"]["instance"]} if str(record["version"]).startswith("0.1.") else set()
        return found

    def save(self, task: Task, run: StudyRun) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        record = {"format": FORMAT, "task": task.terms, **asdict(run)}
        write_text(self.path(task), json.dumps(record, separators=(",", ":")) + "\n")

    def load(self, task: Task) -> StudyRun | None:
        """The stored run, or None if the task must be done: its file is missing, damaged or another task's."""
        try:
            record = json.loads(self.path(task).read_bytes())
            is_newer = record["format"] > FORMAT
            run = StudyRun.from_json(record) if not is_newer and record["task"] == task.terms else None
            is_whole = (
                run is not None and run.found.shape[1:] == (len(task.objectives),) and np.isfinite(run.found).all()
            )
        except (FileNotFoundError, KeyError, TypeError, ValueError):
            return None
        if is_newer:
            raise InputError(f"this run is in format {record['format']}, which needs a newer mohea", self.path(task))
        return run if is_whole else None
