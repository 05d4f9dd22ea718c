"""The [algorithms] tables of a study's file. Every setting is checked here, before any run starts."""

from dataclasses import replace
from typing import Any

from fjsp.model.instance import Instance
from mohea.solving.selector import BUILT_IN
from mohea.study.runs import Recipe
from mohea.study.toml_section import Section
from pisa_protocol.errors import ParameterError
from pisa_protocol.parameters import check_values
from variator.settings import ALGORITHMS, INCIDENTAL, Settings

BUDGETS = {"generations": "maxgen", "evaluations": "max_evaluations", "time_limit": "time_limit"}  # ours: pisa-fjsp's
# These name files that workers may not see, or are the study's own business.
RESERVED = (*INCIDENTAL, "algorithm", "objectives", "seed", "history_fronts")


def read_recipes(top: Section, instance: Instance) -> dict[str, Recipe]:
    """Each contender by name. An algorithm with several selectors gives a contender NAME/SELECTOR for each."""
    recipes: dict[str, Recipe] = {}
    for name, section in top.sections("algorithms").items():
        section.allow("algorithm", "selectors", *BUDGETS, "settings")
        algorithm = section.get("algorithm", str) or name.lower()
        section.require_known("algorithm", "algorithm", algorithm, ALGORITHMS)
        defaults = Settings(algorithm=algorithm)
        settings = _budget(section) | _settings(section.section("settings"), defaults)
        with section.blaming("settings"):
            replace(defaults, **settings).completed(instance)  # some keys must suit each other
        selectors = _selectors(section, defaults)
        for selector in selectors:
            contender = f"{name}/{selector}" if len(selectors) > 1 else name
            if contender in recipes:
                raise section.error("selectors", f"two algorithms are named {contender}")
            recipes[contender] = Recipe(algorithm, selector, settings)
    if not recipes:
        raise top.error("algorithms", "there are no algorithms; add a table such as [algorithms.paper]")
    return recipes


def _selectors(section: Section, defaults: Settings) -> list[str | None]:
    if "selectors" not in section.values:
        return [BUILT_IN[0] if defaults.needs_selector else None]
    if not defaults.needs_selector:
        raise section.error("selectors", f"{defaults.algorithm} has its own selection, and takes no selectors")
    for selector in section.names("selectors"):
        section.require_known("selectors", "selector", selector, BUILT_IN)
    return list(section.names("selectors"))


def _budget(section: Section) -> dict[str, Any]:
    budget: dict[str, Any] = {}
    for key in filter(section.values.__contains__, BUDGETS):
        budget |= _checked(section, key, BUDGETS[key])
    if not budget:
        raise section.error("", f"{section.trail[-1]} needs a budget: one or more of {', '.join(BUDGETS)}")
    return budget


def _settings(section: Section, defaults: Settings) -> dict[str, Any]:
    settings: dict[str, Any] = {}
    for key in section.values:
        if key in RESERVED:
            hint = "".join(f"; give {ours} beside settings" for ours, theirs in BUDGETS.items() if theirs == key)
            raise section.error(key, f"{key} cannot be among a study's settings{hint}")
        settings |= _checked(section, key, key)
        if not defaults.uses(key):
            raise section.error(key, f"{defaults.algorithm} does not use {key}")
    return settings


def _checked(section: Section, key: str, setting: str) -> dict[str, Any]:
    try:
        return check_values(Settings, {setting: section.values[key]})
    except ParameterError as error:
        raise section.error(key, str(error).replace(setting, key, 1)) from None
