"""The two state loops as real processes: the documented examples, with the test as peer or outsider."""

import re
import signal
import sys

import pytest

from tests.support import ROOT, ended, wait_for

SELECTOR = [sys.executable, ROOT / "examples/tournament_selector.py"]
VARIATOR = [sys.executable, ROOT / "examples/lotz_variator.py"]
OPTIMA = {"1" * ones + "0" * (3 - ones) for ones in range(4)}
INI = "6\n7 1 1\n3 2 2\nEND"


def start_pair(bench, maxgen=30, selector_first=False, **environment):
    bench.configure(30, 7, 9)
    if selector_first:
        selector = bench.start(SELECTOR, **environment)
        bench.await_launch("selector")
    variator = bench.start(VARIATOR, f"length 3\nmaxgen {maxgen}", **environment)
    if not selector_first:
        bench.await_state(1)
        selector = bench.start(SELECTOR, **environment)
    return variator, selector


def test_the_docs_show_the_examples_as_they_are():
    shown = re.findall(r"```python\n(.*?)```", (ROOT / "docs/pisa.md").read_text(), re.DOTALL)
    assert shown == [SELECTOR[1].read_text(), VARIATOR[1].read_text()]


@pytest.mark.parametrize("selector_first", [False, True])
@pytest.mark.parametrize("events", ["1", "0"])
def test_a_whole_run_in_either_order_with_and_without_file_events(bench, selector_first, events):
    variator, selector = start_pair(bench, selector_first=selector_first, PISA_EVENTS=events)
    status, out, _ = ended(variator)
    assert (status, ended(selector)[0]) == (0, 0)
    assert set(out.split()) <= OPTIMA and len(out.split()) > 1
    assert [bench.read(suffix) for suffix in ("sta", "ini", "var")] == ["7", "0", "0"]
    assert len(bench.ids("arc")) == 30 and max(bench.ids("arc")) < 39  # ids are recycled


@pytest.mark.parametrize("state", range(12))
def test_leftovers_do_not_confuse_a_selector_that_starts_first(bench, state):
    for suffix, text in {"ini": INI, "var": INI, "sel": "1\n99\nEND", "arc": "1\n99\nEND", "sta": state}.items():
        bench.write(suffix, text)
    wait_for(lambda: bench.configure(30, 7, 9) or newer(bench, "cfg", "sta"))
    variator, selector = start_pair(bench, maxgen=2, selector_first=True)
    assert (ended(variator)[0], ended(selector)[0], bench.read("sta")) == (0, 0, "7")


def newer(bench, first, second):
    return (bench.folder / f"PISA_{first}").stat().st_mtime_ns > (bench.folder / f"PISA_{second}").stat().st_mtime_ns


@pytest.mark.parametrize(("request_", "last"), [(4, "7"), (6, "5")])
def test_an_outsider_stops_either_side(bench, request_, last):
    variator, selector = start_pair(bench, maxgen=10**9)
    wait_for(lambda: bench.read("sta") in ("2", "3"))
    selector.send_signal(signal.SIGSTOP)
    wait_for(lambda: bench.read("sta") == "3")
    bench.write("sta", request_)
    selector.send_signal(signal.SIGCONT)
    status, out, _ = ended(variator)
    assert (status, ended(selector)[0], bench.read("sta")) == (0, 0, last)
    assert out.split()


def test_a_reset_repeats_the_run(bench):
    bench.configure(30, 7, 9)
    variator = bench.start(VARIATOR, "maxgen 3")
    bench.await_state(1)
    first = bench.read("ini")
    bench.write("sta", 8)
    bench.await_state(9)
    bench.write("ini", 0)
    bench.write("sta", 11)
    bench.await_state(1)
    assert bench.read("ini") == first
    bench.write("sta", 8)
    selector = bench.start(SELECTOR)  # 9, 10, 11, 0, and on to the end
    assert (ended(variator)[0], ended(selector)[0], bench.read("sta")) == (0, 0, "7")


