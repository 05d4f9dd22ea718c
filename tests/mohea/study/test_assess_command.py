import csv
import math
import sys

import numpy as np
import pytest
from click.testing import CliRunner

import mohea
from mohea.cli import main
from mohea.study.fronts import fronts_text, read_fronts
from tests.support import SHARED, needs_shared


def assess(*arguments):
    return CliRunner().invoke(main, ["assess", *map(str, arguments)], catch_exceptions=False)


def written(path, text):
    path.parent.mkdir(exist_ok=True)
    path.write_text(text)
    return path


def test_fronts_come_back_exactly(tmp_path):
    fronts = [np.array([[0.3, 123456789012.345]]), np.array([[1.0, 2.0], [2.0, -1e-7]])]
    read = read_fronts(written(tmp_path / "fronts", fronts_text(fronts)))
    assert [front.tolist() for front in read] == [front.tolist() for front in fronts]


def test_any_line_of_words_ends_a_set(tmp_path):
    path = written(tmp_path / "fronts", "# run 1\r\n1\t2 \r\n\r\n\r\n3 4\r\nnext run\r\n.5 +6e0")
    assert [front.tolist() for front in read_fronts(path)] == [[[1, 2]], [[3, 4]], [[0.5, 6]]]


def test_the_better_file_is_found_better(tmp_path):
    good = written(tmp_path / "new" / "out", "".join(f"1 {5 + run}\n{5 + run} 1\n\n" for run in range(6)))
    poor = written(tmp_path / "old" / "out", "".join(f"{20 + run} {20 + run}\n\n" for run in range(5)))
    outcome = assess(good, poor, "--out", tmp_path / "tables")
    assert outcome.exit_code == 0
    assert "Reference set: 2 of the points" in outcome.stdout
    forward, backward = csv.DictReader((tmp_path / "tables" / "fisher.csv").read_text().splitlines())
    assert forward["better"] == str(good)
    assert forward["hypervolume difference p"] == f"{1 / math.comb(11, 5):.4f}"
    assert forward["R2 A"] == "1.00"
    assert backward["epsilon p"] == "1.0000"


def test_equal_one_point_fronts_give_neither_nan_nor_significance(tmp_path):
    outcome = assess(*(written(tmp_path / name, "3 0\n\n" * 10) for name in "ab"))
    assert outcome.exit_code == 0
    assert "nan" not in outcome.stdout.lower()
    assert "*" not in outcome.stdout


def test_a_row_of_samples_is_not_taken_for_a_point(tmp_path):
    assert "line 1: a point has at most 31 objectives" in assess(written(tmp_path / "row", "1 " * 500)).stderr


def test_one_file_gets_indicators_and_no_tests(tmp_path):
    outcome = assess(written(tmp_path / "alone", "1 2\n2 1\n"))
    assert "Quality indicators" in outcome.stdout
    assert "Fisher" not in outcome.stdout


@needs_shared
def test_the_monitors_files_are_read():
    trace = SHARED / "pisa" / "traces" / "real_monitor"
    assert [len(read_fronts(trace / name)) for name in ("out.0", "out.4")] == [3, 3]
    assert "Fisher" in assess(trace / "out.0", trace / "out.4").stdout


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("1 2\n3 4 5\n", "bad, line 2: expected 2 values"),
        ("1 2 3\n", "bad: has 3 objectives, but"),
        ("1,2\n", "bad, line 1: '1,2' is not a number; separate values with spaces"),
        ("1 2\nnan 2\n", "bad, line 2: nan is not a usable"),
        ("makespan cost\n", "bad: there are no points"),
    ],
)
def test_a_bad_file_is_named_with_its_line(tmp_path, text, complaint):
    outcome = assess(written(tmp_path / "good", "1 2\n"), written(tmp_path / "bad", text))
    assert outcome.exit_code == 2
    assert complaint in outcome.stderr


@pytest.mark.parametrize("command", ["assess", "study"])
def test_without_the_extra_the_commands_say_how_to_get_it(monkeypatch, command):
    monkeypatch.setitem(sys.modules, "scipy", None)
    outcome = CliRunner().invoke(main, [command, "anything"])
    assert outcome.exit_code == 2
    assert 'pip install ".[study]"' in outcome.stderr


def test_runs_are_read_from_folders_results_and_front_tables_whatever_the_order_of_objectives(tmp_path):
    mohea.solve("mf01", generations=5, out=tmp_path / "many" / "1")
    mohea.solve("mf01", generations=5, objectives="cost,makespan", out=tmp_path / "many" / "2")
    first, second = (tmp_path / "many" / name for name in "12")
    for files in ([tmp_path / "many"], [first, second / "result.json"], [first / "front.csv", second / "front.csv"]):
        lines = assess(*files).stdout.splitlines()
        assert lines[0] == "2 objectives: makespan, cost"
        assert lines[1].startswith("Reference point: 23.7, 102.1 ")
        assert lines[2] == "Reference set: 15 of the points"
