"""`mohea solve` and `mohea.solve` from start to finish, and the pair of programs started by hand."""

import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from decimal import Decimal

import pytest
from click.testing import CliRunner

import mohea
from fjsp.model.routings import build_instance
from fjsp.results.stored_shop import fingerprint_of
from mohea.cli import main
from tests.exhaustive import exact_front
from tests.mohea.runs import QUICK, essence, quick_config, stored
from tests.support import ROOT, ended, program, run_mohea

MF01_FRONT = exact_front(mohea.read("mf01"), ("makespan", "cost"))


def test_the_default_solve_settles_on_the_exact_front_and_leaves_only_its_folder(tmp_path):
    (tmp_path / "tmp").mkdir()
    done = run_mohea("solve", "mf01", cwd=tmp_path, env=os.environ | {"TMPDIR": str(tmp_path / "tmp"), "PATH": ""})
    (folder,) = (tmp_path / "runs").iterdir()
    assert done.returncode == 0
    assert "\x1b" not in done.stdout + done.stderr
    assert "the best makespan and the best cost" in done.stdout
    assert [point["values"] for point in stored(folder)["front"]] == MF01_FRONT
    assert len(MF01_FRONT) == 15
    files = {path.name for path in folder.glob("[!.]*")} - {"selector.log"}  # which tells of a long wait, as to compile
    assert files == {"result.json", "front.csv", "report.html", "checkpoint.npz"}
    assert not list((tmp_path / "tmp").glob("mohea-run-*"))


@pytest.mark.parametrize("selector", ["ibea", "nsga2", "spea2"])
def test_the_papers_algorithm_nears_mf01_and_counts_its_evaluations(selector):
    result = mohea.solve("mf01", algorithm="paper", selector=selector, generations=40)
    assert sum(list(plan.values) in MF01_FRONT for plan in result.front) >= 10
    bred = 41 * 200  # the first population, and the offspring of each generation
    evaluations_per_annealing = 4132
    annealings, rest = divmod(result.counts["evaluations"] - bred, evaluations_per_annealing)
    assert rest == 0
    assert 50 < annealings < 110


def test_without_annealing_each_offspring_is_one_evaluation():
    result = mohea.solve("workshop", algorithm="paper-moea", generations=3, settings={"population": 7, "offspring": 5})
    assert result.counts["evaluations"] == 7 + 3 * 5


def test_a_timed_run_repeats_from_its_generation_count_on_any_number_of_threads_even_from_a_thread():
    timed = mohea.solve("workshop", time_limit=0.8, threads=3, seed=5, settings=QUICK)
    with ThreadPoolExecutor() as pool:
        options = {"generations": timed.counts["generations"], "threads": 1, "settings": QUICK}
        again, other = pool.map(lambda seed: mohea.solve("workshop", seed=seed, **options), [5, 6])
    assert timed.stopped == "time-limit"
    assert essence(again) == essence(timed)
    assert essence(other) != essence(timed)


def test_a_script_needs_no_main_guard_and_may_bring_its_own_selector(tmp_path):
    selector = str(ROOT / "examples/tournament_selector.py")
    script = (
        f"import mohea\nprint(mohea.solve(mohea.read('mf01'), generations=9, selector={selector!r}).pick(deadline=9))"
    )
    (tmp_path / "plan.py").write_text(script)
    done = subprocess.run([sys.executable, "plan.py"], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert done.stdout == "<Plan: makespan 9, cost 64>\n"
    assert os.listdir(tmp_path) == ["plan.py"]  # noqa: PTH208


def test_decimals_are_exact_and_objectives_come_in_the_order_asked():
    steps = {str(step): {"M": (Decimal(step) / 10, Decimal(step) / 10)} for step in (1, 2)}
    result = mohea.solve(build_instance("tenths", {"J": steps}), objectives=["cost", "makespan"])
    assert [plan.values for plan in result.front] == [(Decimal("0.3"), Decimal("0.3"))]
    assert result.objectives == ("cost", "makespan")
    assert result.stopped == "optimal"


def test_a_terminal_shows_progress_and_a_file_without_costs_gets_the_workload(tmp_path):
    CliRunner().invoke(main, ["generate", "--jobs=3", "--machines=2", "--operations=2", f"--out={tmp_path}/a.fjs"])
    ours, theirs = os.openpty()
    command = [sys.executable, "-m", "mohea", "solve", "a.fjs", "--generations", "2"]
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "120"}
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.DEVNULL, stderr=theirs, env=environment):
        os.close(theirs)
        shown = b""
        with suppress(OSError):  # which is how a terminal says that its other end has closed
            while chunk := os.read(ours, 4096):
                shown += chunk
    os.close(ours)
    assert b"objectives are makespan and total-workload" in shown
    assert b"generation 0" in shown


