"""mohea solve"""

from typing import Any

import click

from mohea.cli.reading import load_instance, reading_options
from mohea.cli.running import begin, run, run_options


@click.command("solve")
@click.argument("instance")
@run_options
@reading_options
def command(instance: str, reading: dict[str, Any], **options: Any) -> None:
    """Find the trade-off for INSTANCE: a file, a folder of tables, or a bundled name such as mf01 or factory."""
    run(load_instance(instance, begin(reading, options)), reading, **options)
