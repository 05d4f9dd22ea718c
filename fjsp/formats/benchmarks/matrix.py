"""Naderi's matrix: jobs, machines and each job's number of operations on three lines, then a row an operation.

A row has a time for each machine, and 0 where the machine cannot do the operation.
"""

from collections.abc import Sequence

from fjsp.formats import limits
from fjsp.formats.assembly import Step, assemble_numbered
from fjsp.formats.benchmarks.tokens import TextLine, Tokens
from fjsp.formats.source import Source
from fjsp.model.instance import Instance


def read_matrix(source: Source, lines: Sequence[TextLine]) -> Instance:
    tokens = Tokens(source, lines)
    tokens.begin("the number of jobs")
    job_count = tokens.whole("the number of jobs", 1, limits.OPERATIONS)
    tokens.end("the number of jobs")
    tokens.begin("the number of machines")
    machines = tokens.machine_count()
    tokens.end("the number of machines")
    tokens.begin("each job's number of operations")
    lengths = [tokens.whole("a job's number of operations", 1, limits.OPERATIONS) for _ in range(job_count)]
    tokens.end("the list of operation counts")

    def step() -> Step:
        tokens.begin("an operation's times")
        options = [(machine, time) for machine in range(1, machines + 1) if (time := tokens.time())]
        tokens.end("the row of times")
        if not options:
            raise tokens.error("the operation has no machine: all its times are 0")
        return tokens.line, options

    jobs = [[step() for _ in range(length)] for length in lengths]
    tokens.finish()
    return assemble_numbered(source, jobs, machines)
