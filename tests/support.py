"""What tests in several folders need."""

import os
import subprocess
import sys
import time
from pathlib import Path

import pytest
from hypothesis import strategies as st

from fjsp.model.routings import build_instance
from tests.signalling import INTERRUPTIBLE, IS_WINDOWS

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
_PAUSE_SECONDS = 0.03 if IS_WINDOWS else 0.005  # between two looks, each of which is dear under Wine
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the reference data in ../shared is absent")


def run_mohea(*arguments, **options):
    """Run the command in a process of its own, as a user does."""
    command = [sys.executable, "-m", "mohea", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=170, check=False, **options)


@st.composite
def instances(draw, jobs=5, operations=4, machines=4, longest=9):
    """Small shops with partial flexibility, revisited machines and operations of time 0."""
    names = [f"M{number + 1}" for number in range(draw(st.integers(1, machines)))]
    time_and_cost = st.tuples(st.integers(0, longest), st.integers(0, 9))
    options = st.dictionaries(st.sampled_from(names), time_and_cost, min_size=1)
    steps = st.lists(options, min_size=1, max_size=operations)
    routings = {
        f"J{job + 1}": {str(step + 1): options for step, options in enumerate(routing)}
        for job, routing in enumerate(draw(st.lists(steps, min_size=1, max_size=jobs)))
    }
    return build_instance("random", routings, machines=names)


PISA_BIN = Path(os.environ.get("PISA_BIN", "")).absolute()
needs_originals = pytest.mark.skipif(
    not os.environ.get("PISA_BIN"), reason="PISA_BIN does not name a folder of ETH's original programs"
)


def program(name):
    """The command of one of our PISA programs, such as "ibea" or "variator"."""
    return [sys.executable, "-m", name if name == "variator" else f"pisa_selectors.{name}"]


def wait_for(condition, seconds=120, pause=_PAUSE_SECONDS):
    deadline = time.monotonic() + seconds
    while not (outcome := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(pause)
    return outcome


class Bench:
    """An exchange folder, with real PISA programs started in it and the test free to play either side."""

    def __init__(self, folder):
        self.folder = folder
        self.processes = []

    def configure(self, alpha, mu, lambda_, dim=2, base="PISA_"):
        self.write("cfg", f"alpha {alpha}\nmu {mu}\nlambda {lambda_}\ndim {dim}\n", base)

    def start(self, command, parameters="", base="PISA_", **environment):
        name = f"param{len(self.processes)}"
        (self.folder / name).write_text(parameters)
        return self.launch([*command, name, base, "0.01"], **environment)

    def launch(self, command, **environment):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, **INTERRUPTIBLE}
        process = subprocess.Popen(list(map(str, command)), cwd=self.folder, env=os.environ | environment, **pipes)
        self.processes.append(process)
        return process

    def write(self, suffix, text, base="PISA_"):
        (self.folder / f"{base}{suffix}").write_text(str(text))

    def read(self, suffix, base="PISA_"):
        path = self.folder / f"{base}{suffix}"
        return path.read_text() if path.exists() else ""

    def ids(self, suffix):
        return [int(token) for token in self.read(suffix).split()[1:-1]]

    def await_state(self, state, base="PISA_"):
        wait_for(lambda: self.read("sta", base) == str(state))

    def await_launch(self, role):
        wait_for((self.folder / f"PISA_{role}.lock").exists)

    def close(self):
        for process in self.processes:
            process.kill()
            process.communicate()


def ended(process):
    """The exit status, stdout and stderr."""
    out, err = process.communicate(timeout=170)
    return process.returncode, out, err
