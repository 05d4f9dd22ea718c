"""The classic flexible format: jobs and machines, then a line for each job.

A job is its number of operations; an operation is its number of machines, then a machine and a time for each.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise, product

from fjsp.formats import limits
from fjsp.formats.assembly import Step, built, numbered_records, require_within
from fjsp.formats.benchmarks.tokens import TextLine, Tokens, is_numeric, width
from fjsp.formats.columns.naming import serial_numbers
from fjsp.formats.source import Source
from fjsp.messages import quoted
from fjsp.model.instance import Instance
from fjsp.model.specs import ChangeoverSpec, ShopSpec


def read_fjs(source: Source, lines: Sequence[TextLine]) -> Instance:
    tokens = Tokens(source, lines)
    job_count, machines = tokens.sizes()
    # The mean number of machines for an operation is optional, and published files often have it wrong.
    if tokens.words_left and not is_numeric(mean := tokens.word("")):
        raise tokens.error(f"expected the mean number of machines for an operation, but found {quoted(mean)}")
    tokens.end("the header")
    # Only a file with lines to spare wraps its jobs. Elsewhere a short line is damage, and is named as such.
    tokens.wraps = tokens.lines_left > job_count
    jobs = []
    for job in range(1, job_count + 1):
        tokens.begin(f"job {job} of {job_count}")
        steps: list[Step] = []
        for _ in range(tokens.whole(f"job {job}'s number of operations", 1, limits.OPERATIONS)):
            options = tokens.options(machines)
            steps.append((tokens.line, options))
        tokens.end(f"job {job}, with {len(steps)} operations,")
        jobs.append(steps)
    shop = numbered_records(source, [dict(enumerate(steps, start=1)) for steps in jobs], machines)
    shop = _with_setups(shop, tokens, lines[len(lines) - tokens.lines_left :])
    tokens.finish()
    return built(source, shop)


def _with_setups(shop: ShopSpec, tokens: Tokens, rest: Sequence[TextLine]) -> ShopSpec:
    """After the jobs, each machine may have a matrix of setup times, between jobs or between operations."""
    by_job = {(job, label): job for job, route in shop.routings.items() for label in route}
    for family_of in (by_job, {key: ".".join(key) for key in by_job}):
        families = list(dict.fromkeys(family_of.values()))
        if len(rest) == len(shop.machine_order) * len(families) and all(width(line) == len(families) for line in rest):
            require_within(tokens.source, "setup times", len(rest) * len(families), limits.OPTIONS)
            rules = []
            for machine, before in product(shop.machine_order, families):
                tokens.begin("a row of setup times")
                rules += [ChangeoverSpec(machine, before, after, tokens.time(), line=tokens.line) for after in families]
            routings = {
                job: {label: step._replace(family=family_of[job, label]) for label, step in route.items()}
                for job, route in shop.routings.items()
            }
            return replace(shop, routings=routings, changeovers=rules)
    return shop


def fjs_text(instance: Instance) -> str:
    numbers = machine_numbers(instance)
    times = map(instance.time_scale.text, instance.option_time.tolist())
    pairs = [f"{numbers[machine]} {time}" for machine, time in zip(instance.option_machine, times, strict=True)]
    steps = [" ".join([str(last - first), *pairs[first:last]]) for first, last in pairwise(instance.first_option)]
    jobs = ["  ".join([str(last - first), *steps[first:last]]) for first, last in pairwise(instance.first_operation)]
    return "\n".join([f"{len(jobs)} {max(numbers)} {round(len(pairs) / len(steps), 2):g}", *jobs, ""])


def machine_numbers(instance: Instance) -> list[int]:
    """M7 stays machine 7, even where a table has dropped an unused M6. Other names are counted from 1."""
    own = serial_numbers(instance.machines) or []
    if own and instance.machines == tuple(f"M{number}" for number in own if 0 < number <= limits.MACHINES):
        return own
    return list(range(1, len(instance.machines) + 1))
