"""The [algorithms] tables of a study's file. Every setting is checked here, before any run starts."""

from dataclasses import replace
from typing import Any

from fjsp.model.instance import Instance
from mohea.study.programs import DEFAULT_SELECTOR, labels_of, with_programs
from mohea.study.tasks import Recipe
from mohea.study.toml_section import TomlSection
from pisa_protocol.errors import ParameterError
from pisa_protocol.parameters import check_values
from variator.settings import ALGORITHM_CHOICES, INCIDENTAL, Settings

# Each key of a study that limits a run, with the key that pisa-fjsp's parameter file has for it.
_BUDGET_SETTINGS = {"generations": "maxgen", "evaluations": "max_evaluations", "time_limit": "time_limit"}
# A study's `settings` cannot hold these. They name files that workers may not see, or the study sets them itself.
_RESERVED_SETTINGS = (*INCIDENTAL, "algorithm", "objectives", "allowance", "seed", "history_fronts")


def read_recipes(top: TomlSection, instance: Instance) -> dict[str, Recipe]:
    """Each contender by name. An algorithm with several selectors gives a contender NAME/SELECTOR for each."""
    recipes: dict[str, Recipe] = {}
    for name, section in top.sections("algorithms").items():
        section.allow("algorithm", "selectors", "selector_params", *_BUDGET_SETTINGS, "settings")
        algorithm = _read_algorithm(section, name)
        defaults = Settings(algorithm=algorithm)
        settings = _read_budget(section) | _read_settings(section.section("settings"), defaults)
        with section.blaming("settings"):
            replace(defaults, **settings).completed(instance)  # this refuses keys that do not suit each other

        selectors = _read_selectors(section, defaults)
        for selector, label in zip(selectors, labels_of(selectors), strict=True):
            contender = f"{name}/{label}" if len(selectors) > 1 else name
            if contender in recipes:
                raise section.error("selectors", f"two algorithms are named {contender}")
            recipes[contender] = with_programs(Recipe(algorithm, selector, settings), section)
    if not recipes:
        raise top.error("algorithms", "there are no algorithms; add a table such as [algorithms.paper]")
    return recipes


def _read_algorithm(section: TomlSection, table_name: str) -> str:
    """The algorithm that a table gives, or else its own name. Only a MODULE:CLASS keeps its capitals."""
    algorithm = section.get("algorithm", str)
    if not algorithm:
        algorithm = table_name if ":" in table_name else table_name.lower()
    section.require_known("algorithm", "algorithm", algorithm, ALGORITHM_CHOICES)
    return algorithm


def _read_selectors(section: TomlSection, defaults: Settings) -> list[str | None]:
    """The selectors to pair an algorithm with. One that has its own selection gets just None."""
    if defaults.needs_selector:
        return list(section.names("selectors")) if "selectors" in section else [DEFAULT_SELECTOR]
    for key in ("selectors", "selector_params"):
        if key in section:
            raise section.error(key, f"{defaults.algorithm} has its own selection, and takes no {key}")
    return [None]


def _read_budget(section: TomlSection) -> dict[str, Any]:
    budget = {}
    for key, setting in _BUDGET_SETTINGS.items():
        if key in section:
            budget[setting] = _checked_value(section, key, setting)
    if not budget:
        raise section.error("", f"{section.trail[-1]} needs a budget: one or more of {', '.join(_BUDGET_SETTINGS)}")
    return budget


def _read_settings(section: TomlSection, defaults: Settings) -> dict[str, Any]:
    settings = {}
    for key in section.values:
        if key in _RESERVED_SETTINGS:
            raise section.error(key, _why_reserved(key))
        settings[key] = _checked_value(section, key, key)
        if not defaults.uses(key):
            raise section.error(key, f"{defaults.algorithm} does not use {key}")
    return settings


def _why_reserved(setting: str) -> str:
    cause = f"{setting} cannot be among a study's settings"
    if setting == "allowance":
        return f"{cause}; give it at the top of the file, so that all algorithms are measured alike"
    for budget_key, budget_setting in _BUDGET_SETTINGS.items():
        if setting == budget_setting:
            return f"{cause}; give {budget_key} beside settings"
    return cause


def _checked_value(section: TomlSection, key: str, setting: str) -> Any:
    """The value of a study's key, checked as that of a setting. A complaint names the key that the user wrote."""
    try:
        return check_values(Settings, {setting: section.values[key]})[setting]
    except ParameterError as error:
        raise section.error(key, str(error).replace(setting, key, 1)) from None
