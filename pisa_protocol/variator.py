"""The variator's side of the protocol."""

import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import count, filterfalse, islice
from pathlib import Path
from typing import Generic, NoReturn, Protocol, TypeVar

from pisa_protocol.errors import ProtocolError
from pisa_protocol.files import State
from pisa_protocol.link import Link, NotReady
from pisa_protocol.parameters import Config
from pisa_protocol.program import run_program

Genome = TypeVar("Genome")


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
    _VariatorSide(start, link).serve()


class _VariatorSide(Generic[Genome]):
    config: Config

    def __init__(self, start: Callable[[Config], Variator[Genome]], link: Link) -> None:
        self.start, self.link, self.files = start, link, link.exchange
        self.run: Variator[Genome] | None = None
        self.living: dict[int, Individual[Genome]] = {}
        self.has_had_answer = False

    def serve(self) -> None:
        actions: dict[State, Callable[[], None]] = {
            State.START: self._begin,
            State.PARENTS_READY: self._vary,
            State.VARIATOR_MUST_STOP: self._finish,
            State.SELECTOR_STOPPED: lambda: self.link.hand_over(State.VARIATOR_MUST_STOP),
            State.VARIATOR_MUST_RESET: self._reset,
            State.SELECTOR_IS_RESET: lambda: self.link.hand_over(State.START),
        }
        self.files.read_config()  # a wrong BASE shows before anything is written there
        with self.link.claimed():
            self.files.write_state(State.START)  # first, so that no selector acts on what an earlier run left
            try:
                self.link.serve(
                    actions, lambda state: actions[state](), State.VARIATOR_MUST_STOP, State.VARIATOR_STOPPED
                )
            finally:
                try:
                    self._finish()
                finally:
                    self._withdraw_unheard_stop()

    def _withdraw_unheard_stop(self) -> None:
        """A 5 that stays would stop or crash the next of ETH's selectors, which take a 7 for nothing."""
        if self.link.has_served or self.link.peer_is_alive:
            return
        patience = self.link.patience if self.has_had_answer else self.link.patience / 5
        deadline = time.monotonic() + patience
        try:
            while time.monotonic() < deadline and self.files.read_state() == State.VARIATOR_STOPPED:
                time.sleep(0.01)
        finally:  # also on a second Ctrl-C
            if self.files.read_state() == State.VARIATOR_STOPPED:
                self.files.write_state(State.SELECTOR_STOPPED)

    def _begin(self) -> None:
        self._finish()
        self.config = self.files.read_config()
        run = self.start(self.config)
        population = run.first_population()
        self.run = run
        for suffix in ("var", "sel", "arc"):
            self.files.clear(suffix)
        self._send("ini", population, self.config.alpha)
        self.link.hand_over(State.INI_READY)

    def _vary(self) -> None:
        if self.run is None:
            raise NotReady(f"a new run ({self.files.path('sta')} holds 2 after a reset)")
        parents, archive = self.files.read_ids("sel"), self.files.read_ids("arc")
        if parents is None or archive is None:
            raise NotReady(f"a whole {self.files.path('sel' if parents is None else 'arc')}, ending in END")
        if not self.files.is_cleared("var"):
            raise NotReady(f"{self.files.path('var')} to be cleared")
        self.has_had_answer = True
        self._keep(archive)
        if len(parents) != self.config.mu:
            raise ProtocolError(f"wrote {len(parents)} parents to {self.files.path('sel')}, but mu is {self.config.mu}")
        if outsiders := [label for label in parents if label not in self.living]:
            raise ProtocolError(f"chose the parent {outsiders[0]}, which is not in its archive")
        offspring = self.run.offspring([self.living[label] for label in parents], list(self.living.values()))
        if offspring is None:
            self.link.hand_over(State.VARIATOR_MUST_STOP)
            return
        self._send("var", offspring, self.config.lambda_)
        self.files.clear("sel")
        self.files.clear("arc")
        self.link.hand_over(State.OFFSPRING_READY)

    def _keep(self, archive: list[int]) -> None:
        path = self.files.path("arc")
        if unknown := [label for label in archive if label not in self.living]:
            raise ProtocolError(f"wrote the unknown id {unknown[0]} to {path}")
        if not archive or len(set(archive)) < len(archive):
            raise ProtocolError(f"wrote {'an id twice' if archive else 'no ids'} to {path}")
        self.living = {label: self.living[label] for label in archive}

    def _send(self, suffix: str, individuals: Sequence[Individual[Genome]], size: int) -> None:
        if len(individuals) != size or any(len(each.objectives) != self.config.dim for each in individuals):
            raise ValueError(f"{suffix} needs {size} individuals with {self.config.dim} objectives each")
        ids = list(islice(filterfalse(self.living.__contains__, count()), size))
        self.living.update(zip(ids, individuals, strict=True))
        self.files.write_individuals(suffix, ids, [each.objectives for each in individuals])

    def _reset(self) -> None:
        self._finish()
        self.link.hand_over(State.VARIATOR_IS_RESET)

    def _finish(self) -> None:
        run, self.run = self.run, None
        if run is not None:
            with suppress(ProtocolError):  # with no last selection to honour, everyone alive counts
                self._keep(self.files.read_ids("arc") or [])
            run.finish(list(self.living.values()))
        self.living = {}
