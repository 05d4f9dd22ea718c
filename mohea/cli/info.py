"""`mohea info`: what was understood of an instance."""

import json
from typing import Any

import click

from mohea.cli.reading import read_shop, reading_options, warn
from mohea.cli.terminal import show
from mohea.report.text.shop_summary import column_lines, facts, file_lines, shop_lines

_LABEL_WIDTH = 16  # in characters; a longer label pushes its text to the right


@click.command("info")
@click.argument("instance")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@reading_options
def command(instance: str, as_json: bool, reading: dict[str, Any]) -> None:
    """Show what was understood of INSTANCE, a file or a bundled name such as mf01."""
    found = read_shop(instance, reading)
    warn(found.warnings)
    if as_json:
        show(json.dumps(facts(found), indent=2))
    else:
        for label, text in (*file_lines(found), *shop_lines(found.instance), *column_lines(found)):
            show(f"{label:<{_LABEL_WIDTH}} {text}")
