"""The plain job shop of the OR-Library: jobs and machines, then for each job a line of machine and time pairs."""

from collections.abc import Sequence
from itertools import dropwhile

from fjsp.formats.benchmarks.numbered import NumberedOperation, chain_shop
from fjsp.formats.benchmarks.tokens import TextLine, Tokens
from fjsp.formats.source import Source
from fjsp.model.instance import Instance


def read_job_shop(source: Source, lines: Sequence[TextLine], *, rectangular: bool = False) -> Instance:
    """With `rectangular`, each job must have as many operations as there are machines, as published ones do."""
    # The OR-Library puts a description above an instance, and a rule of plus signs below it.
    below_description = dropwhile(lambda line: not line.is_numeric, lines)
    tokens = Tokens(source, [line for line in below_description if line.text.strip("+")])
    job_count, machine_count = tokens.sizes()
    tokens.end("the header")
    jobs = []
    for job in range(1, job_count + 1):
        tokens.begin(f"job {job} of {job_count}")
        operations = []
        while tokens.words_left:
            operations.append(NumberedOperation([tokens.option(machine_count)], tokens.line))
        if rectangular and len(operations) != machine_count:
            cause = f"job {job} has {len(operations)} operations, but a plain job shop has {machine_count} for each"
            raise tokens.error(cause)
        jobs.append(operations)
    tokens.finish()
    return chain_shop(source, jobs, machine_count)
