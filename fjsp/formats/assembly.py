"""The last step of every reader: from options to an instance, within the limits."""

from collections.abc import Iterable, Sequence
from typing import TypeAlias

from fjsp.errors import InputError
from fjsp.formats import limits
from fjsp.formats.source import Source
from fjsp.model.instance import Instance, Routings, build_instance
from fjsp.model.scale import Number

# An operation in a format without names: its line, where there are lines, and a (machine, time) for each option.
Step: TypeAlias = tuple[int | None, Sequence[tuple[int, Number]]]


def assemble(
    source: Source,
    routings: Routings,
    machines: Sequence[str],
    *,
    has_costs: bool = False,
    time_unit: str = "",
    cost_unit: str = "",
) -> Instance:
    require_within(source, "machines", len(machines), limits.MACHINES)
    require_within(source, "operations", sum(map(len, routings.values())), limits.OPERATIONS)
    options = sum(len(options) for steps in routings.values() for options in steps.values())
    require_within(source, "options", options, limits.OPTIONS)
    name = source.path.stem.encode(errors="replace").decode()  # a file's name need not be valid Unicode
    try:
        return build_instance(
            name, routings, machines=machines, has_costs=has_costs, time_unit=time_unit, cost_unit=cost_unit
        )
    except InputError as error:
        raise source.error(error.cause) from None


def require_within(source: Source, what: str, count: int, limit: int) -> None:
    if count > limit:
        raise source.error(limits.too_many(what, limit))


def assemble_numbered(source: Source, jobs: Sequence[Sequence[Step]], machine_count: int | None) -> Instance:
    """An instance with the names J1, 1 and M1. The file counts machines from 0 if it has a machine 0."""
    used = {machine for steps in jobs for _, options in steps for machine, _ in options}
    first = 0 if 0 in used else 1
    count = max(used, default=0) + 1 - first if machine_count is None else machine_count
    require_within(source, "machines", count, limits.MACHINES)
    names = {first + index: f"M{index + 1}" for index in range(count)}
    source.details["machines_from"] = str(first)

    def named(line: int | None, options: Iterable[tuple[int, Number]], job: int) -> dict[str, tuple[Number, Number]]:
        found: dict[str, tuple[Number, Number]] = {}
        for machine, time in options:
            if machine not in names:
                span = f"{first} to {first + count - 1}" + ("" if first else ", as there is a machine 0")
                raise source.error(f"job {job} uses machine {machine}, but the {count} machines are {span}", line)
            if found.setdefault(names[machine], (time, 0))[0] != time:
                raise source.error(f"an operation of job {job} has two times on machine {machine}", line)
        return found

    routings = {
        f"J{job}": {str(label): named(*step, job) for label, step in enumerate(steps, start=1)}
        for job, steps in enumerate(jobs, start=1)
    }
    return assemble(source, routings, list(names.values()))
