"""Saving a result, and loading it again."""

import subprocess
import sys
from dataclasses import replace
from decimal import Decimal

import pytest

from fjsp.errors import InputError
from mohea.results.result import load
from tests.mohea.report.shops import one_operation, random_shop, solved


def test_a_saved_result_loads_and_picks_the_same(tmp_path):
    result = solved(random_shop(), seed=7)
    folder = tmp_path / "new" / "run"
    result.save(str(folder))
    assert {path.name for path in folder.iterdir()} == {"result.json", "front.csv", "report.html"}
    again = load(folder / "result.json")
    assert again.seed == 7
    assert again.pick().rows() == result.pick().rows()


def test_front_csv_has_an_exact_row_for_each_point(tmp_path):
    one_operation([(Decimal("0.3"), 20), (2, Decimal("0.0000001"))]).save(tmp_path)
    assert (tmp_path / "front.csv").read_text() == "point,makespan,cost\n1,0.3,20\n2,2,0.0000001\n"


def test_an_earlier_result_is_replaced_only_by_force(tmp_path):
    one_operation([(1, 1)]).save(tmp_path)
    with pytest.raises(InputError, match="earlier result"):
        one_operation([(2, 2)]).save(tmp_path)
    assert load(tmp_path / "result.json").pick().values == (1, 1)
    one_operation([(2, 2)]).save(tmp_path, force=True)
    assert load(tmp_path / "result.json").pick().values == (2, 2)


def test_the_result_survives_a_report_that_cannot_be_written(tmp_path):
    (tmp_path / "report.html").mkdir()
    with pytest.raises(OSError, match=r"report\.html"):
        one_operation([(1, 1)]).save(tmp_path)
    assert load(tmp_path / "result.json").pick().values == (1, 1)


def test_nothing_is_written_for_a_result_that_fails_its_check(tmp_path):
    result = one_operation([(5, 5)])
    with pytest.raises(RuntimeError, match="makespan is 5, not 4"):
        replace(result, front=[replace(result.front[0], ticks=(4, 5))]).save(tmp_path)
    assert not list(tmp_path.iterdir())


def test_saving_imports_no_slow_package(tmp_path):
    one_operation([(1, 1)]).save(tmp_path)
    script = (
        "import pathlib, sys, mohea; mohea.load(pathlib.Path('result.json')).save('copy');"
        "print({'plotly', 'matplotlib', 'openpyxl', 'numba'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True) == "set()\n"
