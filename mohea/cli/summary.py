"""The table that a solve ends with."""

from collections.abc import Sequence

import numpy as np

from fjsp.model.objectives import scale_of
from fjsp.result import Result
from mohea.choice import landmarks
from mohea.cli.terminal import show

_MOST_ROWS = 24
_STOPPED = {
    "time-limit": "the time limit",
    "generations": "the generation limit",
    "evaluations": "the evaluation limit",
    "settled": "nothing had improved for long",
    "optimal": "no schedule can be better",
}


def show_front(result: Result) -> None:
    scales = [scale_of(result.instance, name) for name in result.objectives]
    notes = landmarks(result)
    count = len(result.front)
    shown = sorted({*notes, *np.linspace(0, count - 1, min(count, _MOST_ROWS)).round().astype(int).tolist()})

    def row(label: str, ticks: Sequence[int], note: str = "") -> list[str]:
        return [label, *(scale.text(value) for scale, value in zip(scales, ticks, strict=True)), note]

    headings = [
        f"{name} ({scale.unit})" if scale.unit else name for name, scale in zip(result.objectives, scales, strict=True)
    ]
    points = [row(str(index + 1), result.front[index].ticks, ", ".join(notes.get(index, ()))) for index in shown]
    limits = [row("best", result.best_ticks), row("lower bound", result.bound_ticks)]
    lines = _aligned([["point", *headings, ""], *points, *limits])
    show("\n".join([*lines[:-2], "", *lines[-2:], ""]))
    pairs = zip(result.objectives, result.best_ticks, result.bound_ticks, strict=True)
    if proved := [name for name, best, bound in pairs if best == bound]:
        show(f"Optimal, as the bound proves: the best {' and the best '.join(proved)}.")
    part = (
        f"{len(shown)} of {count} points shown; front.csv has all"
        if len(shown) < count
        else f"{count} point{'s' * (count > 1)}"
    )
    counts, reason = result.counts, _STOPPED.get(result.stopped, result.stopped)
    show(f"{result.instance.name}: {part}. Every schedule is checked.")
    effort = f"{counts['generations']} generations, {counts['evaluations']:,} evaluations, {counts['seconds']:.1f} s"
    show(f"Seed {result.seed}, {effort}; stopped: {reason}.")


def _aligned(rows: list[list[str]]) -> list[str]:
    """Every column right-aligned, but for the notes in the last."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join([*map(str.rjust, row[:-1], widths), row[-1]]).rstrip() for row in rows]
