"""`mohea replan`: plan what is left of the plan in use."""

from pathlib import Path
from typing import Any

import click

from fjsp.formats.reading import options_for_plan
from mohea.cli.reading import read_shop_for_plan, reading_options, warn
from mohea.cli.running import prepare_process, run, run_options, with_recorded_options
from mohea.cli.terminal import say
from mohea.replanning.preparing import prepared
from mohea.solving.recorded import was_begun_by_0_2


@click.command("replan")
@click.argument("shop")
@click.argument("plan", type=click.Path(exists=True, path_type=Path))
@click.option("--now", required=True, metavar="TIME", help="A date and time, a time since the start, or the word now.")
@click.option("--freeze", metavar="DURATION", help="Leave alone what is planned to start this soon, such as 2h.")
@run_options
@reading_options
def command(shop: str, plan: Path, now: str, freeze: str | None, reading: dict[str, Any], **options: Any) -> None:
    """Plan what is left of PLAN, the schedule table in use, for SHOP as it is now.

    Work that PLAN reports under "actual start" and "actual end" stays where it is. A plan that reports nothing new is
    taken to have been followed up to --now. A row that has a "pin", or that was edited in our workbook, is kept.
    """
    prepare_process()
    reading = with_recorded_options(reading, options)
    found = read_shop_for_plan(shop, reading)
    is_from_0_2 = was_begun_by_0_2(options["out"] if options["resume"] else None)
    replanned = prepared(
        found.instance, plan, now, freeze, rules_of_0_2=is_from_0_2, **options_for_plan(found, reading)
    )
    warn(replanned.warnings)
    if replanned.instance.progress:
        for remark in replanned.instance.progress.remarks:
            say(remark)
    run(replanned.instance, reading, **options)
