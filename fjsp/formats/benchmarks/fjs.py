"""The classic flexible format: jobs and machines, then a line for each job.

A job is its number of operations; an operation is its number of machines, then a machine and a time for each.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise, product

from fjsp.formats import limits
from fjsp.formats.assembly import built, require_within
from fjsp.formats.benchmarks.numbered import chain_spec
from fjsp.formats.benchmarks.tokens import TextLine, Tokens, is_numeric
from fjsp.formats.columns.naming import serial_numbers
from fjsp.formats.source import Source
from fjsp.messages import quoted
from fjsp.model.features import Support
from fjsp.model.instance import Instance
from fjsp.model.specs import ChangeoverSpec, ShopSpec

FJS_FILE = Support(".fjs", [])  # `fjs_text` writes only operations, machines and times


def read_fjs(source: Source, lines: Sequence[TextLine]) -> Instance:
    tokens = Tokens(source, lines)
    job_count, machine_count = tokens.sizes()
    if tokens.words_left:  # this number is optional, and published files often have it wrong
        mean = tokens.word("the mean number of machines for an operation")
        if not is_numeric(mean):
            raise tokens.error(f"expected the mean number of machines for an operation, but found {quoted(mean)}")
    tokens.end("the header")
    # Only a file with lines to spare wraps its jobs. Elsewhere a short line is damage, and is named as such.
    tokens.wraps = len(tokens.lines_left) > job_count
    jobs = []
    for job in range(1, job_count + 1):
        tokens.begin(f"job {job} of {job_count}")
        operation_count = tokens.whole(f"job {job}'s number of operations", 1, limits.OPERATIONS)
        jobs.append([tokens.operation(machine_count) for _ in range(operation_count)])
        tokens.end(f"job {job}, with {operation_count} operations,")
    spec = _with_setups(chain_spec(source, jobs, machine_count), tokens)
    tokens.finish()
    return built(source, spec)


def fjs_text(instance: Instance) -> str:
    """An instance's operations, machines and times as an .fjs file."""
    numbers = machine_numbers(instance)
    times = map(instance.time_scale.text, instance.option_time.tolist())
    options = [f"{numbers[machine]} {time}" for machine, time in zip(instance.option_machine, times, strict=True)]
    operations = [_counted(options[first:last], " ") for first, last in pairwise(instance.first_option)]
    jobs = [_counted(operations[first:last], "  ") for first, last in pairwise(instance.first_operation)]
    mean_options = round(len(options) / len(operations), 2)
    return "\n".join([f"{len(jobs)} {max(numbers)} {mean_options:g}", *jobs, ""])


def machine_numbers(instance: Instance) -> list[int]:
    """M7 stays machine 7, even where a table has dropped an unused M6. Other names are counted from 1."""
    own = serial_numbers(instance.machines) or []
    if own and instance.machines == tuple(f"M{number}" for number in own if 0 < number <= limits.MACHINES):
        return own
    return list(range(1, len(instance.machines) + 1))


def _counted(items: Sequence[str], gap: str) -> str:
    return gap.join([str(len(items)), *items])


def _with_setups(spec: ShopSpec, tokens: Tokens) -> ShopSpec:
    """After the jobs, each machine may have a matrix of setup times, between jobs or between operations."""
    operations = [(job, label) for job, route in spec.routings.items() for label in route]
    by_job = {(job, label): job for job, label in operations}
    by_operation = {(job, label): f"{job}.{label}" for job, label in operations}
    rest = tokens.lines_left
    for family_of in (by_job, by_operation):
        size = len(set(family_of.values()))
        if len(rest) == len(spec.machine_order) * size and all(line.width == size for line in rest):
            require_within(tokens.source, "setup times", len(rest) * size, limits.OPTIONS)
            return _with_matrices(spec, tokens, family_of)
    return spec


def _with_matrices(spec: ShopSpec, tokens: Tokens, family_of: Mapping[tuple[str, str], str]) -> ShopSpec:
    families = list(dict.fromkeys(family_of.values()))
    changeovers = []
    for machine, before in product(spec.machine_order, families):
        tokens.begin("a row of setup times")
        changeovers += [ChangeoverSpec(machine, before, after, tokens.time(), line=tokens.line) for after in families]
    routings = {
        job: {label: operation._replace(family=family_of[job, label]) for label, operation in route.items()}
        for job, route in spec.routings.items()
    }
    return replace(spec, routings=routings, changeovers=changeovers)
