"""`mohea pick`: choose one plan of a result, print it, and write it for the shop."""

import sys
from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

import click

from fjsp.model.scale import MAX_TICKS
from fjsp.model.schedule import Schedule
from fjsp.timing.objectives import scale_of
from mohea.choosing.choice import choose
from mohea.choosing.limits import NoPlan, limit_text
from mohea.cli.exit_status import FAILED
from mohea.cli.plan_files import plan_file_type
from mohea.cli.summary import show_changes, show_plan
from mohea.cli.tables import show_table
from mohea.cli.terminal import say, show_if_any
from mohea.left_out import left_out_note
from mohea.report.outputs import PLAN_SUFFIXES, write_plan
from mohea.report.tables.plan_tables import machine_table, order_table, resource_table, schedule_table
from mohea.report.text.guarantees import for_a_budget, guarantee
from mohea.report.text.punctuality import allowance_note
from mohea.results.result import Result, load
from mohea.typed_values import budget_of, deadline_of, thousands_hint

_COLUMNS_BEFORE_COST = 5  # of the schedule table: job, operation, machine, start and end


@click.command("pick")
@click.argument("source", metavar="RESULT", type=click.Path(path_type=Path))
@click.option("--recommended", is_flag=True, help="What a careful planner would take: few orders late or at risk.")
@click.option("--keep", is_flag=True, help="After a replan: the plan in use, with new work fitted in.")
@click.option("--deadline", metavar="T", help="The cheapest plan that ends by T: a date, or a time since the start.")
@click.option("--budget", metavar="C", help="The fastest, or most punctual, plan that costs at most C.")
@click.option("--max-late", type=click.IntRange(0), metavar="N", help="The cheapest plan with at most N late orders.")
@click.option("--point", type=int, metavar="N", help="Point N of the front, counted from 1.")
@click.option(
    "--out", type=plan_file_type, multiple=True, metavar="FILE", help=f"Write {', '.join(PLAN_SUFFIXES)}. Repeatable."
)
def command(source: Path, deadline: str | None, budget: str | None, out: Sequence[Path], **wishes: Any) -> None:
    """Choose a plan from RESULT, a result.json or its run's folder.

    The default is the balanced plan or, for a run with an allowance, the recommended one. If none meets the limit, this
    shows the nearest, writes nothing and exits with 1.
    """
    result = load(source)
    try:
        index = choose(result, deadline=deadline, budget=budget, **wishes)
    except NoPlan as refusal:
        say(f"mohea: {refusal}")
        hint = thousands_hint(result, "makespan", deadline) or thousands_hint(result, "cost", budget)
        if hint:
            say(hint)
        show_plan(result, result.plans.index(refusal.nearest))
        sys.exit(FAILED)

    for path in out:  # before any printing, which a reader such as `head` may cut short
        write_plan(result, index, path, say)

    deadline_ticks = None
    budget_ticks = None
    if deadline:
        deadline_ticks = _confirm_limit("Deadline", result, "makespan", deadline_of(result, deadline))
    if budget:
        budget_ticks = _confirm_limit("Budget", result, "cost", budget_of(result, budget))
    show_plan(result, index)
    show_if_any(guarantee(result, index, deadline_ticks))
    if budget_ticks is not None:
        show_if_any(for_a_budget(result, budget_ticks))
    show_if_any(allowance_note(result.instance))
    show_if_any(left_out_note(result.instance))

    _show_overview(result, index)
    if not out:
        _show_operations(result.plans[index].schedule)
    for path in out:
        say(f"Wrote {path}")


def _confirm_limit(label: str, result: Result, objective: str, limit: Decimal) -> int:
    """Tell the user how a typed limit on an objective was understood, and return it in ticks."""
    say(f"{label}: {limit_text(result, objective, limit)}")
    return scale_of(result.instance, objective).ticks(min(limit, Decimal(MAX_TICKS)))


def _show_overview(result: Result, index: int) -> None:
    """Print the tables of a replan's changes, of the orders that are late or at risk, and of the machines."""
    schedule = result.plans[index].schedule
    if result.instance.progress:
        show_changes(result, index)
    if result.instance.orders.has_due:
        orders = order_table(schedule, only_troubled=True)
        if len(orders) > 1:  # more than its headings
            show_table(orders)
    show_table(machine_table(schedule))
    if result.instance.resources:
        show_table(resource_table(schedule))


def _show_operations(schedule: Schedule) -> None:
    """Print the schedule table up to its cost, or up to its end if the shop has no costs; and any resources."""
    columns = _COLUMNS_BEFORE_COST
    if schedule.instance.has_costs:
        columns += 1
    table = schedule_table(schedule)
    shown = [column for column, heading in enumerate(table[0]) if column < columns or heading == "resources"]
    headings, *rows = ([row[column] for column in shown] for row in table)
    show_table([[str(heading).capitalize() for heading in headings], *rows])
