import errno
import json
from dataclasses import replace
from decimal import Decimal

import numpy as np
import pytest

from fjsp.errors import InputError
from fjsp.model.routings import build_instance
from fjsp.model.schedule import Schedule
from fjsp.results.result import Point, RunResult, problems
from fjsp.results.result_file import read_result, write_result
from fjsp.results.stored_shop import fingerprint_of

STEPS = {str(step): {"M": (Decimal(f"0.{step}"), Decimal(f"0.0{step}"))} for step in (1, 2, 4)}
SHOP = build_instance("tenths", {"Ä": STEPS})
PLAN = Point(Schedule(SHOP, np.zeros(3, int), np.array([0, 1, 3])), ("makespan", "cost"), (7, 7))
RESULT = RunResult(SHOP, PLAN.objectives, [PLAN], (7, 7), seed=3, counts={"generations": 1})


@pytest.fixture
def path(tmp_path):
    write_result(RESULT, tmp_path / "result.json")
    return tmp_path / "result.json"


def test_decimals_stay_exact_there_and_back(path):
    assert '{"values":[0.7,0.07],"machine":["M","M","M"],"start":[0.0,0.1,0.3]' in path.read_text()
    result = read_result(path)
    assert result.front[0].values == (Decimal("0.7"), Decimal("0.07"))
    assert fingerprint_of(result.instance) == fingerprint_of(SHOP)
    assert result.seed == 3
    assert result.counts == RESULT.counts


def test_untrue_values_and_repeated_points_are_problems_and_are_never_written(tmp_path):
    wrong = replace(RESULT, front=[PLAN, replace(PLAN, ticks=(7, 8))])
    assert problems(wrong) == [
        "point 2: its cost is 0.07, not 0.08",
        "point 2 is no better than point 1 in any objective",
    ]
    with pytest.raises(RuntimeError, match="fails its check"):
        write_result(wrong, tmp_path / "result.json")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": 4}, "has format 4"),
        ({"front": [{}]}, "'machine' is missing"),
        ({"front": [{"values": [1, 1], "machine": ["M"] * 3, "start": [0, 1, 1e99]}]}, "found 1e\\+99"),
        ({"operations": [["B", "1"]]}, "is for another instance"),
        ({"objectives": 5}, "not a valid result"),
    ],
)
def test_a_bad_file_is_refused_with_the_reason(path, change, message):
    path.write_text(json.dumps(json.loads(path.read_text()) | change))
    with pytest.raises(InputError, match=f"result.json: .*{message}"):
        read_result(path)


@pytest.mark.parametrize("instance", [None, SHOP], ids=["its own shop", "a given shop"])
@pytest.mark.parametrize(
    "parts", [{"operators": [1, 2]}, {"changeovers": {"operators": [1, 2]}}, {"standing": {"operators": [1, 2]}}]
)
def test_a_part_that_this_version_does_not_know_is_refused(path, parts, instance):
    data = json.loads(path.read_text())
    data["instance"]["parts"] = parts
    path.write_text(json.dumps(data))
    with pytest.raises(InputError, match='its shop has "operators", which this version of mohea does not know'):
        read_result(path, instance)


def test_a_full_disk_leaves_the_last_good_file_whole(path, monkeypatch):
    def full(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = path.read_bytes()
    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(OSError, match=r"No space left on device: .*result\.json"):
        write_result(replace(RESULT, seed=4), path)
    assert path.read_bytes() == before
    assert list(path.parent.iterdir()) == [path]


def test_totals_that_could_lose_a_digit_are_refused():
    with pytest.raises(InputError, match="more than 15 digits"):
        build_instance("long", {"J": {str(step): {"M": (6 * 10**14, 0)} for step in range(2)}})
