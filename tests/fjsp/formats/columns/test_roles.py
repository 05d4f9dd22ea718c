import csv
import shlex

import numpy as np
import pytest

from fjsp.errors import InputError
from fjsp.formats import read_instance
from tests.fjsp.formats.shops import options, warns
from tests.support import SHARED, needs_shared

ROWS = "Lid,1,Saw,3\nLid,1,Mill,4\nLid,2,Hone,5\nBox,1,Saw,6\nBox,2,Mill,7\nBox,2,Hone,9\n"
SHOP = ["Lid|1|Saw|3", "Lid|1|Mill|4", "Lid|2|Hone|5", "Box|1|Saw|6", "Box|2|Mill|7", "Box|2|Hone|9"]


def roles(reading):
    return {column.heading: column.role for column in reading.columns}


@pytest.mark.parametrize("top", ["工件,工序,机器,加工时间", "ジョブ,工程,機械,処理時間", "Заказ,Операция,Станок,Время"])
def test_headings_in_other_scripts(read, top):
    assert options(read(f"{top}\n{ROWS}")) == SHOP


def test_known_headings_settle_a_code_page(read):
    assert read("工件,工序,机器,加工时间\n轴,1,车床,3\n".encode("gbk")).instance.machines == ("车床",)


def test_a_heading_that_only_mentions_a_needed_role_is_taken_aloud(read):
    reading = read(f"job,op,preferred_machine_x,booked_time_min\n{ROWS}")
    assert options(reading) == SHOP
    assert reading.instance.time_scale.unit == "min"
    assert warns(reading, '"preferred_machine_x" for the machine')


@pytest.mark.parametrize(
    "top",
    [
        "job,operation,Poste de charge,time",
        "job,operation,Poste de charge,per_piece_min",
        "job,operation,Anlage,Vorgabe",
        "Dossier,Rang,Poste $1,Valeur!",
        "Printed on Monday\n\nDossier,Rang,Poste,Allure",
        "job,Rang,machine,time",
    ],
)
def test_a_refusal_ends_with_options_that_work(read, refusal, top):
    offers = [line[line.index("--column") :] for line in refusal(f"{top}\n{ROWS}").splitlines() if "--column" in line]
    shops = [options(read(f"{top}\n{ROWS}", columns=shlex.split(offer)[1::2])) for offer in offers]
    assert SHOP in shops


def test_a_refusal_shows_each_column_and_blames_none(refusal):
    message = refusal("job,step,zone,limit\nA,1,F2,36\nA,2,F3,5\n")
    assert "line 1: no machine column and no time column" in message
    assert '"zone": F2, F3\n  "limit": 36, 5' in message


def test_numbered_machines_under_an_unknown_heading_make_no_wide_table(refusal):
    rows = "".join(
        f"J{job},{step},{(job + step) % 3},{7 * job + step},{job + 9}\n" for job in (1, 2) for step in (1, 2, 3)
    )
    assert refusal(f"job,op,res,pt,euro_x\n{rows}").endswith("Try: --column machine=res --column time=pt")


def test_the_user_overrules_headings(read):
    content = "job,operation,machine,time,Real (h),Due\nA,1,M,2,5,9\n"
    for columns in (
        {"time": "real", "ignore": ["Due", "time"]},
        ["shop:time=Real (h)", "ignore=column 6", "ignore=time"],
    ):
        reading = read(content, columns=columns)
        assert options(reading) == ["A|1|M|5"]
        assert reading.warnings == ()
        assert roles(reading).items() >= {"Real (h)": "time", "Due": "ignore", "time": "ignore"}.items()
        assert len(reading.instance.origin.options["columns"]) == 3


def test_a_sheet_named_in_a_choice_is_the_one_read(read):
    book = {name: [["job", "op", "Poste", "time"], ["A", 1, name, 2]] for name in ("Old", "New")}
    assert options(read(book, columns="New:machine=Poste")) == ["A|1|New|2"]


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        (["machine=Pste"], 'no column "Pste" (did you mean Poste?)'),
        (["machin=Poste"], "did you mean machine?"),
        (["Poste"], "ROLE=HEADING"),
        (["machine=Poste", "cost=Poste"], "two roles"),
        (["machine=Poste", "Other:cost=Poste"], "names no column"),
        (["job=Poste", "job=job"], "two columns"),
    ],
)
def test_a_choice_that_cannot_be_followed_is_refused(refusal, columns, message):
    assert message in refusal("job,op,Poste,time\nA,1,M,2\n", columns=columns)


def test_numbers_that_count_steps_outrank_identifiers(read):
    content = "part,operation_id,order,machine,time\nA,58,1,Saw,1\nA,12,2,Mill,2\nB,7,2,Saw,3\nB,9,1,Mill,4\n"
    assert options(read(content)) == ["A|1|Saw|1", "A|2|Mill|2", "B|1|Mill|4", "B|2|Saw|3"]


