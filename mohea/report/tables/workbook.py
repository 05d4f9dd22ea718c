"""A plan as a workbook: a summary, the orders, the schedule table, and a dispatch list for each machine."""

import re
from copy import copy
from datetime import datetime, timedelta
from itertools import pairwise
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Font
from openpyxl.worksheet.datavalidation import DataValidation

from fjsp.formats.grid.writing import Value
from fjsp.formats.schedules.opening import NOW_LABEL, START_LABEL, SUMMARY
from fjsp.formats.text.units import currency, time_unit
from fjsp.model.instance import Instance
from fjsp.model.objectives import scale_of
from fjsp.model.schedule import Schedule
from fjsp.results.result import RunResult
from fjsp.storage import replacing
from mohea import amounts
from mohea.report.palette import FAINT_INK, LATE
from mohea.report.tables.dispatch_lists import Day, DispatchLists, Remark
from mohea.report.tables.plan_tables import machine_table, order_table, schedule_table
from mohea.report.tables.sheets import ACCENT, LONGEST_TITLE, Sheet, free_title
from mohea.report.text import wording
from mohea.report.text.changes import COLUMNS, Changes
from mohea.report.text.guarantees import guarantee
from mohea.report.text.short_names import distinct

_MOST_LISTS, _LONGEST_LIST = 5000, 250
_BRIEF = timedelta(minutes=2)  # a dispatch list shows seconds only if it has shorter work
_LISTABLE = re.compile(r'[^\W\d][^,"\x00-\x1f]*')  # and so never a formula or a number
_HOW_TO_EDIT = (
    "To change this plan, edit the sheet Schedule: pick another machine, or move a start before another.",
    "Then run: mohea export SHOP WORKBOOK --retime --out WORKBOOK. It works out the times and remakes all sheets.",
    "To replan, fill in actual times there or on the machines' sheets, and run: mohea replan SHOP WORKBOOK --now T",
)


def write_workbook(result: RunResult, index: int, path: Path) -> None:
    schedule, book = result.front[index].schedule, Workbook()
    book.remove(book.active)
    all_machines = _fill_summary(Sheet(book.create_sheet(SUMMARY)), result, index)
    if result.instance.progress and not result.is_given:
        _fill_changes(Sheet(book.create_sheet("Changes")), schedule)
    if result.instance.orders.has_due:
        _fill_orders(Sheet(book.create_sheet("Orders")), schedule)
    _fill_schedule(Sheet(book.create_sheet("Schedule")), schedule)
    _add_choices(book["Schedule"], result.instance, all_machines)
    caption = f"{result.instance.name} · {wording.plan_title(result, index)} · a copy: make changes in Schedule"
    lists = DispatchLists(schedule)
    for machine, (name, short) in enumerate(
        zip(result.instance.machines, distinct(result.instance.machines, LONGEST_TITLE), strict=True)
    ):
        sheet = Sheet(book.create_sheet(free_title(short, book.sheetnames)))
        sheet.title(name, caption)
        _fill_dispatch(sheet, lists, machine)
    with replacing(path) as file:
        book.save(file)


def _fill_summary(sheet: Sheet, result: RunResult, index: int) -> str:
    """Gives the range of cells that names the machines."""
    instance, plan = result.instance, result.front[index]
    captions = (
        wording.plan_title(result, index),
        wording.late_orders(plan.schedule),
        wording.comparisons(result)[index],
        guarantee(result, index),
    )
    sheet.title(instance.name, *filter(None, captions))
    bounds = dict(zip(result.objectives, result.bound_ticks, strict=True))

    def cell(name: str, ticks: int) -> Value:
        if not instance.dates or not amounts.is_clocked(instance, name):
            return scale_of(instance, name).number(ticks)
        return instance.dates.moment(ticks) if name == "makespan" else amounts.figure(instance, name, ticks)

    rows: list[list[Value]] = [[START_LABEL, instance.start, ""]] if instance.start else []
    if instance.progress:
        rows.append([NOW_LABEL, amounts.moment_cell(instance, instance.progress.now), ""])
    for name, ticks in wording.plan_values(plan).items():
        title = wording.heading(wording.title(instance, name), amounts.unit(instance, name))
        rows.append([title, cell(name, ticks), cell(name, bounds[name]) if name in bounds else ""])
    sheet.table([["Objective", "This plan", "Lower bound"], *rows])
    sheet.blank()
    machines = sheet.table(machine_table(plan.schedule))
    sheet.blank()
    for line in _HOW_TO_EDIT:
        sheet.note(line)
    sheet.finish()
    return f"{SUMMARY}!$A${machines[0][0].row}:$A${machines[-1][0].row}"


