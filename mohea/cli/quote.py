"""`mohea quote`: when a new order could ship."""

from pathlib import Path
from typing import Any

import click

from fjsp.formats import write_instance
from fjsp.formats.reading import options_for_plan
from fjsp.results.result import result_of_point
from mohea.cli.reading import read_shop_for_plan, reading_options, warn
from mohea.cli.terminal import say, show
from mohea.quoting.promises import Promise
from mohea.quoting.quotes import Quote, quoted
from mohea.quoting.wording import promise_sentences
from mohea.report.outputs import keeping_edits, write_plan


@click.command("quote")
@click.argument("shop")
@click.argument("plan", type=click.Path(exists=True, path_type=Path))
@click.option("--now", required=True, metavar="TIME", help="A date and time, a time since the start, or the word now.")
@click.option("--product", required=True, metavar="NAME", help="One of the products in the shop's routings.")
@click.option("--quantity", default="1", metavar="N", help="How many pieces; by default 1.")
@click.option("--name", metavar="NAME", help="What to call the order; by default Quote 1.")
@click.option("--freeze", metavar="DURATION", help="Leave alone what is planned to start this soon, such as 2h.")
@click.option("--accept", type=click.Choice(["harmless", "soonest"]), help="Make it an order, due on that date.")
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    help="Where --accept writes shop.xlsx with the order, and plan.xlsx that keeps its date.",
)
@reading_options
def command(shop: str, plan: Path, accept: str | None, out: Path | None, reading: dict[str, Any], **asked: Any) -> None:
    """Say when a new order could ship, given PLAN, the schedule table in use, for SHOP as it is now.

    It gives the earliest date that makes no other order late or later, and the earliest at all with who would pay for
    it. PLAN is read as by mohea replan. Nothing is written without --accept.
    """
    if bool(accept) != bool(out):
        raise click.UsageError("--accept and --out go together")
    found = read_shop_for_plan(shop, reading)
    quote = quoted(found.instance, plan, **asked, **options_for_plan(found, reading))
    warn(quote.warnings)
    _show(quote)
    if out:
        _write(quote.harmless if accept == "harmless" else quote.soonest, out)
    else:
        say("To make it an order, add --accept harmless or --accept soonest, and --out DIR.")


def _show(quote: Quote) -> None:
    order = quote.harmless.order
    lines = [f"{order['quantity']} × {order['product']}", "", "Harmless:"]  # noqa: RUF001
    lines += [f"  {sentence}" for sentence in promise_sentences(quote.harmless)]
    if quote.soonest is quote.harmless:
        lines += ["", "Putting it ahead of all other work would not get it out sooner."]
    else:
        lines += ["", "Soonest:", *(f"  {sentence}" for sentence in promise_sentences(quote.soonest))]
    for line in lines:
        show(line)


def _write(promise: Promise, folder: Path) -> None:
    shop_file = folder / "shop.xlsx"
    plan_file = folder / "plan.xlsx"
    folder.mkdir(parents=True, exist_ok=True)
    with keeping_edits(shop_file, "shop", say):
        warn(write_instance(promise.shop, shop_file))
    write_plan(result_of_point(promise.plan), 0, plan_file, say)
    row = ", ".join(f"{role} {cell}" for role, cell in promise.order.items())
    say(f"Wrote {shop_file} and {plan_file}. If you keep your own table of orders, add this to it: {row}.")
