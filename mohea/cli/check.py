"""`mohea check`: whether a result or a schedule table holds for an instance."""

import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import click

from fjsp.formats import read_instance, read_schedule
from fjsp.formats.reading import options_for_plan
from fjsp.model.instance import Instance
from fjsp.model.objectives import available, scale_of, value_of
from fjsp.model.schedule import Schedule
from fjsp.results.result import problems
from fjsp.results.result_file import read_result
from fjsp.timing.checker import broken_by_facts
from mohea import amounts
from mohea.cli.reading import reading_options, warn, warn_of_shop
from mohea.cli.terminal import show
from mohea.report.text import wording
from mohea.solving.recorded import as_once_spelled, reading_of_result


@click.command("check")
@click.argument("instance")
@click.argument("file", type=click.Path(exists=True, path_type=Path))
@reading_options
def command(instance: str, file: Path, reading: dict[str, Any]) -> None:
    """Check FILE, a result.json or a schedule table, against INSTANCE.

    Names every violation, and exits with 1 if there is one. --sheet is for INSTANCE if that is a workbook, and
    otherwise for FILE.
    """
    if (file / "result.json").is_file():
        file /= "result.json"
    is_result = _is_json(file)
    reading = reading_of_result(reading, file) if is_result else reading
    found = read_instance(instance, **reading)
    warn_of_shop(found)
    if is_result:
        faults = _check_result(file, as_once_spelled(found.instance, file) if reading.get("plain") else found.instance)
    else:
        faults = _check_table(file, found.instance, options_for_plan(found, reading))
    if faults:
        show(f"not valid: {faults} {'violation' if faults == 1 else 'violations'}")
        sys.exit(1)
    show("valid")


def _is_json(file: Path) -> bool:
    if file.suffix.lower() == ".json" or not file.is_file():  # a pipe can be read only once
        return file.suffix.lower() == ".json"
    with file.open("rb") as opened:
        return opened.read(100).lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{")


def _check_result(file: Path, instance: Instance) -> int:
    result = read_result(file, instance)
    for number, plan in enumerate(result.front, start=1):
        if _is_measurable(plan.schedule):
            show(f"point {number}: {_values(plan.schedule, result.objectives)}")
    if result.front and _is_measurable(result.front[0].schedule):
        _show_facts(result.front[0].schedule)
    return _show_all(problems(result))


def _check_table(file: Path, instance: Instance, reading: dict[str, Any]) -> int:
    table = read_schedule(file, instance, **reading)
    warn(table.warnings)
    if table.schedule is not None and _is_measurable(table.schedule):
        show(_values(table.schedule, available(instance)))
        if instance.orders.has_due:
            show(wording.late_orders(table.schedule))
        _show_facts(table.schedule)
    return _show_all(table.problems)


def _show_facts(schedule: Schedule) -> None:
    if (progress := schedule.instance.progress) and progress.has_started.any():
        broken = len(broken_by_facts(schedule))
        remark = f", though they break {wording.counted(broken, 'rule')}" * bool(broken)
        show(f"Taken as facts{remark}: {wording.counted(progress.has_started.sum(), 'operation')} done or running.")


def _is_measurable(schedule: Schedule) -> bool:
    return bool((schedule.option >= 0).all())


def _values(schedule: Schedule, objectives: Iterable[str]) -> str:
    instance = schedule.instance

    def text(name: str) -> str:
        scale, ticks = scale_of(instance, name), value_of(schedule, name)
        return amounts.amount(instance, name, ticks) if instance.dates else f"{scale.text(ticks)} {scale.unit}".rstrip()

    return ", ".join(f"{name} {text(name)}" for name in objectives)


def _show_all(faults: Sequence[str]) -> int:
    for fault in faults:
        show(fault)
    return len(faults)
