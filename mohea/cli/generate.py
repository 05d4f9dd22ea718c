"""mohea generate"""

from pathlib import Path

import click

from fjsp.errors import InputError
from fjsp.formats import write_instance
from fjsp.generate.plain_shop import generate
from fjsp.generate.real_shop import PARTS, with_parts
from fjsp.messages import unknown
from mohea.cli.reading import warn
from mohea.cli.terminal import say
from mohea.report.outputs import keeping_edits

_MOST_OPERATIONS = 100_000
_MOST_OPTIONS = 1_000_000


@click.command("generate")
@click.option("--jobs", type=click.IntRange(1), required=True)
@click.option("--machines", type=click.IntRange(1, 1000), required=True)
@click.option("--operations", type=click.IntRange(1), required=True, metavar="PER_JOB")
@click.option("--options", type=click.IntRange(1), default=4, show_default=True, help="Machines for each operation.")
@click.option("--with", "parts", metavar="PART,PART", help=f"Add any of {', '.join(PARTS)}; or all.")
@click.option("--seed", type=click.IntRange(0), default=1, show_default=True)
@click.option("--out", type=click.Path(path_type=Path), required=True, help=".csv, .xlsx, .fjs or a folder")
def command(jobs: int, machines: int, operations: int, options: int, parts: str | None, seed: int, out: Path) -> None:
    """Write a synthetic instance, in which faster machines cost more."""
    if jobs * operations > _MOST_OPERATIONS or jobs * operations * min(options, machines) > _MOST_OPTIONS:
        raise InputError(f"at most {_MOST_OPERATIONS:,} operations and {_MOST_OPTIONS:,} options can be generated")
    wanted = PARTS if parts == "all" else [part.strip() for part in parts.split(",")] if parts else []
    for part in set(wanted) - set(PARTS):
        raise InputError(unknown("part", part, (*PARTS, "all")))
    shop = generate(out.stem, [operations] * jobs, machines, seed, options=options)
    with keeping_edits(out, "shop", say):
        warn(write_instance(with_parts(shop, wanted, seed) if wanted else shop, out))
    say(f"Wrote {jobs * operations} synthetic operations to {out}")
