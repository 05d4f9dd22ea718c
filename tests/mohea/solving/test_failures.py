"""Runs that go wrong, with real processes."""

import sys
from pathlib import Path

import pytest

import mohea
from mohea.results.result import load
from tests.mohea.runs import QUICK, essence, quick_config, scripted, stored
from tests.signalling import ask_to_end, descendants, gone, press_ctrl_c, running
from tests.support import ended, run_mohea, wait_for


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("leave at once", "exited early with status 0"),
        ("crash", "was killed by signal 9"),
        pytest.param("exit", "exited early with status 3", marks=pytest.mark.windows),
        ("stall", "stalled: the variator waited 2 s"),
        ("no end", "stalled: .* a whole PISA_sel, ending in END"),
        ("unknown id", "wrote the unknown id 99999 to PISA_arc"),
        ("repeated id", "wrote an id twice"),
        ("wrong count", "began PISA_arc with the count '13', but 12 numbers"),
        ("few parents", "wrote 1 parents to PISA_sel, but mu is 6"),
        ("outside parent", "chose the parent .* not in its archive"),
        ("bad state", "wrote 42 to PISA_sta"),
        ("stop", "(stopped the run|exited) early"),
        ("restart", "asked for a reset"),
    ],
)
def test_a_faulty_selector_is_named_and_the_front_is_kept(tmp_path, fault, message):
    settings = QUICK | {"stall_timeout": 2 if "stalled" in message else 60}
    with pytest.raises(mohea.RunError, match=f"(?s)^the selector {message}.*my last words") as raised:
        mohea.solve("mf01", selector=scripted(fault), generations=10**6, settings=settings, out=tmp_path)
    assert essence(load(tmp_path / "result.json")) == essence(raised.value.result)
    assert stored(tmp_path)["stopped"] == "failed"


def start(bench, *arguments, **settings):
    """An endless solve, once it has a checkpoint, and its descendants."""
    config = quick_config(bench.folder, checkpoint_interval=0, **settings)
    command = [sys.executable, "-m", "mohea", "solve", "workshop", "--out", "run", "--config", config]
    solve = bench.launch([*command, "--generations", 10**6, *arguments])
    wait_for((bench.folder / "run/checkpoint.npz").exists)
    return solve, descendants(solve)


def variator_of(children):
    return running("variator", children)[-1]


@pytest.mark.parametrize("send", [pytest.param(press_ctrl_c, marks=pytest.mark.windows), ask_to_end])
def test_a_signal_ends_even_an_endless_walk_with_a_checked_front(bench, send):
    solve, children = start(bench, walk_steps=10**9)
    send(solve)
    status, out, _ = ended(solve)
    assert status == 130
    assert "lower bound" in out
    assert wait_for(lambda: gone(children))
    assert load(bench.folder / "run/result.json").stopped == "interrupted"


@pytest.mark.windows
def test_nothing_outlives_a_sigkill_not_even_a_grandchild_or_the_exchange_folder(bench):
    solve, _ = start(bench, "--selector", scripted("fork"))
    wait_for(lambda: running("-c", descendants(solve)))  # the selector's child
    children = descendants(solve)
    exchange = Path(variator_of(children).cwd())
    solve.kill()
    assert wait_for(lambda: gone(children))
    assert wait_for(lambda: not exchange.exists())


@pytest.mark.parametrize(
    ("fate", "message"), [("kill", "was killed by signal 9"), ("terminate", "exited early"), ("suspend", "stalled")]
)
def test_a_faulty_variator_is_named_and_the_last_checkpoint_is_reported(bench, fate, message):
    solve, children = start(bench, stall_timeout=3 if fate == "suspend" else 60)
    checkpoint = bench.folder / "run/checkpoint.npz"
    size = checkpoint.stat().st_size
    wait_for(lambda: checkpoint.stat().st_size > size + 20_000)
    getattr(variator_of(children), fate)()
    status, _, err = ended(solve)
    assert status == 1
    assert f"the variator {message}" in err
    assert gone(children)
    assert load(bench.folder / "run/result.json").counts["generations"] > 0


@pytest.mark.windows
def test_two_runs_cannot_share_a_folder(bench):
    solve, _ = start(bench)
    with pytest.raises(mohea.InputError, match="another run is using this folder"):
        mohea.solve("workshop", out=bench.folder / "run", force=True)
    assert solve.poll() is None


def test_a_selector_that_fails_at_once_gets_advice_and_no_table_and_its_output_is_kept(tmp_path):
    done = run_mohea("solve", "mf01", "--selector", scripted("leave at once"), "--out", tmp_path)
    assert done.returncode == 1
    assert done.stdout == ""
    assert "--selector-params" in done.stderr
    assert "--resume" not in done.stderr
    assert (tmp_path / "selector.log").read_text() == "my last words\n"
