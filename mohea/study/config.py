"""A study's TOML file: instances x algorithms x selectors x seeds, and which of them to compare."""

from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from fjsp.bundled import bundled_instances
from fjsp.errors import InputError
from fjsp.formats import read_instance
from fjsp.model.instance import Instance
from fjsp.model.objectives import OBJECTIVE_TABLE, objectives_for, parse_objectives, scale_of
from mohea.study.recipes import read_recipes
from mohea.study.runs import Recipe, Task
from mohea.study.toml_section import TomlSection

FORMAT = 1


@dataclass(frozen=True)
class StudyProblem:
    instance: Instance
    objectives: tuple[str, ...]

    @property
    def axes(self) -> tuple[str, ...]:
        usual = {name: "time units" if OBJECTIVE_TABLE[name].is_time else "cost units" for name in OBJECTIVE_TABLE}
        return tuple(f"{name} ({scale_of(self.instance, name).unit or usual[name]})" for name in self.objectives)


@dataclass(frozen=True)
class ComparisonSpec:
    contenders: list[str]
    generation: int | None = None


@dataclass(frozen=True)
class Study:
    title: str
    note: str
    problems: Mapping[str, StudyProblem]
    contenders: Mapping[str, Recipe]
    seeds: range
    comparisons: Mapping[str, ComparisonSpec]

    @cached_property
    def tasks(self) -> dict[tuple[str, str, int], Task]:
        """By (problem, contender, seed). Seeds vary slowest, so a machine's busy spells fall on all contenders."""
        return {
            (name, contender, seed): Task(problem.instance, problem.objectives, recipe, seed)
            for seed in self.seeds
            for name, problem in self.problems.items()
            for contender, recipe in self.contenders.items()
        }


def read_study(path: Path, old: Collection[str] = (), say: Callable[[str], None] = lambda _: None) -> Study:
    """`old` are the fingerprints of instances that have runs from version 0.1, and so are read as it read them."""
    top = TomlSection.read(path)
    if (version := top.need("format", int)) != FORMAT:
        raise top.error("format", f"this mohea reads studies of format {FORMAT}, not {version}")
    top.allow(
        "format",
        "title",
        "note",
        "instances",
        "columns",
        "objectives",
        "runs",
        "first_seed",
        "algorithms",
        "comparisons",
    )
    first_seed = top.need("first_seed", int, least=0) if "first_seed" in top.values else 1
    problems = _problems(top, old, say)
    contenders = read_recipes(top, next(iter(problems.values())).instance)
    return Study(
        title=top.get("title", str) or path.stem,
        note=top.get("note", str) or "",
        problems=problems,
        contenders=contenders,
        seeds=range(first_seed, first_seed + top.need("runs", int, least=1)),
        comparisons=_comparisons(top, contenders),
    )


def _problems(top: TomlSection, old: Collection[str], say: Callable[[str], None]) -> dict[str, StudyProblem]:
    with top.blaming("objectives"):
        wanted = parse_objectives(top.names("objectives")) if "objectives" in top.values else None
    sources = top.names("instances")
    with top.blaming("instances"):
        columns = top.names("columns") if "columns" in top.values else ()
        instances = [_read(_beside(top.path, source), columns, old, say) for source in sources]
    names = [instance.name for instance in instances]
    if len(set(names)) < len(names):  # edata/la01.fjs and rdata/la01.fjs
        names = sources
    with top.blaming("objectives"):
        return {
            name: StudyProblem(shop, objectives_for(shop, wanted)) for name, shop in zip(names, instances, strict=True)
        }


def _read(path: Path, columns: Sequence[str], old: Collection[str], say: Callable[[str], None]) -> Instance:
    with suppress(InputError):
        if old and (plain := read_instance(path, columns=columns, plain=True)).instance.fingerprint in old:
            for warning in plain.warnings:
                say(f"warning: {warning}")
            return plain.instance
    return read_instance(path, columns=columns).instance


def _beside(config: Path, source: str) -> Path:
    """Paths start at the config's folder, so that a study means the same from anywhere."""
    path = config.parent / Path(source).expanduser()
    return (
        path if path.is_file() or (path / "routings.csv").is_file() else bundled_instances().get(source.lower(), path)
    )


def _comparisons(top: TomlSection, contenders: Mapping[str, Recipe]) -> dict[str, ComparisonSpec]:
    comparisons = {}
    for title, section in top.sections("comparisons").items():
        section.allow("of", "generation")
        for name in section.names("of"):
            section.require_known("of", "algorithm", name, contenders)
        comparisons[title] = ComparisonSpec(section.names("of"), section.get("generation", int, least=0))
    return comparisons or {"All": ComparisonSpec(list(contenders))}
