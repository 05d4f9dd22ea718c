"""Solves for the tests of whole runs."""

import json
import sys
from pathlib import Path

from mohea_system.shell import join_command
from tests.support import ROOT

# Settings with which a generation takes milliseconds.
QUICK = {"population": 12, "offspring": 6, "walk_steps": 40}


def quick_config(folder, **more):
    """Write a config with the quick settings and any others, and return its path."""
    path = folder / "quick.txt"
    path.write_text("".join(f"{key} {value}\n" for key, value in (QUICK | more).items()))
    return path


def scripted(fault):
    """The command line of a selector with one of the faults that scripted_selector.py knows."""
    return join_command([sys.executable, str(ROOT / "tests/mohea/scripted_selector.py"), fault])


def stored(folder):
    """The JSON of a run's result."""
    return json.loads(Path(folder, "result.json").read_text())


def essence(result):
    """What two equal runs have in common: their plans, their history without its times, and their evaluations."""
    plans = [(plan.values, plan.machine, plan.start) for plan in result.front]
    history = [{key: value for key, value in entry.items() if key != "seconds"} for entry in result.history]
    return plans, history, result.counts["evaluations"]
