"""The keys of pisa-fjsp's parameter file, which `mohea solve --config` reads too. See docs/settings.md."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from fjsp.errors import InputError
from fjsp.model.instance import Instance
from fjsp.model.machines_alone import as_searched
from fjsp.results.migration import with_rules_of_0_2
from fjsp.timing.objectives import OBJECTIVES, objectives_for, parse_objectives
from fjsp.timing.overruns import with_allowance
from pisa_protocol import parameter
from variator.engines import (
    ANNEALING,
    CREWS,
    LEFT_SHIFT,
    OWN_ALGORITHMS,
    PAPER,
    RIVALS,
    TABU,
    Engine,
    require_papers_shop,
)


class AlgorithmTraits(NamedTuple):
    """What the settings must know of an algorithm. `variator.run.algorithms` makes the algorithm itself."""

    engines: tuple[Engine, ...]  # it runs the first that knows the shop and the objectives
    own_keys: tuple[str, ...] = ()  # the keys that it reads and some other algorithm does not
    needs_selector: bool = True  # false if it chooses its own parents


_TABU_KEYS = ("recombination", "machine_prices")
_GENETIC_KEYS = ("crossover_probability", "mutation_probability", "allocation_share", "sequencing_share")
_COOLING_KEYS = ("annealing_probability", "initial_temperature", "final_temperature", "cooling_rate", "omega")

ALGORITHMS = {
    "tuned": AlgorithmTraits((TABU, ANNEALING, CREWS), own_keys=("walk_steps", *_TABU_KEYS)),
    "paper": AlgorithmTraits((PAPER,), own_keys=_GENETIC_KEYS + _COOLING_KEYS),
    "paper-moea": AlgorithmTraits((PAPER,), own_keys=_GENETIC_KEYS),
    "habc": AlgorithmTraits((RIVALS,), needs_selector=False),
    "mpica": AlgorithmTraits((RIVALS,), needs_selector=False),
}
_USERS_OWN = AlgorithmTraits((OWN_ALGORITHMS,))
_USERS_OWN_NAME = re.compile(r"(?P<module>.+\.py|[^\W\d][\w.]*):(?P<name>[^\W\d][\w.]*)")

# How the instance was read, by key and by the reader's option. A run records these, and goes on with them.
FILE_OPTIONS = ("format", "decimal", "encoding", "sheet")
RECORDED = {
    **{name: name for name in (*FILE_OPTIONS, "date_order", "start")},
    "column": "columns",
    "plain_reading": "plain",
    "rules_of_0_2": "as_0_2",
}
# The keys that end a run.
LIMITS = ("maxgen", "time_limit", "max_evaluations")
# A resumed run may change these. Any other key would make it another run.
INCIDENTAL = (
    *LIMITS,
    "instance",
    *RECORDED,
    "algorithm_folder",
    "selector",
    "selector_settings",
    "threads",
    "stall_timeout",
    "outputfile",
    "checkpoint",
    "checkpoint_interval",
    "resume",
    "supervised",
    "watched",
)

PAPER_GENERATIONS = 250  # the limit of every algorithm but the tuned one, if none is given
_PAPER_POPULATION = 200  # and their population
_MOST_STORED_OPERATIONS = 600_000  # schedules times operations, so that a checkpoint is written in a moment
_MOST_PADDED_PLANS = 60  # the check works out each one's padded form, operation by operation
_FEWEST_STORED = 20  # schedules, however large the shop
_USUAL_CHAINS = 2  # of annealing
_MOST_CHAINS = 16  # unless more are asked for
_RECOMBINATION = 0.15  # the share of offspring by crossover; for makespan alone, it is all


class _Sizes(NamedTuple):
    """The defaults of the three keys of these names."""

    population: int
    offspring: int
    archive_size: int


class _AlgorithmChoices(list[str]):
    """The names to offer: ours, and a pattern for a user's own. Any name of that pattern counts as one of them."""

    def __contains__(self, name: object) -> bool:
        return name in ALGORITHMS or bool(_USERS_OWN_NAME.fullmatch(str(name)))


ALGORITHM_CHOICES = _AlgorithmChoices([*ALGORITHMS, "MODULE:CLASS"])


def source_of(algorithm: str, folder: Path) -> Path | None:
    """The file of a user's own algorithm, if a folder has it."""
    module, _, _ = algorithm.rpartition(":")
    if module.endswith(".py"):
        names = [module]
    else:
        stem = module.replace(".", "/")
        names = [f"{stem}.py", f"{stem}/__init__.py"]
    return next((folder / name for name in names if (folder / name).is_file()), None)


