"""`mohea pick`: choose one plan of a result, print it, and write it for the shop."""

import sys
from collections.abc import Sequence
from decimal import Decimal, InvalidOperation
from pathlib import Path

import click
from rich.cells import cell_len

from fjsp.formats.writing import Value, write_csv
from fjsp.model.scale import decimals_of
from fjsp.model.schedule import Row
from mohea.choice import NoPlan, choose
from mohea.cli.terminal import printable, say, show
from mohea.report import wording
from mohea.report.loads import machine_table
from mohea.result import Result, load, result_file

_SUFFIXES = (".csv", ".xlsx", ".svg", ".png")


def _number(text: str) -> Decimal:
    try:
        return Decimal(text)
    except InvalidOperation:
        raise ValueError(f"expected a number such as 1250 or 37.5, in the instance's unit, found {text!r}") from None


def _output(text: str) -> Path:
    if Path(text).suffix.lower() not in _SUFFIXES:
        raise ValueError(f"expected a name that ends in one of {', '.join(_SUFFIXES)}, found {text!r}")
    return Path(text)


@click.command("pick")
@click.argument("source", metavar="RESULT", type=click.Path(path_type=Path))
@click.option("--deadline", type=_number, metavar="T", help="The cheapest plan that ends by T.")
@click.option("--budget", type=_number, metavar="C", help="The fastest plan that costs at most C.")
@click.option("--point", type=int, metavar="N", help="Point N of the front, counted from 1.")
@click.option("--out", type=_output, multiple=True, metavar="FILE", help="Write .csv, .xlsx, .svg or .png. Repeatable.")
def command(
    source: Path, deadline: Decimal | None, budget: Decimal | None, point: int | None, out: Sequence[Path]
) -> None:
    """Choose a plan from RESULT, a result.json or its run's folder.

    The default is the balanced plan. If none meets the deadline or the budget, this shows the nearest, writes nothing
    and exits with 1.
    """
    result = load(result_file(source))
    try:
        index = choose(result, deadline=deadline, budget=budget, point=point)
    except NoPlan as refusal:
        say(f"mohea: {refusal}")
        _show_summary(result, result.front.index(refusal.nearest))
        sys.exit(1)
    for path in out:  # before any printing, which a reader such as `head` may cut short
        _write(result, index, path)
    plan = result.front[index]
    _show_summary(result, index)
    _show_table(machine_table(plan.schedule))
    if not out:
        table: list[Sequence[Value]] = [[name.capitalize() for name in Row._fields], *plan.rows()]
        _show_table(table if result.instance.has_costs else [row[:-1] for row in table])
    for path in out:
        say(f"Wrote {path}")


def _write(result: Result, index: int, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    if path.suffix.lower() == ".csv":
        write_csv(path, [Row._fields, *result.front[index].rows()])
    elif path.suffix.lower() == ".xlsx":
        from mohea.report.workbook import write_workbook

        write_workbook(result, index, path)
    else:
        from mohea.report.figure import write_figure

        for warning in write_figure(result, index, path):
            say(f"warning: {warning}")


def _show_summary(result: Result, index: int) -> None:
    show(f"{wording.plan_title(result, index)}: {wording.plan_summary(result.front[index])}")
    if comparison := wording.comparisons(result)[index]:
        show(comparison)


def _show_table(rows: Sequence[Sequence[Value]]) -> None:
    columns = [_aligned(column) for column in zip(*rows, strict=True)]
    show("\n" + "\n".join("  ".join(line).rstrip() for line in zip(*columns, strict=True)))


def _aligned(column: Sequence[Value]) -> list[str]:
    """A heading and its cells at one width: names to the left, and numbers to the right with equal decimals."""
    title, *cells = column
    if isinstance(cells[0], str):
        texts = [printable(str(text)).replace("\n", "\\n").replace("\t", "\\t") for text in column]
        width = max(map(cell_len, texts))
        return [text + " " * (width - cell_len(text)) for text in texts]
    decimals = max(decimals_of(Decimal(cell)) for cell in cells)
    texts = [str(title), *(f"{Decimal(cell):.{decimals}f}" for cell in cells)]
    width = max(map(len, texts))
    return [text.rjust(width) for text in texts]
