"""mohea generate"""

from pathlib import Path

import click

from fjsp.errors import InputError
from fjsp.formats import write_instance
from fjsp.generator import generate
from mohea.cli.terminal import say

_MOST_OPERATIONS = 100_000
_MOST_OPTIONS = 1_000_000


@click.command("generate")
@click.option("--jobs", type=click.IntRange(1), required=True)
@click.option("--machines", type=click.IntRange(1, 1000), required=True)
@click.option("--operations", type=click.IntRange(1), required=True, metavar="PER_JOB")
@click.option("--options", type=click.IntRange(1), default=4, show_default=True, help="Machines for each operation.")
@click.option("--seed", type=click.IntRange(0), default=1, show_default=True)
@click.option("--out", type=click.Path(path_type=Path, dir_okay=False), required=True, help=".csv, .xlsx or .fjs")
def command(jobs: int, machines: int, operations: int, options: int, seed: int, out: Path) -> None:
    """Write a synthetic instance, in which faster machines cost more."""
    if jobs * operations > _MOST_OPERATIONS or jobs * operations * min(options, machines) > _MOST_OPTIONS:
        raise InputError(f"at most {_MOST_OPERATIONS:,} operations and {_MOST_OPTIONS:,} options can be generated")
    for loss in write_instance(generate(out.stem, [operations] * jobs, machines, seed, options=options), out):
        say(f"warning: {loss}")
    say(f"Wrote {jobs * operations} synthetic operations to {out}")
