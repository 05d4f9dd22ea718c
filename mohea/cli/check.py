"""`mohea check`: whether a result or a schedule table holds for an instance."""

import codecs
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import click

from fjsp.formats import read_schedule
from fjsp.formats.reading import options_for_plan
from fjsp.model.schedule import Schedule
from fjsp.results.result import problems
from fjsp.results.result_file import read_result
from fjsp.timing.checker import broken_by_facts
from fjsp.timing.objectives import available, scale_of, value_of
from mohea import amounts
from mohea.cli.exit_status import FAILED
from mohea.cli.reading import read_shop_for_plan, reading_options, warn
from mohea.cli.terminal import show
from mohea.report.text import punctuality, wording
from mohea.results.plan import is_measurable
from mohea.results.result import RESULT_FILE
from mohea.solving.recorded import as_once_spelled, reading_of_result

_BYTES_TO_SNIFF = 100  # of a file whose name does not say whether it is JSON
_BEFORE_JSON = codecs.BOM_UTF8 + b" \t\r\n"  # the bytes that may come before the opening brace


@click.command("check")
@click.argument("instance")
@click.argument("file", type=click.Path(exists=True, path_type=Path))
@reading_options
def command(instance: str, file: Path, reading: dict[str, Any]) -> None:
    """Check FILE, a result.json or a schedule table, against INSTANCE.

    Names every violation, and exits with 1 if there is one. --sheet is for INSTANCE if that is a workbook, and
    otherwise for FILE.
    """
    if (file / RESULT_FILE).is_file():
        file /= RESULT_FILE
    check = _check_result if _is_json(file) else _check_table
    faults = check(instance, file, reading)
    if not faults:
        show("valid")
        return
    for fault in faults:
        show(fault)
    noun = "violation" if len(faults) == 1 else "violations"
    show(f"not valid: {len(faults)} {noun}")
    sys.exit(FAILED)


def _is_json(file: Path) -> bool:
    if file.suffix.lower() == ".json":
        return True
    if not file.is_file():  # a pipe can be read only once
        return False
    with file.open("rb") as opened:
        beginning = opened.read(_BYTES_TO_SNIFF)
    return beginning.lstrip(_BEFORE_JSON).startswith(b"{")


def _check_result(shop: str, file: Path, given: dict[str, Any]) -> Sequence[str]:
    """Print the values of each point of a result.json, and return all that is wrong with it."""
    reading = reading_of_result(given, file)
    instance = read_shop_for_plan(shop, reading).instance
    if reading.get("plain"):  # the result is from version 0.1
        instance = as_once_spelled(instance, file)

    result = read_result(file, instance)
    for number, point in enumerate(result.front, start=1):
        if is_measurable(point.schedule):
            show(f"point {number}: {_values_text(point.schedule, result.objectives)}")
    if result.front and is_measurable(result.front[0].schedule):
        _show_started_work(result.front[0].schedule)  # which is the same in every point
    return problems(result)


def _check_table(shop: str, file: Path, reading: dict[str, Any]) -> Sequence[str]:
    """Print the values of a schedule table, and return all that is wrong with it."""
    found = read_shop_for_plan(shop, reading)
    table = read_schedule(file, found.instance, **options_for_plan(found, reading))
    warn(table.warnings)
    if table.schedule is not None and is_measurable(table.schedule):
        show(_values_text(table.schedule, available(found.instance)))
        if found.instance.orders.has_due:
            show(punctuality.late_orders(table.schedule))
        _show_started_work(table.schedule)
    return table.problems


def _show_started_work(schedule: Schedule) -> None:
    """Say how much of a replanned schedule is done or running. Such work is accepted even where it breaks a rule."""
    progress = schedule.instance.progress
    if not progress or not progress.has_started.any():
        return
    broken_rules = len(broken_by_facts(schedule))
    remark = f", though they break {wording.counted(broken_rules, 'rule')}" if broken_rules else ""
    started = wording.counted(progress.has_started.sum(), "operation")
    show(f"Taken as facts{remark}: {started} done or running.")


def _values_text(schedule: Schedule, objectives: Iterable[str]) -> str:
    return ", ".join(f"{objective} {_value_text(schedule, objective)}" for objective in objectives)


def _value_text(schedule: Schedule, objective: str) -> str:
    ticks = value_of(schedule, objective)
    if schedule.instance.dates:
        return amounts.amount(schedule.instance, objective, ticks)
    scale = scale_of(schedule.instance, objective)
    return f"{scale.text(ticks)} {scale.unit}".rstrip()
