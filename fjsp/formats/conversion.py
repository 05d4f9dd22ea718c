"""Writing an instance in the format that a file's suffix names."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from fjsp.errors import InputError
from fjsp.formats.benchmarks.fjs import fjs_text, machine_numbers
from fjsp.formats.columns.evidence import label_number
from fjsp.formats.columns.schemas import SIDE_TABLES
from fjsp.formats.grid.writing import Value, append_row, csv_text, write_csv
from fjsp.formats.shop.step_order import is_outline
from fjsp.formats.shop.writing import long_rows, tables_of
from fjsp.formats.text.cells import fold, to_workbook
from fjsp.messages import listing, unknown
from fjsp.model.instance import Instance
from fjsp.model.objectives import objectives_for
from fjsp.model.specs import ShopSpec
from fjsp.storage import replacing, write_text

_SUFFIXES = (".csv", ".tsv", ".xlsx", ".fjs")
_SHEET_ROWS = 2**20


def write_instance(instance: Instance, path: str | Path) -> list[str]:
    """Write an instance, and say what the format could not hold. A name with no suffix is a folder of tables."""
    path, records = Path(path), instance.spec
    suffix = "" if path.is_dir() else path.suffix.lower()
    if records and suffix in ("", ".xlsx") and (not suffix or _has_side_tables(records)):
        with_start = not (instance.origin and instance.origin.starts_now)
        tables = tables_of(replace(records, objectives=_kept_objectives(instance, records)), with_start=with_start)
        (write_workbook if suffix else write_folder)(tables, path)
        return list(_lost_in_names(instance))
    match suffix:
        case ".fjs":
            write_text(path, fjs_text(instance))
            return list(_lost_in_fjs(instance))
        case ".csv" | ".tsv":
            write_text(path, csv_text(long_rows(instance), delimiter="," if suffix == ".csv" else "\t"))
        case ".xlsx":
            write_workbook({"Instance": list(long_rows(instance))}, path)
        case "":
            write_folder({"routings": list(long_rows(instance))}, path)
        case _:
            raise InputError(unknown("suffix", suffix, _SUFFIXES), path)
    return [*_lost_in_table(instance), *_lost_in_names(instance)]


def write_folder(tables: Mapping[str, Sequence[Sequence[Value]]], path: Path) -> None:
    for kind in SIDE_TABLES.keys() - tables.keys():
        if (path / f"{kind}.csv").exists():
            raise InputError(
                f"holds a {kind}.csv that this shop lacks, and would be read with it; name another folder", path
            )
    path.mkdir(exist_ok=True)
    for kind, rows in tables.items():
        write_csv(path / f"{kind}.csv", rows)


def write_workbook(
    tables: Mapping[str, Sequence[Sequence[Value]]], path: Path, notes: Mapping[str, Mapping[str, str]] | None = None
) -> None:
    """A sheet for each table. `notes` are by table and by heading, without its unit."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.comments import Comment
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    if max(map(len, tables.values())) > _SHEET_ROWS:
        raise InputError(f"a sheet holds {_SHEET_ROWS:,} rows, which is too few; write .csv instead", path)
    with replacing(path) as file:
        book = Workbook(write_only=True)
        for name, (top, *rows) in tables.items():
            sheet = book.create_sheet(name)
            sheet.freeze_panes = "A2"
            headings = [WriteOnlyCell(sheet, to_workbook(str(heading))) for heading in top]
            for number, (cell, *cells) in enumerate(zip(headings, *rows[:1000], strict=True), start=1):
                cell.font = Font(name="Calibri", size=11, bold=True)
                if note := (notes or {}).get(name, {}).get(cell.value.partition(" (")[0]):
                    cell.comment = Comment(note, "mohea", height=130, width=320)
                longest = max(len(str(value)) for value in (cell.value, *cells))
                sheet.column_dimensions[get_column_letter(number)].width = min(50, max(10, longest + 3))
            sheet.append(headings)
            for row in rows:
                append_row(sheet, row)
        book.save(file)


def _has_side_tables(records: ShopSpec) -> bool:
    beside = (records.machines, records.changeovers, records.shifts, records.downtime, records.objectives)
    return any(beside) or (bool(records.orders) and not records.is_flat)


def _kept_objectives(instance: Instance, records: ShopSpec) -> tuple[str, ...]:
    """Due dates that move to a table of orders would change the default."""
    return objectives_for(instance, None) if records.is_flat and instance.orders.has_due else records.objectives


def _labels_by_job(instance: Instance) -> list[list[str]]:
    return [
        [label for _, label in instance.operations[first:last]] for first, last in pairwise(instance.first_operation)
    ]


def _lost_in_table(instance: Instance) -> Iterator[str]:
    used = set(instance.option_machine.tolist())
    if idle := [name for index, name in enumerate(instance.machines) if index not in used]:
        yield f"a table cannot hold machines that no operation uses: {listing(idle)}"
    beyond = {
        "changeovers": instance.changeovers,
        "shifts or downtime": instance.calendars,
        "orders that wait for others": instance.orders.after,
        "the start": instance.start and not (instance.origin and instance.origin.starts_now),
        "the objectives": instance.objectives,
    }
    if lost := [name for name, part in beyond.items() if part]:
        yield f"one table cannot hold {listing(lost)}; write an .xlsx workbook or a folder to keep them"


def _lost_in_names(instance: Instance) -> Iterator[str]:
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
    others = ["due dates"] * instance.orders.has_due + ["descriptions"] * bool(instance.descriptions)
    if lost := [*instance.constraints, *others]:
        yield f".fjs cannot hold {listing(lost)}; they were left out"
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
