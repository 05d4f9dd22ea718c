import pytest

from fjsp.errors import InputError
from fjsp.formats import read_schedule
from fjsp.timing.objectives import measure
from tests.fjsp.formats.shops import warns

SHOP = "job,operation,machine,time (min),cost\n007,1,Saw,30,5\n007,2,Mill,60,7.5\n=Lid,1,Saw,15,2\n=Lid,1,Mill,9,4\n"
PLAN = "job,operation,machine,start,end,cost\n007,1,Saw,0,30,5\n007,2,Mill,30,90,7.5\n'=Lid,1,Saw,30,45,2\n"


@pytest.fixture
def check(read, saved):
    instance = read(SHOP).instance
    return lambda content, **options: read_schedule(saved(content, "plan.csv"), instance, **options)


@pytest.mark.parametrize(
    "content",
    [
        PLAN,
        PLAN.replace(",", ";").replace(".", ",").replace("007", "7").replace("Saw", "SAW").encode("utf-16"),
        "Start,Resource,Step,Order\n0:30,Saw,1,=Lid\n0:00,Saw,1,007\n0:30,Mill,2,\n",
        "job,op,machine,start (h),duration (h)\n007,1,Saw,0,0.5\n007,2,Mill,0.5,\n=Lid,1,Saw,0.5,0.25\n",
        {"Plan": [line.split(",") for line in PLAN.splitlines()]},
    ],
    ids=["ours", "after a spreadsheet", "h:mm", "hours", "workbook"],
)
def test_a_valid_schedule(check, content):
    reading = check(content)
    assert reading.problems == ()
    assert reading.warnings == ()
    assert list(measure(reading.schedule).values()) == [90, 145, 105, 60, 0, 0, 0]


def test_starts_may_be_finer_than_the_instance(check):
    reading = check(PLAN.replace("30,90", "30.125,90.125"), decimal="comma")
    assert not reading.problems
    assert str(reading.schedule.rows()[1].end) == "90.125"


def test_a_floats_noise_is_no_overlap(check):
    reading = check(PLAN.replace("30,45", "29.999999999999996,45"))
    assert not reading.problems
    assert warns(reading, "line 4", "rounded")


@pytest.mark.parametrize(
    ("old", "new", "problem"),
    [
        ("30,45", "20,35", "line 4: operation 1 of =Lid (20 to 35) overlaps operation 1 of 007 (0 to 30) on Saw"),
        ("30,90", "29,89", "line 3: operation 2 of 007 (29 to 89) starts before operation 1"),
        ("0,30,5", "-1,29,5", "line 2: operation 1 of 007 (-1 to 29) starts before time 0"),
        ("2,Mill", "2,Saw", "line 3: operation 2 of 007 cannot run on Saw"),
        ("2,Mill", "2,Drill", 'line 3: operation 2 of 007 cannot run on an unknown machine, "Drill"'),
        ("30,90", "30,80", "line 3: the end of operation 2 of 007 on Mill is 90, not 80"),
        ("7.5", "7.51", "line 3: the cost of operation 2 of 007 on Mill is 7.5, not 7.51"),
        ("45,2\n", "45,2\n007,3,Saw,50,60,1\n", 'line 5: unknown operation: the instance has no operation "3" of 007'),
        ("45,2\n", "45,2\n007,1,Saw,0,30,5\n", "line 5: operation 1 of 007 is repeated: it is also on line 2"),
        ("007,2,Mill,30,90,7.5\n", "", "plan.csv: operation 2 of 007 is missing"),
    ],
)
def test_each_violation_is_named_with_its_line(check, old, new, problem):
    (found,) = check(PLAN.replace(old, new)).problems
    assert problem in found


def test_a_missing_row_hides_no_other_violation(check):
    reading = check(PLAN.replace("007,2,Mill,30,90,7.5\n", "").replace("30,45", "0,14"))
    assert reading.schedule is None
    assert len(reading.problems) == 3


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (PLAN.replace("30,90", "soon,90"), 'line 3: the start "soon" is not a number'),
        (PLAN.replace("Mill", ""), "line 3: the machine is missing"),
        (PLAN.replace("30,90", "999999999999.0001,90"), "15 digits"),
        (SHOP, "is it an instance?"),
    ],
)
def test_a_table_that_is_no_schedule_is_bad_input(check, content, message):
    with pytest.raises(InputError) as caught:
        check(content)
    assert message in str(caught.value)


def workbook(lid_on_schedule=30, lid_on_list=30):
    """A schedule with a dispatch list for each machine, laid out as `mohea pick` does."""
    head = ["No.", "Start (min)", "End (min)", "Job", "Operation", "Done"]
    rows = [line.split(",") for line in PLAN.splitlines()]
    rows[3][3:5] = lid_on_schedule, lid_on_schedule + 15
    lid = [[2, lid_on_list, lid_on_list + 15, "'=Lid", 1]] if lid_on_list is not None else []
    return {
        "Summary": [["Machine", "Cost"], ["Saw", 7]],
        "Schedule": rows,
        "First": [["Saw"], [], head, [1, 0, 30, "007", 1, "yes"], *lid],
        "Mill": [head, [1, 30, 90, "007", 2]],
    }


def test_dispatch_lists_that_agree_pass_quietly(check):
    reading = check(workbook())
    assert reading.problems == ()
    assert reading.warnings == ()


@pytest.mark.parametrize("edit", [{"lid_on_schedule": 40}, {"lid_on_list": 40}, {"lid_on_list": None}])
def test_an_edit_on_one_side_is_reported(check, edit):
    reading = check(workbook(**edit))
    assert not reading.problems
    assert warns(reading, "do not agree", "line")


def test_an_edit_that_breaks_a_dispatch_list_is_a_violation(check):
    (problem,) = check(workbook(lid_on_list=20)).problems
    assert "sheet First, line 5" in problem
    assert "overlaps" in problem
