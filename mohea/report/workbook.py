"""A plan as a workbook: a summary, the schedule table, and a dispatch list for each machine."""

import re
from collections.abc import Iterable, Sequence
from itertools import count
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from fjsp.formats.writing import Value, append_row
from fjsp.model.objectives import scale_of
from fjsp.model.schedule import Row, Schedule
from fjsp.result import Plan, Result
from fjsp.storage import replacing
from mohea.report import wording
from mohea.report.loads import machine_table
from mohea.report.palette import FAINT_INK

_ACCENT = "1F5FA8"
_LONGEST_TITLE = 31  # Excel's limit, in UTF-16 units
_WIDEST_COLUMN = 48
_HOW_TO_EDIT = (
    "To change this plan, edit the sheet Schedule, then run: mohea check INSTANCE WORKBOOK",
    "This sheet and the machines' sheets are copies for reading and printing. They do not follow such edits.",
)


def write_workbook(result: Result, index: int, path: Path) -> None:
    plan, book = result.front[index], Workbook()
    book.remove(book.active)
    _fill_summary(book.create_sheet("Summary"), result, index)
    _fill_schedule(book.create_sheet("Schedule"), plan)
    caption = f"{result.instance.name} · {wording.plan_title(result, index)} · a copy: make changes in Schedule"
    for machine, steps in zip(result.instance.machines, _dispatch_lists(plan.schedule), strict=True):
        _fill_dispatch(book.create_sheet(_free_title(machine, book.sheetnames)), plan, machine, caption, steps)
    with replacing(path) as file:
        book.save(file)


def _fill_summary(sheet: Any, result: Result, index: int) -> None:
    instance, plan = result.instance, result.front[index]
    captions = filter(None, (wording.plan_title(result, index), wording.comparisons(result)[index]))
    _add_title(sheet, instance.name, *captions)
    bounds = dict(zip(result.objectives, result.bound_ticks, strict=True))
    values: list[list[Value]] = []
    for name, ticks in wording.plan_values(plan).items():
        scale = scale_of(instance, name)
        bound = scale.number(bounds[name]) if name in bounds else ""
        values.append([wording.heading(wording.TITLES[name], scale.unit), scale.number(ticks), bound])
    _add_table(sheet, ["Objective", "This plan", "Lower bound"], values)
    sheet.append([])
    header, *machines = machine_table(plan.schedule)
    _add_table(sheet, header, machines)
    sheet.append([])
    for line in _HOW_TO_EDIT:
        _add_note(sheet, line)
    sheet.sheet_view.showGridLines = False


def _fill_schedule(sheet: Any, plan: Plan) -> None:
    _add_table(sheet, Row._fields, plan.rows())
    sheet.sheet_properties.tabColor = _ACCENT
    sheet.auto_filter.ref = sheet.dimensions
    _keep_in_view(sheet, rows=1)


def _fill_dispatch(sheet: Any, plan: Plan, machine: str, caption: str, steps: list[list[Value]]) -> None:
    _add_title(sheet, machine, caption)
    start, end = (wording.heading(title, plan.schedule.instance.time_scale.unit) for title in ("Start", "End"))
    _add_table(sheet, ["No.", start, end, "Job", "Operation", "Comes from", "Goes to", "Done"], steps)
    if not steps:
        _add_note(sheet, "This machine has no work in this plan.")
    _keep_in_view(sheet, rows=4)


def _dispatch_lists(schedule: Schedule) -> list[list[list[Value]]]:
    """Each machine's work in running order, with the machines that each part comes from and goes to."""
    rows = schedule.rows()
    lists: list[list[list[Value]]] = [[] for _ in schedule.instance.machines]
    for index in sorted(range(len(rows)), key=lambda index: (rows[index].start, rows[index].end)):
        row, steps = rows[index], lists[schedule.machine[index]]
        before, after = (
            rows[other].machine if 0 <= other < len(rows) and rows[other].job == row.job else ""
            for other in (index - 1, index + 1)
        )
        steps.append([len(steps) + 1, row.start, row.end, row.job, row.operation, before, after, ""])
    return lists


def _free_title(machine: str, taken: Iterable[str]) -> str:
    """The nearest thing to a machine's name that Excel accepts for a new sheet."""
    reserved = {"history", *(title.casefold() for title in taken)}
    name = re.sub(r"[\[\]:*?/\\]|(?<=_)x(?=[0-9A-Fa-f]{4}_)", "-", wording.one_line(machine, _LONGEST_TITLE))
    for attempt in count(1):
        suffix = f" ({attempt})" if attempt > 1 else ""
        units = name.encode("utf-16-le")[: 2 * (_LONGEST_TITLE - len(suffix))]
        title = (units.decode("utf-16-le", errors="ignore").strip("' ") or "Machine") + suffix
        if title.casefold() not in reserved:
            break
    return title


def _add_title(sheet: Any, title: str, *captions: str) -> None:
    append_row(sheet, [title])
    sheet["A1"].font = Font(name="Calibri", size=16, bold=True)
    for caption in captions:
        _add_note(sheet, caption)
    sheet.append([])


def _add_note(sheet: Any, text: str) -> None:
    append_row(sheet, [text])
    sheet.cell(sheet.max_row, 1).font = Font(name="Calibri", size=11, color=FAINT_INK[1:])


def _add_table(sheet: Any, header: Sequence[Value], rows: Sequence[Sequence[Value]]) -> None:
    for row in (header, *rows):
        append_row(sheet, row)
    last = sheet.max_row
    for number, (top, *cells) in enumerate(sheet.iter_cols(1, len(header), last - len(rows), last), start=1):
        top.font, top.fill = Font(name="Calibri", size=11, bold=True, color="FFFFFF"), PatternFill("solid", _ACCENT)
        top.alignment = Alignment(horizontal="right" if any(cell.data_type == "n" for cell in cells) else "left")
        column = sheet.column_dimensions[get_column_letter(number)]
        longest = max(len(str(cell.value)) for cell in (top, *cells))
        column.width = min(max(column.width, longest + 5), _WIDEST_COLUMN)
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0  # one page wide, as long as it takes


def _keep_in_view(sheet: Any, rows: int) -> None:
    """Make a long list easy to follow, on screen and on paper."""
    sheet.freeze_panes = f"A{rows + 1}"
    sheet.print_title_rows = f"1:{rows}"
    sheet.print_options.gridLines = True
