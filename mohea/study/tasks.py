"""What one run of a study is asked to do, and the key under which it is stored."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

from fjsp.model.instance import Instance
from fjsp.results.stored_shop import fingerprint_of, instance_to_json

_KEY_LENGTH = 20  # a task's key is so many hexadecimal digits of its hash


@dataclass(frozen=True)
class UserPrograms:
    """What a worker needs to run the user's own algorithm or selector. A part that is not needed is None."""

    folder: str | None = None  # where the algorithm's module is looked for
    command: str | None = None  # an outside selector's command line
    parameters: str | None = None  # the text of the selector's parameter file


@dataclass(frozen=True)
class Recipe:
    """An algorithm with its selector, budget and settings."""

    algorithm: str
    selector: str | None  # None if the algorithm has its own selection
    settings: Mapping[str, Any]  # keys of pisa-fjsp's parameter file, the budget among them
    programs: UserPrograms = UserPrograms()
    digest: str = ""  # of the user's own files and parameters, so that editing one repeats its runs


@dataclass(frozen=True, eq=False)
class Task:
    """One run that is to be done: a recipe on an instance, with one seed."""

    instance: Instance
    objectives: tuple[str, ...]
    recipe: Recipe
    seed: int

    @cached_property
    def terms(self) -> dict[str, Any]:
        """All that decides the outcome, and nothing that only labels it. Any change here orphans the stored runs."""
        terms: dict[str, Any] = {
            "algorithm": self.recipe.algorithm,
            "selector": self.recipe.selector,
            "settings": dict(self.recipe.settings),
        }
        if self.recipe.digest:
            terms["digest"] = self.recipe.digest
        terms["instance"] = fingerprint_of(self.instance)
        terms["objectives"] = list(self.objectives)
        terms["seed"] = self.seed
        return terms

    @cached_property
    def key(self) -> str:
        """A hash of the terms, which names the run's file in the store."""
        text = json.dumps(self.terms, sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()[:_KEY_LENGTH]

    def request(self) -> str:
        """The task as JSON for a worker. It holds the whole instance, so that workers need not see our files."""
        programs = {name: value for name, value in asdict(self.recipe.programs).items() if value is not None}
        return json.dumps(self.terms | {"instance": instance_to_json(self.instance), "programs": programs})
