"""Measure mohea beside its peers. docs/benchmarks.md explains each SECTION; by default, fronts and plants are run."""

import os
import platform
import subprocess
import time
from datetime import date
from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory

import click
import psutil

from benchmarks.page import ROOT, Page
from benchmarks.running import warm_up
from benchmarks.setup import SHARED, Missing, Setup

# Each is a function that takes a Setup, and yields a name and a text for each of its places on the page.
SECTIONS = {
    "fronts": "fronts.contest",
    "plants": "real_shops.plants",
    "public": "real_shops.public_cases",
    "week": "week.weeks",
    "makespan": "published.makespans",
    "kacem": "published.kacem",
    "proofs": "proofs.proving",
    "scaling": "scaling.large_shops",
    "start": "starting.first_runs",
    "reading": "reading.large_files",
    "selectors": "pisa_speed.selectors",
    "paper": "pisa_speed.paper",
}
_FOLDER = click.Path(exists=True, file_okay=False, resolve_path=True, path_type=Path)


def _stolen_seconds() -> float:
    """For each core. On a virtual machine, this is how long its host was busy with others."""
    return float(getattr(psutil.cpu_times(), "steal", 0) / psutil.cpu_count())


def _circumstances(seconds: float, stolen: float) -> str:
    described = subprocess.run(["git", "describe", "--always"], cwd=ROOT, capture_output=True, text=True, check=False)
    tools = ", ".join(f"{name} {version(name)}" for name in ("numba", "ortools", "pyjobshop", "pymoo"))
    return (
        f"One run of {seconds / 60:.0f} minutes on {date.today()}, at commit {described.stdout.strip() or 'unknown'}: "
        f"{os.cpu_count()} cores, {platform.system()} on {platform.machine()},\n"
        f"Python {platform.python_version()}, {tools}.\n"
        f"The machine's host withheld {stolen / seconds:.1%} of the cores' time."
    )


@click.command(help=__doc__)
@click.argument("sections", nargs=-1, type=click.Choice([*SECTIONS, "all"]), metavar="[SECTION]...")
@click.option("--cases", type=_FOLDER, help="Your own shops, for the section fronts.")
@click.option("--data", type=click.Path(resolve_path=True, path_type=Path), default=SHARED, help="The reference data.")
@click.option("--originals", envvar="PISA_BIN", type=_FOLDER, help="ETH's selectors, compiled.")
@click.option("--seconds", default=10.0, show_default=True, help="For each run.")
@click.option("--seeds", default=3, show_default=True)
@click.option("--publish", is_flag=True, help="Also put the figures into docs/benchmarks.md.")
def main(
    sections: tuple[str, ...],
    cases: Path | None,
    data: Path,
    originals: Path | None,
    seconds: float,
    seeds: int,
    publish: bool,
) -> None:
    names = list(SECTIONS) if "all" in sections else sections or ["fronts", *["plants"] * (cases is None)]
    page, began, stolen = Page(ROOT / "runs/bench", publish), time.monotonic(), _stolen_seconds()
    warm_up()
    with TemporaryDirectory() as scratch:
        setup = Setup(data, cases, originals, Path(scratch), page.picture, seconds, seeds)
        for name in names:
            module, function = SECTIONS[name].split(".")
            try:
                for place, text in getattr(import_module(f"benchmarks.{module}"), function)(setup):
                    page.put(place, text)
            except Missing as missing:
                page.put(name, f"Not run: {missing}.")
    page.put("run", _circumstances(time.monotonic() - began, _stolen_seconds() - stolen))
    click.echo(f"Wrote {page.path}", err=True)


main(prog_name="python -m benchmarks")
