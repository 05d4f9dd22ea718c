"""Advice is tried before it is given, and what was left out stays in sight."""

import json

import pytest

from fjsp.formats import read_instance
from fjsp.formats.diagnostics import diagnose
from fjsp.formats.questions import QuestionError
from fjsp.results.stored_shop import instance_from_json, instance_to_json
from tests.fjsp.formats.shops import warns
from tests.support import SHARED, needs_shared


def offered(read, content):
    with pytest.raises(QuestionError) as caught:
        read(content)
    return [answer.options for answer in caught.value.answers]


@pytest.mark.parametrize(
    "content",
    [
        "job,op,machine,speed\nA,1,M,1200\nA,2,N,400\n",
        "job,op,machine,setup_group_id\nA,1,M,3\nA,2,N,4\n",
        "job,op,time,Last modified\nA,1,3,2027-01-04\nA,2,4,2027-01-05\n",
        "job,op,machine,Zorbs\nA,1,M,3\nA,1,M,4\n",
    ],
    ids=["a speed", "a key", "dates", "two times for one option"],
)
def test_nothing_is_offered_that_the_cells_do_not_support_or_that_does_not_read(read, content):
    assert offered(read, content) == []


def test_two_columns_that_could_be_the_time_are_both_offered(read):
    content = "job,op,machine,Alpha,Beta\nA,1,M,31,17\nA,2,N,45,12\n"
    assert offered(read, content) == ["--column time=Alpha", "--column time=Beta"]


def test_a_mistake_in_another_column_does_not_hold_back_the_advice(read):
    content = "job,op,Poste,time (min),due\nA,1,M,3,02/03/2027\n"
    assert offered(read, content) == ["--column machine=Poste"]


def test_a_column_is_not_suggested_that_would_be_refused(read):
    reading = read("job,op,machine,time,late_weight_x\nA,1,M,3,1\nA,2,M,3,2\n")
    assert warns(reading, "late_weight_x", "not applied")
    assert not warns(reading, "would apply")


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("number of operators", "2"),
        ("operators", "2"),
        ("overlap_pct", "50"),
        ("locked", "yes"),
        ("is_outsourced", "true"),
    ],
)
def test_a_column_that_may_constrain_the_plan_is_kept_with_the_shop(read, heading, cell):
    shop = read(f"job,op,machine,time,{heading}\nA,1,M,3,{cell}\n").instance
    assert instance_from_json(instance_to_json(shop)).left_out == (f'the column "{heading}"',)


@pytest.mark.parametrize(("heading", "cell"), [("locked", "no"), ("overlap", "0"), ("mould", ""), ("customer", "Gil")])
def test_a_column_that_says_nothing_about_the_plan_is_not(read, heading, cell):
    assert read(f"job,op,machine,time,{heading}\nA,1,M,3,{cell}\n").instance.left_out == ()


def test_one_odd_cell_of_a_wide_table_is_the_only_one_blamed(saved):
    times = diagnose(saved("job,op,M1,M2\nA,1,2,3/8\nA,2,4,\nB,1,5,\n")).mistakes
    assert [mistake.line for mistake in times] == [2]
    pairs = diagnose(saved("job,op,M1,M2\nA,1,2/1,3/8\nA,2,4,\nB,1,5/2,\n")).mistakes
    assert [mistake.line for mistake in pairs] == [3]


@needs_shared
def test_each_export_has_the_size_of_its_twin():
    for case in sorted((SHARED / "exports").iterdir()):
        expected = json.loads((case / "expect.json").read_text())
        shop = read_instance(next(case.glob("input*")), start=next(reversed(expected["args"]), None)).instance
        assert (len(shop.operations), len(shop.machines)) == (expected["operations"], expected["machines"]), case
        assert shop.left_out == (), case
