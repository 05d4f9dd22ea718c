"""A plan as a workbook: a summary, the orders, the schedule table, and a list for each machine and resource."""

import re
from collections import defaultdict
from collections.abc import Iterable
from copy import copy
from datetime import date
from itertools import pairwise
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from fjsp.formats.grid.writing import Value
from fjsp.formats.schedules.opening import NOW_LABEL, START_LABEL, SUMMARY
from fjsp.formats.schedules.statuses import PIN_WORDS
from fjsp.formats.text.units import currency, time_unit
from fjsp.model.instance import Instance
from fjsp.model.progress import Pin
from fjsp.model.schedule import Schedule
from fjsp.results.result import RunResult
from fjsp.storage import replacing
from fjsp.timing.objectives import scale_of
from mohea import amounts
from mohea.left_out import left_out_note
from mohea.report.palette import AT_RISK, LATE
from mohea.report.tables.cell_text import needs_seconds
from mohea.report.tables.dispatch_lists import (
    DUE_HEADING,
    END_COLUMN,
    LATE_MARK,
    START_COLUMN,
    DayLine,
    DispatchLists,
    ListLine,
    RemarkLine,
)
from mohea.report.tables.plan_tables import machine_table, order_table, resource_table, schedule_table
from mohea.report.tables.sheets import ACCENT, FAINT, LONGEST_TITLE, WIDE_PAGE, SheetWriter, font, free_title
from mohea.report.text import punctuality, wording
from mohea.report.text.changes import COMPARED_PLANS, ReplanChanges
from mohea.report.text.comparisons import comparison
from mohea.report.text.crews import scarcity
from mohea.report.text.guarantees import guarantee
from mohea.report.text.short_names import distinct
from mohea.report.text.verdict import verdict

_MOST_DROP_DOWNS = 5000  # different lists in one sheet
_LONGEST_DROP_DOWN = 250  # characters; Excel's limit is 255
_LISTABLE_NAME = re.compile(r'[^\W\d][^,"\x00-\x1f]*')  # it starts with a letter, and so is never a formula or a number
_DAYS_PRINTED = 2  # of a dispatch list: the next replan will change the later ones
_HANDWRITING_WIDTH = 9  # of a dispatch list's columns for actual times, in digits
_PIN_WIDTH = 11  # in digits
_DISPATCH_HEAD_ROWS = 4  # the title, its caption, a blank row and the headings
_DAY_FILL = "E3E7EC"
_DOWNTIME_FILL = "E4D6F5"
_STATUS_COLOURS = {punctuality.LATE: LATE, punctuality.AT_RISK: AT_RISK}
_PIN_HELP = (  # Excel shows at most 255 characters beside a cell
    f'In the column pin, "{PIN_WORDS[Pin.MACHINE]}" keeps an operation on its machine in a replan, and '
    f'"{PIN_WORDS[Pin.START]}" keeps its start as well. A row whose machine or start you edit counts as pinned.'
)
_HOW_TO_EDIT = "To change this plan, edit the sheet Schedule: pick another machine, or move a start before another."
_HELP_WITH_COMMANDS = (
    _HOW_TO_EDIT,
    "Then run: mohea export SHOP WORKBOOK --retime --out WORKBOOK. It works out the times and remakes all sheets.",
    "To replan, fill in actual times there or on the machines' sheets, and run: mohea replan SHOP WORKBOOK --now T",
    _PIN_HELP,
    "After mohea export, an edit no longer counts as a pin; fill in the column pin then, for what a replan must keep.",
)
_HELP_FOR_THE_PAGE = (
    _HOW_TO_EDIT,
    "Fill in actual times there or on the machines' sheets. Then hand this workbook in on mohea's page, to replan.",
    _PIN_HELP,
)


def write_workbook(result: RunResult, index: int, path: Path, *, is_served: bool = False) -> None:
    """Write the workbook of one of a result's plans. One that `is_served` by the page says nothing of commands."""
    instance = result.instance
    schedule = result.plans[index].schedule
    with_seconds = needs_seconds(schedule)
    book = Workbook()
    book.remove(book.active)

    def new_sheet(title: str) -> SheetWriter:
        return SheetWriter(book.create_sheet(title), with_seconds=with_seconds)

    machine_range = _fill_summary(new_sheet(SUMMARY), result, index, is_served=is_served)
    if instance.progress and not result.is_given:
        _fill_changes(new_sheet("Changes"), result, index)
    if instance.orders.has_due:
        _fill_orders(new_sheet("Orders"), schedule)
    _fill_schedule(new_sheet("Schedule"), schedule, machine_range)

    caption = f"{instance.name} · {wording.plan_title(result, index)} · a copy: make changes in Schedule"
    lists = DispatchLists(schedule)
    names = instance.resources.names if instance.resources else ()
    machine_lists = [list(lists.lines(machine)) for machine in range(len(instance.machines))]
    last_day = _last_day_to_print(machine_lists)
    for machine, short_name in enumerate(distinct(instance.machines, LONGEST_TITLE)):
        sheet = new_sheet(free_title(short_name, book.sheetnames))
        sheet.title(instance.machines[machine], caption)
        _fill_list(sheet, lists.headings, machine_lists[machine], last_day)
    for resource, short_name in enumerate(distinct(names, LONGEST_TITLE)):
        sheet = new_sheet(free_title(short_name, book.sheetnames))
        sheet.title(f"Work for {names[resource]}", caption)  # never a machine's name, by which a reader knows its list
        _fill_list(sheet, lists.resource_headings, list(lists.resource_lines(resource)), last_day)
    with replacing(path) as file:
        book.save(file)


