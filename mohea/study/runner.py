"""The runner does the runs that a study still lacks, and stores each as it ends."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TypeAlias

from mohea.study.config import RunName, Study
from mohea.study.runs import FailedRun, StudyRun
from mohea.study.store import RunStore

# It is told how many runs have ended, how many of those failed, and how many there are in all.
ProgressCallback: TypeAlias = Callable[[int, int, int], None]


@dataclass(frozen=True)
class Outcomes:
    """How each run of a study ended."""

    runs: Mapping[tuple[str, str], Mapping[int, StudyRun]]  # {(problem, contender): {seed: run}}
    failures: Mapping[RunName, str]  # the reason for each

    @property
    def count(self) -> int:
        """The number of runs that did not fail."""
        return sum(len(runs) for runs in self.runs.values())

    @property
    def versions(self) -> list[str]:
        """The versions of mohea that made the runs."""
        return sorted({run.version for runs in self.runs.values() for run in runs.values()})


def run_missing(
    study: Study,
    store: RunStore,
    watch: ProgressCallback,
    say: Callable[[str], None],
    *,
    scheduler: str | None,
    cores: int | None,
) -> Outcomes:
    """Every run of the study, from the store or else the cluster. A failure is not stored, so it is tried again."""
    tasks = {task.key: task for task in study.tasks.values()}  # one recipe under two names runs once
    ended: dict[str, StudyRun | FailedRun] = {}
    for key, task in tasks.items():
        stored = store.load(task)
        if stored:
            ended[key] = stored
    missing = [task for key, task in tasks.items() if key not in ended]
    if not missing:
        return _outcomes_by_name(study, ended)

    from mohea.study.cluster import carry_out, connect  # Dask is slow to import

    with connect(scheduler, cores) as client:
        if not client.nthreads():
            say("The scheduler has no workers yet; waiting for one.")
        failed = 0
        watch(len(ended), failed, len(tasks))
        for task, outcome in carry_out(client, missing):
            if isinstance(outcome, FailedRun):
                failed += 1
            else:
                store.save(task, outcome)
            ended[task.key] = outcome
            watch(len(ended), failed, len(tasks))
    return _outcomes_by_name(study, ended)


def _outcomes_by_name(study: Study, outcome_by_key: Mapping[str, StudyRun | FailedRun]) -> Outcomes:
    runs: dict[tuple[str, str], dict[int, StudyRun]] = {}
    failures = {}
    for name, task in study.tasks.items():
        outcome = outcome_by_key[task.key]
        if isinstance(outcome, FailedRun):
            failures[name] = outcome.reason
        else:
            runs_by_seed = runs.setdefault((name.problem, name.contender), {})
            runs_by_seed[name.seed] = outcome
    return Outcomes(runs, failures)
