"""A solve from start to finish: the folder, the checkpoint to resume, the pair, and the result."""

import signal
import threading
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from fjsp.bounds.relaxation import Relaxation
from fjsp.errors import InputError
from fjsp.model.instance import Instance
from fjsp.results.proofs import PROVING, joined, relaxation_for, with_curves
from fjsp.results.result import problems
from fjsp.results.result_file import read_result, write_result
from mohea.results.result import RESULT_FILE, Result
from mohea.solving.errors import Interrupted, RunError, SelectorRefused
from mohea.solving.folder import CHECKPOINT, SELECTOR_LOG, locked_for_run
from mohea.solving.pair import Failure, Listener, Pair
from mohea.solving.platform import require_posix
from mohea.solving.processes import Workspace
from mohea.solving.recorded import as_saved
from mohea.solving.request import Request, settings_for
from mohea.solving.selector import BUILT_IN, Selector, selector_for
from pisa_protocol import ParameterError
from variator.run.checkpoint import read_checkpoint, require_same_run, saved_settings
from variator.run.state import RunState, result_of
from variator.run.stopping import FINISHED
from variator.settings import LIMITS, Settings

_GIVEN_PLANS = "given-plans.json"


def carry_out(request: Request, listener: Listener | None = None) -> Result:
    require_posix()
    listener = listener or Listener()
    if request.resume and (request.out is None or request.force):
        raise InputError("--resume needs --out, naming the folder of the run to continue, and cannot go with --force")
    try:
        given = request.given()
        folder = (
            locked_for_run(request.out, resume=request.resume, force=request.force) if request.out else nullcontext()
        )
        with folder as lock, _deferred_interrupts() as interrupted:
            result, failure = _search(request, given, lock, listener, lambda: interrupted() or listener.wants_to_stop)
            if result and listener.wants_to_stop and result.stopped not in FINISHED and not interrupted():
                result = replace(result, stopped="stopped")
            if result:
                _check_and_save(result, request.out)
    except ParameterError as error:
        raise InputError(str(error)) from None
    if failure:
        raise (SelectorRefused if failure.is_at_first_turn else RunError)(failure.message, result)
    if result is None or interrupted():
        raise Interrupted(result)
    return result


def _search(
    request: Request, given: Mapping[str, Any], lock: int | None, listener: Listener, interrupted: Callable[[], bool]
) -> tuple[Result | None, Failure | None]:
    if request.resume and request.out and (before := saved_settings(request.out / CHECKPOINT)):
        request = replace(request, instance=as_saved(request.instance, before, request.out / RESULT_FILE, listener.say))
    instance, saved = request.instance, _saved_state(request, listener)
    settings = settings_for(instance, given, saved.settings if saved else None)
    if saved and request.out:
        require_same_run(saved.settings, settings, request.out)
        if saved.progress.stopped in FINISHED and not any(key in given for key in LIMITS):
            listener.say("this run has finished; give --generations or --time-limit to extend it")
            result = with_curves(_result(saved, instance), relaxation_for(instance, settings.objective_names))
            return _with_earlier_proofs(result, request), None
    selector = None
    if settings.needs_selector:
        settings, selector = _with_selector(settings, request, given, saved, listener)
    elif request.selector_params:
        listener.say(f"warning: the algorithm {settings.algorithm} has no selector, so --selector-params is not used")
    for warning in settings.unused(given, instance):
        listener.say(f"warning: {warning}")
    listener.begin(settings)
    log = request.out and request.out.absolute() / SELECTOR_LOG
    if log and not saved:
        log.unlink(missing_ok=True)
    with Workspace() as workspace:
        checkpoint = (request.out or workspace.folder).absolute() / CHECKPOINT
        if request.start_from and not saved:
            write_result(request.start_from, workspace.folder / _GIVEN_PLANS)
            settings = replace(settings, start_from=_GIVEN_PLANS)
        pair = Pair(workspace, replace(settings, resume=saved is not None), listener)
        pair.start(instance, selector, checkpoint, lock, log)
        relaxation = _in_background(relaxation_for, instance, settings.objective_names)
        if request.out:
            _warm_up_report()
        failure = pair.watch(interrupted)
        workspace.kill_all()
        state = read_checkpoint(checkpoint, instance) if pair.has_checkpoint else saved
    if state is None:
        return None, failure
    result = _with_earlier_proofs(with_curves(_result(state, instance), relaxation.result()), request)
    return replace(result, stopped="failed") if failure else result, failure


