"""The variator's side of the protocol."""

import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import count, islice
from pathlib import Path
from typing import Generic, NoReturn, Protocol, TypeVar

from pisa_protocol.errors import ProtocolError
from pisa_protocol.files import State
from pisa_protocol.link import Actions, Link, NotReady
from pisa_protocol.parameters import Config
from pisa_protocol.program import run_program

Genome = TypeVar("Genome")

_UNANSWERED_PATIENCE = 1 / 5  # the share of its patience that a variator has for a selector that has never answered
_STOP_POLL_SECONDS = 0.01  # between looks at whether a selector has followed an early stop


@dataclass(eq=False, slots=True)
class Individual(Generic[Genome]):
    """A solution in any form, and its objective values, which are all that the selector sees."""

    genome: Genome
    objectives: Sequence[float]


class Variator(Protocol[Genome]):
    """One run of a search."""

    def first_population(self) -> Sequence[Individual[Genome]]:
        """Make alpha individuals."""

    def offspring(
        self, parents: Sequence[Individual[Genome]], archive: Sequence[Individual[Genome]]
    ) -> Sequence[Individual[Genome]] | None:
        """Make lambda individuals from the mu parents, or return None to end the run."""

    def finish(self, archive: Sequence[Individual[Genome]]) -> None:
        """Report the outcome. Called once, however the run ends."""


def run_variator(start: Callable[[Path, Config], Variator[Genome]]) -> NoReturn:
    """Be the program `NAME PARAMFILE BASE POLL`, which calls `start(paramfile, config)` anew for every run."""
    run_program("variator", lambda path, link: serve_variator(lambda config: start(path, config), link))


def serve_variator(start: Callable[[Config], Variator[Genome]], link: Link) -> None:
    """Take the variator's turns on a link, with a new run from `start` at first and after every reset."""
    _VariatorSide(start, link).serve()


class _VariatorSide(Generic[Genome]):
    """The variator's action in each of its states, and the ids of the individuals that are alive."""

    config: Config  # is read anew for every run

    def __init__(self, start: Callable[[Config], Variator[Genome]], link: Link) -> None:
        self.start = start
        self.link = link
        self.files = link.exchange
        self.run: Variator[Genome] | None = None
        self.living: dict[int, Individual[Genome]] = {}  # by id
        self.selector_has_answered = False

    def serve(self) -> None:
        actions: Actions = {
            State.START: self._begin_run,
            State.PARENTS_READY: self._vary,
            State.VARIATOR_MUST_STOP: self._finish_run,
            State.SELECTOR_STOPPED: lambda: self.link.hand_over(State.VARIATOR_MUST_STOP),
            State.VARIATOR_MUST_RESET: self._reset,
            State.SELECTOR_IS_RESET: lambda: self.link.hand_over(State.START),
        }
        self.files.read_config()  # a wrong BASE shows before anything is written there
        with self.link.claimed():
            self.files.write_state(State.START)  # first, so that no selector acts on what an earlier run left
            try:
                self.link.serve(actions, last=State.VARIATOR_MUST_STOP, farewell=State.VARIATOR_STOPPED)
            finally:
                try:
                    self._finish_run()
                finally:
                    self._withdraw_unheard_stop()

    def _withdraw_unheard_stop(self) -> None:
        """After an early end, replace VARIATOR_STOPPED with SELECTOR_STOPPED if no selector does so in time.

        Left in sta, the first would stop or crash the next of ETH's selectors. They ignore the second.
        """
        if self.link.has_served or self.link.peer_is_alive:
            return
        patience = self.link.patience
        if not self.selector_has_answered:
            patience *= _UNANSWERED_PATIENCE
        deadline = time.monotonic() + patience
        try:
            while time.monotonic() < deadline and self.files.read_state() == State.VARIATOR_STOPPED:
                time.sleep(_STOP_POLL_SECONDS)
        finally:  # also on a second Ctrl-C
            if self.files.read_state() == State.VARIATOR_STOPPED:
                self.files.write_state(State.SELECTOR_STOPPED)

    def _begin_run(self) -> None:
        self._finish_run()
        self.config = self.files.read_config()
        run = self.start(self.config)
        population = run.first_population()
        self.run = run  # only now, so that a run with no population is not asked to finish
        for suffix in ("var", "sel", "arc"):
            self.files.clear(suffix)
        self._send("ini", population, self.config.alpha)
        self.link.hand_over(State.INI_READY)

    def _vary(self) -> None:
        """Take in the selector's choice, and answer with offspring or with a stop."""
        if self.run is None:
            raise NotReady(f"a new run ({self.files.path('sta')} holds 2 after a reset)")
        parent_ids = self.files.read_ids("sel")
        archive_ids = self.files.read_ids("arc")
        if parent_ids is None or archive_ids is None:
            unfinished = "sel" if parent_ids is None else "arc"
            raise NotReady(f"a whole {self.files.path(unfinished)}, ending in END")
        if not self.files.is_cleared("var"):
            raise NotReady(f"{self.files.path('var')} to be cleared")
        self.selector_has_answered = True

        self._keep_only(archive_ids)
        offspring = self.run.offspring(self._parents(parent_ids), list(self.living.values()))
        if offspring is None:
            self.link.hand_over(State.VARIATOR_MUST_STOP)
            return
        self._send("var", offspring, self.config.lambda_)
        self.files.clear("sel")
        self.files.clear("arc")
        self.link.hand_over(State.OFFSPRING_READY)

    def _keep_only(self, archive_ids: list[int]) -> None:
        """Let the selector's archive be all that is alive, in its order."""
        path = self.files.path("arc")
        unknown = [member for member in archive_ids if member not in self.living]
        if unknown:
            raise ProtocolError(f"wrote the unknown id {unknown[0]} to {path}")
        if not archive_ids:
            raise ProtocolError(f"wrote no ids to {path}")
        if len(set(archive_ids)) < len(archive_ids):
            raise ProtocolError(f"wrote an id twice to {path}")
        self.living = {member: self.living[member] for member in archive_ids}

    def _parents(self, parent_ids: list[int]) -> list[Individual[Genome]]:
        mu = self.config.mu
        if len(parent_ids) != mu:
            raise ProtocolError(f"wrote {len(parent_ids)} parents to {self.files.path('sel')}, but mu is {mu}")
        outsiders = [parent for parent in parent_ids if parent not in self.living]
        if outsiders:
            raise ProtocolError(f"chose the parent {outsiders[0]}, which is not in its archive")
        return [self.living[parent] for parent in parent_ids]

    def _send(self, suffix: str, individuals: Sequence[Individual[Genome]], size: int) -> None:
        """Give new individuals the lowest ids that are free, and write them for the selector."""
        objectives = [individual.objectives for individual in individuals]
        if len(individuals) != size or any(len(values) != self.config.dim for values in objectives):
            raise ValueError(f"{suffix} needs {size} individuals with {self.config.dim} objectives each")
        free_ids = (number for number in count() if number not in self.living)
        ids = list(islice(free_ids, size))
        self.living.update(zip(ids, individuals, strict=True))
        self.files.write_individuals(suffix, ids, objectives)

    def _reset(self) -> None:
        self._finish_run()
        self.link.hand_over(State.VARIATOR_IS_RESET)

    def _finish_run(self) -> None:
        """Let the present run, if there is one, report its outcome."""
        run = self.run
        self.run = None  # first, so that it is finished only once even if that fails
        if run is not None:
            with suppress(ProtocolError):  # with no last selection to honour, everyone alive counts
                self._keep_only(self.files.read_ids("arc") or [])
            run.finish(list(self.living.values()))
        self.living = {}
