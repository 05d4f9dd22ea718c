"""The keys of pisa-fjsp's parameter file, which `mohea solve --config` reads too. See docs/settings.md."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from fjsp.errors import InputError
from fjsp.messages import listing
from fjsp.model.instance import Instance
from fjsp.model.objectives import objectives_for, parse_objectives
from pisa_protocol import parameter

ALGORITHMS = {
    "tuned": "variator.tuned.tuned",
    "paper": "variator.paper.search.Paper",
    "paper-moea": "variator.paper.search.PaperWithoutAnnealing",
    "habc": "variator.rivals.habc.Habc",
    "mpica": "variator.rivals.mpica.Mpica",
}
# How the instance was read, by key and by the reader's option. A run records these, and goes on with them.
RECORDED = {"column": "columns", "date_order": "date_order", "start": "start", "plain_reading": "plain"}
LIMITS = ("maxgen", "time_limit", "max_evaluations")
# A resumed run may change these. Any other key would make it another run.
INCIDENTAL = (
    *LIMITS,
    *(
        "instance",
        "format",
        "decimal",
        "encoding",
        "sheet",
        *RECORDED,
        "algorithm_folder",
        "selector",
        "selector_settings",
    ),
    *("threads", "stall_timeout", "outputfile", "checkpoint", "checkpoint_interval", "resume"),
    *("supervised", "watched"),
)
_WALK_KEYS = ("recombination", "machine_prices")
_TUNED_KEYS = ("walk_steps", *_WALK_KEYS)
_GENETIC_KEYS = ("crossover_probability", "mutation_probability", "allocation_share", "sequencing_share")
_ANNEALING_KEYS = ("annealing_probability", "initial_temperature", "final_temperature", "cooling_rate", "omega")
_OWN_KEYS = {"tuned": _TUNED_KEYS, "paper": _GENETIC_KEYS + _ANNEALING_KEYS, "paper-moea": _GENETIC_KEYS}
PAPER_GENERATIONS = 250
_USERS_OWN = re.compile(r"(?P<module>.+\.py|[^\W\d][\w.]*):(?P<name>[^\W\d][\w.]*)")


class _Algorithms(list[str]):
    """Ours by name, and any of a user's own."""

    def __contains__(self, name: object) -> bool:
        return name in ALGORITHMS or bool(_USERS_OWN.fullmatch(str(name)))


ALGORITHM_CHOICES = _Algorithms([*ALGORITHMS, "MODULE:CLASS"])


def source_of(algorithm: str, folder: Path) -> Path | None:
    """The file of a user's own algorithm, if a folder has it."""
    module = algorithm.rpartition(":")[0]
    names = [module] if module.endswith(".py") else [module.replace(".", "/") + end for end in (".py", "/__init__.py")]
    return next((folder / name for name in names if (folder / name).is_file()), None)


