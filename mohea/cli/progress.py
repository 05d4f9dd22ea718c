"""A line that shows how a solve is going, on a terminal only."""

import sys
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Self

from fjsp.model.instance import Instance
from fjsp.model.objectives import scale_of
from mohea import amounts
from mohea.cli.terminal import printable, say
from mohea.solving.pair import Listener
from variator.run.stopping import generations_allowed, time_allowed
from variator.settings import Settings

if TYPE_CHECKING:
    from rich.live import Live


class Display(Listener):
    def __init__(self, instance: Instance, announce_objectives: bool) -> None:
        self._announce = announce_objectives and not instance.objectives
        self._instance = instance
        self._live: Live | None = None
        self._first_seconds: float | None = None

    def begin(self, settings: Settings) -> None:
        self._settings = settings
        if self._announce and self._instance.orders.has_due and "tardiness" not in settings.objective_names:
            say(
                "Late orders are reported, but not avoided; for that, give --objectives tardiness"
                + ",cost" * self._instance.has_costs
            )
        elif self._announce and not self._instance.has_costs:
            say(f"The instance has no costs; the objectives are {' and '.join(settings.objective_names)}.")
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

    def progress(self, entry: Mapping[str, Any]) -> None:
        if self._live is None:
            return
        from rich.progress_bar import ProgressBar
        from rich.table import Table

        if self._first_seconds is None:
            self._first_seconds = entry["seconds"]
        generations, seconds = generations_allowed(self._settings), time_allowed(self._settings, self._instance)
        done = max(
            entry["generation"] / generations if generations else 0,
            (entry["seconds"] - self._first_seconds) / seconds if seconds else 0,
        )
        best = ", ".join(map(self._best, self._settings.objective_names, entry["best"]))
        line = Table.grid(padding=(0, 1))
        figures = f"{entry['seconds']:.1f} s  generation {entry['generation']}  {entry['points']} points  best {best}"
        line.add_row(ProgressBar(total=1, completed=min(done, 1), width=10), figures)
        self._live.update(line, refresh=True)

    def _best(self, objective: str, value: float) -> str:
        ticks = round(value * scale_of(self._instance, objective).ticks_per_unit)
        return printable(f"{objective} {amounts.figure(self._instance, objective, ticks)}")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        if self._live:
            self._live.stop()
