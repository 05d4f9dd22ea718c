"""What a solve or a proof ends with: the table of the front, and what is known of it."""

from collections.abc import Sequence

from fjsp.model.instance import Instance
from fjsp.results.result import RunResult
from fjsp.timing.objectives import scale_of
from mohea import amounts
from mohea.choosing.landmarks import landmarks, opening_plan, telling_points
from mohea.choosing.values import LATE_ORDERS, at_risk_count, late_counts
from mohea.cli.tables import COLUMN_GAP, show_table
from mohea.cli.terminal import show, show_if_any
from mohea.left_out import left_out_note, optimal
from mohea.report.text import guarantees, punctuality, wording
from mohea.report.text.changes import COMPARED_PLANS, ReplanChanges
from mohea.report.text.comparisons import comparison
from mohea.report.text.crews import scarcity
from mohea.report.text.headlines import price_of_punctuality
from mohea.report.text.verdict import advice

_MOST_POINTS = 24  # in the table, so that it fits a screen
_SELECTORS_WITH_ADDED_SCALING = ("nsga2", "spea2")  # PISA's originals do not normalise the objectives


def show_front(result: RunResult) -> None:
    """Print the front, the effort of the search and the recommended plan, if the shop has one."""
    show_points(result)
    _show_effort(result)
    _mention_scaling(result)
    if result.instance.orders.has_due or result.instance.progress:
        _show_recommendation(result)


def _show_recommendation(result: RunResult) -> None:
    instance = result.instance
    index = opening_plan(result)
    show()
    if instance.progress:
        show(advice(result))
    show_plan(result, index)
    if instance.progress:
        show_changes(result, index)
        show("\nmohea pick --recommended gives this plan, and --keep the one in use.")
    elif not instance.allowance:  # with one, this plan is the default
        show("mohea pick --recommended gives this plan.")
    if not instance.allowance:  # a run that has one has said so at its start
        show_if_any(punctuality.allowance_note(instance))


def show_plan(result: RunResult, index: int) -> None:
    """Print a plan's values, its orders that are late or at risk, and how it compares with the other plans."""
    plan = result.plans[index]
    show(f"{wording.plan_title(result, index)}: {wording.plan_summary(plan)}")
    show_if_any(punctuality.late_orders(plan.schedule))
    show_if_any(punctuality.orders_at_risk(plan.schedule))
    show_if_any(scarcity(plan.schedule))
    show_if_any(comparison(result, index))


def show_points(result: RunResult) -> None:
    """Print the table of the front's most telling points, and what the bounds prove about them."""
    shown = telling_points(result, _MOST_POINTS)
    _show_front_table(result, shown)
    show_if_any(price_of_punctuality(result))
    _show_optimal_objectives(result)
    show_if_any(guarantees.summary(result))

    count = len(result.front)
    shown_count = sum(index < count for index in shown)
    if shown_count < count:
        extent = f"{shown_count} of {count} points shown; front.csv has all"
    else:
        extent = f"{count} points" if count > 1 else f"{count} point"
    show(f"{result.instance.name}: {extent}. Every schedule is checked.")
    show_if_any(left_out_note(result.instance))


def show_changes(result: RunResult, index: int) -> None:
    """Print how one of a replan's plans differs from the old plan."""
    schedule = result.plans[index].schedule
    changes = ReplanChanges(result)
    show_table([["", *COMPARED_PLANS], *changes.figures(schedule)])
    show("\nAgainst the old plan:")
    for sentence in changes.sentences(schedule):
        show(sentence)


def _show_front_table(result: RunResult, shown: Sequence[int]) -> None:
    """Print a row for each shown point and, below a gap, each objective's best value and lower bound."""
    instance = result.instance
    headings = ["point", *(_heading(instance, objective) for objective in result.objectives)]
    points = [[str(index + 1), *_figures(result, result.plans[index].ticks)] for index in shown]
    best = ["best", *_figures(result, result.best_ticks)]
    bound = ["lower bound", *_figures(result, result.bound_ticks)]

    if instance.orders.has_due:
        late = late_counts(result)
        headings += [LATE_ORDERS, punctuality.AT_RISK]
        for row, index in zip(points, shown, strict=True):
            row += [str(late[index]), str(at_risk_count(result.plans[index]))]
        best += ["", ""]
        bound += ["", ""]

    heading_line, *point_lines, best_line, bound_line = _right_aligned([headings, *points, best, bound])
    show(heading_line)
    for line, note in zip(point_lines, _notes(result, shown), strict=True):
        show(f"{line}{COLUMN_GAP}{note}".rstrip())
    show(f"\n{best_line}\n{bound_line}\n")


def _heading(instance: Instance, objective: str) -> str:
    return wording.heading(wording.name_in_text(instance, objective), amounts.unit(instance, objective))


def _figures(result: RunResult, point: Sequence[int]) -> list[str]:
    """A point's values, from ticks. A shop with dates gets dates and lengths of time, and any other exact numbers."""
    instance = result.instance
    values = zip(result.objectives, point, strict=True)
    if instance.dates:
        return [amounts.figure(instance, objective, ticks) for objective, ticks in values]
    return [scale_of(instance, objective).text(ticks) for objective, ticks in values]


def _notes(result: RunResult, shown: Sequence[int]) -> list[str]:
    """What is special about each shown point, such as "cheapest, optimal"."""
    names = landmarks(result)
    notes = []
    for index in shown:
        words = list(names.get(index, ()))
        if result.is_optimal(result.plans[index].ticks):
            words.append(optimal(result.instance))
        notes.append(", ".join(words))
    return notes


def _right_aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = []
    for row in rows:
        cells = [cell.rjust(width) for cell, width in zip(row, widths, strict=True)]
        lines.append(COLUMN_GAP.join(cells).rstrip())
    return lines


def _show_optimal_objectives(result: RunResult) -> None:
    """Name the objectives whose best value meets its lower bound."""
    extremes = zip(result.objectives, result.best_ticks, result.bound_ticks, strict=True)
    proved = [wording.name_in_text(result.instance, objective) for objective, best, bound in extremes if best == bound]
    if proved:
        show(f"{optimal(result.instance).capitalize()}, as the bound proves: the best {' and the best '.join(proved)}.")


def _show_effort(result: RunResult) -> None:
    counts = result.counts
    effort = f"{counts['generations']} generations, {counts['evaluations']:,} evaluations, {counts['seconds']:.1f} s"
    reason = wording.STOPPED.get(result.stopped, result.stopped)
    show(f"Seed {result.seed}, {effort}; stopped {reason}.")


def _mention_scaling(result: RunResult) -> None:
    """Say so if a selector ran on scaled objectives, and therefore not as PISA's original of its name does."""
    selector = result.settings.get("selector")
    parameters = result.settings.get("selector_settings", "")
    if selector in _SELECTORS_WITH_ADDED_SCALING and "normalize 1" in parameters:
        remedy = "a --selector-params file without it gives PISA's original"
        show(f"The selector {selector} ran with normalize 1, on scaled objectives; {remedy}.")
