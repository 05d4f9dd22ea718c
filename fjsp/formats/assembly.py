"""The last step of every reader: from records to an instance."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

from fjsp.formats import limits
from fjsp.formats.source import Source
from fjsp.model import specs
from fjsp.model.build.builder import build_shop
from fjsp.model.instance import Instance
from fjsp.model.scale import Number
from fjsp.model.specs import OptionSpec, ShopSpec

# An operation in a format without names: its line, where there are lines, and a (machine, time) for each option.
Step: TypeAlias = tuple[int | None, Sequence[tuple[int, Number]]]


def built(source: Source, shop: ShopSpec) -> Instance:
    title = source.path.resolve().name if source.path.is_dir() else source.path.stem
    name = title.encode(errors="replace").decode()  # a file's name need not be valid Unicode
    return build_shop(name, shop, lambda remark: source.warnings.append(str(remark)))


def require_within(source: Source, what: str, count: int, limit: int) -> None:
    if count > limit:
        raise source.error(limits.too_many(what, limit))


def assemble_numbered(source: Source, jobs: Sequence[Sequence[Step]], machine_count: int | None) -> Instance:
    return built(source, numbered_records(source, [dict(enumerate(steps, start=1)) for steps in jobs], machine_count))


def numbered_records(
    source: Source, jobs: Sequence[Mapping[int, Step]], machine_count: int | None, first: int = 1
) -> ShopSpec:
    """With the names J1, 1 and M1. The file counts machines from 0 if it has a machine 0, and else from `first`."""
    used = {machine for steps in jobs for _, options in steps.values() for machine, _ in options}
    first = 0 if 0 in used else first
    count = max(used, default=0) + 1 - first if machine_count is None else machine_count
    require_within(source, "machines", count, limits.MACHINES)
    names = {first + index: f"M{index + 1}" for index in range(count)}
    source.details["machines_from"] = str(first)

    def named(line: int | None, options: Iterable[tuple[int, Number]], job: int) -> specs.OperationSpec:
        found: dict[int, OptionSpec] = {}
        for machine, time in options:
            if machine not in names:
                span = f"{first} to {first + count - 1}" + ("" if first else ", as there is a machine 0")
                raise source.error(f"job {job} uses machine {machine}, but the {count} machines are {span}", line)
            if found.setdefault(machine, OptionSpec(names[machine], time, line=line)).time != time:
                raise source.error(f"an operation of job {job} has two times on machine {machine}", line)
        return specs.OperationSpec(list(found.values()))

    routings = {
        f"J{job}": {str(label): named(*step, job) for label, step in steps.items()}
        for job, steps in enumerate(jobs, start=1)
    }
    return ShopSpec(routings=routings, machine_order=list(names.values()), places={"routings": source.place})
