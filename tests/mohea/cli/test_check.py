"""`mohea check`, on schedule tables and on results."""

import json

import pytest
from click.testing import CliRunner

from mohea.cli import main

PLAN = "job,operation,machine,start\nA,1,Saw,0\nB,1,Saw,0.1\n"


def result(values, start):
    front = [{"values": values, "machine": ["Saw", "Saw"], "start": start}]
    fields = {"format": 1, "objectives": ["makespan", "cost"], "operations": [["A", "1"], ["B", "1"]], "front": front}
    return json.dumps(fields)


@pytest.fixture
def check(tmp_path):
    """Write a file, and check it, or else `target`, against a shop of two operations."""
    shop = tmp_path / "shop.csv"
    shop.write_text("job,operation,machine,time,cost\nA,1,Saw,0.1,4\nB,1,Saw,0.2,5\n")

    def run(name, text, target=None):
        (tmp_path / name).write_text(text)
        return CliRunner().invoke(main, ["check", str(shop), str(target or tmp_path / name)])

    return run


def test_a_valid_table_gets_its_values(check):
    run = check("plan.csv", PLAN)
    assert run.exit_code == 0
    assert run.stdout == ("makespan 0.3, cost 9, total-workload 0.3, max-workload 0.3\nvalid\n")


def test_every_violation_of_a_table_is_named(check):
    run = check("plan.csv", PLAN.replace("0.1", "-0.05"))
    assert run.exit_code == 1
    for part in ("line 3", "before time 0", "overlaps", "not valid: 2 violations"):
        assert part in run.stdout


def test_a_result_is_found_by_name_content_or_folder(check, tmp_path):
    text = result([0.3, 9], [0, 0.1])
    for run in (check("result.json", text), check("saved", text), check("result.json", text, tmp_path)):
        assert run.exit_code == 0
        assert run.stdout == ("point 1: makespan 0.3, cost 9\nvalid\n")


@pytest.mark.parametrize(
    ("text", "message"), [(result([0.3, 8], [0, 0.1]), "cost is 9, not 8"), (result([0.2, 9], [0, 0]), "overlaps")]
)
def test_a_false_result_fails(check, text, message):
    run = check("result.json", text)
    assert run.exit_code == 1
    assert message in run.stdout


@pytest.mark.parametrize(("name", "text"), [("result.json", "{"), ("plan.csv", ""), ("plan.csv", "hello")])
def test_a_file_that_cannot_be_read_exits_with_2(check, name, text):
    run = check(name, text)
    assert run.exit_code == 2
    assert name in run.stderr
