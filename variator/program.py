"""The variator's program: pisa-fjsp PARAMFILE BASE POLL."""

import gc
import json
import os
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from threading import Thread

from fjsp.errors import InputError
from fjsp.model.instance import Instance
from fjsp.results.stored_shop import instance_from_json
from mohea_system.cores import usable_cores
from pisa_protocol import Config, ParameterError, ProtocolError, read_parameters
from pisa_protocol.errors import PeerDied
from pisa_protocol.link import Link
from pisa_protocol.parameters import read_values
from pisa_protocol.program import run_program
from pisa_protocol.variator import serve_variator
from variator.compiling import compile_ahead
from variator.pairing import PairedRun
from variator.run.checkpoint import saved_settings
from variator.run.generations import SearchRun
from variator.run.observer import STOP_SUFFIX, Observer
from variator.run.state import result_of
from variator.settings import Settings, source_of
from variator.shop_kinds import kind_of

_DEFAULT_OUTPUT = "fjsp_output.json"  # for a run that was started by hand
_STOP_POLL_SECONDS = 0.02  # between two looks for the file with which `mohea solve` asks for a stop


def main() -> None:
    gc.freeze()  # numba's many objects live for good, and walking them would slow every collection and the exit
    gc.enable()
    sys.modules.setdefault("scipy.linalg", None)  # type: ignore[arg-type]  # numba would load it, in 0.2 s, for nothing
    run_program("variator", lambda path, link: _VariatorProgram(path, link).serve())


class _VariatorProgram:
    """Serves a selector, with a new run for each of its resets. An algorithm that needs no selector runs alone."""

    def __init__(self, path: Path, link: Link) -> None:
        self.path = path  # of the parameter file
        self.link = link
        self.settings = read_parameters(path, Settings)
        self.observer = Observer(link.say, self.settings.supervised)
        self.runs = 0
        link.timeout = self.settings.stall_timeout
        link.on_wait = self.observer.beat
        link.say = self.observer.say
        if self.settings.supervised:
            link.patience = 0  # the folder is used only once
            Thread(target=self._await_stop, daemon=True).start()

    def serve(self) -> None:
        try:
            if self.settings.needs_selector:
                serve_variator(lambda config: PairedRun(self._start(config), self._report), self.link)
            else:
                self._run_alone()
        except (InputError, ParameterError) as error:
            self.observer.failed(error, "input")
            raise ParameterError(str(error)) from None
        except ProtocolError as error:
            self.observer.failed(error, "death" if isinstance(error, PeerDied) else "peer")
            raise

    def _await_stop(self) -> None:
        request = self.link.exchange.path(STOP_SUFFIX)
        while not request.exists():
            time.sleep(_STOP_POLL_SECONDS)
        self.link.interrupted = True

    def _run_alone(self) -> None:
        run = self._start(None)
        while not self.link.interrupted and run.advance(run.state.latest, run.state.survivors):
            pass
        run.finish()
        self._report(run)

    def _start(self, config: Config | None) -> SearchRun:
        """Begin a run, with the sizes of PISA's cfg file if there is a selector."""
        self.runs += 1
        if self.settings.supervised and self.runs > 1:
            raise ProtocolError("asked for a reset in the middle of the run")
        settings = read_parameters(self.path, Settings)  # anew for each run: PISA's monitor rewrites the seed
        if not settings.instance:
            raise InputError("expected a line for instance", self.path)
        settings = _with_rules_of_checkpoint(settings)
        instance = self._read_instance(settings)
        settings = self._completed(settings, instance, config)
        if not settings.supervised:
            for warning in settings.unused(read_values(self.path, Settings), instance):
                self.observer.say(f"warning: {warning}")
            settings = replace(settings, outputfile=settings.outputfile or _DEFAULT_OUTPUT)
        for name in (settings.outputfile, settings.checkpoint):
            if name:
                _require_writable(Path(name))
        if settings.is_users_own and not settings.algorithm_folder:
            settings = replace(settings, algorithm_folder=str(self._folder_of_algorithm(settings)))
        if self.runs > 1:  # a reset asks for a fresh run
            settings = replace(settings, resume=False)
        kind = kind_of(instance, settings)
        if kind:
            compile_ahead(kind, settings.threads or usable_cores(), self.observer)
        return SearchRun(instance, settings, self.observer, lambda: self.link.interrupted)

    def _completed(self, settings: Settings, instance: Instance, config: Config | None) -> Settings:
        """The settings with their defaults, checked against cfg. An error names the parameter file."""
        try:
            if config:
                settings = _sized_by(config, settings)
            settings = settings.completed(instance)
            if config and config.dim != len(settings.objective_names):
                raise InputError(f"the objectives are {settings.objectives}, but cfg says dim {config.dim}")
        except InputError as error:
            raise InputError(error.cause, self.path) from None
        return settings

    def _folder_of_algorithm(self, settings: Settings) -> Path:
        """The working folder, unless only the parameter file's folder holds the user's algorithm."""
        is_beside = source_of(settings.algorithm, self.path.parent) and not source_of(settings.algorithm, Path())
        return (self.path.parent if is_beside else Path()).absolute()

    def _read_instance(self, settings: Settings) -> Instance:
        if settings.supervised:
            return instance_from_json(json.loads(Path(settings.instance).read_bytes()))
        from fjsp.formats import read_instance  # `mohea solve` has read the file already, and saves this import

        beside = self.path.parent / settings.instance
        is_only_beside = beside.exists() and not Path(settings.instance).exists()
        reading = read_instance(beside if is_only_beside else settings.instance, **settings.reading)
        for warning in reading.warnings:
            self.observer.say(f"warning: {warning}")
        if settings.objectives is None and not reading.instance.has_costs and not reading.instance.objectives:
            self.observer.say("the instance has no costs, so the objectives are makespan and total-workload")
        return settings.applied_to(reading.instance)

    def _report(self, run: SearchRun) -> None:
        """Print the front of a run that was started by hand."""
        if run.settings.supervised:
            return
        result = result_of(run.state, run.instance)
        print("#", *result.objectives)
        for point in result.front:
            print(*point.values, flush=True)
        generations = f"{run.state.progress.generations} generations"
        self.observer.say(f"wrote {len(result.front)} schedules to {run.settings.outputfile} after {generations}")


def _with_rules_of_checkpoint(settings: Settings) -> Settings:
    """A run to resume goes on under the rules of the version that began it."""
    saved = saved_settings(Path(settings.checkpoint)) if settings.resume and settings.checkpoint else None
    return replace(settings, rules_of_0_2=saved.rules_of_0_2) if saved else settings


def _sized_by(config: Config, settings: Settings) -> Settings:
    """The settings with cfg's sizes, which they must not contradict."""
    if settings.population not in (None, config.alpha):
        raise InputError(f"population is {settings.population}, but cfg says alpha {config.alpha}")
    if settings.offspring not in (None, config.lambda_):
        raise InputError(f"offspring is {settings.offspring}, but cfg says lambda {config.lambda_}")
    return replace(settings, population=config.alpha, offspring=config.lambda_)


def _require_writable(path: Path) -> None:
    """Fail now, and not after the search, if a file cannot be written."""
    try:
        if path.is_dir():
            raise InputError("is a folder; expected a file name", path)
        if not path.is_char_device():
            tempfile.TemporaryFile(dir=path.parent).close()
    except OSError as error:
        raise InputError(f"cannot be written: {os.strerror(error.errno or 0)}", path) from None
