"""Taillard's job shops: jobs and machines, a matrix of times, then a matrix of machines. Each row is a job."""

from collections.abc import Sequence

from fjsp.formats.benchmarks.numbered import NumberedOperation, chain_shop
from fjsp.formats.benchmarks.tokens import TextLine, Tokens
from fjsp.formats.source import Source
from fjsp.model.instance import Instance
from fjsp.model.scale import Number

_SEEDS_AND_BOUNDS = 4  # numbers that may follow the two counts


def is_caption(line: TextLine) -> bool:
    """Whether a line is one of the captions that Taillard puts above each part."""
    text = line.text.casefold()
    return text.rstrip(" :") in ("times", "machines") or text.startswith(("nb of jobs", "number of jobs"))


def read_taillard(source: Source, lines: Sequence[TextLine]) -> Instance:
    tokens = Tokens(source, [line for line in lines if not is_caption(line)])
    job_count, machine_count = tokens.sizes()
    if tokens.words_left == _SEEDS_AND_BOUNDS:
        tokens.skip_line()
    tokens.end("the header")
    times_by_job = {job: _times(tokens, job, machine_count) for job in range(1, job_count + 1)}
    jobs = []
    for job, times in times_by_job.items():
        options = zip(_machines(tokens, job, machine_count), times, strict=True)
        jobs.append([NumberedOperation([option], tokens.line) for option in options])
    tokens.finish()
    return chain_shop(source, jobs, machine_count)


def _times(tokens: Tokens, job: int, machine_count: int) -> list[Number]:
    tokens.begin(f"the times of job {job}")
    times = [tokens.time() for _ in range(machine_count)]
    tokens.end(f"the row of job {job}'s times")
    return times


def _machines(tokens: Tokens, job: int, machine_count: int) -> list[int]:
    tokens.begin(f"the machines of job {job}")
    machines = [tokens.whole("a machine", 0, machine_count) for _ in range(machine_count)]
    tokens.end(f"the row of job {job}'s machines")
    if len(set(machines)) < machine_count:
        raise tokens.error(f"job {job} visits a machine twice, which Taillard's jobs never do")
    return machines
