"""The selector's side of the protocol."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any, Generic, NoReturn, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from pisa_protocol.errors import ProtocolError
from pisa_protocol.files import State
from pisa_protocol.keys import parameter
from pisa_protocol.link import Actions, Link, NotReady
from pisa_protocol.parameters import Config, build, read_values
from pisa_protocol.program import run_program
from pisa_protocol.selection import Selection, checked_rows


@dataclass(frozen=True, kw_only=True)
class SelectorParameters:
    """The keys that every selector has. Subclass it to add more."""

    seed: int = 11
    # Continue a run: ini is the archive, in order, as this selection (counted from 0) left it.
    resume: int | None = parameter(None, minimum=0)


Parameters = TypeVar("Parameters", bound=SelectorParameters)
Select: TypeAlias = Callable[[NDArray[np.float64], Config, Parameters, np.random.Generator], Selection]

# One file may serve several selectors, so a selector passes over those of these keys that it lacks.
_COMMON_KEYS = ("tournament", "indicator", "kappa", "rho", "normalize")
_KEYS_THAT_ETH_LACKS = {"resume", "normalize"}
_WARM_UP_BYTES = 30 << 20  # just under the most that glibc will learn to keep


def run_selector(select: Select[Parameters], parameters: type[Parameters]) -> NoReturn:
    """Be the program `NAME PARAMFILE BASE POLL`, which calls `select(pool, config, parameters, rng)` each generation.

    The pool has a row of objective values for each archive member, then for each newcomer.
    """
    # Freeing one large block teaches glibc to keep freed memory. Otherwise it would hand back each generation's
    # matrices, and faulting them in again takes longer than selecting.
    np.empty(_WARM_UP_BYTES, np.uint8)
    run_program("selector", lambda path, link: _SelectorSide(select, parameters, path, link).serve())


def read_selector_values(path: Path, kind: type[SelectorParameters]) -> dict[str, Any]:
    """The values in a selector's parameter file, by field name. The file may have been written for ETH's programs."""
    standard_keys = {field.name for field in fields(kind)} - _KEYS_THAT_ETH_LACKS
    return read_values(path, kind, skip=_COMMON_KEYS, trailing_after=standard_keys)


@dataclass
class _SelectorRun(Generic[Parameters]):
    """All that a selector keeps from one generation of a run to the next."""

    config: Config
    parameters: Parameters
    generation: int
    archive_ids: list[int]
    archive_values: NDArray[np.float64]


class _SelectorSide(Generic[Parameters]):
    """The selector's action in each of its states."""

    def __init__(
        self, select: Select[Parameters], parameter_kind: type[Parameters], parameter_file: Path, link: Link
    ) -> None:
        self.select = select
        self.parameter_kind = parameter_kind
        self.parameter_file = parameter_file
        self.link = link
        self.files = link.exchange
        self.state_written_at_launch = self.files.written_at("sta")
        self.run: _SelectorRun[Parameters] | None = None

    def serve(self) -> None:
        self._read_parameters()  # a mistake shows now, not when the variator is ready
        actions: Actions = {
            State.INI_READY: self._select_from_first_population,
            State.OFFSPRING_READY: self._select_with_offspring,
            State.VARIATOR_STOPPED: self._follow_stop,
            State.SELECTOR_MUST_STOP: self._ignore_leftover_state,
            State.VARIATOR_IS_RESET: lambda: self.link.hand_over(State.SELECTOR_MUST_RESET),
            State.SELECTOR_MUST_RESET: self._reset,
        }
        with self.link.claimed():
            cfg = self.files.path("cfg")
            if not cfg.exists():  # this is no error, as a variator's wrapper may yet write it
                self.link.say(f"{cfg} is missing, so no run can start yet; is {self.files.base} the variator's BASE?")
            self.link.serve(actions, last=State.SELECTOR_MUST_STOP, farewell=State.SELECTOR_STOPPED)

    def _read_parameters(self) -> Parameters:
        values = read_selector_values(self.parameter_file, self.parameter_kind)
        return build(self.parameter_kind, values, self.parameter_file)

    def _ignore_leftover_state(self) -> None:
        """Go on waiting if no run has begun, and sta has not been written since this program started."""
        if self.run is None and self.files.written_at("sta") == self.state_written_at_launch:
            raise NotReady(f"a new run ({self.files.path('sta')} is left from an earlier one)")

    def _follow_stop(self) -> None:
        self._ignore_leftover_state()
        self.link.hand_over(State.SELECTOR_MUST_STOP)

    def _reset(self) -> None:
        self.run = None
        self.link.hand_over(State.SELECTOR_IS_RESET)

    def _select_from_first_population(self) -> None:
        state_written_at = self.files.written_at("sta")
        config = self.files.read_config()
        parameters = self._read_parameters()
        try:
            ids, values = self._read_individuals("ini", config.alpha, config.dim)
        except ProtocolError:
            if self.files.written_at("ini") < self.files.written_at("cfg"):  # it may be of a run with another cfg
                self._ignore_leftover_state()
            raise

        generation = parameters.resume or 0
        run = _SelectorRun(config, parameters, generation, archive_ids=[], archive_values=np.empty((0, config.dim)))
        parents = self._select(run, ids, values)
        if parameters.resume is not None:  # ini is the archive already, and its order must not change
            run.archive_ids = ids
            run.archive_values = values
        if self.files.written_at("sta") != state_written_at:
            return  # that ini was a leftover, and a variator has just started
        self.run = run
        self._answer("ini", run, parents)

    def _select_with_offspring(self) -> None:
        run = self.run
        if run is None:
            raise NotReady(f"a new run ({self.files.path('sta')} holds 3, but this selector has had no ini)")
        if not (self.files.is_cleared("sel") and self.files.is_cleared("arc")):
            raise NotReady(f"{self.files.path('sel')} and {self.files.path('arc')} to be cleared")
        ids, values = self._read_individuals("var", run.config.lambda_, run.config.dim)
        parents = self._select(run, ids, values)
        self._answer("var", run, parents)

    def _read_individuals(self, suffix: str, size: int, dim: int) -> tuple[list[int], NDArray[np.float64]]:
        individuals = self.files.read_individuals(suffix, size, dim)
        if individuals is None:
            raise NotReady(f"a whole {self.files.path(suffix)}, ending in END")
        return individuals

    def _select(self, run: _SelectorRun[Parameters], new_ids: list[int], new_values: NDArray[np.float64]) -> list[int]:
        """Select the run's next archive from its present one and the newcomers, and return the parents' ids."""
        ids = run.archive_ids + new_ids
        pool = np.concatenate((run.archive_values, new_values))
        if len(set(ids)) < len(ids):
            repeated_id, _ = Counter(ids).most_common(1)[0]
            raise ProtocolError(f"gave the id {repeated_id} to two living individuals")

        # A generator for each generation leaves the archive as the only state that a resumed run needs.
        unsigned_seed = run.parameters.seed % 2**64
        rng = np.random.default_rng([unsigned_seed, run.generation])
        selection = self.select(pool, run.config, run.parameters, rng)
        archive, parents = checked_rows(selection, len(pool), run.config.mu)

        run.archive_ids = [ids[row] for row in archive]
        run.archive_values = pool[archive]
        run.generation += 1
        return [ids[row] for row in parents]

    def _answer(self, read_suffix: str, run: _SelectorRun[Parameters], parents: list[int]) -> None:
        """Clear the file that was read, write the archive and the parents, and give the variator the turn."""
        if self.link.still_our_turn():
            self.files.clear(read_suffix)
            self.files.write_ids("arc", run.archive_ids)
            self.files.write_ids("sel", parents)
            self.link.hand_over(State.PARENTS_READY)