@dataclass(frozen=True, kw_only=True)
class Settings:
    version: int = parameter(1, choices=[1])  # of this file's format
    instance: str = ""
    format: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    column: tuple[str, ...] = ()
    date_order: str | None = None
    start: str | None = None
    plain_reading: bool | None = None  # for a run from version 0.1, which knew only the basic columns

    algorithm: str = parameter("tuned", choices=ALGORITHM_CHOICES)
    algorithm_folder: str | None = None  # where to look for a user's own
    objectives: str | None = None
    seed: int = parameter(1, minimum=-(2**63), below=2**63)
    population: int | None = parameter(None, minimum=1, maximum=5000)
    offspring: int | None = parameter(None, minimum=1, maximum=5000)
    archive_size: int | None = parameter(None, minimum=0)  # 0 is no limit
    start_from: str | None = None
    history_fronts: bool = False

    maxgen: int | None = parameter(None, minimum=0)
    time_limit: float | None = parameter(None, above=0)
    max_evaluations: int | None = parameter(None, minimum=1)
    threads: int | None = parameter(None, minimum=1, maximum=1024)
    stall_timeout: float | None = parameter(None, above=0)

    outputfile: str | None = None
    checkpoint: str | None = None
    checkpoint_interval: float = parameter(3.0, minimum=0)
    resume: bool = False

    walk_steps: int | None = parameter(None, minimum=1, maximum=10**9)
    recombination: float | None = parameter(None, minimum=0, maximum=1)
    machine_prices: bool = True

    crossover_probability: float = parameter(0.9, minimum=0, maximum=1)
    mutation_probability: float = parameter(0.01, minimum=0, maximum=1)
    annealing_probability: float = parameter(0.01, minimum=0, maximum=1)
    allocation_share: float = parameter(0.2, minimum=0, maximum=1)
    sequencing_share: float = parameter(0.1, minimum=0, maximum=1)
    initial_temperature: float = parameter(850.0, above=0)
    final_temperature: float = parameter(0.01, minimum=1e-9)
    cooling_rate: float = parameter(0.95, above=0, maximum=0.9999)
    omega: int = parameter(10, minimum=0, maximum=10**6)

    # For `mohea solve`. pisa-fjsp only records the first two.
    selector: str | None = None
    selector_settings: str | None = None
    supervised: bool = False
    watched: bool = False  # it wants the front with the progress

    @property
    def needs_selector(self) -> bool:
        return self.is_users_own or not ALGORITHMS[self.algorithm].startswith("variator.rivals.")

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
    def reading(self) -> dict[str, Any]:
        """The recorded options of the reader."""
        return {name: value for key, name in RECORDED.items() if (value := getattr(self, key))}

    def anneals(self, instance: Instance) -> bool:
        """Whether the shop, or what is asked of it, is beyond the paper's."""
        return bool(instance.constraints) or "tardiness" in objectives_for(instance, self._wanted)

    @property
    def _wanted(self) -> tuple[str, ...] | None:
        return None if self.objectives is None else self.objective_names

    def uses(self, key: str) -> bool:
        """False for a key that only another algorithm reads."""
        return key in _OWN_KEYS.get(self.algorithm, ()) or not any(key in keys for keys in _OWN_KEYS.values())

    def unused(self, given: Iterable[str], instance: Instance) -> list[str]:
        """A warning, if some of the keys that someone has given have no effect."""
        is_annealed = self.algorithm == "tuned" and self.anneals(instance)
        idle = [key for key in given if not self.uses(key) or (is_annealed and key in _WALK_KEYS)]
        where = " on this kind of shop" * any(map(self.uses, idle))
        return [f"the algorithm {self.algorithm} does not use {', '.join(idle)}{where}"] if idle else []

    def completed(self, instance: Instance) -> "Settings":
        """These settings with the defaults that depend on the algorithm and the instance filled in."""
        objectives = objectives_for(instance, self._wanted)
        if self.algorithm == "tuned":
            fitting = max(20, 600_000 // len(instance.operations))  # schedules that can be saved in a moment
            population, offspring = (min(100, fitting), 40) if len(objectives) > 1 else (10, 8)
            archive_size = min(1000, fitting)
            if self.anneals(instance):  # few chains, so that each can be long
                population, offspring, archive_size = 12, 2, min(archive_size, 400)
        elif self.anneals(instance) and not self.is_users_own:
            beyond = listing([*instance.constraints, *{"tardiness"}.intersection(objectives)])
            raise InputError(
                f"{self.algorithm} is for the paper's kind of shop, and knows no {beyond}; use --algorithm tuned"
            )
        else:
            population, offspring, archive_size = 200, self.population or 200, 0
        recombination = 1.0 if objectives == ("makespan",) else 0.15
        if self.final_temperature > self.initial_temperature:
            raise InputError("final_temperature must not be above initial_temperature")
        origin = instance.origin.options if instance.origin else {}
        return replace(
            self,
            objectives=",".join(objectives),
            **{key: origin[name] for key, name in RECORDED.items() if origin.get(name)},
            population=self.population or population,
            offspring=self.offspring or offspring,
            recombination=recombination if self.recombination is None else self.recombination,
            archive_size=archive_size if self.archive_size is None else self.archive_size,
        )
