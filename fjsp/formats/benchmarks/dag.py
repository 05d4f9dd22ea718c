"""Birgin's precedence graphs: operations, arcs and machines, then the arcs, then each operation's options."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from fjsp.formats import limits
from fjsp.formats.assembly import Step, assemble_numbered, built, numbered_records
from fjsp.formats.benchmarks.tokens import TextLine, Tokens
from fjsp.formats.source import Source
from fjsp.messages import listing
from fjsp.model.instance import Instance
from fjsp.model.precedence import cycle_in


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
    return graph_shop(source, steps, arcs, machines)


def graph_shop(
    source: Source, steps: dict[int, Step], arcs: Iterable[tuple[int | None, int, int]], machines: int | None
) -> Instance:
    """Arcs are (line, before, after), and each connected part is a job.

    Chains are numbered along their arcs. Where any job forks or joins, operations keep the file's numbers, from 1.
    """
    leaders: dict[int, dict[int, None]] = {operation: {} for operation in steps}
    followers: dict[int, dict[int, None]] = {operation: {} for operation in steps}
    for line, before, after in arcs:
        if before not in steps or after not in steps:
            raise source.error(f"the precedence from {before} to {after} names an operation with no machine", line)
        leaders[after][before] = followers[before][after] = None
    if cycle := cycle_in((before, after) for after in steps for before in leaders[after]):
        raise source.error(f"the precedences form a cycle: {listing(map(str, cycle), 30).replace(',', ' before')}")
    are_chains = all(len(each) <= 1 for each in (*leaders.values(), *followers.values()))
    jobs, seen = [], set()
    for root in sorted(operation for operation in steps if not (are_chains and leaders[operation])):
        if root not in seen:
            jobs.append(job := [root])
            seen.add(root)
            for operation in job:
                job += (new := [other for other in (*leaders[operation], *followers[operation]) if other not in seen])
                seen.update(new)
    if are_chains:
        return assemble_numbered(source, [[steps[member] for member in job] for job in jobs], machines)
    first = int(any(machine == machines for _, options in steps.values() for machine, _ in options))
    shop = numbered_records(
        source, [{member + 1: steps[member] for member in sorted(job)} for job in jobs], machines, first
    )
    routings = {
        job: {
            label: step._replace(after=tuple(str(each + 1) for each in leaders[int(label) - 1]))
            for label, step in route.items()
        }
        for job, route in shop.routings.items()
    }
    return built(source, replace(shop, routings=routings))
