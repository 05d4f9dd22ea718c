"""Taillard's job shops: jobs and machines, a matrix of times, then a matrix of machines. Each row is a job."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from fjsp.formats.assembly import assemble_numbered
from fjsp.formats.benchmarks.tokens import TextLine, Tokens
from fjsp.formats.source import Source
from fjsp.model.instance import Instance

Entry = TypeVar("Entry")


def is_caption(line: TextLine) -> bool:
    text = line[1].casefold()
    return text.rstrip(" :") in ("times", "machines") or text.startswith(("nb of jobs", "number of jobs"))


def read_taillard(source: Source, lines: Sequence[TextLine]) -> Instance:
    tokens = Tokens(source, [line for line in lines if not is_caption(line)])
    job_count, machine_count = tokens.sizes()
    if tokens.words_left == 4:  # two seeds and two bounds
        tokens.skip_line()
    tokens.end("the header")

    def row(what: str, job: int, entry: Callable[[], Entry]) -> list[Entry]:
        tokens.begin(f"the {what} of job {job}")
        entries = [entry() for _ in range(machine_count)]
        tokens.end(f"the row of job {job}'s {what}")
        return entries

    jobs = []
    for job, times in enumerate([row("times", job + 1, tokens.time) for job in range(job_count)], start=1):
        machines = row("machines", job, lambda: tokens.whole("a machine", 0, machine_count))
        if len(set(machines)) < machine_count:
            raise tokens.error(f"job {job} visits a machine twice, which Taillard's jobs never do")
        jobs.append([(tokens.line, [option]) for option in zip(machines, times, strict=True)])
    tokens.finish()
    return assemble_numbered(source, jobs, machine_count)
