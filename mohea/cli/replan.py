"""mohea replan"""

from pathlib import Path
from typing import Any

import click

from fjsp.formats import read_instance
from fjsp.formats.reading import options_for_plan
from mohea.cli.reading import reading_options, warn, warn_of_shop
from mohea.cli.running import begin, run, run_options
from mohea.cli.terminal import say
from mohea.replanning.preparing import prepared


@click.command("replan")
@click.argument("shop")
@click.argument("plan", type=click.Path(exists=True, path_type=Path))
@click.option("--now", required=True, metavar="TIME", help="A date and time, a time since the start, or the word now.")
@click.option("--freeze", metavar="DURATION", help="Leave alone what is planned to start this soon, such as 2h.")
@run_options
@reading_options
def command(shop: str, plan: Path, now: str, freeze: str | None, reading: dict[str, Any], **options: Any) -> None:
    """Plan what is left of PLAN, the schedule table in use, for SHOP as it is now.

    Work that PLAN reports under "actual start" and "actual end" stays where it is. A plan that reports nothing is
    taken to have been followed up to --now.
    """
    reading = begin(reading, options)
    found = read_instance(shop, **reading)
    warn_of_shop(found)
    instance, warnings = prepared(found.instance, plan, now, freeze, **options_for_plan(found, reading))
    warn(warnings)
    for remark in instance.progress.remarks if instance.progress else ():
        say(remark)
    run(instance, reading, **options)
