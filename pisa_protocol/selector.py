"""The selector's side of the protocol."""

from collections import Counter
from collections.abc import Callable, Iterator, Set
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any, Generic, NamedTuple, NoReturn, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pisa_protocol.errors import BadSelection, ProtocolError
from pisa_protocol.files import State
from pisa_protocol.link import Link, NotReady
from pisa_protocol.parameters import Config, build, parameter, read_values
from pisa_protocol.program import run_program


class Selection(NamedTuple):
    """Rows of the pool: those to keep, in the order they will have in the next pool, and the mu parents among them."""

    archive: ArrayLike
    parents: ArrayLike


@dataclass(frozen=True, kw_only=True)
class SelectorParameters:
    """The keys that every selector has. Subclass it to add more."""

    seed: int = 11
    # Continue a run: ini is the archive, in order, as this selection (counted from 0) left it.
    resume: int | None = parameter(None, minimum=0)


Parameters = TypeVar("Parameters", bound=SelectorParameters)
Select: TypeAlias = Callable[[NDArray[np.float64], Config, Parameters, np.random.Generator], Selection]

_COMMON_KEYS = ("tournament", "indicator", "kappa", "rho", "normalize")  # one file may serve several selectors
_OUR_KEYS = {"resume", "normalize"}


def run_selector(select: Select[Parameters], parameters: type[Parameters]) -> NoReturn:
    """Be the program `NAME PARAMFILE BASE POLL`, which calls `select(pool, config, parameters, rng)` each generation.

    The pool has a row of objective values for each archive member, then for each newcomer.
    """
    # Freeing one large block teaches glibc to keep freed memory. Otherwise it would hand back each generation's
    # matrices, and faulting them in again takes longer than selecting.
    np.empty(30 << 20, np.uint8)
    run_program("selector", lambda path, link: _SelectorSide(select, parameters, path, link).serve())


def read_selector_values(path: Path, kind: type[SelectorParameters]) -> dict[str, Any]:
    standard = {spec.name for spec in fields(kind)} - _OUR_KEYS
    return read_values(path, kind, skip=_COMMON_KEYS, trailing_after=standard)


def _checked(selection: Selection, pool: int, mu: int) -> tuple[list[int], list[int]]:
    try:
        archive, parents = selection
    except (TypeError, ValueError):
        raise BadSelection(f"select must return a Selection(archive, parents), not {selection!r:.60}") from None
    kept, chosen = _rows("archive", archive, pool), _rows("parents", parents, pool)
    if not kept:
        raise BadSelection("a Selection must keep at least one row, but its archive is empty")
    if (repeated := Counter(kept).most_common(1)[0])[1] > 1:
        raise BadSelection("a Selection must keep distinct rows, but its archive has row {} {} times".format(*repeated))
    if len(chosen) != mu:
        raise BadSelection(f"a Selection must have mu = {mu} parents, not {len(chosen)}")
    for row in sorted(set(chosen) - set(kept)):
        cause = f"row {row} is not among the {len(kept)} in its archive; parents are rows of the pool, too"
        raise BadSelection(f"a Selection's parents must be kept, but {cause}")
    return kept, chosen


def _rows(what: str, given: ArrayLike, pool: int) -> list[int]:
    rows = np.asarray(list(given) if isinstance(given, Iterator | Set) else given)
    if rows.ndim != 1 or (rows.size and rows.dtype.kind not in "iu"):
        found = f"{rows.dtype} of shape {rows.shape}"
        raise BadSelection(f"a Selection's {what} must be a flat list of whole row numbers, not {found}")
    for row in rows[(rows >= pool) | (rows < -pool)]:
        raise BadSelection(f"a Selection's {what} must be rows 0 to {pool - 1} of the pool, not {row}")
    return [row % pool for row in rows.tolist()]


@dataclass
class _Run(Generic[Parameters]):
    config: Config
    parameters: Parameters
    generation: int
    ids: list[int]
    values: NDArray[np.float64]


