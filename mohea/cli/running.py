"""What `mohea solve` and `mohea replan` share: the options of a run, and seeing it through."""

import gc
import signal
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import click

from fjsp.model.instance import Instance
from fjsp.model.objectives import OBJECTIVES
from mohea.cli.progress import Display
from mohea.cli.summary import show_front
from mohea.cli.terminal import say
from mohea.results.result import Result
from mohea.solving.errors import Interrupted, RunError, SelectorRefused
from mohea.solving.folder import SELECTOR_LOG, new_folder
from mohea.solving.platform import require_posix
from mohea.solving.recorded import reading_for
from mohea.solving.request import Request
from mohea.solving.session import carry_out
from variator.settings import ALGORITHM_CHOICES

_FILE = click.Path(path_type=Path, dir_okay=False)
_OPTIONS = (
    click.option("--out", type=click.Path(path_type=Path), metavar="DIR", help="Default: a new folder under runs/."),
    click.option("--time-limit", type=float, metavar="SECONDS", help="Default: 10 to 60, by the shop's size."),
    click.option("--generations", "maxgen", type=click.IntRange(0), metavar="N", help="Stop after this many in all."),
    click.option(
        "--seed", type=int, metavar="N", help="Default: 1. The same seed and generations give the same front."
    ),
    click.option("--threads", type=int, metavar="N", help="Default: all cores. The front does not depend on it."),
    click.option("--algorithm", metavar="NAME", help=f"{', '.join(ALGORITHM_CHOICES)}. Default: tuned."),
    click.option("--selector", metavar="NAME", help="ibea (the default), nsga2, spea2, or any PISA selector program."),
    click.option("--selector-params", type=_FILE, help="The selector's parameter file."),
    click.option("--objectives", metavar="A,B", help=f"One to four of {', '.join(OBJECTIVES)}."),
    click.option("--config", type=_FILE, help="Settings as `key value` lines. Options override them."),
    click.option("--resume", is_flag=True, help="Continue or extend the run in --out."),
    click.option("--force", is_flag=True, help="Replace the run in --out."),
    click.option(
        "--start-from", type=click.Path(exists=True), metavar="FILE", help="A result or schedule to improve on."
    ),
    click.option("--stall-timeout", type=float, metavar="SECONDS", help="Give up on a silent process. Default: 60."),
)


def run_options(command: Callable[..., Any]) -> Callable[..., Any]:
    for option in reversed(_OPTIONS):
        option(command)
    return command


def begin(reading: dict[str, Any], options: dict[str, Any]) -> dict[str, Any]:
    """Get ready for a run, and give the options with which to read its shop."""
    require_posix()
    gc.freeze()  # what is imported lives for good, and walking it would only slow the save and the exit
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.default_int_handler)
    return reading_for(reading, options["config"], options["out"] if options["resume"] else None)


def run(
    shop: Instance,
    reading: dict[str, Any],
    *,
    out: Path | None,
    config: Path | None,
    selector_params: Path | None,
    resume: bool,
    force: bool,
    **options: Any,
) -> None:
    folder = out if out or resume else new_folder(shop.name)
    options |= {key: reading.get(key) for key in ("decimal", "encoding")}  # for a table to start from
    request = Request(shop, options, config, selector_params, folder, resume, force)
    try:
        with Display(shop, announce_objectives=options["objectives"] is None) as display:
            result = carry_out(request, display)
    except Interrupted as interruption:
        _end_early("interrupted", interruption.result, folder, 130)
    except SelectorRefused as error:
        say(f"mohea: {error}" + " Add --force to use the same folder." * bool(out))
        sys.exit(1)
    except RunError as error:
        _end_early(str(error), error.result, folder, 1)
    else:
        show_front(result)
        say(f"Wrote result.json, front.csv and report.html to {folder}")
    finally:
        if folder and not out:
            _remove_if_unused(folder)


def _end_early(cause: str, result: Result | None, folder: Path | None, status: int) -> None:
    if result:
        show_front(result)
    say(f"mohea: {cause}")
    if folder and (folder / SELECTOR_LOG).exists():
        say(f"The selector's output is in {folder / SELECTOR_LOG}.")
    say(f"The front so far is in {folder}; --resume continues the run." if result else "There was no front yet.")
    sys.exit(status)


def _remove_if_unused(folder: Path) -> None:
    with suppress(OSError):
        if not any(folder.glob("[!.]*")):
            (folder / ".lock").unlink(missing_ok=True)
            folder.rmdir()
