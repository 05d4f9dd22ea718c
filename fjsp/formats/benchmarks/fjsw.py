"""The flexible format with workers, of the FJSSP-W suite: jobs, machines and workers, then a line for each job.

It is the classic format in which each machine of an operation has its number of workers, and then a worker and a time
for each. Machines and workers count from 1.
"""

from collections.abc import Sequence

from fjsp.formats import limits
from fjsp.formats.assembly import built, require_within
from fjsp.formats.benchmarks.tokens import TextLine, Tokens
from fjsp.formats.source import Source
from fjsp.model.instance import Instance
from fjsp.model.limits import RESOURCES
from fjsp.model.specs import OperationSpec, OptionSpec, ResourceSpec, ShopSpec


def read_fjsw(source: Source, lines: Sequence[TextLine]) -> Instance:
    tokens = Tokens(source, lines)
    job_count, machine_count = tokens.sizes()
    worker_count = tokens.whole("the number of workers", 1, RESOURCES)
    tokens.end("the header")
    tokens.wraps = len(tokens.lines_left) > job_count
    routings = {}
    option_count = 0
    for job in range(1, job_count + 1):
        tokens.begin(f"job {job} of {job_count}")
        operation_count = tokens.whole(f"job {job}'s number of operations", 1, limits.OPERATIONS)
        route = {str(label + 1): _operation(tokens, machine_count, worker_count) for label in range(operation_count)}
        tokens.end(f"job {job}, with {operation_count} operations,")
        option_count += sum(len(operation.options) for operation in route.values())
        require_within(source, "options", option_count, limits.OPTIONS)
        routings[f"J{job}"] = route
    if tokens.lines_left:
        tokens.begin("more data")
        raise tokens.error("there is more data after the last job; leaving it out would solve a different problem")
    spec = ShopSpec(
        routings=routings,
        resources=[ResourceSpec(f"W{worker + 1}") for worker in range(worker_count)],
        machine_order=[f"M{machine + 1}" for machine in range(machine_count)],
        places={"routings": source.place},
    )
    return built(source, spec)


def _operation(tokens: Tokens, machine_count: int, worker_count: int) -> OperationSpec:
    options: dict[tuple[int, int], OptionSpec] = {}
    for _ in range(tokens.whole("an operation's number of machines", 1, machine_count)):
        machine = tokens.whole("a machine", 1, machine_count)
        for _ in range(tokens.whole(f"machine {machine}'s number of workers", 1, worker_count)):
            worker = tokens.whole("a worker", 1, worker_count)
            option = OptionSpec(f"M{machine}", tokens.time(), needs=(f"W{worker}",), line=tokens.line)
            if options.setdefault((machine, worker), option).time != option.time:
                raise tokens.error(f"an operation has two times for worker {worker} on machine {machine}")
    return OperationSpec(list(options.values()))
