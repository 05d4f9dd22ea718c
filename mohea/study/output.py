"""A study's folder: report.html, tables, figures and raw fronts, all made from the stored runs."""

import json
import re
from base64 import b64encode
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined

from fjsp.storage import replacing, write_text
from mohea.study.config import ComparisonSpec, Study
from mohea.study.contest import Contest
from mohea.study.cost_tables import effort_table, time_table
from mohea.study.figures import render
from mohea.study.fronts import fronts_text
from mohea.study.quality_tables import distance_table, fisher_table, indicator_table, values_table
from mohea.study.runner import Outcomes
from mohea.study.table import ResultTable, Significant, cell_text

MANIFEST = "study.json"
MANIFEST_FORMAT = 1


@dataclass
class Chapter:
    """A comparison's part of the report. Tables and figures go by their paths in the folder, less the suffix."""

    title: str
    slug: str
    generation: int | None
    summaries: dict[str, ResultTable] = field(default_factory=dict)
    tests: dict[str, dict[str, ResultTable]] = field(default_factory=dict)  # by problem
    figures: dict[str, str] = field(default_factory=dict)  # by problem


def write_outputs(study: Study, outcomes: Outcomes, folder: Path) -> list[Chapter]:
    files = _raw_fronts(study, outcomes)
    chapters = [
        _chapter(Chapter(title, slug, study.comparisons[title].generation), contests, _slugs(study.problems), files)
        for title, slug in _slugs(study.comparisons).items()
        if (contests := _contests(study, study.comparisons[title], outcomes))
    ]
    files["report.html"] = _page(study, outcomes, chapters, files).encode()
    _replace_files(folder, files)
    return chapters


def _contests(study: Study, comparison: ComparisonSpec, outcomes: Outcomes) -> list[Contest]:
    return [
        Contest(name, problem.axes, runs, comparison.generation)
        for name, problem in study.problems.items()
        if (runs := {who: found for who in comparison.contenders if (found := outcomes.runs.get((name, who)))})
    ]


def _chapter(chapter: Chapter, contests: list[Contest], slugs: Mapping[str, str], files: dict[str, bytes]) -> Chapter:
    def filed(table: ResultTable, *problem: str) -> dict[str, ResultTable]:
        if not table.rows:
            return {}
        stem = f"tables/{chapter.slug}/{'-'.join([table.kind, *problem])}"
        files.update({f"{stem}.csv": table.csv().encode(), f"{stem}.tex": table.latex().encode()})
        return {stem: table}

    assessments = [contest.assessment for contest in contests]
    for table in (
        indicator_table(assessments),
        distance_table(assessments),
        effort_table(contests),
        time_table(contests),
    ):
        chapter.summaries |= filed(table)
    files[f"tables/{chapter.slug}/values.csv"] = values_table(assessments).csv().encode()
    for contest in contests:
        chapter.tests[contest.problem] = filed(fisher_table(contest.assessment), slugs[contest.problem])
        stem = chapter.figures[contest.problem] = f"figures/{chapter.slug}/{slugs[contest.problem]}"
        drawn = render(contest, f"{chapter.title}: {contest.problem}")
        files.update({f"{stem}.{suffix}": content for suffix, content in drawn.items()})
    return chapter


def _raw_fronts(study: Study, outcomes: Outcomes) -> dict[str, bytes]:
    problems, contenders = _slugs(study.problems), _slugs(study.contenders)
    return {
        f"fronts/{problems[problem]}/{contenders[who]}.txt": fronts_text(run.front for run in runs.values()).encode()
        for (problem, who), runs in outcomes.runs.items()
    }


def _page(study: Study, outcomes: Outcomes, chapters: list[Chapter], files: Mapping[str, bytes]) -> str:
    templates = Environment(loader=PackageLoader("mohea.study", "."), autoescape=True, undefined=StrictUndefined)
    templates.filters["cell"] = cell_text
    templates.filters["embedded"] = lambda path: "data:image/svg+xml;base64," + b64encode(files[path]).decode()
    templates.tests["significant"] = lambda cell: isinstance(cell, Significant)
    return templates.get_template("report.html").render(study=study, outcomes=outcomes, chapters=chapters)


def _slugs(names: Iterable[str]) -> dict[str, str]:
    """A distinct, harmless file name for each name."""
    slugs: dict[str, str] = {}
    for name in names:
        slug = re.sub(r"[\W_]+", "-", name.lower())[:60].strip("-") or "unnamed"
        while slug in slugs.values():
            slug += f"-{len(slugs) + 1}"
        slugs[name] = slug
    return slugs


def _replace_files(folder: Path, files: Mapping[str, bytes]) -> None:
    """Write the files, and remove those of an earlier config that would now mislead. Others' files stay."""
    earlier: set[str] = set()
    with suppress(FileNotFoundError, KeyError, TypeError, ValueError):
        earlier = set(json.loads((folder / MANIFEST).read_bytes())["files"])
    for kind in ("figures", "fronts", "tables"):
        for path in list((folder / kind).glob("*/*")):
            if path.relative_to(folder).as_posix() in earlier - files.keys():
                path.unlink()
                with suppress(OSError):
                    path.parent.rmdir()
    write_text(folder / MANIFEST, json.dumps({"format": MANIFEST_FORMAT, "files": sorted(files)}, indent=1) + "\n")
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        with replacing(folder / name) as file:
            file.write(content)
