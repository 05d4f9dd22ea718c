"""What tests in several folders need."""

import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import strategies as st

from fjsp.instance import build_instance

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the reference data in ../shared is absent")


def run_mohea(*arguments, **options):
    """Run the command in a process of its own, as a user does."""
    command = [sys.executable, "-m", "mohea", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=170, check=False, **options)


@st.composite
def instances(draw, jobs=5, operations=4, machines=4, longest=9):
    """Small shops with partial flexibility, revisited machines and operations of time 0."""
    names = [f"M{number + 1}" for number in range(draw(st.integers(1, machines)))]
    pair = st.tuples(st.integers(0, longest), st.integers(0, 9))
    steps = st.lists(st.dictionaries(st.sampled_from(names), pair, min_size=1), min_size=1, max_size=operations)
    routings = {
        f"J{job + 1}": {str(step + 1): options for step, options in enumerate(routing)}
        for job, routing in enumerate(draw(st.lists(steps, min_size=1, max_size=jobs)))
    }
    return build_instance("random", routings, machines=names)
