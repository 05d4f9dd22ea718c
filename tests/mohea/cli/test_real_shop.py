"""The commands on the bundled factory, which has dates, shifts and changeovers."""

import json
import shutil
from datetime import date, datetime

import openpyxl
import pytest

import mohea
from fjsp.formats import read_instance, read_schedule
from fjsp.results.stored_shop import fingerprint_of
from tests.mohea.runs import essence
from tests.support import ROOT, run_mohea

QUICK = {"walk_steps": 2000}


@pytest.fixture(scope="module")
def monday(tmp_path_factory):
    """A folder with the example workbook and a run on it."""
    folder = tmp_path_factory.mktemp("factory")
    assert run_mohea("init", folder / "shop.xlsx").returncode == 0
    solved = run_mohea("solve", folder / "shop.xlsx", "--out", folder, "--generations", 8)
    assert solved.returncode == 0
    assert "warning" not in solved.stderr
    assert "late orders" in solved.stdout
    return folder


def test_the_example_has_a_note_on_each_heading_and_is_the_bundled_factory(monday):
    book = openpyxl.load_workbook(monday / "shop.xlsx")
    assert len(book.sheetnames) == 8
    assert all(cell.comment for sheet in book for cell in sheet[1])
    assert fingerprint_of(mohea.read(monday / "shop.xlsx")) == fingerprint_of(mohea.read("factory"))


def test_from_the_workbook_to_a_checked_plan_with_dates(monday):
    outputs = [f"--out={monday}/plan.{suffix}" for suffix in ("xlsx", "csv", "svg")]
    picked = run_mohea("pick", monday, "--max-late", 9, *outputs)
    assert picked.returncode == 0
    assert "Jan 2027" in picked.stdout
    for name in ("plan.xlsx", "plan.csv", "result.json"):
        checked = run_mohea("check", monday / "shop.xlsx", monday / name)
        assert checked.returncode == 0
        assert checked.stderr == ""
    book = openpyxl.load_workbook(monday / "plan.xlsx")
    headings, first_order, *_ = book["Orders"].values
    assert isinstance(book["Schedule"]["D2"].value, datetime)
    assert isinstance(first_order[headings.index("Completion")], datetime)
    lines = [str(row[0]) for row in book["Paint booth"].values]
    assert any(line.startswith("Changeover from") for line in lines)
    assert any(line.endswith("Jan 2027") for line in lines)
    assert "Tue 5 Jan" in (monday / "plan.svg").read_text()


def test_picking_by_late_orders_and_by_date():
    result = mohea.solve("factory", generations=6, settings=QUICK)
    late = [int((plan.schedule.tardiness > 0).sum()) for plan in result.front]
    most = sorted(late)[len(late) // 2]
    costs = [plan.values[1] for plan, count in zip(result.front, late, strict=True) if count <= most]
    assert result.pick(max_late=most).values[1] == min(costs)

    by_date = result.pick(deadline=date(2027, 1, 20))
    minutes_to_end_of_that_day = (17 * 24 - 6) * 60  # from 06:00 on 4 January
    assert result.pick(deadline="20.01.2027") is by_date
    assert result.pick(deadline=minutes_to_end_of_that_day) is by_date
    with pytest.raises(mohea.NoPlan, match="deadline of Tue 5 Jan 2027 00:00 is impossible"):
        result.pick(deadline="2027-01-04")


def test_info_names_orders_that_cannot_be_on_time():
    assert "WO-104 cannot be on time" in run_mohea("info", "factory", "--start", "2027-01-05 20:00").stdout


def test_a_run_is_repeatable_and_resumes_exactly_though_now_has_moved(tmp_path, monkeypatch):
    shop = shutil.copytree(ROOT / "instances/factory", tmp_path / "shop")
    (shop / "settings.csv").unlink()
    with pytest.warns(UserWarning, match="starts now"):
        instance = mohea.read(shop)
    mohea.solve(instance, generations=5, out=tmp_path / "run", settings=QUICK, threads=1)
    recorded = json.loads((tmp_path / "run/result.json").read_text())
    assert recorded["settings"]["start"] == recorded["instance"]["start"] == instance.moment_text(0)

    class Later(datetime):
        @classmethod
        def now(cls):
            return datetime.now().replace(year=datetime.now().year + 4)

    monkeypatch.setattr("fjsp.formats.shop.values.datetime", Later)
    resumed = mohea.solve(shop, generations=14, out=tmp_path / "run", resume=True)
    assert essence(resumed) == essence(mohea.solve(instance, generations=14, settings=QUICK))
    for name in ("plan.xlsx", "plan.csv"):
        run_mohea("pick", tmp_path / "run", "--out", tmp_path / name)
        assert problems_of(shop, tmp_path / name) == ()


def problems_of(shop, plan):
    return read_schedule(plan, read_instance(shop).instance).problems


@pytest.mark.parametrize("algorithm", ["paper", "habc"])
def test_the_other_algorithms_refuse_what_they_would_ignore(algorithm):
    with pytest.raises(mohea.InputError, match=f"{algorithm} .* changeovers, shifts or downtime, tardiness"):
        mohea.solve("factory", algorithm=algorithm)


@pytest.mark.filterwarnings("ignore")
def test_a_released_run_goes_on_without_the_columns_that_it_ignored(tmp_path):
    run = shutil.copytree(ROOT / "tests/fixtures/format1-ignored", tmp_path / "run")
    for generations in (5, 7):
        assert run_mohea("check", run / "shop.csv", run).returncode == 0
        resumed = run_mohea("solve", run / "shop.csv", "--out", run, "--resume", "--generations", generations)
        assert resumed.returncode == 0
        assert resumed.stderr.count("a version that ignored it") == 2
    result = mohea.solve(mohea.read(run / "shop.csv", date_order="dmy"), out=run, resume=True, generations=9)
    assert result.instance.option_time.tolist() == [3, 2, 4, 5, 1]
    assert len(result.history) == 10
