"""Real runs, through real Dask processes on loopback."""

import json
import socket
import subprocess
import sys
import time
from contextlib import ExitStack

import psutil
import pytest

import mohea
from mohea.study import cluster
from mohea.study.fronts import read_fronts
from mohea.study.runs import StudyRun
from mohea.study.tasks import Recipe, Task

CONFIG = """format = 1
instances = ["mf02-standin"]
runs = 3

[algorithms.paper]
generations = 4
settings = { population = 10 }
"""
ON_LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


def eventually(condition):
    for _ in range(6000):
        if condition():
            return
        time.sleep(0.02)
    pytest.fail("it never happened")


@pytest.fixture
def start(tmp_path):
    """Start a Python module in a folder of its own. It is killed when the test ends."""
    with ExitStack() as stack:

        def start(folder, *arguments):
            (tmp_path / folder).mkdir()
            log = stack.enter_context((tmp_path / folder / "log").open("w"))
            command = [sys.executable, "-m", *map(str, arguments)]
            process = stack.enter_context(subprocess.Popen(command, cwd=tmp_path / folder, stdout=log, stderr=log))
            stack.callback(process.kill)
            return process

        yield start


def test_a_cluster_that_loses_a_worker_gives_the_local_fronts(start, tmp_path):
    config = tmp_path / "study.toml"
    scheduler_file = tmp_path / "scheduler.json"
    config.write_text(CONFIG)
    start("scheduler", "distributed.cli.dask_scheduler", *ON_LOOPBACK, "--port", 0, "--scheduler-file", scheduler_file)
    eventually(lambda: scheduler_file.exists() and scheduler_file.read_text().endswith("}"))
    address = json.loads(scheduler_file.read_text())["address"]
    worker = ("distributed.cli.dask_worker", address, *ON_LOOPBACK, "--nthreads", 1, "--no-nanny")
    doomed = psutil.Process(start("doomed", *worker).pid)
    remote = start("remote", "mohea", "study", config, "--scheduler", address)
    eventually(lambda: len(doomed.children()) > 1)  # it is in the middle of a run
    start("survivor", *worker)
    doomed.kill()

    local = start("local", "mohea", "study", config, "--cores", 1)
    assert remote.wait(900) == 0, (tmp_path / "remote" / "log").read_text()
    assert local.wait(900) == 0, (tmp_path / "local" / "log").read_text()
    fronts = "runs/study/fronts/mf02-standin/paper.txt"
    assert (tmp_path / "local" / fronts).read_text() == (tmp_path / "remote" / fronts).read_text()
    assert len(read_fronts(tmp_path / "remote" / fronts)) == 3


def test_the_local_cluster_keeps_to_loopback_and_outlasts_a_failed_run():
    shop = mohea.read("mf01")
    recipe = Recipe("habc", None, {"maxgen": 3, "population": 5})
    bad = Task(shop, ("speed",), recipe, seed=7)
    good = Task(shop, ("cost", "makespan"), recipe, seed=7)
    with cluster.connect(None, cores=1000) as client:
        listening = {link.laddr.ip for link in psutil.Process().net_connections() if link.status == "LISTEN"}
        assert listening == {"127.0.0.1"}
        assert sum(client.nthreads().values()) <= psutil.cpu_count()
        outcomes = dict(cluster.carry_out(client, [bad, good]))
    assert "unknown objective 'speed'" in outcomes[bad].reason
    assert isinstance(outcomes[good], StudyRun)

    direct = mohea.solve(shop, algorithm="habc", objectives="cost,makespan", seed=7, settings=recipe.settings)
    assert outcomes[good].front.tolist() == [list(point.values) for point in direct.front]
    assert outcomes[good].generations == 3
    assert outcomes[good].evaluations == direct.counts["evaluations"]


@pytest.mark.parametrize("address", ["", "127.0.0.1", "foo://127.0.0.1:1", "tcp://127.0.0.1:port"])
def test_a_malformed_address_is_bad_input(address):
    with pytest.raises(mohea.InputError, match="is not a scheduler's address"), cluster.connect(address):
        pass


def test_a_scheduler_that_does_not_answer_is_named(monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        with pytest.raises(OSError, match=f"no Dask scheduler answers at {address}"), cluster.connect(address):
            pass
