"""The plain job shop of the OR-Library: jobs and machines, then for each job a line of machine and time pairs."""

from collections.abc import Sequence
from itertools import dropwhile

from fjsp.formats.assembly import Step, assemble_numbered
from fjsp.formats.benchmarks.tokens import TextLine, Tokens, is_numeric
from fjsp.formats.source import Source
from fjsp.model.instance import Instance


def read_job_shop(source: Source, lines: Sequence[TextLine], *, rectangular: bool = False) -> Instance:
    """With `rectangular`, each job must have as many operations as there are machines, as published ones do."""
    # The OR-Library puts a description above an instance, and a rule of plus signs below it.
    numbers = [line for line in dropwhile(lambda line: not is_numeric(line[1]), lines) if line[1].strip("+")]
    tokens = Tokens(source, numbers)
    job_count, machines = tokens.sizes()
    tokens.end("the header")
    jobs = []
    for job in range(1, job_count + 1):
        tokens.begin(f"job {job} of {job_count}")
        steps: list[Step] = []
        while tokens.words_left:
            steps.append((tokens.line, [tokens.option(machines)]))
        if rectangular and len(steps) != machines:
            raise tokens.error(f"job {job} has {len(steps)} operations, but a plain job shop has {machines} for each")
        jobs.append(steps)
    tokens.finish()
    return assemble_numbered(source, jobs, machines)