def _fill_changes(sheet: Sheet, schedule: Schedule) -> None:
    changes, progress = Changes(schedule.instance), schedule.instance.progress
    assert progress
    sheet.title("Changes against the old plan", *changes.sentences(schedule), *progress.remarks)
    sheet.table([["", *COLUMNS], *changes.figures(schedule)])
    for table in (changes.order_table(schedule), changes.operation_table(schedule)):
        if len(table) > 1:
            sheet.blank()
            sheet.table(table)
    sheet.finish()


def _fill_orders(sheet: Sheet, schedule: Schedule) -> None:
    rows = sheet.table(order_table(schedule))
    for cells in rows[: int((schedule.lateness > 0).sum())]:
        for cell in cells:
            cell.font = Font(name="Calibri", size=11, bold=True, color=LATE[1:])
    sheet.worksheet.auto_filter.ref = sheet.worksheet.dimensions
    sheet.finish(repeated_rows=1)


def _fill_schedule(sheet: Sheet, schedule: Schedule) -> None:
    instance = schedule.instance
    clock = "" if instance.dates else time_unit(instance.time_scale.unit) or ""
    rows = sheet.table(
        schedule_table(schedule, to_fill_in=True), ["", "", "", clock, clock, currency(instance.cost_scale.unit) or ""]
    )
    for cells in rows:
        for planned, actual in zip(cells[3:5], cells[6:8], strict=True):
            actual.number_format, actual.alignment = planned.number_format, copy(planned.alignment)
    sheet.make_room([6, 7], like=3)
    sheet.worksheet.sheet_properties.tabColor = ACCENT
    sheet.worksheet.auto_filter.ref = sheet.worksheet.dimensions
    sheet.finish(repeated_rows=1)


def _add_choices(sheet: Any, instance: Instance, all_machines: str) -> None:
    """Give each machine cell a drop-down of its operation's machines or, if Excel cannot spell that list, of all."""
    rows_by_choice: dict[str, list[int]] = {}
    for row, (first, last) in enumerate(pairwise(instance.first_option.tolist()), start=2):
        names = [instance.machines[machine] for machine in instance.option_machine[first:last]]
        spelled = ",".join(names)
        fits = (
            len(spelled) <= _LONGEST_LIST and all(map(_LISTABLE.fullmatch, names)) and len(rows_by_choice) < _MOST_LISTS
        )
        rows_by_choice.setdefault(f'"{spelled}"' if fits else all_machines, []).append(row)
    for formula, rows in rows_by_choice.items():
        cells = " ".join(f"C{row}" for row in rows)
        # It refuses nothing, since sorting the sheet moves the rows but not their lists.
        sheet.add_data_validation(DataValidation(type="list", formula1=formula, sqref=cells))


def _fill_dispatch(sheet: Sheet, lists: DispatchLists, machine: int) -> None:
    lines = list(lists.lines(machine))
    rows = [line for line in lines if isinstance(line, list)]
    formats = sheet.headings(lists.headings, rows)
    if not any(
        isinstance(start, datetime) and isinstance(end, datetime) and end - start < _BRIEF for _, start, end, *_ in rows
    ):
        formats = [each.removesuffix(":ss") for each in formats]
    # The day's own line has the rest.
    formats[1:3] = formats[1].replace(" d mmm yyyy", ""), formats[2].replace(" yyyy", "")
    for line in lines:
        if isinstance(line, Day):
            sheet.banner(line.text, bold=True, fill="E3E7EC")
        elif isinstance(line, Remark):
            sheet.banner(line.text, italic=True, colour=FAINT_INK[1:])
        else:
            sheet.row(line, formats)
    if not lines:
        sheet.note("This machine has no work to do in this plan.")
    sheet.make_room([len(formats) - 2, len(formats) - 1], least=9)
    sheet.finish(repeated_rows=4)
