"""A solve from start to finish: the folder, the settings, the pair of processes, and the checked result."""

from collections.abc import Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from fjsp.bounds.relaxation import Relaxation
from fjsp.errors import InputError
from fjsp.model.instance import Instance
from fjsp.results.proofs import relaxation_for, with_curves
from fjsp.results.result import problems
from fjsp.results.result_file import write_result
from fjsp.timing.overruns import allowance_sentence
from mohea.results.result import Result, as_result
from mohea.solving import resuming
from mohea.solving.errors import Interrupted, RunError, SelectorRefused
from mohea.solving.folder import CHECKPOINT, SELECTOR_LOG, locked_for_run
from mohea.solving.interrupts import DeferredInterrupts
from mohea.solving.listener import Listener
from mohea.solving.pair import Pair, RunFailure
from mohea.solving.processes import Workspace
from mohea.solving.request import Request, names_a_limit, settings_for
from mohea.solving.selector import Selector, selector_for
from pisa_protocol import ParameterError
from variator.run.checkpoint import read_checkpoint, require_same_run, saved_settings
from variator.run.state import RunState, result_of
from variator.run.stopping import FINISHED
from variator.settings import Settings

_START_FROM_FILE = "given-plans.json"  # in the workspace, for plans to start from that the caller holds in memory


class _SessionOutcome(NamedTuple):
    """How a search ended. One that failed may still have a result: the front of its last checkpoint."""

    result: Result | None
    failure: RunFailure | None


def carry_out(request: Request, listener: Listener | None = None) -> Result:
    """Run a search, check its result, and save that if the request names a folder.

    Raises `InputError` for a mistake, `RunError` if a process fails and `Interrupted` on Ctrl-C. The last two are
    raised only after the front so far has been saved.
    """
    if request.resume and (request.out is None or request.force):
        raise InputError("--resume needs --out, naming the folder of the run to continue, and cannot go with --force")
    try:
        given = request.given_settings()
        with _output_lock(request) as lock, DeferredInterrupts() as interrupts:
            session = _Session(request, given, listener or Listener(), interrupts)
            result, failure = session.search(lock)
            if result:
                _check_and_save(result, request.out)
    except ParameterError as error:
        raise InputError(str(error)) from None

    if failure and failure.is_at_first_turn:
        raise SelectorRefused(failure.message, result)
    if failure:
        raise RunError(failure.message, result)
    if result is None or interrupts.was_interrupted:
        raise Interrupted(result)
    return result


