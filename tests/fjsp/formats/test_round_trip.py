import csv
import io
from decimal import Decimal

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fjsp.formats import read_instance, write_instance
from fjsp.formats.grid.writing import csv_text
from fjsp.formats.text.cells import fold
from fjsp.model.features import COSTS
from fjsp.model.routings import build_instance
from fjsp.results.stored_shop import fingerprint_of
from tests.full_shop import differing_fields
from tests.support import instances

AWKWARD = [
    *("=1+1", "+1", "-", "-x", "@SUM(A1)", "\tx", "\r=x", " x", "x ", "'=x", "''-", "'", "'tis", '="7"', '"', "a,b;c"),
    *("007", "1e5", "1,5", "TRUE", "#N/A", "# 1", "Total", "job", "sep=;", "a\nb", "a\r\nb", "\ufeffx", "\x1a", "\x07"),
    *("_x000D_", "_x005F_", "x005F_", "_x0041\r", "Fräse", "旋盤", "😀", "\uffff"),
]
names = st.sampled_from(AWKWARD) | st.text(st.characters(codec="utf-8", min_codepoint=1), min_size=1, max_size=6)
numbers = st.integers(0, 10**6) | st.decimals(0, 10**4, places=3)


def named(values):
    pairs = st.lists(st.tuples(names, values), min_size=1, max_size=3, unique_by=lambda pair: fold(pair[0]))
    return pairs.map(dict)


def through(instance, path):
    lost = write_instance(instance, path)
    return read_instance(path).instance, lost


@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".xlsx"])
def test_awkward_names_come_back_unchanged(tmp_path, suffix):
    routings = {f"{name}{row}": {name: {f"{name}{row}": (1, 2)}} for row, name in enumerate(AWKWARD)}
    routings |= {name: {"1": {"M": (1, 2)}} for name in {fold(name): name for name in AWKWARD}.values()}
    instance = build_instance("shop", routings)
    back, _ = through(instance, tmp_path / f"shop{suffix}")
    assert differing_fields(back, instance) == set()


@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".xlsx"])
@settings(max_examples=25)
@given(jobs=named(st.lists(st.tuples(numbers, numbers), min_size=1, max_size=3)), machine=names)
def test_any_names_and_numbers_survive_a_table(tmp_path, suffix, jobs, machine):
    routings = {
        job: {str(step): {f"{machine}M": pair} for step, pair in enumerate(pairs)} for job, pairs in jobs.items()
    }
    instance = build_instance("shop", routings, time_unit="min", cost_unit="€")
    back, lost = through(instance, tmp_path / f"shop{suffix}")
    assert fingerprint_of(back) == fingerprint_of(instance)
    assert back.time_scale == instance.time_scale
    assert back.cost_scale == instance.cost_scale
    assert not lost


@given(instances())
def test_fjs_keeps_all_but_costs(tmp_path, instance):
    back, lost = through(instance, tmp_path / "shop.fjs")
    assert differing_fields(back, instance) <= {"name", *COSTS.fields}
    assert back.machines == instance.machines
    assert lost == [".fjs cannot hold costs; they were left out"]


def test_what_a_target_cannot_hold_is_named(tmp_path):
    routings = {"Lid": {"2": {"Saw": (Decimal("1.5"), 0)}, "1": {"saw": (1, 0)}}}
    instance = build_instance("shop", routings, machines=["Idle"], has_costs=False, time_unit="h")
    table = "\n".join(write_instance(instance, tmp_path / "a.csv"))
    fjs = "\n".join(write_instance(instance, tmp_path / "a.fjs"))
    assert all(part in table for part in ("Idle", "case or spacing", "order of Lid"))
    assert all(part in fjs for part in ("jobs, operations, machines", "unit of time (h)", "decimals"))


def test_no_name_becomes_a_formula(tmp_path):
    cells = next(csv.reader(io.StringIO(csv_text([AWKWARD]).removeprefix("\ufeff"), newline="")))
    assert len(cells) == len(AWKWARD)
    assert not [cell for cell in cells if cell.startswith(tuple("=+-@\t\r"))]
    write_instance(build_instance("shop", {name: {"1": {"M": (1, 1)}} for name in AWKWARD}), tmp_path / "a.xlsx")
    assert {cell.data_type for cell in openpyxl.load_workbook(tmp_path / "a.xlsx").active["A"]} == {"s"}


def test_only_a_csv_with_accents_has_a_byte_order_mark():
    assert csv_text([["Saw", -1, Decimal("1E+2")]]) == "Saw,-1,100\n"
    assert csv_text([["Säge"]]) == "\ufeffSäge\n"
