"""`mohea pick`: choose one plan of a result, print it, and write it for the shop."""

import sys
from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

import click

from fjsp.model.objectives import scale_of
from fjsp.model.scale import MAX_TICKS
from mohea.choosing.choice import NoPlan, choose, limit_text
from mohea.cli.summary import show_changes
from mohea.cli.tables import show_table
from mohea.cli.terminal import say, show
from mohea.report.outputs import PLAN_SUFFIXES, plan_file, write_plan
from mohea.report.tables.plan_tables import machine_table, order_table, schedule_table
from mohea.report.text import wording
from mohea.report.text.guarantees import for_a_budget, guarantee
from mohea.results.result import Result, load, result_file
from mohea.typed_values import budget_of, deadline_of


@click.command("pick")
@click.argument("source", metavar="RESULT", type=click.Path(path_type=Path))
@click.option("--deadline", metavar="T", help="The cheapest plan that ends by T: a date, or a time since the start.")
@click.option("--budget", metavar="C", help="The fastest, or most punctual, plan that costs at most C.")
@click.option("--max-late", type=click.IntRange(0), metavar="N", help="The cheapest plan with at most N late orders.")
@click.option("--point", type=int, metavar="N", help="Point N of the front, counted from 1.")
@click.option(
    "--out", type=plan_file, multiple=True, metavar="FILE", help=f"Write {', '.join(PLAN_SUFFIXES)}. Repeatable."
)
def command(source: Path, out: Sequence[Path], **wishes: Any) -> None:
    """Choose a plan from RESULT, a result.json or its run's folder.

    The default is the balanced plan. If none meets the limit, this shows the nearest, writes nothing
    and exits with 1.
    """
    result = load(result_file(source))
    try:
        index = choose(result, **wishes)
    except NoPlan as refusal:
        say(f"mohea: {refusal}")
        _show_summary(result, result.front.index(refusal.nearest))
        sys.exit(1)
    for path in out:  # before any printing, which a reader such as `head` may cut short
        write_plan(result, index, path, say)
    limits = {}
    for wish, objective, read in (("deadline", "makespan", deadline_of), ("budget", "cost", budget_of)):
        if wishes[wish]:
            limit = read(result, wishes[wish])
            say(f"{wish.capitalize()}: {limit_text(result, objective, limit)}")
            limits[wish] = scale_of(result.instance, objective).ticks(min(limit, Decimal(MAX_TICKS)))
    schedule = result.front[index].schedule
    _show_summary(result, index)
    within_budget = for_a_budget(result, limits["budget"]) if "budget" in limits else ""
    for promise in filter(None, (guarantee(result, index, limits.get("deadline")), within_budget)):
        show(promise)
    if result.instance.progress:
        show_changes(schedule)
    if schedule.lateness.any():
        show_table(order_table(schedule, only_late=True))
    show_table(machine_table(schedule))
    if not out:
        rows = [row[: 5 + result.instance.has_costs] for row in schedule_table(schedule)]
        show_table([[str(name).capitalize() for name in rows[0]], *rows[1:]])
    for path in out:
        say(f"Wrote {path}")


def _show_summary(result: Result, index: int) -> None:
    show(f"{wording.plan_title(result, index)}: {wording.plan_summary(result.front[index])}")
    for line in filter(None, (wording.late_orders(result.front[index].schedule), wording.comparisons(result)[index])):
        show(line)
