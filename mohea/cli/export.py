"""`mohea export`: every output of `pick`, from a schedule table that someone has made or edited."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

import click

from fjsp.formats import ScheduleReading, read_schedule
from fjsp.formats.reading import options_for_plan
from fjsp.results.result import point_of, result_of_point
from fjsp.timing.objectives import objectives_for
from mohea.cli.exit_status import FAILED
from mohea.cli.plan_files import plan_file_type
from mohea.cli.reading import read_shop_for_plan, reading_options, warn
from mohea.cli.terminal import say, show_if_any
from mohea.report.outputs import PLAN_SUFFIXES, write_plan
from mohea.report.text import punctuality, wording
from mohea.results.plan import is_measurable


@click.command("export")
@click.argument("shop")
@click.argument("plan", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--retime", is_flag=True, help="Take only the machines and the order, and work out the times.")
@click.option(
    "--out",
    type=plan_file_type,
    multiple=True,
    required=True,
    metavar="FILE",
    help=f"{', '.join(PLAN_SUFFIXES)}. Repeatable.",
)
@reading_options
def command(shop: str, plan: Path, retime: bool, out: Sequence[Path], reading: dict[str, Any]) -> None:
    """Make the workbook, charts or page of PLAN, a schedule table for SHOP.

    With --retime, each machine takes its operations in the order of their starts, or of their rows if the table has no
    starts, and each runs as early as it can. A plan that is not valid is refused with exit status 1.
    """
    found = read_shop_for_plan(shop, reading)
    table = read_schedule(plan, found.instance, retime=retime, is_to_rebuild=True, **options_for_plan(found, reading))
    warn(table.warnings)
    if table.problems or table.schedule is None:
        _refuse(table, was_retimed=retime)

    point = point_of(table.schedule, objectives_for(found.instance, None))
    result = result_of_point(point)
    for path in out:
        write_plan(result, 0, path, say)
    show_if_any(wording.plan_summary(point))
    show_if_any(punctuality.late_orders(table.schedule))
    show_if_any(punctuality.orders_at_risk(table.schedule))
    for path in out:
        say(f"Wrote {path}")


def _refuse(table: ScheduleReading, *, was_retimed: bool) -> NoReturn:
    """Name all that is wrong with a table, and exit."""
    for problem in table.problems:
        say(problem)
    message = "mohea: the plan is not valid, so nothing was written"
    if not was_retimed and table.schedule is not None and is_measurable(table.schedule):
        message += "; --retime would work out the times anew"
    say(message)
    sys.exit(FAILED)