def test_numbered_orders_of_one_part_are_jobs(read):
    reading = read("order,part,step,machine,time\n1,A,1,M,1\n1,A,2,M,1\n2,A,1,M,1\n2,A,2,M,1\n")
    assert reading.instance.jobs == ("1", "2")


def test_without_an_operation_column_rows_are_steps(read):
    reading = read("job,machine,time\nA,Saw,1\nB,Saw,2\nA,Saw,3\n")
    assert options(reading) == ["A|1|Saw|1", "A|2|Saw|3", "B|1|Saw|2"]
    assert warns(reading, "each row was read as a step")


def test_a_column_that_may_be_a_quantity_is_pointed_out(read):
    reading = read(
        "job,op,machine,time per piece,Zorbs\n"
        + "".join(f"{job},{step},M,2,{len(job)}0\n" for job in ("A", "BB") for step in "123")
    )
    assert warns(reading, "Zorbs", "a quantity", "--column quantity=Zorbs would apply it")


def test_a_description_stays_with_its_operation(read):
    reading = read("job,op,description,machine,time\nA,20,Turn,M,1\nA,10,,M,1\nA,10,Cut to size,N,2\n")
    assert reading.instance.descriptions == ("Cut to size", "Turn")
    assert reading.warnings == ()


@pytest.mark.parametrize(
    ("heading", "cells", "machines"),
    [
        ("machine", ["Lathe|Mill", "Saw"], ["Lathe", "Mill", "Saw"]),
        ("machine", ["Lathe; Mill"], ["Lathe", "Mill"]),
        ("machine", ["M1/M2"], ["M1", "M2"]),
        ("machine", ["['M1', 'M2']"], ["M1", "M2"]),
        ("machine", ["Saw, Mill", "Mill", "Saw"], ["Saw", "Mill"]),
        ("compatible_machines", ["Saw, Mill"], ["Saw", "Mill"]),
        (
            "machine",
            ["Saw, large", "Lathe (hall 1; bay 2)", "Mill 3/4"],
            ["Saw, large", "Lathe (hall 1; bay 2)", "Mill 3/4"],
        ),
        ("machine", ['Saw 12"|Saw 14"', '"a|b"'], ['Saw 12"', 'Saw 14"', "a|b"]),
    ],
)
def test_a_cell_may_list_machines(read, heading, cells, machines):
    rows = [["A", step, cell, 2] for step, cell in enumerate(cells)]
    assert list(read({"Shop": [["job", "op", heading, "time"], *rows]}).instance.machines) == machines


def test_groups_of_machine_and_time_are_options_or_steps(read, refusal):
    content = "job,op,machine 1,time 1,machine 2,time 2\nA,1,2,31,,\nA,2,1,20,2,16\n"
    assert options(read(content)) == ["A|1|2|31", "A|2|1|20", "A|2|2|16"]
    assert 'line 2: the machine under "machine 2" is missing' in refusal(content.replace("31,,", "31,,5"))
    reading = read("job,machine,time,machine,time\nA,Saw,1,Mill,2\nB,Mill,3,,\n")
    assert options(reading) == ["A|1|Saw|1", "A|2|Mill|2", "B|1|Mill|3"]
    assert warns(reading, "left to right")


def test_a_sheet_of_machines_beside_one_of_times(read, refusal):
    book = {"Processing Time (min)": [["", 1, 2], ["A", 5, 6], ["B", 7, 8]]}
    book["Machines Sequence"] = [["", 1, 2], ["B", 1, 2], ["A", 2, 1]]
    reading = read(book)
    assert options(reading) == ["A|1|2|5", "A|2|1|6", "B|1|1|7", "B|2|2|8"]
    assert reading.instance.time_scale.unit == "min"
    book["Machines Sequence"].pop()
    assert 'line 2: the job "A" is not on the sheet Machines Sequence' in refusal(book)


def test_a_markdown_table(read):
    assert options(read("| job | op | machine | time |\n|---|---|:---|---:|\n| A | 1 | M | 2 |\n")) == ["A|1|M|2"]


@needs_shared
def test_each_awkward_table_has_its_outcome():
    with (SHARED / "awkward/expected.csv").open() as file:
        cases = list(csv.DictReader(file))
    for case in cases:
        try:
            shop = read_instance(SHARED / "awkward" / case["file"]).instance
        except InputError:
            assert "refuse" in case["expect"], case
            continue
        least = shop.time_scale.text(np.minimum.reduceat(shop.option_time, shop.first_option[:-1]).sum())
        found = [*map(len, (shop.jobs, shop.operations, shop.machines, shop.option_time)), least]
        wanted = [case[key] or least for key in ("jobs", "operations", "machines", "options", "least time sum")]
        assert "read" in case["expect"], case
        assert list(map(str, found)) == wanted, case
