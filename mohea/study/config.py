"""A study's TOML file: instances x algorithms x selectors x seeds, and which of them to compare."""

from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from fjsp.bundled import bundled_instances
from fjsp.errors import InputError
from fjsp.formats import read_instance
from fjsp.model.instance import Instance
from fjsp.results.stored_shop import fingerprint_of
from fjsp.timing.objectives import OBJECTIVE_TABLE, objectives_for, parse_objectives, scale_of
from fjsp.timing.overruns import with_allowance
from mohea.study.recipes import read_recipes
from mohea.study.tasks import Recipe, Task
from mohea.study.toml_section import TomlSection

FORMAT = 1  # the version of the study file that this mohea reads
_DEFAULT_FIRST_SEED = 1
_TOP_KEYS = (
    "format",
    "title",
    "note",
    "instances",
    "columns",
    "objectives",
    "allowance",
    "runs",
    "first_seed",
    "algorithms",
    "comparisons",
)


@dataclass(frozen=True)
class StudyProblem:
    """An instance, with the objectives that a study minimises on it."""

    instance: Instance
    objectives: tuple[str, ...]

    @property
    def axes(self) -> tuple[str, ...]:
        """Each objective with its unit, as a figure's axis is labelled."""
        return tuple(f"{name} ({self._unit_of(name)})" for name in self.objectives)

    def _unit_of(self, objective: str) -> str:
        unit = scale_of(self.instance, objective).unit
        if unit:
            return unit
        return "time units" if OBJECTIVE_TABLE[objective].is_time else "cost units"


@dataclass(frozen=True)
class ComparisonSpec:
    """The contenders that are assessed against each other."""

    contenders: list[str]
    generation: int | None = None  # their fronts are judged as they stood after it; None is the last


class RunName(NamedTuple):
    """What a study calls one of its runs."""

    problem: str
    contender: str
    seed: int


@dataclass(frozen=True)
class Study:
    """All that a study's file asks for. A contender is an algorithm with one selector, budget and settings."""

    title: str
    note: str
    problems: Mapping[str, StudyProblem]
    contenders: Mapping[str, Recipe]
    seeds: range
    comparisons: Mapping[str, ComparisonSpec]

    @cached_property
    def tasks(self) -> dict[RunName, Task]:
        """A task for every run. Seeds vary slowest, so that a machine's busy spells fall on all contenders."""
        return {
            RunName(name, contender, seed): Task(problem.instance, problem.objectives, recipe, seed)
            for seed in self.seeds
            for name, problem in self.problems.items()
            for contender, recipe in self.contenders.items()
        }


def read_study(path: Path, old: Collection[str] = (), say: Callable[[str], None] = lambda _: None) -> Study:
    """Read and check a study's file.

    `old` holds the fingerprints of the instances that have runs from version 0.1. Those are read as that version read
    them, so that their runs are still found, and `say` is told what this leaves out.
    """
    top = TomlSection.read(path)
    version = top.need("format", int)
    if version != FORMAT:
        raise top.error("format", f"this mohea reads studies of format {FORMAT}, not {version}")
    top.allow(*_TOP_KEYS)

    first_seed = top.need("first_seed", int, least=0) if "first_seed" in top else _DEFAULT_FIRST_SEED
    problems = _read_problems(top, old, say)
    first_problem = next(iter(problems.values()))
    contenders = read_recipes(top, first_problem.instance)
    return Study(
        title=top.get("title", str) or path.stem,
        note=top.get("note", str) or "",
        problems=problems,
        contenders=contenders,
        seeds=range(first_seed, first_seed + top.need("runs", int, least=1)),
        comparisons=_read_comparisons(top, contenders),
    )


def _read_problems(top: TomlSection, old: Collection[str], say: Callable[[str], None]) -> dict[str, StudyProblem]:
    """Each problem by its instance's name, or by its path if names clash, as edata/la01.fjs and rdata/la01.fjs do."""
    with top.blaming("objectives"):
        wanted = parse_objectives(top.names("objectives")) if "objectives" in top else None
    sources = top.names("instances")
    with top.blaming("instances"):
        columns = top.names("columns") if "columns" in top else ()
        instances = [_read_shop(_path_of(source, top.path), columns, old, say) for source in sources]
    with top.blaming("allowance"):
        instances = [with_allowance(instance, top.get("allowance", str)) for instance in instances]

    names = [instance.name for instance in instances]
    if len(set(names)) < len(names):
        names = sources
    with top.blaming("objectives"):
        return {
            name: StudyProblem(instance, objectives_for(instance, wanted))
            for name, instance in zip(names, instances, strict=True)
        }


def _read_shop(path: Path, columns: Sequence[str], old: Collection[str], say: Callable[[str], None]) -> Instance:
    for is_plain in (False, True) if old else ():
        with suppress(InputError):
            as_before = read_instance(path, columns=columns, as_0_2=True, plain=is_plain)
            if fingerprint_of(as_before.instance) in old:
                for warning in as_before.warnings:
                    say(f"warning: {warning}")
                return as_before.instance
    return read_instance(path, columns=columns).instance


def _path_of(source: str, config: Path) -> Path:
    """An instance's file or folder. Paths start at the config's folder, so a study means the same from anywhere."""
    path = config.parent / Path(source).expanduser()
    if path.is_file() or (path / "routings.csv").is_file():
        return path
    return bundled_instances().get(source.lower(), path)


def _read_comparisons(top: TomlSection, contenders: Mapping[str, Recipe]) -> dict[str, ComparisonSpec]:
    """Each comparison by its title. A file that has none gets one of all contenders."""
    comparisons = {}
    for title, section in top.sections("comparisons").items():
        section.allow("of", "generation")
        names = section.names("of")
        for name in names:
            section.require_known("of", "algorithm", name, contenders)
        comparisons[title] = ComparisonSpec(names, section.get("generation", int, least=0))
    return comparisons or {"All": ComparisonSpec(list(contenders))}
