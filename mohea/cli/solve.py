"""`mohea solve`: find the front of an instance."""

from typing import Any

import click

from mohea.cli.reading import load_instance, reading_options
from mohea.cli.running import prepare_process, run, run_options, with_recorded_options


@click.command("solve")
@click.argument("instance")
@run_options
@reading_options
def command(instance: str, reading: dict[str, Any], **options: Any) -> None:
    """Find the trade-off for INSTANCE: a file, a folder of tables, or a bundled name such as mf01 or factory."""
    prepare_process()
    shop = load_instance(instance, with_recorded_options(reading, options))
    run(shop, reading, **options)
