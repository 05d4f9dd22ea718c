"""Measure mohea beside its peers. docs/benchmarks.md explains each SECTION; by default, fronts and plants are run."""

import os
import platform
import subprocess
import time
from collections.abc import Sequence
from datetime import date
from importlib.metadata import version
from pathlib import Path
from pkgutil import resolve_name
from tempfile import TemporaryDirectory

import click
import psutil

from benchmarks.page import ROOT, Page
from benchmarks.running import warm_up
from benchmarks.setup import SHARED, Missing, Setup
from fjsp.errors import InputError

# Each is a function that takes a Setup, and yields a name and a text for each of its places on the page. They are
# named as text, so that a section loads only the peers that it needs.
SECTIONS = {
    "fronts": "benchmarks.fronts:contest",
    "plants": "benchmarks.real_shops:plants",
    "public": "benchmarks.real_shops:public_cases",
    "crews": "benchmarks.crews:crews",
    "week": "benchmarks.week:weeks",
    "makespan": "benchmarks.published:makespans",
    "kacem": "benchmarks.published:kacem",
    "proofs": "benchmarks.proofs:proving",
    "scaling": "benchmarks.scaling:large_shops",
    "start": "benchmarks.starting:first_runs",
    "reading": "benchmarks.reading:large_files",
    "board": "benchmarks.board:changes",
    "selectors": "benchmarks.pisa_speed:selectors",
    "paper": "benchmarks.pisa_speed:paper",
}
_FOLDER = click.Path(exists=True, file_okay=False, resolve_path=True, path_type=Path)


def _sections_to_run(asked: Sequence[str], has_own_cases: bool) -> Sequence[str]:
    if "all" in asked:
        return list(SECTIONS)
    if asked:
        return asked
    return ["fronts"] if has_own_cases else ["fronts", "plants"]


def _run_section(name: str, setup: Setup, page: Page) -> None:
    section = resolve_name(SECTIONS[name])
    try:
        for place, text in section(setup):
            page.put(place, text)
    except Missing as missing:
        page.put(name, f"Not run: {missing}.")
    except InputError as error:
        raise SystemExit(str(error)) from None


def _stolen_seconds() -> float:
    """How long a virtual machine's host has been busy with others, for each core."""
    return float(getattr(psutil.cpu_times(), "steal", 0) / psutil.cpu_count())


def _circumstances(seconds: float, stolen_seconds: float) -> str:
    """A paragraph on when, where and with what the figures were measured."""
    git = subprocess.run(["git", "describe", "--always"], cwd=ROOT, capture_output=True, text=True, check=False)
    commit = git.stdout.strip() or "unknown"
    tools = ", ".join(f"{name} {version(name)}" for name in ("numba", "ortools", "pyjobshop", "pymoo"))
    return (
        f"One run of {seconds / 60:.0f} minutes on {date.today()}, at commit {commit}: "
        f"{os.cpu_count()} cores, {platform.system()} on {platform.machine()},\n"
        f"Python {platform.python_version()}, {tools}.\n"
        f"The machine's host withheld {stolen_seconds / seconds:.1%} of the cores' time."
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
    page = Page(ROOT / "runs/bench", publish)
    began = time.monotonic()
    stolen_before = _stolen_seconds()
    warm_up()
    with TemporaryDirectory() as scratch:
        setup = Setup(data, cases, originals, Path(scratch), page.picture, seconds, seeds)
        for name in _sections_to_run(sections, has_own_cases=cases is not None):
            _run_section(name, setup, page)
    page.put("run", _circumstances(time.monotonic() - began, _stolen_seconds() - stolen_before))
    click.echo(f"Wrote {page.path}", err=True)


main(prog_name="python -m benchmarks")
