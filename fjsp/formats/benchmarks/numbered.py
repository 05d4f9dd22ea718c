"""Names for a shop whose file only numbers its jobs, operations and machines: J1, 1 and M1."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeAlias

from fjsp.formats import limits
from fjsp.formats.assembly import built, require_within
from fjsp.formats.source import Source
from fjsp.model.instance import Instance
from fjsp.model.scale import Number
from fjsp.model.specs import OperationSpec, OptionSpec, ShopSpec

NumberedOption: TypeAlias = tuple[int, Number]  # (machine, time)


class NumberedOperation(NamedTuple):
    """An operation as a benchmark file gives it."""

    options: Sequence[NumberedOption]
    line: int | None = None  # JSON has no useful lines


def chain_shop(source: Source, jobs: Sequence[Sequence[NumberedOperation]], machine_count: int | None) -> Instance:
    """The instance of jobs whose operations run one after the other."""
    return built(source, chain_spec(source, jobs, machine_count))


def chain_spec(source: Source, jobs: Sequence[Sequence[NumberedOperation]], machine_count: int | None) -> ShopSpec:
    return numbered_spec(source, [dict(enumerate(operations, start=1)) for operations in jobs], machine_count)


def numbered_spec(
    source: Source, jobs: Sequence[Mapping[int, NumberedOperation]], machine_count: int | None, first_machine: int = 1
) -> ShopSpec:
    """The spec of jobs whose operations are by label. Machines count from 0 if there is a machine 0."""
    used = {machine for route in jobs for operation in route.values() for machine, _ in operation.options}
    if 0 in used:
        first_machine = 0
    if machine_count is None:
        machine_count = max(used, default=0) + 1 - first_machine
    require_within(source, "machines", machine_count, limits.MACHINES)
    names = {first_machine + index: f"M{index + 1}" for index in range(machine_count)}
    source.findings.details["machines_from"] = str(first_machine)

    def named(operation: NumberedOperation, job: int) -> OperationSpec:
        options: dict[int, OptionSpec] = {}
        for machine, time in operation.options:
            if machine not in names:
                cause = f"job {job} uses machine {machine}, but {_machine_range(first_machine, len(names))}"
                raise source.error(cause, operation.line)
            if options.setdefault(machine, OptionSpec(names[machine], time, line=operation.line)).time != time:
                raise source.error(f"an operation of job {job} has two times on machine {machine}", operation.line)
        return OperationSpec(list(options.values()))

    routings = {
        f"J{job}": {str(label): named(operation, job) for label, operation in route.items()}
        for job, route in enumerate(jobs, start=1)
    }
    return ShopSpec(routings=routings, machine_order=list(names.values()), places={"routings": source.place})


def _machine_range(first: int, count: int) -> str:
    reason = ", as there is a machine 0" if first == 0 else ""
    return f"the {count} machines are {first} to {first + count - 1}{reason}"
