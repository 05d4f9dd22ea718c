"""`mohea generate`: a synthetic instance of any size."""

from collections.abc import Sequence
from pathlib import Path

import click

from fjsp.errors import InputError
from fjsp.formats import write_instance
from fjsp.generate.plain_shop import generate
from fjsp.generate.real_shop import CREW_PARTS, PARTS, with_parts
from fjsp.messages import unknown
from mohea.cli.reading import warn
from mohea.cli.terminal import say
from mohea.report.outputs import keeping_edits

_MOST_MACHINES = 1000  # in a generated shop
_MOST_OPERATIONS = 100_000  # of all its jobs together
_MOST_OPTIONS = 1_000_000  # of all its operations together
_PARTS_HELP = f"Add any of {', '.join(PARTS)}, or all of those; and {' or '.join(CREW_PARTS)}."


@click.command("generate")
@click.option("--jobs", type=click.IntRange(1), required=True)
@click.option("--machines", type=click.IntRange(1, _MOST_MACHINES), required=True)
@click.option("--operations", type=click.IntRange(1), required=True, metavar="PER_JOB")
@click.option("--options", type=click.IntRange(1), default=4, show_default=True, help="Machines for each operation.")
@click.option("--with", "parts", metavar="PART,PART", help=_PARTS_HELP)
@click.option("--seed", type=click.IntRange(0), default=1, show_default=True)
@click.option("--out", type=click.Path(path_type=Path), required=True, help=".csv, .xlsx, .fjs or a folder")
def command(jobs: int, machines: int, operations: int, options: int, parts: str | None, seed: int, out: Path) -> None:
    """Write a synthetic instance, in which faster machines cost more."""
    total_operations = jobs * operations
    total_options = total_operations * min(options, machines)
    if total_operations > _MOST_OPERATIONS or total_options > _MOST_OPTIONS:
        raise InputError(f"at most {_MOST_OPERATIONS:,} operations and {_MOST_OPTIONS:,} options can be generated")
    wanted_parts = _parse_parts(parts)

    shop = generate(out.stem, [operations] * jobs, machines, seed, options=options)
    if wanted_parts:
        shop = with_parts(shop, wanted_parts, seed)
    with keeping_edits(out, "shop", say):
        warn(write_instance(shop, out))
    say(f"Wrote {total_operations} synthetic operations to {out}")


def _parse_parts(text: str | None) -> Sequence[str]:
    """The parts of a real shop that --with names."""
    if not text:
        return []
    parts = [part.strip() for part in text.split(",")]
    known = (*PARTS, *CREW_PARTS, "all")
    for part in parts:
        if part not in known:
            raise InputError(unknown("part", part, known))
    return [*parts, *PARTS] if "all" in parts else parts
