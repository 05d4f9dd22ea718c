"""What a resumed run takes over from its folder: the instance as it was read, the state, the selector, the proofs."""

from dataclasses import replace
from pathlib import Path

from fjsp.errors import InputError
from fjsp.model.instance import Instance
from fjsp.results.proofs import PROVING, joined
from fjsp.results.result import problems
from fjsp.results.result_file import read_result
from mohea.results.result import RESULT_FILE, Result
from mohea.solving.folder import CHECKPOINT
from mohea.solving.listener import Listener
from mohea.solving.recorded import as_saved
from mohea.solving.selector import BUILT_IN_SELECTORS, DEFAULT_SELECTOR, Selector
from variator.run.checkpoint import read_checkpoint, saved_settings
from variator.run.state import RunState


def instance_to_resume(folder: Path, instance: Instance, listener: Listener) -> Instance:
    """The instance as the run in a folder has read it."""
    settings = saved_settings(folder / CHECKPOINT)
    if settings is None:
        return instance
    return as_saved(instance, settings, folder / RESULT_FILE, listener.say)


def saved_state(folder: Path, instance: Instance, listener: Listener) -> RunState | None:
    """The state in a folder's checkpoint, or None if the run was cut short before it had one."""
    if not (folder / CHECKPOINT).exists():
        listener.say(f"{folder} holds no checkpoint yet, so the run starts from the beginning")
        return None
    state = read_checkpoint(folder / CHECKPOINT, instance)
    listener.say(f"resuming after generation {state.progress.generations}")
    return state


def require_built_in_selector(saved: RunState, folder: Path | None) -> None:
    """Refuse to take an external selector from a checkpoint. That is data, and must not decide which program runs."""
    name = saved.settings.selector or DEFAULT_SELECTOR
    if name not in BUILT_IN_SELECTORS:
        raise InputError(f"was run with the selector {name}; name it with --selector", folder)


def with_saved_parameters(selector: Selector, saved: RunState) -> Selector:
    """A selector with the parameters that it had before, if it is the one that the saved run used."""
    if selector.name == saved.settings.selector and saved.settings.selector_settings:
        return replace(selector, parameters=saved.settings.selector_settings)
    return selector


def continuing(selector: Selector, saved: RunState, population: int | None, listener: Listener) -> Selector:
    """A selector that is told to go on exactly where the saved run stopped. If it cannot, the user is told so."""
    is_unchanged = selector.name == saved.settings.selector and selector.parameters == saved.settings.selector_settings
    if not (selector.is_built_in and is_unchanged):
        kind = "changed" if selector.is_built_in else "external"
        listener.say(
            f"the {kind} selector restarts from the saved population, so the run will differ from an unbroken one"
        )
        return selector

    has_whole_archive = saved.progress.generations > 0 and len(saved.survivors) == population
    if not has_whole_archive:
        return selector
    last_turn = saved.progress.generations - 1
    return replace(selector, parameters=f"{selector.parameters}resume {last_turn}\n")


def with_earlier_proofs(result: Result, folder: Path) -> Result:
    """A result with what `mohea prove` had added to the folder's earlier one, of which a checkpoint knows nothing."""
    try:
        earlier = read_result(folder / RESULT_FILE, result.instance)
    except InputError:  # a run that was killed has no result
        return result
    if PROVING not in earlier.counts or earlier.objectives != result.objectives or problems(earlier):
        return result
    counts = {**result.counts, PROVING: earlier.counts[PROVING]}
    return replace(joined(result, earlier), counts=counts)
