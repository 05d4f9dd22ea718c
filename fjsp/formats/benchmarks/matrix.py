"""Naderi's matrix: jobs, machines and each job's number of operations on three lines, then a row an operation.

A row has a time for each machine, and 0 where the machine cannot do the operation.
"""

from collections.abc import Sequence

from fjsp.formats import limits
from fjsp.formats.benchmarks.numbered import NumberedOperation, chain_shop
from fjsp.formats.benchmarks.tokens import TextLine, Tokens
from fjsp.formats.source import Source
from fjsp.model.instance import Instance


def read_matrix(source: Source, lines: Sequence[TextLine]) -> Instance:
    tokens = Tokens(source, lines)
    tokens.begin("the number of jobs")
    job_count = tokens.whole("the number of jobs", 1, limits.OPERATIONS)
    tokens.end("the number of jobs")
    tokens.begin("the number of machines")
    machine_count = tokens.machine_count()
    tokens.end("the number of machines")
    tokens.begin("each job's number of operations")
    lengths = [tokens.whole("a job's number of operations", 1, limits.OPERATIONS) for _ in range(job_count)]
    tokens.end("the list of operation counts")
    jobs = [[_operation(tokens, machine_count) for _ in range(length)] for length in lengths]
    tokens.finish()
    return chain_shop(source, jobs, machine_count)


def _operation(tokens: Tokens, machine_count: int) -> NumberedOperation:
    tokens.begin("an operation's times")
    times = [tokens.time() for _ in range(machine_count)]
    tokens.end("the row of times")
    if not any(times):
        raise tokens.error("the operation has no machine: all its times are 0")
    return NumberedOperation([(machine, time) for machine, time in enumerate(times, start=1) if time], tokens.line)
