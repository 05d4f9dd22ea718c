"""Writing an instance in the format that a file's suffix names, and naming whatever that format cannot hold."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from fjsp.errors import InputError
from fjsp.formats.benchmarks.fjs import FJS_FILE, fjs_text, machine_numbers
from fjsp.formats.columns.evidence import label_number
from fjsp.formats.columns.schemas import SIDE_TABLES
from fjsp.formats.grid.writing import Rows, csv_text, write_csv, write_sheets
from fjsp.formats.shop.step_order import is_outline
from fjsp.formats.shop.writing import LONG_TABLE, SEVERAL_TABLES, long_rows, tables_of
from fjsp.formats.shop_columns import ORDERS, SHOP_TABLES
from fjsp.formats.text.cells import fold
from fjsp.messages import listing, unknown
from fjsp.model.features import COSTS, START, Feature, Support
from fjsp.model.instance import Instance
from fjsp.model.machines_alone import machines_alone
from fjsp.model.specs import ShopSpec
from fjsp.storage import write_text
from fjsp.timing.objectives import objectives_for

_FOLDER = ""  # the suffix of a folder of tables
_SUFFIXES = (".csv", ".tsv", ".xlsx", ".fjs")


def write_instance(instance: Instance, path: str | Path) -> list[str]:
    """Write an instance, and say what the format could not hold. A name with no suffix is a folder of tables."""
    path = Path(path)
    suffix = _FOLDER if path.is_dir() else path.suffix.lower()
    if suffix not in (_FOLDER, *_SUFFIXES):
        raise InputError(unknown("suffix", suffix, _SUFFIXES), path)
    if suffix == ".fjs":
        write_text(path, fjs_text(machines_alone(instance)))
        return list(_lost_in_fjs(instance))
    spec = instance.spec
    if spec and (suffix == _FOLDER or (suffix == ".xlsx" and _needs_several_sheets(instance, spec))):
        _write_tables(instance, spec, path, suffix)
        return list(_lost_in_tables(instance, spec))
    _write_long_table(instance, path, suffix)
    return list(_lost_in_long_table(instance))


def _needs_several_sheets(instance: Instance, spec: ShopSpec) -> bool:
    side_tables = [table for table in SHOP_TABLES if table.spec and not (table is ORDERS and spec.is_flat)]
    return any(getattr(spec, table.name) for table in side_tables) or bool(_lost_features(instance, LONG_TABLE))


def _write_tables(instance: Instance, spec: ShopSpec, path: Path, suffix: str) -> None:
    if spec.is_flat and instance.orders.has_due:  # due dates that move to a table of orders would change the default
        spec = replace(spec, objectives=objectives_for(instance, None))
    tables = tables_of(spec, with_start=not _starts_now(instance))
    if suffix == _FOLDER:
        _write_folder(tables, path)
    else:
        write_sheets(tables, path)


def _write_long_table(instance: Instance, path: Path, suffix: str) -> None:
    rows = list(long_rows(machines_alone(instance)))
    if suffix == _FOLDER:
        _write_folder({"routings": rows}, path)
    elif suffix == ".xlsx":
        write_sheets({"Instance": rows}, path)
    else:
        write_text(path, csv_text(rows, delimiter="," if suffix == ".csv" else "\t"))


def _write_folder(tables: Mapping[str, Rows], path: Path) -> None:
    strays = [f"{kind}.csv" for kind in SIDE_TABLES if kind not in tables and (path / f"{kind}.csv").exists()]
    if strays:
        cause = f"holds a {strays[0]} that this shop lacks, and would be read with it; name another folder"
        raise InputError(cause, path)
    path.mkdir(exist_ok=True)
    for kind, rows in tables.items():
        write_csv(path / f"{kind}.csv", rows)


def _starts_now(instance: Instance) -> bool:
    return bool(instance.origin and instance.origin.starts_now)


def _lost_features(instance: Instance, support: Support) -> list[Feature]:
    """The features that a writer leaves out. A start that was only assumed is no loss."""
    return [feature for feature in support.unsupported(instance) if feature is not START or not _starts_now(instance)]


def _cannot_hold(support: Support, features: Iterable[Feature]) -> str:
    return f"{support.subject} cannot hold {listing((feature.name for feature in features), most=100)}"


def _lost_in_tables(instance: Instance, spec: ShopSpec) -> Iterator[str]:
    if not spec.machines:
        yield from _lost_idle_machines(instance)
    lost = _lost_features(instance, SEVERAL_TABLES)
    if lost:
        yield _cannot_hold(SEVERAL_TABLES, lost)
    yield from _lost_in_names(instance)


def _lost_in_long_table(instance: Instance) -> Iterator[str]:
    yield from _lost_idle_machines(instance)
    lost = _lost_features(instance, LONG_TABLE)
    # Several tables are written from a spec, which an instance from a result lacks.
    kept_by_several = [feature for feature in lost if instance.spec and feature in SEVERAL_TABLES.features]
    lost_by_all = [feature for feature in lost if feature not in kept_by_several]
    if kept_by_several:
        yield f"{_cannot_hold(LONG_TABLE, kept_by_several)}; write an .xlsx workbook or a folder to keep them"
    if lost_by_all:
        yield f"{_cannot_hold(LONG_TABLE, lost_by_all)}; they were left out"
    yield from _lost_in_names(instance)


def _lost_idle_machines(instance: Instance) -> Iterator[str]:
    used = set(instance.option_machine.tolist())
    idle = [name for index, name in enumerate(instance.machines) if index not in used]
    if idle:
        yield f"a table cannot hold machines that no operation uses: {listing(idle)}"


def _lost_in_names(instance: Instance) -> Iterator[str]:
    """What the readers would make of a table's names, that the instance does not say."""
    labels_by_job = _labels_by_job(instance)
    if any(len(set(map(fold, names))) < len(names) for names in (instance.jobs, instance.machines, *labels_by_job)):
        yield "a table cannot keep apart names that differ only in case or spacing"
    for job, labels in zip(instance.jobs, labels_by_job, strict=True):
        if not _are_read_in_order(labels):
            yield f"a table cannot hold the order of {job}'s operations, as their numbers do not rise"


