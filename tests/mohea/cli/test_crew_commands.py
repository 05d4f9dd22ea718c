"""A shop with people from end to end: solve, resume, pick, check, export, replan and the page's data."""

import json

import openpyxl
import pytest

import mohea
from fjsp.model.machines_alone import standing_crews
from fjsp.results.stored_shop import fingerprint_of
from fjsp.timing.critical_path import critical_operations
from mohea.report.charts.gantt import gantt_chart
from mohea.report.text.crews import scarcity, waits_for_resources
from tests.support import run_mohea


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A synthetic shop, a short run of it, and that run's workbook."""
    folder = tmp_path_factory.mktemp("crews")
    commands = [
        "generate --jobs 8 --machines 5 --operations 3 --with all,people,supplier --out shop",
        "solve shop --generations 4 --out run",
        "pick run --recommended --out plan.xlsx --out plan.csv --out plan.html --out plan.svg",
    ]
    for command in commands:
        finished = run_mohea(*command.split(), cwd=folder)
        assert finished.returncode == 0, finished.stderr
    return folder


def front_in(run):
    return json.loads((run / "result.json").read_text())["front"]


@pytest.mark.parametrize("plan", ["plan.xlsx", "plan.csv", "run"])
def test_what_is_given_out_passes_the_check(folder, plan):
    finished = run_mohea("check", "shop", plan, cwd=folder)
    assert (finished.returncode, finished.stderr) == (0, "")


def test_a_resumed_run_on_one_thread_ends_like_the_whole_one(folder):
    run_mohea("solve", "shop", "--generations", 2, "--threads", 1, "--out", "halves", cwd=folder)
    run_mohea("solve", "shop", "--generations", 4, "--resume", "--out", "halves", cwd=folder)
    assert front_in(folder / "halves") == front_in(folder / "run")


def test_the_workbook_has_a_list_for_each_resource_and_says_who(folder):
    book = openpyxl.load_workbook(folder / "plan.xlsx")
    assert book["Fixture"]["A1"].value == "Work for Fixture"
    assert "Crew" in [cell.value for cell in book["M1"][4]]
    assert "Waited for" in [cell.value for cell in book["Orders"][1]]


def test_a_workbook_is_replanned(folder):
    finished = run_mohea(
        "replan", "shop", "plan.xlsx", "--now", "2027-01-04 11:00", "--generations", 2, "--out", "again", cwd=folder
    )
    assert finished.returncode == 0, finished.stderr
    assert "warning" not in finished.stderr


def one_setter(count=1):
    """Two jobs on machines of their own. Each setup takes two hours of a setter, whose break is an hour away."""
    builder = mohea.ShopBuilder(time_unit="h", start="2027-01-04 11:00")
    for job in "AB":
        builder.add_operation(job, 1, f"Lathe {job}", 3, setup=2, setup_needs="Turning")
        builder.add_order(job, job, due=6)
    builder.add_resource("Setter", group="Turning", calendar="day" if count == 1 else None, count=count)
    builder.add_resource("Clerk", calendar="day")  # or the one calendar would count for all machines
    builder.add_shift("day", "Mon-Fri", "07:00", "12:00")
    builder.add_shift("day", "Mon-Fri", "13:00", "16:00")
    return builder.build()


def checked(*crews_and_starts):
    rows = [
        {"job": job, "operation": 1, "machine": f"Lathe {job}", "start": start, "resources": crew}
        for job, (crew, start) in zip("AB", crews_and_starts, strict=True)
    ]
    return mohea.check(one_setter(), rows)


def test_a_late_order_says_whom_it_waited_for_and_the_summary_names_the_skill():
    schedule = checked(("Setter", 0), ("Setter", 3)).plan.schedule
    assert waits_for_resources(schedule) == ["", "Setter (3 h)"]
    assert scarcity(schedule).startswith("Scarcest: Turning (Setter; busy 100% of the time). Work waits 3 h")


def test_a_bar_pauses_for_the_setters_break_and_the_setter_is_on_the_critical_path():
    schedule = checked(("Setter", 0), ("Setter", 3)).plan.schedule
    work = gantt_chart(schedule).work
    assert list(zip(work.start.tolist(), work.end.tolist(), strict=True)) == [(0, 1), (2, 6), (3, 8)]
    assert critical_operations(schedule).tolist() == [0, 1]


@pytest.mark.parametrize(
    ("second", "words"),
    [
        (("Setter", 2), "needs Setter, held by operation 1 of A"),
        (("Seter", 3), "did you mean Setter"),
        (("", 3), "nobody"),
    ],
)
def test_check_names_what_is_wrong_with_a_crew(second, words):
    (problem,) = checked(("Setter", 0), second).violations
    assert words in problem


def test_ample_resources_are_left_to_the_search_of_the_machines_alone():
    shop = one_setter(count=2)
    assert standing_crews(shop).tolist() == [[0], [1]]
    assert standing_crews(one_setter()) is None
    assert mohea.solve(shop, objectives="makespan", generations=1).front[0].resources == [["Setter 1"], ["Setter 2"]]


def test_the_example_workbook_shows_the_table_and_is_still_the_factory(tmp_path):
    run_mohea("init", tmp_path / "shop.xlsx")
    assert openpyxl.load_workbook(tmp_path / "shop.xlsx")["resources"]["A1"].comment
    assert fingerprint_of(mohea.read(tmp_path / "shop.xlsx")) == fingerprint_of(mohea.read("factory"))
