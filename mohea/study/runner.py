"""Doing the runs that a study still lacks, and storing each as it ends."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from mohea.solving.platform import require_posix
from mohea.study.config import Study
from mohea.study.runs import StudyRun
from mohea.study.store import Store

Watcher = Callable[[int, int, int], None]  # told how many runs have ended, how many of those failed, and the total


@dataclass(frozen=True)
class Outcomes:
    runs: Mapping[tuple[str, str], Mapping[int, StudyRun]]  # {(problem, contender): {seed: run}}
    failures: Mapping[tuple[str, str, int], str]  # {(problem, contender, seed): reason}

    @property
    def count(self) -> int:
        return sum(map(len, self.runs.values()))

    @property
    def versions(self) -> list[str]:
        return sorted({run.version for runs in self.runs.values() for run in runs.values()})


def complete(
    study: Study, store: Store, watch: Watcher, say: Callable[[str], None], *, scheduler: str | None, cores: int | None
) -> Outcomes:
    """Every run of the study, from the store or else the cluster. A failure is not stored, so it is tried again."""
    tasks = {task.key: task for task in study.tasks.values()}  # one recipe under two names runs once
    ended: dict[str, StudyRun | str] = {key: run for key, task in tasks.items() if (run := store.load(task))}
    if missing := [task for key, task in tasks.items() if key not in ended]:
        if scheduler is None:
            require_posix()
        from mohea.study.cluster import carry_out, connect  # Dask is slow to import

        with connect(scheduler, cores) as client:
            if not client.nthreads():
                say("The scheduler has no workers yet; waiting for one.")
            failed = 0
            watch(len(ended), failed, len(tasks))
            for task, outcome in carry_out(client, missing):
                if isinstance(outcome, StudyRun):
                    store.save(task, outcome)
                else:
                    failed += 1
                ended[task.key] = outcome
                watch(len(ended), failed, len(tasks))
    runs: dict[tuple[str, str], dict[int, StudyRun]] = {}
    failures = {}
    for (problem, contender, seed), task in study.tasks.items():
        if isinstance(outcome := ended[task.key], StudyRun):
            runs.setdefault((problem, contender), {})[seed] = outcome
        else:
            failures[problem, contender, seed] = outcome
    return Outcomes(runs, failures)