def _fill_summary(sheet: SheetWriter, result: RunResult, index: int, *, is_served: bool) -> str:
    """Fill the summary, and return the range of its cells that name the machines."""
    schedule = result.plans[index].schedule
    captions = (
        wording.plan_title(result, index),
        punctuality.late_orders(schedule),
        punctuality.orders_at_risk(schedule),
        scarcity(schedule),
        comparison(result, index),
        guarantee(result, index),
        left_out_note(result.instance),
        "" if result.is_given else punctuality.allowance_note(result.instance, is_served=is_served),
    )
    sheet.title(result.instance.name, *(caption for caption in captions if caption))
    sheet.table(_objective_table(result, index))
    sheet.blank()
    machine_rows = sheet.table(machine_table(schedule))
    sheet.blank()
    if result.instance.resources:
        sheet.table(resource_table(schedule))
        sheet.blank()
    sheet.stop_printing()
    for line in _HELP_FOR_THE_PAGE if is_served else _HELP_WITH_COMMANDS:
        sheet.note(line)
    if result.instance.resources:
        sheet.note("To keep a person or a tool on an operation in a replan, type that name in the column pin.")
    sheet.finish()
    name_cells = [cells[0] for cells in machine_rows]
    return f"{SUMMARY}!$A${name_cells[0].row}:$A${name_cells[-1].row}"


def _objective_table(result: RunResult, index: int) -> list[list[Value]]:
    """The plan's values and their bounds, below the moments that a reader of this workbook needs."""
    instance = result.instance
    rows: list[list[Value]] = [["Objective", "This plan", "Lower bound"]]
    if instance.start:
        rows.append([START_LABEL, instance.start, ""])
    if instance.progress:
        rows.append([NOW_LABEL, amounts.moment_cell(instance, instance.progress.now), ""])
    bounds = dict(zip(result.objectives, result.bound_ticks, strict=True))
    for objective, ticks in wording.plan_values(result.plans[index]).items():
        title = wording.heading(wording.title(instance, objective), amounts.unit(instance, objective))
        bound = _objective_cell(instance, objective, bounds[objective]) if objective in bounds else ""
        rows.append([title, _objective_cell(instance, objective, ticks), bound])
    return rows


def _objective_cell(instance: Instance, objective: str, ticks: int) -> Value:
    if objective == "makespan":
        return amounts.moment_cell(instance, ticks)
    if amounts.is_clocked(instance, objective):
        return amounts.figure(instance, objective, ticks)
    return scale_of(instance, objective).number(ticks)


def _fill_changes(sheet: SheetWriter, result: RunResult, index: int) -> None:
    progress = result.instance.progress
    assert progress
    schedule = result.plans[index].schedule
    changes = ReplanChanges(result)
    sheet.title("Changes against the old plan", verdict(result, index), *changes.sentences(schedule), *progress.remarks)
    sheet.table([["", *COMPARED_PLANS], *changes.figures(schedule)])
    orders = changes.order_table(schedule)
    if len(orders) > 1:  # more than its headings
        sheet.blank()
        sheet.table(orders)
    operations = changes.operation_table(schedule)
    if len(operations) > 1:
        sheet.blank()
        sheet.stop_printing("The operations that change follow on the screen.")
        sheet.table(operations)
    sheet.finish()


def _fill_orders(sheet: SheetWriter, schedule: Schedule) -> None:
    table = order_table(schedule)
    status_column = table[0].index("Status")
    for cells in sheet.table(table):
        colour = _STATUS_COLOURS.get(cells[status_column].value)
        if colour:
            for cell in cells:
                cell.font = font(colour.removeprefix("#"), bold=True)
    sheet.worksheet.auto_filter.ref = sheet.worksheet.dimensions
    sheet.finish(repeated_rows=1)