def _in_background(work: Callable[..., Relaxation | None], *arguments: Any) -> Future[Relaxation | None]:
    worker = ThreadPoolExecutor(1)
    try:
        return worker.submit(work, *arguments)
    finally:
        worker.shutdown(wait=False)


def _with_earlier_proofs(result: Result, request: Request) -> Result:
    """A checkpoint knows nothing of what `mohea prove` has added to its run's result."""
    with suppress(InputError):
        if request.resume and request.out:
            earlier = read_result(request.out / RESULT_FILE, result.instance)
            if PROVING in earlier.counts and earlier.objectives == result.objectives and not problems(earlier):
                return replace(joined(result, earlier), counts={**result.counts, PROVING: earlier.counts[PROVING]})
    return result


def _saved_state(request: Request, listener: Listener) -> RunState | None:
    if not (request.resume and request.out):
        return None
    if not (request.out / CHECKPOINT).exists():
        listener.say(f"{request.out} holds no checkpoint yet, so the run starts from the beginning")
        return None
    saved = read_checkpoint(request.out / CHECKPOINT, request.instance)
    listener.say(f"resuming after generation {saved.progress.generations}")
    return saved


def _with_selector(
    settings: Settings, request: Request, given: Mapping[str, Any], saved: RunState | None, listener: Listener
) -> tuple[Settings, Selector]:
    if saved and "selector" not in given and (saved.settings.selector or "ibea") not in BUILT_IN:
        # A checkpoint is data, and must not decide which program runs.
        raise InputError(f"was run with the selector {saved.settings.selector}; name it with --selector", request.out)
    selector = selector_for(settings, request.selector_params)
    if saved is None:
        return replace(settings, selector=selector.name, selector_settings=selector.parameters), selector
    before = (saved.settings.selector, saved.settings.selector_settings)
    if selector.name == before[0] and before[1] and request.selector_params is None:
        selector = replace(selector, parameters=before[1])
    settings = replace(settings, selector=selector.name, selector_settings=selector.parameters)
    if not selector.is_built_in or (selector.name, selector.parameters) != before:
        change = "changed" if selector.is_built_in else "external"
        listener.say(
            f"the {change} selector restarts from the saved population, so the run will differ from an unbroken one"
        )
    elif saved.progress.generations and len(saved.survivors) == settings.population:
        selector = replace(selector, parameters=f"{selector.parameters}resume {saved.progress.generations - 1}\n")
    return settings, selector


def _warm_up_report() -> None:
    """Prepare the page while the pair starts, rather than after the search."""
    from mohea.report.page.document import template

    template()


def _result(state: RunState, instance: Instance) -> Result:
    return Result(**vars(result_of(state, instance)))


def _check_and_save(result: Result, out: Path | None) -> None:
    if out:
        result.save(out, force=True)  # which checks every schedule first
    elif found := problems(result):
        raise RunError(f"the search gave a schedule that fails its check: {found[0]}")


@contextmanager
def _deferred_interrupts() -> Iterator[Callable[[], bool]]:
    """Note the signals that would raise KeyboardInterrupt, so that none cuts a save short."""
    noted: list[int] = []
    signals = (
        (signal.SIGINT, signal.SIGTERM, signal.SIGHUP) if threading.current_thread() is threading.main_thread() else ()
    )
    deferred = [number for number in signals if signal.getsignal(number) is signal.default_int_handler]
    for number in deferred:
        signal.signal(number, lambda received, _frame: noted.append(received))
    try:
        yield lambda: bool(noted)
    finally:
        for number in deferred:
            signal.signal(number, signal.default_int_handler)