@dataclass(frozen=True, kw_only=True)
class Settings:
    """A field for each key. `completed` fills in those whose default depends on the algorithm or the instance."""

    version: int = parameter(1, choices=[1])  # of this file's format

    # The instance.
    instance: str = ""  # a file, or a bundled name
    format: str | None = None  # this and the next six are the reader's options
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    column: tuple[str, ...] = ()
    date_order: str | None = None
    start: str | None = None
    plain_reading: bool | None = None  # for a run from version 0.1, which knew only the basic columns

    # The run.
    algorithm: str = parameter("tuned", choices=ALGORITHM_CHOICES)
    algorithm_folder: str | None = None  # where to look for a user's own
    objectives: str | None = None  # names with commas between; None is the shop's own
    allowance: str | None = None  # a percentage such as 20%, or auto
    rules_of_0_2: bool | None = None  # for a run that version 0.2 or 0.1 began; docs/reliability.md has its rules
    seed: int = parameter(1, minimum=-(2**63), below=2**63)
    population: int | None = parameter(None, minimum=1, maximum=5000)  # PISA's alpha
    offspring: int | None = parameter(None, minimum=1, maximum=5000)  # PISA's mu and lambda
    archive_size: int | None = parameter(None, minimum=0)  # 0 is no limit
    start_from: str | None = None  # a result or a schedule table to improve on
    history_fronts: bool = False  # whether each entry of the history holds the whole front

    # Its limits.
    maxgen: int | None = parameter(None, minimum=0)  # generations of offspring
    time_limit: float | None = parameter(None, above=0)  # seconds of search, without compilation
    max_evaluations: int | None = parameter(None, minimum=1)
    threads: int | None = parameter(None, minimum=1, maximum=1024)  # None is all cores
    stall_timeout: float | None = parameter(None, above=0)  # seconds that the selector may take for a turn

    # Its files.
    outputfile: str | None = None  # for the result
    checkpoint: str | None = None  # a file for the run's state
    checkpoint_interval: float = parameter(3.0, minimum=0)  # seconds
    resume: bool = False  # whether to go on from that file

    # For the tuned search.
    walk_steps: int | None = parameter(None, minimum=1, maximum=10**9)  # for each offspring
    recombination: float | None = parameter(None, minimum=0, maximum=1)  # the share of offspring by crossover
    machine_prices: bool = True  # whether tabu walks heed the prices of machine and job time

    # For the paper's algorithm.
    crossover_probability: float = parameter(0.9, minimum=0, maximum=1)  # for each pair
    mutation_probability: float = parameter(0.01, minimum=0, maximum=1)  # for each offspring
    annealing_probability: float = parameter(0.01, minimum=0, maximum=1)  # for each offspring
    allocation_share: float = parameter(0.2, minimum=0, maximum=1)  # of those genes, that one change touches
    sequencing_share: float = parameter(0.1, minimum=0, maximum=1)  # likewise
    initial_temperature: float = parameter(850.0, above=0)
    final_temperature: float = parameter(0.01, minimum=1e-9)
    cooling_rate: float = parameter(0.95, above=0, maximum=0.9999)  # from one temperature to the next
    omega: int = parameter(10, minimum=0, maximum=10**6)  # steps at each temperature T, beyond 1/T

    # For `mohea solve`. pisa-fjsp only records the first two.
    selector: str | None = None
    selector_settings: str | None = None
    supervised: bool = False  # whether `mohea solve` reads the process's output
    watched: bool = False  # it wants the front with the progress

    @property
    def needs_selector(self) -> bool:
        return self._traits.needs_selector

    @property
    def is_tuned(self) -> bool:
        return self.algorithm == "tuned"

    @property
    def is_users_own(self) -> bool:
        return self.algorithm not in ALGORITHMS

    @property
    def has_limit(self) -> bool:
        return any(getattr(self, key) is not None for key in LIMITS)

    @property
    def objective_names(self) -> tuple[str, ...]:
        return parse_objectives(self.objectives or "")

    @property
    def objective_columns(self) -> list[int]:
        """Where the run's objectives stand in a row of values, which holds all objectives."""
        return [OBJECTIVES.index(name) for name in self.objective_names]

    @property
    def reading(self) -> dict[str, Any]:
        """The recorded options of the reader."""
        options = {name: getattr(self, key) for key, name in RECORDED.items()}
        return {name: value for name, value in options.items() if value}

    def applied_to(self, instance: Instance) -> Instance:
        """A shop with these settings' allowance, and under the rules of the version that began the run."""
        if self.rules_of_0_2:
            instance = with_rules_of_0_2(instance)
        return with_allowance(instance, self.allowance)

    def searched(self, instance: Instance) -> Instance:
        """The shop that the algorithm is given. The tuned search is spared resources that can hold nothing up."""
        return as_searched(instance) if self.is_tuned and instance.resources else instance

    def engine_for(self, instance: Instance) -> Engine:
        """The algorithm's first engine that knows the shop and the objectives, or else its last, which will refuse."""
        objectives = self._objectives_for(instance)
        engines = self._traits.engines
        instance = self.searched(instance)
        return next((engine for engine in engines if engine.covers(instance, objectives)), engines[-1])

    def anneals(self, instance: Instance) -> bool:
        """Whether the shop is searched by a few long chains of annealing."""
        return self.engine_for(instance) in (ANNEALING, CREWS)

    def with_chain_for_each(self, cores: int, instance: Instance) -> "Settings":
        """These settings with as many chains of annealing as there are cores, if only the clock ends the run.

        A run that ends after so many generations or evaluations must give the same result on any machine.
        """
        is_timed = self.maxgen is None and self.max_evaluations is None
        if self.offspring or not (is_timed and self.anneals(instance)):
            return self
        return replace(self, offspring=max(_USUAL_CHAINS, min(self.threads or cores, cores, _MOST_CHAINS)))

    def uses(self, key: str) -> bool:
        """Whether the algorithm reads a key. That is false only for a key of another algorithm's own."""
        is_someones_own = any(key in traits.own_keys for traits in ALGORITHMS.values())
        return key in self._traits.own_keys or not is_someones_own

    def unused(self, given: Iterable[str], instance: Instance) -> list[str]:
        """A warning, if some of the keys that someone has given have no effect."""
        idle_on_this_shop = _TABU_KEYS if self.anneals(instance) else ()
        idle = [key for key in given if not self.uses(key) or key in idle_on_this_shop]
        if not idle:
            return []
        warning = f"the algorithm {self.algorithm} does not use {', '.join(idle)}"
        if any(key in idle_on_this_shop for key in idle):
            warning += " on this kind of shop"
        return [warning]

    def completed(self, instance: Instance) -> "Settings":
        """These settings with every default filled in. What the algorithm does not know is refused here."""
        objectives = self._objectives_for(instance)
        self._require_support(instance, objectives)
        if self.final_temperature > self.initial_temperature:
            raise InputError("final_temperature must not be above initial_temperature")
        sizes = self._default_sizes(instance, objectives)
        recombination = 1.0 if objectives == ("makespan",) else _RECOMBINATION
        read_with = instance.origin.options if instance.origin else {}
        return replace(
            self,
            objectives=",".join(objectives),
            **{key: read_with[name] for key, name in RECORDED.items() if read_with.get(name)},
            population=self.population or sizes.population,
            offspring=self.offspring or sizes.offspring,
            recombination=recombination if self.recombination is None else self.recombination,
            archive_size=sizes.archive_size if self.archive_size is None else self.archive_size,
        )

    @property
    def _traits(self) -> AlgorithmTraits:
        return ALGORITHMS.get(self.algorithm, _USERS_OWN)

    def _objectives_for(self, instance: Instance) -> tuple[str, ...]:
        wanted = None if self.objectives is None else self.objective_names
        return objectives_for(instance, wanted)

    def _require_support(self, instance: Instance, objectives: Sequence[str]) -> None:
        engine = self.engine_for(instance)
        instance = self.searched(instance)
        if engine in (PAPER, RIVALS):
            require_papers_shop(self.algorithm, engine, instance, objectives)
        engine.require(instance, objectives)
        if self.is_tuned and engine is not CREWS:
            LEFT_SHIFT.require(instance, objectives)

    def _default_sizes(self, instance: Instance, objectives: Sequence[str]) -> _Sizes:
        if not self.is_tuned:
            return _Sizes(_PAPER_POPULATION, offspring=self.population or _PAPER_POPULATION, archive_size=0)
        storable = max(_FEWEST_STORED, _MOST_STORED_OPERATIONS // len(instance.operations))
        if "padded-tardiness" in objectives:
            storable = min(storable, _MOST_PADDED_PLANS)
        if self.anneals(instance):  # few chains, so that each can be long
            return _Sizes(max(12, self.offspring or 0), offspring=_USUAL_CHAINS, archive_size=min(400, storable))
        if len(objectives) == 1:
            return _Sizes(population=10, offspring=8, archive_size=min(1000, storable))
        return _Sizes(population=min(100, storable), offspring=40, archive_size=min(1000, storable))
