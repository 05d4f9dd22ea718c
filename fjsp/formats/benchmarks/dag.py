"""Birgin's precedence graphs: operations, arcs and machines, then the arcs, then each operation's options."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeAlias

from fjsp.formats import limits
from fjsp.formats.assembly import built
from fjsp.formats.benchmarks.numbered import NumberedOperation, chain_shop, numbered_spec
from fjsp.formats.benchmarks.tokens import TextLine, Tokens
from fjsp.formats.source import Source
from fjsp.messages import listing
from fjsp.model.instance import Instance
from fjsp.model.precedence import cycle_in

_Neighbours: TypeAlias = dict[int, dict[int, None]]  # for each operation, some others in the order met

_LONGEST_CYCLE_SHOWN = 30


class NumberedArc(NamedTuple):
    """A precedence between two operations, by the file's numbers."""

    predecessor: int
    successor: int
    line: int | None = None


def read_dag(source: Source, lines: Sequence[TextLine]) -> Instance:
    tokens = Tokens(source, lines)
    tokens.begin("the numbers of operations, arcs and machines")
    operation_count = tokens.whole("the number of operations", 1, limits.OPERATIONS)
    arc_count = tokens.whole("the number of arcs", 0, limits.OPTIONS)
    machine_count = tokens.machine_count()
    tokens.end("the header")
    arcs = []
    for _ in range(arc_count):
        tokens.begin("an arc")
        predecessor = tokens.whole("an operation", 0, operation_count - 1)
        successor = tokens.whole("an operation", 0, operation_count - 1)
        if tokens.words_left:
            tokens.word("the job's label")
        tokens.end("the arc")
        arcs.append(NumberedArc(predecessor, successor, tokens.line))
    operations = {}
    for number in range(operation_count):
        tokens.begin(f"operation {number}")
        operations[number] = tokens.operation(machine_count)
        tokens.end(f"operation {number}")
    tokens.finish()
    return graph_shop(source, operations, arcs, machine_count)


def graph_shop(
    source: Source, operations: Mapping[int, NumberedOperation], arcs: Iterable[NumberedArc], machine_count: int | None
) -> Instance:
    """The instance of a precedence graph, in which each connected part is a job.

    Chains are numbered along their arcs. Where any job forks or joins, operations keep the file's numbers, from 1.
    """
    predecessors, successors = _neighbours(source, operations, arcs)
    if all(len(neighbours) <= 1 for neighbours in (*predecessors.values(), *successors.values())):
        heads = [number for number in sorted(operations) if not predecessors[number]]
        chains = _connected_parts(heads, predecessors, successors)
        return chain_shop(source, [[operations[number] for number in chain] for chain in chains], machine_count)
    parts = _connected_parts(sorted(operations), predecessors, successors)
    jobs = [{number + 1: operations[number] for number in sorted(part)} for part in parts]
    # Birgin counts machines from 0, even where machine 0 is unused.
    counts_from_one = any(machine == machine_count for step in operations.values() for machine, _ in step.options)
    spec = numbered_spec(source, jobs, machine_count, first_machine=1 if counts_from_one else 0)
    after = {str(number + 1): tuple(str(other + 1) for other in others) for number, others in predecessors.items()}
    routings = {
        job: {label: operation._replace(after=after[label]) for label, operation in route.items()}
        for job, route in spec.routings.items()
    }
    return built(source, replace(spec, routings=routings))


def _neighbours(
    source: Source, operations: Mapping[int, NumberedOperation], arcs: Iterable[NumberedArc]
) -> tuple[_Neighbours, _Neighbours]:
    """Each operation's predecessors and successors, unless the arcs form a cycle."""
    predecessors: _Neighbours = {number: {} for number in operations}
    successors: _Neighbours = {number: {} for number in operations}
    for arc in arcs:
        if arc.predecessor not in operations or arc.successor not in operations:
            cause = f"the precedence from {arc.predecessor} to {arc.successor} names an operation with no machine"
            raise source.error(cause, arc.line)
        predecessors[arc.successor][arc.predecessor] = None
        successors[arc.predecessor][arc.successor] = None
    cycle = cycle_in((predecessor, number) for number in operations for predecessor in predecessors[number])
    if cycle:
        shown = listing(map(str, cycle), _LONGEST_CYCLE_SHOWN).replace(",", " before")
        raise source.error(f"the precedences form a cycle: {shown}")
    return predecessors, successors


def _connected_parts(roots: Iterable[int], predecessors: _Neighbours, successors: _Neighbours) -> list[list[int]]:
    """The operations that each root reaches, breadth first. A root that an earlier one reached is passed over."""
    parts = []
    seen = set()
    for root in roots:
        if root in seen:
            continue
        part = [root]
        seen.add(root)
        for number in part:  # it grows meanwhile
            reached = [other for other in (*predecessors[number], *successors[number]) if other not in seen]
            part += reached
            seen.update(reached)
        parts.append(part)
    return parts