def test_a_pair_started_by_hand_with_the_bundled_configs(bench):
    for name in ("PISA_cfg", "spea2_param.txt"):
        (bench.folder / name).write_text((ROOT / "configs" / name).read_text())
    selector = bench.launch([*program("spea2"), "spea2_param.txt", "PISA_", "0.01"])
    parameters = (ROOT / "configs/paper_param.txt").read_text().replace("maxgen 250", "maxgen 3")
    status, out, _ = ended(bench.start(program("variator"), parameters))
    result = json.loads((bench.folder / "fjsp_output.json").read_text())
    selector_status, _, _ = ended(selector)
    assert status == 0
    assert selector_status == 0
    assert result["counts"]["generations"] == 3
    assert out.splitlines()[1:] == ["{} {}".format(*point["values"]) for point in result["front"]]


def test_the_variator_rereads_its_seed_after_each_of_a_monitors_resets(bench):
    bench.configure(9, 9, 9)
    variator = bench.start(program("variator"), "instance mf01\nalgorithm paper")
    bench.await_state(1)
    populations = []
    for seed in (1, 2, 1):
        for _ in range(2):
            bench.write("sta", 8)
            bench.await_state(9)
        (bench.folder / "param0").write_text(f"instance mf01\nalgorithm paper\nseed {seed}")
        bench.write("sta", 0)
        bench.await_state(1)
        populations.append(bench.read("ini"))
    bench.write("sta", 4)
    status, _, _ = ended(variator)
    assert status == 0
    first, with_other_seed, with_first_seed_again = populations
    assert with_first_seed_again == first
    assert with_other_seed != first


def test_a_cfg_with_another_dim_is_refused(bench):
    bench.configure(9, 9, 9, dim=3)
    status, _, err = ended(bench.start(program("variator"), "instance mf01"))
    assert status == 2
    assert "param0: the objectives are makespan,cost, but cfg says dim 3" in err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--objectives", "makspan"], "did you mean makespan?"),
        (["--objectives", "cost,cost"], "given twice"),
        (["--algorithm", "papr"], "did you mean paper?"),
        (["--selector", "nsga"], "did you mean nsga2?"),
        (["--time-limit", "nan"], "must be a finite number"),
        (["--threads", "0"], "threads must be at least 1"),
        (["--config", "bad.txt"], "bad.txt, line 2: unknown key 'popultion'; did you mean population?"),
        (["--selector-params", "bad.txt"], "bad.txt, line 2: unknown key"),
        (["--config", "absent.txt"], "absent.txt: cannot be read"),
        (["--resume"], "--resume needs --out"),
        (["--out", "bad.txt/run"], "cannot be used as the output folder"),
        (["--algorithm", "habc", "--selector", "ibea"], "takes no selector"),
    ],
)
def test_mistakes_exit_2_and_leave_nothing_behind(tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("signal.signal", lambda *_: None)
    (tmp_path / "bad.txt").write_text("seed 1\npopultion 5\n")
    outcome = CliRunner().invoke(main, ["solve", "mf01", *arguments])
    assert outcome.exit_code == 2
    assert message in outcome.stderr
    assert not list(tmp_path.glob("runs/*"))


def test_an_earlier_result_is_replaced_only_by_force(tmp_path):
    options = {"generations": 0, "out": tmp_path / "run", "config": quick_config(tmp_path)}
    mohea.solve("mf01", **options)
    with pytest.raises(mohea.InputError, match="--force"):
        mohea.solve("mf01", seed=2, **options)
    assert stored(tmp_path / "run")["seed"] == 1
    mohea.solve("mf01", seed=2, force=True, **options)
    assert stored(tmp_path / "run")["seed"] == 2


def test_generate_is_seeded(tmp_path):
    for name, seed in [("a", 1), ("b", 1), ("c", 2)]:
        sizes = ["--jobs=4", "--machines=5", "--operations=3"]
        generated = CliRunner().invoke(main, ["generate", *sizes, f"--seed={seed}", f"--out={tmp_path}/{name}.csv"])
        assert generated.exit_code == 0
    first, same_seed, other_seed = (mohea.read(tmp_path / f"{name}.csv") for name in "abc")
    assert fingerprint_of(same_seed) == fingerprint_of(first)
    assert fingerprint_of(other_seed) != fingerprint_of(first)
    assert len(first.jobs) == 4
    assert len(first.machines) == 5
    assert len(first.operations) == 12


def test_scaling_for_the_selector_and_settings_without_effect_are_mentioned(tmp_path):
    config = quick_config(tmp_path, omega=3, cooling_rate=0.5)
    done = run_mohea("solve", "mf01", "--selector", "nsga2", "--generations", 1, "--config", config, cwd=tmp_path)
    assert "nsga2 ran with normalize 1" in done.stdout
    assert "warning: the algorithm tuned does not use omega, cooling_rate" in done.stderr