def test_a_selector_waits_for_whole_and_cleared_files_and_forgets_recycled_ids(bench):
    bench.configure(2, 3, 2)
    bench.write("ini", INI[:-2])
    bench.write("sta", 1)
    selector = bench.start(SELECTOR)
    assert "a whole PISA_ini" in selector.stderr.readline()
    bench.write("ini", INI)
    bench.await_state(2)
    for var, archive in [("6 1 0 0 2 9 9 END", [1, 7]), ("6 3 -1 -1 2 9 9 END", [3, 1])]:
        bench.write("var", var)
        bench.write("sta", 3)
        bench.write("sel", 0)
        bench.write("arc", 0)
        bench.await_state(2)
        assert bench.ids("arc") == archive and set(bench.ids("sel")) <= set(archive)
    bench.write("sta", 12)
    status, _, err = ended(selector)
    assert status == 1 and "the variator wrote 12 to PISA_sta" in err


@pytest.mark.parametrize("victim", [0, 1])
def test_a_dead_peer_is_noticed(bench, victim):
    pair = start_pair(bench, maxgen=10**9)
    wait_for(lambda: bench.read("sta") == "3")
    pair[victim].kill()
    status, _, err = ended(pair[1 - victim])
    assert status == 1 and f"the {('variator', 'selector')[victim]} died" in err


@pytest.mark.parametrize("victim", [0, 1])
def test_a_signal_to_either_side_ends_both_with_the_result_written(bench, victim):
    pair = start_pair(bench, maxgen=10**9)
    wait_for(lambda: bench.read("sta") == "3")
    pair[victim].terminate()
    outcomes = [ended(process) for process in pair]
    assert (outcomes[victim][0], outcomes[1 - victim][0]) == (130, 0)
    assert outcomes[0][1].split()


def test_two_runs_cannot_share_a_base(bench):
    pair = start_pair(bench, maxgen=10**9)
    bench.await_launch("selector")
    for second in [bench.start(VARIATOR), bench.start(SELECTOR)]:
        status, _, err = ended(second)
        assert status == 2 and "is running at the base PISA_" in err
    assert [process.poll() for process in pair] == [None, None]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(["p", "PISA_"], "usage"), (["p", "PISA_", "soon"], "POLL must be"), (["p", "PISA_", "1"], "p: cannot be read")],
)
def test_bad_usage(bench, arguments, message):
    status, _, err = ended(bench.launch([*SELECTOR, *arguments]))
    assert status == 2 and message in err and "Traceback" not in err


def test_an_interrupted_lone_variator_leaves_no_stop_for_the_next_selector(bench):
    bench.configure(30, 7, 9)
    variator = bench.start(VARIATOR)
    bench.await_state(1)
    variator.send_signal(signal.SIGINT)
    assert (ended(variator)[0], bench.read("sta")) == (130, "7")


def test_a_selector_with_a_mistyped_base_says_that_cfg_is_missing(bench):
    bench.configure(30, 7, 9)
    assert "PIZZA_cfg is missing" in bench.start(SELECTOR, base="PIZZA_").stderr.readline()


@pytest.mark.parametrize(
    ("selection", "rule"),
    [
        ("[0, 0], [0]", "its archive has row 0 2 times"),
        ("[0, 1], [0, 1]", "mu = 1 parents, not 2"),
        ("[0], [1]", "row 1 is not among the 1 in its archive"),
        ("[0, 2], [0]", "rows 0 to 1 of the pool, not 2"),
        ("[0.0], [0]", "whole row numbers, not float64"),
    ],
)
def test_a_bad_selection_says_which_rule_it_broke(bench, selection, rule):
    bench.configure(2, 1, 1)
    script = f"from pisa_protocol import *; run_selector(lambda *_: Selection({selection}), SelectorParameters)"
    bench.write("ini", INI)
    bench.write("sta", 1)
    status, _, error = ended(bench.start([sys.executable, "-c", script]))
    assert (status, rule in error, "Traceback" in error) == (1, True, False)
