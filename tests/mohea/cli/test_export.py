"""`mohea export`, and editing a plan's workbook."""

import openpyxl
import pytest

from fjsp.formats import read_instance, read_schedule
from fjsp.model.build.builder import build_shop
from fjsp.timing.timetable import retimed
from mohea.report.text.short_names import distinct
from tests.mohea.report.shops import mohea
from tests.real_shops import Naive, random_spec

SHOP = "job,operation,machine,time (h),cost\n"
SHOP += "A,1,Band saw,2,1\nA,1,Laser,1,5\nA,2,Mill,3,1\nB,1,Mill,1,1\nB,2,Band saw,2,1\n"
PLAN = "job,operation,machine,start\nA,1,Band saw,0\nA,2,Mill,2\nB,1,Mill,5\nB,2,Band saw,6\n"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("mohea.report.outputs.user_cache_path", lambda _: tmp_path / ".cache")
    (tmp_path / "shop.csv").write_text(SHOP)
    (tmp_path / "plan.csv").write_text(PLAN)
    assert mohea("export", "shop.csv", "plan.csv", "--out", "plan.xlsx").exit_code == 0


def edit(**cells):
    """Change cells of the schedule in plan.xlsx, as a planner would."""
    book = openpyxl.load_workbook("plan.xlsx")
    for place, value in cells.items():
        book["Schedule"][place] = value
    book.save("plan.xlsx")


def starts():
    table = read_schedule("plan.xlsx", read_instance("shop.csv").instance)
    return [row.start for row in table.schedule.rows()]


def test_every_output_is_made_from_a_table(tmp_path):
    names = [f"out.{suffix}" for suffix in ("csv", "svg", "png", "html")]
    run = mohea("export", "shop.csv", "plan.xlsx", *(f"--out={name}" for name in names))
    assert run.exit_code == 0
    assert run.stdout == "makespan 8 h, cost 4\n"
    assert all((tmp_path / name).stat().st_size for name in names)


def test_moving_an_operation_is_one_edit(tmp_path):
    edit(D4=0)
    refused = mohea("export", "shop.csv", "plan.xlsx", "--out", "other.xlsx")
    assert refused.exit_code == 1
    assert "--retime" in refused.stderr
    assert not (tmp_path / "other.xlsx").exists()
    assert mohea("export", "shop.csv", "plan.xlsx", "--retime", "--out", "plan.xlsx").exit_code == 0
    assert starts() == [0, 2, 0, 2]
    edit(C2="Laser")
    assert mohea("export", "shop.csv", "plan.xlsx", "--retime", "--out", "plan.xlsx").exit_code == 0
    checked = mohea("check", "shop.csv", "plan.xlsx")
    assert starts() == [0, 1, 0, 1]
    assert checked.exit_code == 0
    assert checked.stderr == ""


def test_rows_give_the_order_where_there_are_no_starts(tmp_path):
    (tmp_path / "order.csv").write_text("job,operation,machine\nB,1,Mill\nB,2,Band saw\nA,1,Band saw\nA,2,Mill\n")
    assert mohea("export", "shop.csv", "order.csv", "--retime", "--out", "plan.xlsx").exit_code == 0
    assert starts() == [3, 5, 0, 1]


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"C2": "Bnd saw"}, "did you mean Band saw?"),
        ({"C3": "Laser"}, "it can on Mill"),
        ({"D2": 9}, "round in a circle"),
    ],
)
def test_an_edit_that_no_times_can_mend_is_named(cells, message):
    edit(**cells)
    run = mohea("export", "shop.csv", "plan.xlsx", "--retime", "--out", "other.xlsx")
    assert run.exit_code == 1
    assert message in run.stderr


def test_a_machine_cell_offers_its_operations_machines():
    book = openpyxl.load_workbook("plan.xlsx")
    (choice,) = (rule for rule in book["Schedule"].data_validations.dataValidation if "C2" in rule.sqref)
    assert choice.formula1 == '"Band saw,Laser"'


def test_only_our_own_unedited_output_is_replaced_without_a_copy(tmp_path):
    def copies_after(*arguments):
        run = mohea(*arguments)
        copies = sorted(tmp_path.glob("*.before-*"))
        assert run.exit_code == 0
        assert all(copy.name in run.stderr for copy in copies)
        contents = [copy.read_bytes() for copy in copies]
        for copy in copies:
            copy.unlink()
        return contents

    export = ("export", "shop.csv", "plan.csv", "--out")
    assert copies_after(*export, "plan.xlsx") == []
    edit(H1="mine")
    edited = (tmp_path / "plan.xlsx").read_bytes()
    assert copies_after(*export, "plan.xlsx") == [edited]
    assert len(copies_after("init", "plan.xlsx")) == 1
    assert copies_after("convert", "shop.csv", "plan.xlsx") == []
    assert len(copies_after(*export, "plan.xlsx")) == 1  # a shop is no plan, whoever wrote it
    assert copies_after(*export, "shop.csv") == [SHOP.encode()]


@pytest.mark.parametrize("seed", range(30))
def test_retiming_agrees_with_a_naive_scheduler(seed):
    spec = random_spec(seed)
    shop = build_shop("shop", spec)
    last_option = shop.first_option[1:] - 1
    machine = shop.option_machine[last_option]
    dispatch_list = [(key, shop.machines[number]) for key, number in zip(shop.operations, machine, strict=True)]
    expected, _ = Naive(spec).schedule(dispatch_list)
    order = shop.first_option[:-1].argsort()
    assert retimed(shop, machine, order).start.tolist() == [expected[key] for key in shop.operations]


@pytest.mark.parametrize("longest", [6, 12, 31])
def test_shortened_names_stay_distinct(longest):
    names = [f"Vertical machining centre no. {number} in the old hall beside the gate" for number in range(30)]
    labels = distinct([*names, "a\n", "a\t"], longest)
    assert len(set(labels)) == 32
    assert max(map(len, labels)) <= longest
