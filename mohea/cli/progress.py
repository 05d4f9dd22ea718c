"""A line that shows how a solve is going, on a terminal only."""

import sys
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Self

from fjsp.model.instance import Instance
from fjsp.timing.objectives import OBJECTIVE_TABLE, available, leading_tardiness, scale_of
from mohea import amounts
from mohea.cli.terminal import printable, say
from mohea.solving.listener import Listener
from variator.run.stopping import generations_allowed, time_allowed
from variator.settings import Settings

# The methods import rich themselves, since it is slow to load and only a terminal needs it.
if TYPE_CHECKING:
    from rich.live import Live

_BAR_WIDTH = 10  # in characters


class ProgressLine(Listener):
    """The listener of `mohea solve` and `mohea replan`. As a context manager, it clears its line at the end."""

    def __init__(self, instance: Instance, *, has_objectives_flag: bool) -> None:
        self._instance = instance
        self._are_objectives_chosen = has_objectives_flag or bool(instance.objectives)
        self._live: Live | None = None
        self._first_seconds: float | None = None  # the run's clock at its first report; a resumed run's is far on

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        if self._live:
            self._live.stop()

    def begin(self, settings: Settings, instance: Instance) -> None:
        self._instance = instance
        self._settings = settings
        if not self._are_objectives_chosen:
            self._explain_default_objectives()
        if sys.stderr.isatty():
            from rich.console import Console
            from rich.live import Live

            console = Console(stderr=True, markup=False, highlight=False, emoji=False)
            self._live = Live("starting", console=console, transient=True, auto_refresh=False, redirect_stdout=False)
            self._live.start(refresh=True)

    def say(self, message: str) -> None:
        if self._live:
            self._live.console.print(printable(f"mohea: {message}"))
        else:
            say(f"mohea: {message}")

    def compiling(self, share_done: float, seconds: float) -> None:
        self._show(share_done, f"{seconds:.0f} s  compiling")

    def progress(self, entry: Mapping[str, Any]) -> None:
        if self._live is None:
            return
        if self._first_seconds is None:
            self._first_seconds = entry["seconds"]
        self._show(self._share_done(entry["generation"], entry["seconds"] - self._first_seconds), self._figures(entry))

    def _show(self, share_done: float, text: str) -> None:
        if self._live is None:
            return
        from rich.progress_bar import ProgressBar
        from rich.table import Table

        line = Table.grid(padding=(0, 1))
        line.add_row(ProgressBar(total=1, completed=share_done, width=_BAR_WIDTH), text)
        self._live.update(line, refresh=True)

    def _explain_default_objectives(self) -> None:
        """Speak up where the objectives may not be what the user expects."""
        objectives = self._settings.objective_names
        if self._instance.orders.has_due and not leading_tardiness(objectives):
            advised = leading_tardiness(available(self._instance))
            if self._instance.has_costs:
                advised = f"{advised},cost"
            say(f"Late orders are reported, but not avoided; for that, give --objectives {advised}")
        elif not self._instance.has_costs:
            say(f"The instance has no costs; the objectives are {' and '.join(objectives)}.")

    def _share_done(self, generation: int, seconds: float) -> float:
        """How near the run is to the first of its limits, from 0 to 1."""
        generation_limit = generations_allowed(self._settings)
        time_limit = time_allowed(self._settings, self._instance)
        by_generations = generation / generation_limit if generation_limit else 0
        by_time = seconds / time_limit if time_limit else 0
        return min(max(by_generations, by_time), 1)

    def _figures(self, entry: Mapping[str, Any]) -> str:
        best_values = []
        for objective, value in zip(self._settings.objective_names, entry["best"], strict=True):
            ticks = round(value * scale_of(self._instance, objective).ticks_per_unit)
            title = OBJECTIVE_TABLE[objective].title.lower()
            best_values.append(f"{title} {amounts.figure(self._instance, objective, ticks)}")
        best = printable(", ".join(best_values))
        return f"{entry['seconds']:.1f} s  generation {entry['generation']}  {entry['points']} points  best {best}"
