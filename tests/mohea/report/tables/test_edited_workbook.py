"""A plan's workbook as it comes back the next morning: with pins, with edits, or untouched."""

from datetime import datetime, timedelta

import openpyxl
import pytest

import mohea

TUESDAY = datetime(2027, 1, 5, 6)
WEDNESDAY = TUESDAY + timedelta(days=1)
QUICK = {"generations": 1, "settings": {"walk_steps": 500}}


@pytest.fixture(scope="module")
def monday():
    return mohea.solve("factory", **QUICK).pick()


@pytest.fixture
def path(monday, tmp_path):
    monday.save(tmp_path / "plan.xlsx")
    return tmp_path / "plan.xlsx"


def last_with_a_choice(plan):
    """The last operation to start that has another machine, and that machine."""
    instance = plan.schedule.instance
    flexible = [number for number in range(len(instance.operations)) if len(instance.options_of(number)) > 1]
    operation = max(flexible, key=plan.start.__getitem__)
    machines = [instance.machines[instance.option_machine[option]] for option in instance.options_of(operation)]
    return operation, next(name for name in machines if name != plan.machine[operation])


def edit(path, operation, heading, value):
    book = openpyxl.load_workbook(path)
    headings = [cell.value for cell in book["Schedule"][1]]
    book["Schedule"].cell(operation + 2, headings.index(heading) + 1).value = value
    book.save(path)


def remark_titles(result):
    return [remark.partition(":")[0] for remark in result.instance.progress.remarks[1:]]


def test_the_column_pin_has_a_drop_down_that_explains_itself(path, monday):
    sheet = openpyxl.load_workbook(path)["Schedule"]
    column = next(cell.column_letter for cell in sheet[1] if cell.value == "pin")
    (drop_down,) = (rule for rule in sheet.data_validations.dataValidation if f"{column}2" in rule)
    assert drop_down.formula1 == '"machine,yes"'
    assert f"{column}{len(monday.start) + 1}" in drop_down
    assert 0 < len(drop_down.prompt) <= 255  # Excel calls a file with a longer one damaged


def test_an_edited_machine_is_a_pin_and_no_changed_quantity(path, monday):
    operation, machine = last_with_a_choice(monday)
    edit(path, operation, "machine", machine)
    result = mohea.replan("factory", path, now=TUESDAY, **QUICK)
    assert remark_titles(result) == ["Edited by hand, so taken as pinned"]
    assert {plan.machine[operation] for plan in result.plans} == {machine}
    assert result.pick().records()[operation]["pin"] == "machine"


def test_an_edited_start_is_a_pin_and_no_changed_quantity(path, monday):
    operation, _ = last_with_a_choice(monday)
    start = monday.records()[operation]["start"] + timedelta(days=7)
    edit(path, operation, "start", start)
    result = mohea.replan("factory", path, now=TUESDAY, **QUICK)
    assert remark_titles(result) == ["Edited by hand, so taken as pinned"]
    assert {plan.records()[operation]["start"] for plan in result.plans} == {start}


def test_a_replans_own_workbook_is_taken_as_followed(path, monday):
    first = monday.start.index(min(monday.start))
    edit(path, first, "actual start", monday.records()[first]["start"])
    tuesday = mohea.replan("factory", path, now=TUESDAY, **QUICK).pick(recommended=True)
    tuesday.save(path.with_name("tuesday.xlsx"))
    wednesday = mohea.replan("factory", path.with_name("tuesday.xlsx"), now=WEDNESDAY, **QUICK)
    progress = wednesday.instance.progress
    assert progress.remarks[0].startswith("The plan reports nothing new, so it was taken as followed")
    assert remark_titles(wednesday) == []
    assert progress.has_started.tolist() == [row["start"] < WEDNESDAY for row in tuesday.records()]