class _Session:
    """One search, new or resumed, while its folder is locked."""

    def __init__(
        self, request: Request, given: Mapping[str, Any], listener: Listener, interrupts: DeferredInterrupts
    ) -> None:
        self._request = request
        self._given = given  # the settings that the user has named
        self._listener = listener
        self._interrupts = interrupts
        self._instance = request.instance
        self._saved: RunState | None = None  # the state that the search goes on from
        if request.resumed_folder:
            self._instance = resuming.instance_to_resume(request.resumed_folder, request.instance, listener)
        self._instance = _with_run_settings(self._instance, given, request.resumed_folder)
        if request.resumed_folder:
            self._saved = resuming.saved_state(request.resumed_folder, self._instance, listener)

    def search(self, lock: int | None) -> _SessionOutcome:
        """Search until a limit, a stop or a failure. A finished run that is given no new limit is only read back."""
        saved = self._saved
        settings = settings_for(self._instance, self._given, saved.settings if saved else None)
        if saved and self._request.resumed_folder:
            require_same_run(saved.settings, settings, self._request.resumed_folder)
            if saved.progress.stopped in FINISHED and not names_a_limit(self._given):
                self._listener.say("this run has finished; give --generations or --time-limit to extend it")
                relaxation = relaxation_for(self._instance, settings.objective_names)
                return self._outcome(saved, relaxation, failure=None)

        selector = None
        if settings.needs_selector:
            selector = self._selector(settings)
            settings = replace(settings, selector=selector.name, selector_settings=selector.parameters)
            if saved:  # only now, so that the line which this adds to the parameters is not recorded
                selector = resuming.continuing(selector, saved, settings.population, self._listener)
        self._warn_of_unused(settings)
        if self._instance.allowance:
            self._listener.say(allowance_sentence(self._instance.allowance))
        self._listener.begin(settings, self._instance)
        return self._run_pair(settings, selector, lock)

    def _selector(self, settings: Settings) -> Selector:
        """The selector to run. In a resumed run it keeps its parameters, unless the user gives new ones."""
        parameter_file = self._request.selector_params
        if self._saved and "selector" not in self._given:
            resuming.require_built_in_selector(self._saved, self._request.out)
        selector = selector_for(settings, parameter_file)
        if self._saved and parameter_file is None:
            return resuming.with_saved_parameters(selector, self._saved)
        return selector

    def _warn_of_unused(self, settings: Settings) -> None:
        if self._request.selector_params and not settings.needs_selector:
            self._listener.say(
                f"warning: the algorithm {settings.algorithm} has no selector, so --selector-params is not used"
            )
        for warning in settings.unused(self._given, self._instance):
            self._listener.say(f"warning: {warning}")

    def _run_pair(self, settings: Settings, selector: Selector | None, lock: int | None) -> _SessionOutcome:
        """Run the processes. The result comes from their last checkpoint, however they end."""
        out = self._request.out
        is_new_run = self._saved is None
        selector_log = out.absolute() / SELECTOR_LOG if out else None
        if selector_log and is_new_run:
            selector_log.unlink(missing_ok=True)

        with Workspace() as workspace:
            checkpoint = (out or workspace.folder).absolute() / CHECKPOINT
            if self._request.start_from and is_new_run:
                write_result(self._request.start_from, workspace.folder / _START_FROM_FILE)
                settings = replace(settings, start_from=_START_FROM_FILE)
            pair = Pair(workspace, replace(settings, resume=not is_new_run), self._listener)
            pair.start(self._instance, selector, checkpoint, lock, selector_log)

            # This process would only wait during the search, so it prepares what the result will need.
            relaxation = _relax_in_background(self._instance, settings.objective_names)
            if out:
                _load_report_template()

            failure = pair.watch(self._should_stop)
            workspace.kill_all()
            state = read_checkpoint(checkpoint, self._instance) if pair.has_checkpoint else self._saved

        if state is None:
            return _SessionOutcome(result=None, failure=failure)
        return self._outcome(state, relaxation.result(), failure)

    def _should_stop(self) -> bool:
        return self._interrupts.was_interrupted or self._listener.wants_to_stop

    def _outcome(self, state: RunState, relaxation: Relaxation | None, failure: RunFailure | None) -> _SessionOutcome:
        """The result of a state, with its bounds, its earlier proofs and the true reason why the run stopped."""
        result = with_curves(as_result(result_of(state, self._instance)), relaxation)
        if self._request.resumed_folder:
            result = resuming.with_earlier_proofs(result, self._request.resumed_folder)
        if failure:
            result = replace(result, stopped="failed")

        # The variator gets the same request for a listener's wish to stop as for Ctrl-C, and cannot tell them apart.
        is_stopped_on_request = self._listener.wants_to_stop and not self._interrupts.was_interrupted
        if is_stopped_on_request and result.stopped not in FINISHED:
            result = replace(result, stopped="stopped")
        return _SessionOutcome(result, failure)


def _with_run_settings(instance: Instance, given: Mapping[str, Any], resumed: Path | None) -> Instance:
    """The shop with the run's allowance and rules. A run that is resumed keeps its own, and refuses others later."""
    saved = saved_settings(resumed / CHECKPOINT) if resumed else None
    return (saved or Settings(allowance=given.get("allowance"))).applied_to(instance)


def _output_lock(request: Request) -> AbstractContextManager[int | None]:
    """The lock on the request's folder, if it has one."""
    if request.out is None:
        return nullcontext()
    return locked_for_run(request.out, resume=request.resume, force=request.force)


def _relax_in_background(instance: Instance, objectives: tuple[str, ...]) -> Future[Relaxation | None]:
    """Start to set up the linear relaxation that will bound the front, in a thread of its own."""
    worker = ThreadPoolExecutor(max_workers=1)
    try:
        return worker.submit(relaxation_for, instance, objectives)
    finally:
        worker.shutdown(wait=False)


def _load_report_template() -> None:
    """Import Jinja and compile the report's template, which is then cached."""
    from mohea.report.page.document import template

    template()


def _check_and_save(result: Result, out: Path | None) -> None:
    if out:
        result.save(out, force=True)  # which checks every schedule first
        return
    faults = problems(result)
    if faults:
        raise RunError(f"the search gave a schedule that fails its check: {faults[0]}")
