"""A study's folder: report.html, tables, figures and raw fronts, all made from the stored runs."""

import json
import re
from base64 import b64encode
from collections.abc import Collection, Iterable, Mapping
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

_MANIFEST = "study.json"  # lists the files that a study wrote, so that a later one can remove them
_MANIFEST_FORMAT = 1
_OUTPUT_FOLDERS = ("figures", "fronts", "tables")
_LONGEST_SLUG = 60  # a name is cut to so many characters for its file


@dataclass
class Chapter:
    """A comparison's part of the report. A stem is a path in the study's folder, less the suffix."""

    title: str
    slug: str  # the title as a folder's name
    generation: int | None
    summaries: dict[str, ResultTable] = field(default_factory=dict)  # {stem: table}
    tests: dict[str, dict[str, ResultTable]] = field(default_factory=dict)  # {problem: {stem: table}}
    figures: dict[str, str] = field(default_factory=dict)  # {problem: stem}
    files: dict[str, bytes] = field(default_factory=dict)  # {path: content} of its tables and figures

    def add_summaries(self, contests: list[Contest]) -> None:
        """Add the tables that cover all problems."""
        assessments = [contest.assessment for contest in contests]
        tables = [
            indicator_table(assessments),
            distance_table(assessments),
            effort_table(contests),
            time_table(contests),
        ]
        for table in tables:
            if table.rows:
                stem = self._add_table_files(table, table.kind)
                self.summaries[stem] = table
        self.files[f"tables/{self.slug}/values.csv"] = values_table(assessments).csv().encode()

    def add_problem(self, contest: Contest, problem_slug: str) -> None:
        """Add one problem's significance tests and figure."""
        self.tests[contest.problem] = {}
        table = fisher_table(contest.assessment)
        if table.rows:
            table_stem = self._add_table_files(table, f"{table.kind}-{problem_slug}")
            self.tests[contest.problem][table_stem] = table

        figure_stem = f"figures/{self.slug}/{problem_slug}"
        self.figures[contest.problem] = figure_stem
        for suffix, content in render(contest, f"{self.title}: {contest.problem}").items():
            self.files[f"{figure_stem}.{suffix}"] = content

    def _add_table_files(self, table: ResultTable, name: str) -> str:
        """Add a table as CSV and as LaTeX, and return their stem."""
        stem = f"tables/{self.slug}/{name}"
        self.files[f"{stem}.csv"] = table.csv().encode()
        self.files[f"{stem}.tex"] = table.latex().encode()
        return stem


def write_outputs(study: Study, outcomes: Outcomes, folder: Path) -> list[Chapter]:
    """Write everything but the runs into a study's folder. A comparison whose runs all failed has no chapter."""
    problem_slugs = _slugs(study.problems)
    files = _raw_fronts(study, outcomes)
    chapters = []
    for title, slug in _slugs(study.comparisons).items():
        comparison = study.comparisons[title]
        contests = _contests(study, comparison, outcomes)
        if not contests:
            continue
        chapter = Chapter(title, slug, comparison.generation)
        chapter.add_summaries(contests)
        for contest in contests:
            chapter.add_problem(contest, problem_slugs[contest.problem])
        chapters.append(chapter)
        files.update(chapter.files)
    files["report.html"] = _report_page(study, outcomes, chapters, files).encode()

    _remove_stale_files(folder, files)
    _write_files(folder, files)
    return chapters


def _contests(study: Study, comparison: ComparisonSpec, outcomes: Outcomes) -> list[Contest]:
    """A contest for each problem on which any of a comparison's contenders has a run."""
    contests = []
    for name, problem in study.problems.items():
        runs = {
            contender: outcomes.runs[name, contender]
            for contender in comparison.contenders
            if (name, contender) in outcomes.runs
        }
        if runs:
            contests.append(Contest(name, problem.axes, runs, comparison.generation))
    return contests


def _raw_fronts(study: Study, outcomes: Outcomes) -> dict[str, bytes]:
    """A file in PISA's layout for each problem and contender, by its path."""
    problem_slugs = _slugs(study.problems)
    contender_slugs = _slugs(study.contenders)
    files = {}
    for (problem, contender), runs in outcomes.runs.items():
        path = f"fronts/{problem_slugs[problem]}/{contender_slugs[contender]}.txt"
        files[path] = fronts_text(run.front for run in runs.values()).encode()
    return files


def _report_page(study: Study, outcomes: Outcomes, chapters: list[Chapter], files: Mapping[str, bytes]) -> str:
    templates = Environment(loader=PackageLoader("mohea.study", "."), autoescape=True, undefined=StrictUndefined)
    templates.filters["cell"] = cell_text
    templates.filters["embedded"] = lambda path: "data:image/svg+xml;base64," + b64encode(files[path]).decode()
    templates.tests["significant"] = lambda cell: isinstance(cell, Significant)
    return templates.get_template("report.html").render(study=study, outcomes=outcomes, chapters=chapters)


def _slugs(names: Iterable[str]) -> dict[str, str]:
    """A distinct, harmless file name for each name."""
    slugs: dict[str, str] = {}
    for name in names:
        hyphenated = re.sub(r"[\W_]+", "-", name.lower())
        slug = hyphenated[:_LONGEST_SLUG].strip("-") or "unnamed"
        while slug in slugs.values():
            slug += f"-{len(slugs) + 1}"
        slugs[name] = slug
    return slugs


def _remove_stale_files(folder: Path, current: Collection[str]) -> None:
    """Remove the files of an earlier config, which would now mislead. Files that no study wrote stay."""
    stale = _files_in_manifest(folder).difference(current)
    for name in _OUTPUT_FOLDERS:
        for path in list((folder / name).glob("*/*")):
            if path.relative_to(folder).as_posix() in stale:
                path.unlink()
                with suppress(OSError):  # it is not empty yet
                    path.parent.rmdir()


def _files_in_manifest(folder: Path) -> set[str]:
    try:
        return set(json.loads((folder / _MANIFEST).read_bytes())["files"])
    except (FileNotFoundError, KeyError, TypeError, ValueError):
        return set()


def _write_files(folder: Path, files: Mapping[str, bytes]) -> None:
    manifest = {"format": _MANIFEST_FORMAT, "files": sorted(files)}
    write_text(folder / _MANIFEST, json.dumps(manifest, indent=1) + "\n")
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as file:
            file.write(content)