def _are_read_in_order(labels: Sequence[str]) -> bool:
    numbers = [number for number in map(label_number, labels) if number is not None]
    if len(numbers) < len(labels):
        return True
    if len(set(numbers)) < len(numbers):
        return is_outline(labels)
    return numbers == sorted(numbers)


def _lost_in_fjs(instance: Instance) -> Iterator[str]:
    lost = _lost_features(instance, FJS_FILE)
    others = [feature for feature in lost if feature is not COSTS]
    if COSTS in lost:
        yield f"{_cannot_hold(FJS_FILE, [COSTS])}; they were left out"
    if others:
        yield f"{_cannot_hold(FJS_FILE, others)}; they were left out"
    renamed = _renamed_in_fjs(instance)
    if renamed:
        yield f".fjs cannot hold names; {listing(renamed)} were numbered in their order"
    if instance.time_scale.unit:
        yield f".fjs cannot hold the unit of time ({instance.time_scale.unit})"
    if instance.time_scale.decimals:
        yield "times were written with decimals, which other programs may not expect in .fjs"


def _renamed_in_fjs(instance: Instance) -> list[str]:
    """Which of jobs, operations and machines have other names than the numbers that .fjs gives them."""
    renamed = []
    if any(name != f"J{number}" for number, name in enumerate(instance.jobs, start=1)):
        renamed.append("jobs")
    if any(label != str(number) for labels in _labels_by_job(instance) for number, label in enumerate(labels, start=1)):
        renamed.append("operations")
    if instance.machines != tuple(f"M{number}" for number in machine_numbers(instance)):
        renamed.append("machines")
    return renamed


def _labels_by_job(instance: Instance) -> list[list[str]]:
    labels = [label for _, label in instance.operations]
    return [labels[first:last] for first, last in pairwise(instance.first_operation)]
