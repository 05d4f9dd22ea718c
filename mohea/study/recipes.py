"""The [algorithms] tables of a study's file. Every setting is checked here, before any run starts."""

from dataclasses import replace
from typing import Any

from fjsp.model.instance import Instance
from mohea.solving.selector import BUILT_IN
from mohea.study.programs import labels_of, with_programs
from mohea.study.runs import Recipe
from mohea.study.toml_section import TomlSection
from pisa_protocol.errors import ParameterError
from pisa_protocol.parameters import check_values
from variator.settings import ALGORITHM_CHOICES, INCIDENTAL, Settings

BUDGETS = {"generations": "maxgen", "evaluations": "max_evaluations", "time_limit": "time_limit"}  # ours: pisa-fjsp's
# These name files that workers may not see, or are the study's own business.
RESERVED = (*INCIDENTAL, "algorithm", "objectives", "seed", "history_fronts")


def read_recipes(top: TomlSection, instance: Instance) -> dict[str, Recipe]:
    """Each contender by name. An algorithm with several selectors gives a contender NAME/SELECTOR for each."""
    recipes: dict[str, Recipe] = {}
    for name, section in top.sections("algorithms").items():
        section.allow("algorithm", "selectors", "selector_params", *BUDGETS, "settings")
        algorithm = section.get("algorithm", str) or (name if ":" in name else name.lower())
        section.require_known("algorithm", "algorithm", algorithm, ALGORITHM_CHOICES)
        defaults = Settings(algorithm=algorithm)
        settings = _budget(section) | _settings(section.section("settings"), defaults)
        with section.blaming("settings"):
            replace(defaults, **settings).completed(instance)  # some keys must suit each other
        selectors = _selectors(section, defaults)
        for selector, label in zip(selectors, labels_of(selectors), strict=True):
            contender = f"{name}/{label}" if len(selectors) > 1 else name
            if contender in recipes:
                raise section.error("selectors", f"two algorithms are named {contender}")
            recipes[contender] = with_programs(Recipe(algorithm, selector, settings), section)
    if not recipes:
        raise top.error("algorithms", "there are no algorithms; add a table such as [algorithms.paper]")
    return recipes


def _selectors(section: TomlSection, defaults: Settings) -> list[str | None]:
    if defaults.needs_selector:
        return list(section.names("selectors")) if "selectors" in section.values else [BUILT_IN[0]]
    for key in filter(section.values.__contains__, ("selectors", "selector_params")):
        raise section.error(key, f"{defaults.algorithm} has its own selection, and takes no {key}")
    return [None]


def _budget(section: TomlSection) -> dict[str, Any]:
    budget: dict[str, Any] = {}
    for key in filter(section.values.__contains__, BUDGETS):
        budget |= _checked(section, key, BUDGETS[key])
    if not budget:
        raise section.error("", f"{section.trail[-1]} needs a budget: one or more of {', '.join(BUDGETS)}")
    return budget


def _settings(section: TomlSection, defaults: Settings) -> dict[str, Any]:
    settings: dict[str, Any] = {}
    for key in section.values:
        if key in RESERVED:
            hint = "".join(f"; give {ours} beside settings" for ours, theirs in BUDGETS.items() if theirs == key)
            raise section.error(key, f"{key} cannot be among a study's settings{hint}")
        settings |= _checked(section, key, key)
        if not defaults.uses(key):
            raise section.error(key, f"{defaults.algorithm} does not use {key}")
    return settings


def _checked(section: TomlSection, key: str, setting: str) -> dict[str, Any]:
    try:
        return check_values(Settings, {setting: section.values[key]})
    except ParameterError as error:
        raise section.error(key, str(error).replace(setting, key, 1)) from None
