"""What `mohea solve` and `mohea replan` share: the options of a run, and seeing it through."""

import gc
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, NoReturn

import click

from fjsp.model.instance import Instance
from fjsp.timing.objectives import OBJECTIVES
from mohea.cli.exit_status import FAILED, INTERRUPTED
from mohea.cli.progress import ProgressLine
from mohea.cli.summary import show_front
from mohea.cli.terminal import say
from mohea.reading_options import start_from_options
from mohea.results.result import Result
from mohea.solving.errors import Interrupted, RunError, SelectorRefused
from mohea.solving.folder import SELECTOR_LOG, new_folder, remove_if_unused
from mohea.solving.recorded import reading_for
from mohea.solving.request import Request
from mohea.solving.session import carry_out
from mohea_system.signals import STOP_SIGNALS, treat_as_ctrl_c
from variator.settings import ALGORITHM_CHOICES

_FILE = click.Path(path_type=Path, dir_okay=False)  # the type of an option that names a file

# An option that `run` does not name is a key of the variator's settings.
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
    click.option("--allowance", metavar="20%|auto", help="Keep the due dates even if work takes this much longer."),
    click.option("--config", type=_FILE, help="Settings as `key value` lines. Options override them."),
    click.option("--resume", is_flag=True, help="Continue or extend the run in --out."),
    click.option("--force", is_flag=True, help="Replace the run in --out."),
    click.option(
        "--start-from", type=click.Path(exists=True), metavar="FILE", help="A result or schedule to improve on."
    ),
    click.option("--stall-timeout", type=float, metavar="SECONDS", help="Give up on a silent process. Default: 60."),
)


def run_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the options of a run to a command."""
    for add_flag in reversed(_OPTIONS):  # as with decorators, the last one applied is listed first
        add_flag(command)
    return command


def prepare_process() -> None:
    """Make this process ready to supervise a run."""
    gc.freeze()  # what is imported lives for good, and walking it would only slow the save and the exit
    treat_as_ctrl_c(STOP_SIGNALS)


def with_recorded_options(reading: dict[str, Any], options: dict[str, Any]) -> dict[str, Any]:
    """The reader's options as given, over those of --config and of the run that --resume continues."""
    resumed = options["out"] if options["resume"] else None
    return reading_for(reading, options["config"], resumed)


def run(
    shop: Instance,
    reading: dict[str, Any],
    *,
    out: Path | None,
    config: Path | None,
    selector_params: Path | None,
    resume: bool,
    force: bool,
    **settings: Any,
) -> None:
    """Solve a shop, show the front, and exit with the right status if the run ends early."""
    is_folder_ours = out is None and not resume
    folder = new_folder(shop.name) if is_folder_ours else out
    request = Request(
        shop,
        settings | start_from_options(reading),
        config=config,
        selector_params=selector_params,
        out=folder,
        resume=resume,
        force=force,
    )
    try:
        with ProgressLine(shop, has_objectives_flag=settings["objectives"] is not None) as listener:
            result = carry_out(request, listener)
    except Interrupted as interruption:
        _end_early("interrupted", interruption.result, folder, INTERRUPTED)
    except SelectorRefused as error:
        advice = "" if is_folder_ours else " Add --force to use the same folder."
        say(f"mohea: {error}{advice}")
        sys.exit(FAILED)
    except RunError as error:
        _end_early(str(error), error.result, folder, FAILED)
    else:
        show_front(result)
        say(f"Wrote result.json, front.csv and report.html to {folder}")
    finally:
        if folder and is_folder_ours:
            remove_if_unused(folder)


def _end_early(cause: str, result: Result | None, folder: Path | None, status: int) -> NoReturn:
    """Show the front so far, say why the run ended and how to go on, and exit."""
    if result:
        show_front(result)
    say(f"mohea: {cause}")
    if folder and (folder / SELECTOR_LOG).exists():
        say(f"The selector's output is in {folder / SELECTOR_LOG}.")
    if result:
        say(f"The front so far is in {folder}; --resume continues the run.")
    else:
        say("There was no front yet.")
    sys.exit(status)
