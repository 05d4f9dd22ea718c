"""The table that a solve ends with."""

from collections.abc import Sequence

from fjsp.model.objectives import scale_of
from fjsp.model.schedule import Schedule
from fjsp.results.result import RunResult
from mohea import amounts
from mohea.choosing.choice import LATE_ORDERS, knee, landmarks, late_counts, telling_points
from mohea.cli.tables import show_table
from mohea.cli.terminal import show
from mohea.report.text import guarantees, wording
from mohea.report.text.changes import COLUMNS, Changes

_MOST_ROWS = 24


def show_points(result: RunResult) -> None:
    instance, notes, count = result.instance, landmarks(result), len(result.front)
    shown = telling_points(result, _MOST_ROWS)
    for index in shown:
        notes[index] = notes.get(index, []) + ["optimal"] * result.is_optimal(result.front[index].ticks)
    late = [[str(number)] for number in late_counts(result)] if instance.orders.has_due else [[]] * count

    def text(name: str, ticks: int) -> str:
        return amounts.figure(instance, name, ticks) if instance.dates else scale_of(instance, name).text(ticks)

    def row(label: str, ticks: Sequence[int], more: Sequence[str], note: str = "") -> list[str]:
        return [label, *map(text, result.objectives, ticks), *more, note]

    titles = [wording.title(instance, name).lower() if instance.dates else name for name in result.objectives]
    headings = map(wording.heading, titles, (amounts.unit(instance, name) for name in result.objectives))
    points = [
        row(str(index + 1), result.front[index].ticks, late[index], ", ".join(notes.get(index, ()))) for index in shown
    ]
    limits = [
        row(label, ticks, [""] * len(late[0]))
        for label, ticks in (("best", result.best_ticks), ("lower bound", result.bound_ticks))
    ]
    lines = _aligned([["point", *headings, *[LATE_ORDERS] * len(late[0]), ""], *points, *limits])
    show("\n".join([*lines[:-2], "", *lines[-2:], ""]))
    if {"tardiness", "cost"} <= set(result.objectives):
        show(wording.price_of_punctuality(result))
    pairs = zip(result.objectives, result.best_ticks, result.bound_ticks, strict=True)
    if proved := [name for name, best, bound in pairs if best == bound]:
        show(f"Optimal, as the bound proves: the best {' and the best '.join(proved)}.")
    if promise := guarantees.summary(result):
        show(promise)
    part = (
        f"{len(shown)} of {count} points shown; front.csv has all"
        if len(shown) < count
        else f"{count} point{'s' * (count > 1)}"
    )
    show(f"{result.instance.name}: {part}. Every schedule is checked.")


def show_front(result: RunResult) -> None:
    show_points(result)
    instance, counts, reason = result.instance, result.counts, wording.STOPPED.get(result.stopped, result.stopped)
    effort = f"{counts['generations']} generations, {counts['evaluations']:,} evaluations, {counts['seconds']:.1f} s"
    show(f"Seed {result.seed}, {effort}; stopped {reason}.")
    if result.settings.get("selector") in ("nsga2", "spea2") and "normalize 1" in result.settings.get(
        "selector_settings", ""
    ):
        remedy = "a --selector-params file without it gives PISA's original"
        show(f"The selector {result.settings['selector']} ran with normalize 1, on scaled objectives; {remedy}.")
    if instance.progress:
        show(f"\n{Changes(instance).gain(result)}")
        show(f"\n{wording.plan_title(result, knee(result))}, against the old plan:")
        show_changes(result.front[knee(result)].schedule)


def show_changes(schedule: Schedule) -> None:
    changes = Changes(schedule.instance)
    for sentence in changes.sentences(schedule):
        show(sentence)
    show_table([["", *COLUMNS], *changes.figures(schedule)])


def _aligned(rows: list[list[str]]) -> list[str]:
    """Every column right-aligned, but for the notes in the last."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join([*map(str.rjust, row[:-1], widths), row[-1]]).rstrip() for row in rows]
