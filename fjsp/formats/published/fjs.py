"""The classic flexible format: jobs and machines, then a line for each job.

A job is its number of operations; an operation is its number of machines, then a machine and a time for each.
"""

from collections.abc import Sequence
from itertools import pairwise

from fjsp.formats import limits
from fjsp.formats.assembly import Step, assemble_numbered
from fjsp.formats.published.tokens import TextLine, Tokens, is_numeric
from fjsp.formats.source import Source, quoted
from fjsp.formats.tables.naming import serial_numbers
from fjsp.model.instance import Instance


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
    tokens.finish()
    return assemble_numbered(source, jobs, machines)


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