def _fill_schedule(sheet: SheetWriter, schedule: Schedule, machine_range: str) -> None:
    instance = schedule.instance
    table = schedule_table(schedule, to_fill_in=True)
    headings = table[0]
    clock_unit = None if instance.dates else time_unit(instance.time_scale.unit)
    units: dict[Value, str | None] = {
        "start": clock_unit,
        "end": clock_unit,
        "cost": currency(instance.cost_scale.unit),
    }
    rows = sheet.table(table, [units.get(heading) or "" for heading in headings])

    # An actual time that someone types in should look like the planned one, and have as much room.
    time_width = sheet.full_width(headings.index("start"))
    for side in ("start", "end"):
        planned = headings.index(side)
        actual = headings.index(f"actual {side}")
        sheet.fix_width(actual, time_width)
        for cells in rows:
            cells[actual].number_format = cells[planned].number_format
            cells[actual].alignment = copy(cells[planned].alignment)
    sheet.fix_width(headings.index("pin"), _PIN_WIDTH)

    sheet.worksheet.sheet_properties.tabColor = ACCENT
    sheet.worksheet.auto_filter.ref = sheet.worksheet.dimensions
    sheet.finish(repeated_rows=1, page_width=WIDE_PAGE)
    machine_column = get_column_letter(headings.index("machine") + 1)
    _add_drop_downs(sheet.worksheet, instance, machine_column, machine_range)
    _add_pin_drop_down(sheet.worksheet, get_column_letter(headings.index("pin") + 1), len(rows))


def _add_pin_drop_down(worksheet: Any, column: str, row_count: int) -> None:
    """Offer the kinds of pin in a column, and explain them beside the selected cell."""
    words = ",".join(word for word in PIN_WORDS.values() if word)
    drop_down = DataValidation(
        type="list",
        formula1=f'"{words}"',
        sqref=f"{column}2:{column}{row_count + 1}",
        allow_blank=True,
        showInputMessage=True,
        promptTitle="Pin",
        prompt=_PIN_HELP,
    )
    worksheet.add_data_validation(drop_down)


def _add_drop_downs(worksheet: Any, instance: Instance, column: str, machine_range: str) -> None:
    """Give each machine cell a drop-down of its operation's machines or, if Excel cannot spell that list, of all."""
    cells_by_formula: dict[str, list[str]] = defaultdict(list)
    for row, (first_option, end_option) in enumerate(pairwise(instance.first_option.tolist()), start=2):
        machines = dict.fromkeys(instance.option_machine[first_option:end_option].tolist())
        names = [instance.machines[machine] for machine in machines]
        spelled = ",".join(names)
        can_be_spelled = len(spelled) <= _LONGEST_DROP_DOWN and all(_LISTABLE_NAME.fullmatch(name) for name in names)
        has_room = len(cells_by_formula) < _MOST_DROP_DOWNS
        formula = f'"{spelled}"' if can_be_spelled and has_room else machine_range
        cells_by_formula[formula].append(f"{column}{row}")
    for formula, cells in cells_by_formula.items():
        # It refuses nothing, since sorting the sheet moves the rows but not their lists.
        worksheet.add_data_validation(DataValidation(type="list", formula1=formula, sqref=" ".join(cells)))


def _last_day_to_print(all_lists: Iterable[list[ListLine]]) -> date:
    """The second of the days on which any list has something to do."""
    days = set()
    for lines in all_lists:
        day = None
        for line in lines:
            if isinstance(line, DayLine):
                day = line.day
            elif day and not isinstance(line, RemarkLine):
                days.add(day)
    return max(sorted(days)[:_DAYS_PRINTED], default=date.max)


def _fill_list(sheet: SheetWriter, headings: list[str], lines: list[ListLine], last_printed_day: date) -> None:
    formats = sheet.headings(headings, [line for line in lines if isinstance(line, list)])
    # The day's own line has the rest of the date.
    formats[START_COLUMN] = formats[START_COLUMN].replace(" d mmm yyyy", "")
    formats[END_COLUMN] = formats[END_COLUMN].replace(" yyyy", "")

    first_unprinted = next((line for line in lines if isinstance(line, DayLine) and line.day > last_printed_day), None)
    for line in lines:
        if line is first_unprinted:
            sheet.stop_printing(f"The days after {amounts.day_text(last_printed_day)} follow on the screen.")
        if isinstance(line, DayLine):
            sheet.banner(amounts.day_text(line.day), bold=True, fill=_DAY_FILL)
        elif isinstance(line, RemarkLine) and line.is_downtime:
            sheet.banner(line.text, bold=True, fill=_DOWNTIME_FILL)
        elif isinstance(line, RemarkLine):
            sheet.banner(line.text, italic=True, colour=FAINT)
        else:
            _mark_if_late(dict(zip(headings, sheet.row(line, formats), strict=True)))
    if not lines:
        sheet.note("There is no work to do here in this plan.")
    for column, heading in enumerate(headings):
        if heading in ("Actual start", "Actual end"):
            sheet.fix_width(column, _HANDWRITING_WIDTH)
    sheet.finish(repeated_rows=_DISPATCH_HEAD_ROWS)


def _mark_if_late(cells: dict[str, Any]) -> None:
    """Make a late order stand out in a list's row, whose cells are given by heading."""
    if DUE_HEADING in cells and str(cells[DUE_HEADING].value).endswith(LATE_MARK):
        for heading in ("Job", DUE_HEADING):
            cells[heading].font = font(LATE.removeprefix("#"), bold=True)
