"""Birgin's precedence graphs: operations, arcs and machines, then the arcs, then each operation's options.

Only a graph that is a set of chains is a job shop.
"""

from collections.abc import Iterable, Sequence

from fjsp.formats import limits
from fjsp.formats.assembly import Step, assemble_numbered
from fjsp.formats.published.tokens import TextLine, Tokens
from fjsp.formats.source import Source
from fjsp.model.instance import Instance


def read_dag(source: Source, lines: Sequence[TextLine]) -> Instance:
    tokens = Tokens(source, lines)
    tokens.begin("the numbers of operations, arcs and machines")
    count = tokens.whole("the number of operations", 1, limits.OPERATIONS)
    arc_count = tokens.whole("the number of arcs", 0, limits.OPTIONS)
    machines = tokens.machine_count()
    tokens.end("the header")
    arcs = []
    for _ in range(arc_count):
        tokens.begin("an arc")
        before, after = (tokens.whole("an operation", 0, count - 1) for _ in range(2))
        if tokens.words_left:
            tokens.word("the job's label")
        tokens.end("the arc")
        arcs.append((tokens.line, before, after))
    steps: dict[int, Step] = {}
    for operation in range(count):
        tokens.begin(f"operation {operation}")
        steps[operation] = (tokens.line, tokens.options(machines))
        tokens.end(f"operation {operation}")
    tokens.finish()
    return assemble_numbered(source, chains(source, steps, arcs), machines)


def chains(source: Source, steps: dict[int, Step], arcs: Iterable[tuple[int | None, int, int]]) -> list[list[Step]]:
    """The jobs that arcs of (line, before, after) make of numbered operations."""
    following: dict[int, int] = {}
    preceding: dict[int, int] = {}
    for line, before, after in arcs:
        if before not in steps or after not in steps:
            raise source.error(f"the precedence from {before} to {after} names an operation with no machine", line)
        if following.setdefault(before, after) != after or preceding.setdefault(after, before) != before:
            cause = f"the precedence from {before} to {after} branches or joins; mohea models only jobs that are chains"
            raise source.error(cause, line)
    jobs = []
    for operation in sorted(steps.keys() - preceding.keys()):
        job = [operation]
        while job[-1] in following:
            job.append(following[job[-1]])
        jobs.append([steps[member] for member in job])
    if sum(map(len, jobs)) < len(steps):
        raise source.error("the precedences form a cycle")
    return jobs