class _SelectorSide(Generic[Parameters]):
    def __init__(self, select: Select[Parameters], kind: type[Parameters], path: Path, link: Link) -> None:
        self.select, self.kind, self.path, self.link = select, kind, path, link
        self.files = link.exchange
        self.launch_stamp = self.files.written_at("sta")
        self.run: _Run[Parameters] | None = None

    def serve(self) -> None:
        self._read_parameters()  # a mistake shows now, not when the variator is ready
        actions: dict[State, Callable[[], None]] = {
            State.INI_READY: self._begin,
            State.OFFSPRING_READY: self._continue,
            State.VARIATOR_STOPPED: self._follow_stop,
            State.SELECTOR_MUST_STOP: self._require_fresh_state,
            State.VARIATOR_IS_RESET: lambda: self.link.hand_over(State.SELECTOR_MUST_RESET),
            State.SELECTOR_MUST_RESET: self._reset,
        }
        with self.link.claimed():
            if not (cfg := self.files.path("cfg")).exists():  # no error, as a variator's wrapper may yet write it
                self.link.say(f"{cfg} is missing, so no run can start yet; is {self.files.base} the variator's BASE?")
            self.link.serve(actions, lambda state: actions[state](), State.SELECTOR_MUST_STOP, State.SELECTOR_STOPPED)

    def _read_parameters(self) -> Parameters:
        parameters: Parameters = build(self.kind, read_selector_values(self.path, self.kind), self.path)
        return parameters

    def _require_fresh_state(self) -> None:
        if self.run is None and self.files.written_at("sta") == self.launch_stamp:
            raise NotReady(f"a new run ({self.files.path('sta')} is left from an earlier one)")

    def _follow_stop(self) -> None:
        self._require_fresh_state()
        self.link.hand_over(State.SELECTOR_MUST_STOP)

    def _reset(self) -> None:
        self.run = None
        self.link.hand_over(State.SELECTOR_IS_RESET)

    def _begin(self) -> None:
        stamp = self.files.written_at("sta")
        config, parameters = self.files.read_config(), self._read_parameters()
        try:
            ids, values = self._read("ini", config.alpha, config.dim)
        except ProtocolError:
            if self.files.written_at("ini") < self.files.written_at("cfg"):
                self._require_fresh_state()
            raise
        run = _Run(config, parameters, parameters.resume or 0, [], values[:0])
        parents = self._select(run, ids, values)
        if parameters.resume is not None:
            run.ids, run.values = ids, values
        if self.files.written_at("sta") == stamp:  # or else that ini was a leftover, and a variator has just started
            self.run = run
            self._answer("ini", run, parents)

    def _continue(self) -> None:
        if self.run is None:
            raise NotReady(f"a new run ({self.files.path('sta')} holds 3, but this selector has had no ini)")
        if not (self.files.is_cleared("sel") and self.files.is_cleared("arc")):
            raise NotReady(f"{self.files.path('sel')} and {self.files.path('arc')} to be cleared")
        ids, values = self._read("var", self.run.config.lambda_, self.run.config.dim)
        self._answer("var", self.run, self._select(self.run, ids, values))

    def _read(self, suffix: str, size: int, dim: int) -> tuple[list[int], NDArray[np.float64]]:
        individuals = self.files.read_individuals(suffix, size, dim)
        if individuals is None:
            raise NotReady(f"a whole {self.files.path(suffix)}, ending in END")
        return individuals

    def _select(self, run: _Run[Parameters], new_ids: list[int], new_values: NDArray[np.float64]) -> list[int]:
        ids, pool = run.ids + new_ids, np.concatenate((run.values, new_values))
        if len(set(ids)) < len(ids):
            raise ProtocolError(f"gave the id {Counter(ids).most_common(1)[0][0]} to two living individuals")
        # A generator for each generation leaves the archive as the only state that a resumed run needs.
        rng = np.random.default_rng([run.parameters.seed % 2**64, run.generation])
        archive, parents = _checked(self.select(pool, run.config, run.parameters, rng), len(pool), run.config.mu)
        run.ids, run.values = [ids[row] for row in archive], pool[archive]
        run.generation += 1
        return [ids[row] for row in parents]

    def _answer(self, source: str, run: _Run[Parameters], parents: list[int]) -> None:
        if self.link.still_our_turn():
            self.files.clear(source)
            self.files.write_ids("arc", run.ids)
            self.files.write_ids("sel", parents)
            self.link.hand_over(State.PARENTS_READY)
