"""The Python interface, as docs/python.md describes it."""

import re
import subprocess
import sys
from datetime import datetime
from decimal import Decimal

import pandas as pd
import polars as pl
import pytest

import mohea
from fjsp.results.stored_shop import fingerprint_of
from tests.support import ROOT

HOSTILE = "<img src=x> & $1$"
ROWS = [
    {"job": HOSTILE, "operation": 1, "machine": "<b>Saw", "time": 0.1, "cost": 3},
    {"job": HOSTILE, "operation": 1, "machine": "Mill", "time": 0.3, "cost": 1.5},
    {"job": HOSTILE, "operation": 2, "machine": "Mill", "time": 0.2, "cost": 1},
]


@pytest.fixture(scope="module")
def small():
    return mohea.solve(mohea.from_tables(ROWS, name=HOSTILE), generations=2)


@pytest.fixture(scope="module")
def factory():
    return mohea.solve("factory", generations=2)


def test_the_examples_of_the_docs_run(tmp_path):
    examples = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL)
    script = "\n".join(examples)
    done = subprocess.run([sys.executable, "-W", "error", "-c", script], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "The van" in done.stdout
    assert (tmp_path / "plan.xlsx").is_file()


def test_the_docs_name_everything_that_is_public():
    listed = (ROOT / "docs/python.md").read_text().partition("## The public names")[2]
    assert [name for name in mohea.__all__ if f"`{name}`" not in listed] == ["__version__"]


@pytest.mark.parametrize("reader", [pd.read_csv, pl.read_csv, lambda path: pl.read_csv(path, try_parse_dates=True)])
def test_frames_give_the_shop_that_their_files_give(reader):
    folder = ROOT / "instances/factory"
    shop = mohea.from_tables(**{path.stem: reader(path) for path in folder.glob("*.csv")})
    from_files = mohea.read(folder)
    assert fingerprint_of(shop) == fingerprint_of(from_files)
    assert shop.start == from_files.start


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"routings": [*ROWS, ROWS[2] | {"operation": 3, "time": -1}]}, "routings, line 5: .*negative"),
        ({"routings": ROWS, "orders": [{"order": "A", "product": "Nut"}]}, 'orders, line 2: .*"Nut"'),
        ({"routings": "shop.csv"}, "routings: expected a pandas or Polars frame"),
        ({"routings": []}, "routings: is empty"),
    ],
)
def test_a_mistake_in_a_frame_names_its_table_and_line(tables, message):
    with pytest.raises(mohea.InputError, match=message):
        mohea.from_tables(**tables)


def test_a_built_shop_multiplies_only_what_is_per_piece():
    builder = mohea.ShopBuilder(time_unit="h")
    builder.add_operation("Pin", "cut", "Saw", 2, cost=5)
    builder.add_operation("Pin", "turn", "Lathe", time_per_piece=0.1, cost_per_piece=0.7, after=[])
    builder.add_order("A", "Pin", quantity=3)
    shop = builder.build()
    rows = [
        {"job": "A", "operation": "cut", "machine": "Saw", "start": 0},
        {"job": "A", "operation": "turn", "machine": "Lathe", "start": 0},
    ]
    values = mohea.check(shop, rows).values
    assert values["makespan"] == 2
    assert values["total-workload"] == Decimal("2.3")
    assert values["cost"] == Decimal("7.1")


@pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame])
def test_records_go_into_a_frame_and_back(frame, small, factory):
    assert [row["end"] for row in small.front[0].records()] == [0.1, 0.3]
    assert isinstance(factory.pick().records("orders")[0]["completion"], datetime)
    for result in (small, factory):
        plan = result.pick()
        verdict = mohea.check(result.instance, frame(plan.records()))
        assert verdict
        assert verdict.plan.values == plan.values
        assert sum(frame(plan.records("machines"))["cost"]) == pytest.approx(float(plan.values[1]))
        assert len(frame(result.records())) == len(result.front)


def test_a_plan_is_checked_against_a_changed_shop(small):
    slower = mohea.from_tables([row | {"time": 5} for row in ROWS])
    verdict = mohea.check(slower, small.front[0])
    assert not verdict
    assert verdict.plan is None
    assert "before" in " ".join(verdict.violations)


def test_figures_hold_every_point_and_operation(small, factory):
    assert list(small.plot().data[0].x) == [0.3, 0.5]
    assert list(factory.plot().data[0].x) == pytest.approx([plan.values[0] / 60 for plan in factory.front])
    bars = [trace for trace in factory.pick().plot().data if trace.name in factory.instance.jobs]
    work = mohea.check(factory.instance, factory.pick()).values["total-workload"]
    assert sum(sum(trace.x) for trace in bars) == pytest.approx(60_000 * float(work))


def test_names_stay_text_in_figures_and_notebooks(small):
    plan = small.front[0]
    shown = [subject._repr_html_() for subject in (small.instance, small, plan)]
    shown += [str(subject.plot().to_dict()) for subject in (small, plan)]
    for text in shown:
        assert "<img src=x" not in text
        assert "<b>Saw" not in text
    assert sum("&lt;img src=x" in text for text in shown) == 4


def test_progress_ends_with_the_front_and_a_count_does_not_stop_it():
    seen = []

    def note(progress):
        seen.append(progress)
        return 7

    result = mohea.solve("mf01", generations=30, on_progress=note)
    assert result.stopped == "generations"
    assert seen[-1].generation == 30
    assert seen[-1].front == [plan.values for plan in result.front]


def test_an_error_in_the_callback_ends_the_run():
    with pytest.raises(ZeroDivisionError):
        mohea.solve("mf01", generations=10**9, on_progress=lambda _: 1 / 0)
