"""The two state loops as real processes: the documented examples, with the test as peer or outsider."""

import re
import signal
import sys

import pytest

from pisa_protocol.files import State
from tests.signalling import ask_to_end, press_ctrl_c
from tests.support import ROOT, ended, wait_for

SELECTOR_FILE = ROOT / "examples/tournament_selector.py"
VARIATOR_FILE = ROOT / "examples/lotz_variator.py"
SELECTOR = [sys.executable, SELECTOR_FILE]
VARIATOR = [sys.executable, VARIATOR_FILE]
OPTIMA = {"000", "100", "110", "111"}
INI = "6\n7 1 1\n3 2 2\nEND"
ENDLESS = 10**9  # generations
each_victim = pytest.mark.parametrize(("victim", "survivor"), [("variator", "selector"), ("selector", "variator")])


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


def running_pair(bench):
    """Both programs by their roles, in the middle of an endless run."""
    variator, selector = start_pair(bench, maxgen=ENDLESS)
    bench.await_state(3)
    return {"variator": variator, "selector": selector}


def output_of(process, status=0):
    """What a program printed, once it has ended with this status."""
    actual_status, output, errors = ended(process)
    assert actual_status == status, errors
    return output


def errors_of(process, status):
    """A program's messages, once it has ended with this status."""
    actual_status, _, errors = ended(process)
    assert actual_status == status, errors
    return errors


def written_at(bench, suffix):
    return (bench.folder / f"PISA_{suffix}").stat().st_mtime_ns


def test_the_docs_show_the_examples_as_they_are():
    shown = re.findall(r"```python\n(.*?)```", (ROOT / "docs/pisa.md").read_text(), re.DOTALL)
    assert shown == [SELECTOR_FILE.read_text(), VARIATOR_FILE.read_text()]


@pytest.mark.parametrize("selector_first", [False, True])
@pytest.mark.parametrize("events", [pytest.param("1", marks=pytest.mark.windows), "0"])
def test_a_whole_run_in_either_order_with_and_without_file_events(bench, selector_first, events):
    variator, selector = start_pair(bench, selector_first=selector_first, PISA_EVENTS=events)
    genomes = output_of(variator).split()
    output_of(selector)

    assert set(genomes) <= OPTIMA
    assert len(genomes) > 1
    assert bench.read("sta") == "7"
    assert bench.read("ini") == "0"
    assert bench.read("var") == "0"
    assert len(bench.ids("arc")) == 30
    assert max(bench.ids("arc")) < 30 + 9  # ids are recycled


@pytest.mark.parametrize("state", range(len(State)))
def test_leftovers_do_not_confuse_a_selector_that_starts_first(bench, state):
    def write_a_newer_cfg():
        bench.configure(30, 7, 9)
        return written_at(bench, "cfg") > written_at(bench, "sta")

    for suffix, text in {"ini": INI, "var": INI, "sel": "1\n99\nEND", "arc": "1\n99\nEND", "sta": state}.items():
        bench.write(suffix, text)
    wait_for(write_a_newer_cfg)
    variator, selector = start_pair(bench, maxgen=2, selector_first=True)
    output_of(variator)
    output_of(selector)
    assert bench.read("sta") == "7"


@pytest.mark.parametrize(("stop_request", "last_state"), [(4, "7"), (6, "5")])
def test_an_outsider_stops_either_side(bench, stop_request, last_state):
    variator, selector = start_pair(bench, maxgen=ENDLESS)
    wait_for(lambda: bench.read("sta") in ("2", "3"))
    selector.send_signal(signal.SIGSTOP)
    bench.await_state(3)
    bench.write("sta", stop_request)
    selector.send_signal(signal.SIGCONT)

    assert output_of(variator).split()
    output_of(selector)
    assert bench.read("sta") == last_state


def test_a_reset_repeats_the_run(bench):
    bench.configure(30, 7, 9)
    variator = bench.start(VARIATOR, "maxgen 3")
    bench.await_state(1)
    first_population = bench.read("ini")
    bench.write("sta", 8)
    bench.await_state(9)
    bench.write("ini", 0)
    bench.write("sta", 11)
    bench.await_state(1)
    assert bench.read("ini") == first_population

    bench.write("sta", 8)
    selector = bench.start(SELECTOR)  # 9, 10, 11, 0, and on to the end
    output_of(variator)
    output_of(selector)
    assert bench.read("sta") == "7"


def test_a_selector_waits_for_whole_and_cleared_files_and_forgets_recycled_ids(bench):
    bench.configure(2, 3, 2)
    bench.write("ini", INI.removesuffix("ND"))
    bench.write("sta", 1)
    selector = bench.start(SELECTOR)
    assert "a whole PISA_ini" in selector.stderr.readline()
    bench.write("ini", INI)
    bench.await_state(2)

    for offspring, archive in [("6 1 0 0 2 9 9 END", [1, 7]), ("6 3 -1 -1 2 9 9 END", [3, 1])]:
        bench.write("var", offspring)
        bench.write("sta", 3)
        bench.write("sel", 0)
        bench.write("arc", 0)
        bench.await_state(2)
        assert bench.ids("arc") == archive
        assert set(bench.ids("sel")) <= set(archive)

    bench.write("sta", 12)
    assert "the variator wrote 12 to PISA_sta" in errors_of(selector, status=1)


@pytest.mark.windows
@each_victim
def test_a_dead_peer_is_noticed(bench, victim, survivor):
    programs = running_pair(bench)
    programs[victim].kill()
    assert f"the {victim} died" in errors_of(programs[survivor], status=1)


@pytest.mark.windows
@each_victim
def test_a_signal_to_either_side_ends_both_with_the_result_written(bench, victim, survivor):
    programs = running_pair(bench)
    ask_to_end(programs[victim])
    outputs = {victim: output_of(programs[victim], status=130), survivor: output_of(programs[survivor])}
    assert outputs["variator"].split()


@pytest.mark.windows
def test_two_runs_cannot_share_a_base(bench):
    variator, selector = start_pair(bench, maxgen=ENDLESS)
    bench.await_launch("selector")
    for second in [bench.start(VARIATOR), bench.start(SELECTOR)]:
        assert "is running at the base PISA_" in errors_of(second, status=2)
    assert variator.poll() is None
    assert selector.poll() is None


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(["p", "PISA_"], "usage"), (["p", "PISA_", "soon"], "POLL must be"), (["p", "PISA_", "1"], "p: cannot be read")],
)
def test_bad_usage(bench, arguments, message):
    errors = errors_of(bench.launch([*SELECTOR, *arguments]), status=2)
    assert message in errors
    assert "Traceback" not in errors


def test_an_interrupted_lone_variator_leaves_no_stop_for_the_next_selector(bench):
    bench.configure(30, 7, 9)
    variator = bench.start(VARIATOR)
    bench.await_state(1)
    press_ctrl_c(variator)
    output_of(variator, status=130)
    assert bench.read("sta") == "7"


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
    errors = errors_of(bench.start([sys.executable, "-c", script]), status=1)
    assert rule in errors
    assert "Traceback" not in errors
