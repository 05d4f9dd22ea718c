"""Solves for the tests of whole runs."""

import json
import shlex
import sys
from pathlib import Path

from tests.support import ROOT

QUICK = {"population": 12, "offspring": 6, "walk_steps": 40}


def quick_config(folder, **more):
    path = folder / "quick.txt"
    path.write_text("".join(f"{key} {value}\n" for key, value in (QUICK | more).items()))
    return path


def scripted(fault):
    return shlex.join([sys.executable, str(ROOT / "tests/mohea/scripted_selector.py"), fault])


def stored(folder):
    return json.loads(Path(folder, "result.json").read_text())


def essence(result):
    """What two equal runs have in common."""
    plans = [(plan.values, plan.machine, plan.start) for plan in result.front]
    history = [{key: value for key, value in entry.items() if key != "seconds"} for entry in result.history]
    return plans, history, result.counts["evaluations"]
