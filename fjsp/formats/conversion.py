"""Writing an instance in the format that a file's suffix names."""

from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

from fjsp.errors import InputError
from fjsp.formats.published.fjs import fjs_text, machine_numbers
from fjsp.formats.shop.step_order import is_outline
from fjsp.formats.shop.writing import long_rows
from fjsp.formats.source import listing, unknown
from fjsp.formats.tables.cells import fold
from fjsp.formats.tables.evidence import label_number
from fjsp.formats.writing import append_row, csv_text
from fjsp.model.instance import Instance
from fjsp.storage import replacing, write_text

_SUFFIXES = (".csv", ".tsv", ".xlsx", ".fjs")
_SHEET_ROWS = 2**20


def write_instance(instance: Instance, path: str | Path) -> list[str]:
    """Write an instance, and say what the format could not hold."""
    path = Path(path)
    match path.suffix.lower():
        case ".fjs":
            write_text(path, fjs_text(instance))
            return list(_lost_in_fjs(instance))
        case ".csv":
            write_text(path, csv_text(long_rows(instance)))
        case ".tsv":
            write_text(path, csv_text(long_rows(instance), delimiter="\t"))
        case ".xlsx":
            _write_workbook(instance, path)
        case suffix:
            raise InputError(unknown("suffix", suffix, _SUFFIXES), path)
    return list(_lost_in_table(instance))


def _write_workbook(instance: Instance, path: Path) -> None:
    from openpyxl import Workbook

    if len(instance.option_time) >= _SHEET_ROWS:
        raise InputError(f"a sheet holds {_SHEET_ROWS:,} rows, which is too few; write .csv instead", path)
    with replacing(path) as file:
        book = Workbook(write_only=True)
        sheet = book.create_sheet("Instance")
        sheet.freeze_panes = "A2"
        for letter, names in zip("ABC", (*zip(*instance.operations, strict=True), instance.machines), strict=True):
            sheet.column_dimensions[letter].width = min(50, max(10, *map(len, names)) + 2)
        for row in long_rows(instance):
            append_row(sheet, row)
        book.save(file)


def _labels_by_job(instance: Instance) -> list[list[str]]:
    return [
        [label for _, label in instance.operations[first:last]] for first, last in pairwise(instance.first_operation)
    ]


def _lost_in_table(instance: Instance) -> Iterator[str]:
    used = set(instance.option_machine.tolist())
    if idle := [name for index, name in enumerate(instance.machines) if index not in used]:
        yield f"a table cannot hold machines that no operation uses: {listing(idle)}"
    by_job = _labels_by_job(instance)
    if any(len(set(map(fold, names))) < len(names) for names in (instance.jobs, instance.machines, *by_job)):
        yield "a table cannot keep apart names that differ only in case or spacing"
    for job, labels in zip(instance.jobs, by_job, strict=True):
        numbers = [number for label in labels if (number := label_number(label)) is not None]
        runs_as_listed = len(numbers) < len(labels) or (len(set(numbers)) < len(numbers) and is_outline(labels))
        if not runs_as_listed and numbers != sorted(set(numbers)):
            yield f"a table cannot hold the order of {job}'s operations, as their numbers do not rise"


def _lost_in_fjs(instance: Instance) -> Iterator[str]:
    if instance.has_costs:
        yield ".fjs cannot hold costs; they were left out"
    if instance.descriptions:
        yield ".fjs cannot hold descriptions; they were left out"
    counted = {
        "jobs": all(name == f"J{number}" for number, name in enumerate(instance.jobs, start=1)),
        "operations": all(labels == [str(n + 1) for n in range(len(labels))] for labels in _labels_by_job(instance)),
        "machines": instance.machines == tuple(f"M{number}" for number in machine_numbers(instance)),
    }
    if named := [what for what, is_counted in counted.items() if not is_counted]:
        yield f".fjs cannot hold names; {listing(named)} were numbered in their order"
    if instance.time_scale.unit:
        yield f".fjs cannot hold the unit of time ({instance.time_scale.unit})"
    if instance.time_scale.decimals:
        yield "times were written with decimals, which other programs may not expect in .fjs"
