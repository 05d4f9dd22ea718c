"""The interface through which a command, a callback or the page follows a run."""

import sys
from collections.abc import Mapping
from typing import Any

from fjsp.model.instance import Instance
from variator.settings import Settings


class Listener:
    """A follower of one run. This base class prints messages to stderr, and ignores the rest."""

    wants_front = False  # whether the variator should send the front along with its progress
    wants_to_stop = False  # set this, from any thread, to end the run with its front so far

    def begin(self, settings: Settings, instance: Instance) -> None:
        """Take note of the run's final settings and shop, just before its processes start."""

    def say(self, message: str) -> None:
        """Pass a message on to the user."""
        print(f"mohea: {message}", file=sys.stderr)

    def compiling(self, share_done: float, seconds: float) -> None:
        """Take note of how far a first run's compilation has come, and in what time. A share of 0 is not known."""

    def front(self, ticks: list[list[int]]) -> None:
        """Take note of the front so far: the objective values of each point, sorted."""

    def progress(self, entry: Mapping[str, Any]) -> None:
        """Take note of the latest entry of the run's history. The same entry may come more than once."""
