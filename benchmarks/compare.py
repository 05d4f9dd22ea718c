"""`make bench`: mohea, the paper's algorithm, CP-SAT and pymoo on the same cases, and what each ingredient adds."""

from dataclasses import dataclass, field
from pathlib import Path
from statistics import mean, median

import click
import moocore
import numpy as np
from matplotlib.figure import Figure

from benchmarks.page import ROOT, SHARED, publish, table
from benchmarks.peers import pymoo_nsga2
from benchmarks.peers.cpsat import Sweep
from benchmarks.running import Measured, solve, warm_up
from fjsp.bundled import INSTANCES
from fjsp.checker import violations
from fjsp.formats import read_instance
from fjsp.model.instance import Instance
from fjsp.model.objectives import measure, objectives_for, scale_of
from fjsp.model.scale import Integers
from fjsp.model.schedule import Schedule

LARGE = 150  # operations, from which a case also gets the long CP-SAT run and the ingredients
OURS, LONG = "mohea", "CP-SAT, 10 times as long"
CONTESTANTS = (OURS, "paper", "CP-SAT", LONG, "pymoo")
INGREDIENTS: dict[str, dict[str, object]] = {
    "NSGA-II as selector": {"selector": "nsga2"},
    "SPEA2 as selector": {"selector": "spea2"},
    "crossover for half": {"recombination": 0.5},
    "no crossover": {"recombination": 0},
    "no prices in the walk": {"machine_prices": 0},
    "walks of one step": {"walk_steps": 1},
}


@dataclass
class Case:
    path: Path
    instance: Instance
    fronts: dict[str, list[Integers]] = field(default_factory=dict)  # by contestant, one for each seed
    runs: list[Measured] = field(default_factory=list)

    @property
    def objectives(self) -> tuple[str, ...]:
        return objectives_for(self.instance, None)

    @property
    def is_large(self) -> bool:
        return len(self.instance.operations) >= LARGE

    def add(self, name: str, schedules: list[Schedule]) -> None:
        if any(map(violations, schedules)):
            raise SystemExit(f"{name} gave a broken schedule for {self.path}")
        points = np.array([[measure(schedule)[objective] for objective in self.objectives] for schedule in schedules])
        self.fronts.setdefault(name, []).append(_front(points))
        click.echo(f"{self.path.stem}: {name} {self.score(self.fronts[name][-1]):.4f}", err=True)

    def add_ours(self, name: str, **settings: object) -> Measured:
        run = solve(self.path, **settings)
        self.add(name, [plan.schedule for plan in run.result.front])
        return run

    def reference(self) -> Integers:
        """The front in ../fronts/NAME.txt, or else the best of all runs."""
        path = self.path.parent.parent / "fronts" / f"{self.path.stem}.txt"
        if path.is_file():
            ticks = [scale_of(self.instance, objective).ticks_per_unit for objective in self.objectives]
            return _front(np.rint(np.loadtxt(path, ndmin=2) * ticks).astype(np.int64))
        return _front(np.concatenate([front for fronts in self.fronts.values() for front in fronts]))

    def score(self, front: Integers) -> float:
        reference = self.reference()
        low, span = reference.min(axis=0), np.maximum(np.ptp(reference, axis=0), 1)
        ours, theirs = (moocore.hypervolume((points - low) / span, ref=[1.1, 1.1]) for points in (front, reference))
        return float(ours / theirs)

    def median_score(self, name: str) -> float:
        return median(map(self.score, self.fronts[name]))

    def reached(self) -> str:
        reference = self.reference()
        counts = [(front[:, None] <= reference).all(axis=2).any(axis=0).sum() for front in self.fronts[OURS]]
        return f"{median(counts):.0f}/{len(reference)}"


def _front(points: Integers) -> Integers:
    points = np.unique(points, axis=0)
    return points[moocore.is_nondominated(points)]


def _contest(case: Case, seconds: float, seeds: int) -> None:
    instance = case.instance
    weight = instance.option_cost if instance.has_costs else instance.option_time
    case.runs = [case.add_ours(OURS, time_limit=seconds, seed=seed) for seed in range(1, seeds + 1)]
    case.add_ours("paper", time_limit=seconds, algorithm="paper")
    case.add("CP-SAT", Sweep(instance, weight, seconds, 1).run())
    case.add("pymoo", pymoo_nsga2.run(instance, weight, seconds, 1))
    if case.is_large:
        case.add(LONG, Sweep(instance, weight, 10 * seconds, 1).run())
        for name, settings in INGREDIENTS.items():
            case.add_ours(name, time_limit=seconds, **settings)


def _scores(cases: list[Case], names: tuple[str, ...]) -> list[list[str]]:
    """A row for each case, then one of means."""
    columns = [[case.median_score(name) if name in case.fronts else None for case in cases] for name in names]
    for column in columns:
        known = [score for score in column if score is not None]
        column.append(mean(known) if len(known) == len(cases) else None)
    return [["" if score is None else f"{score:.4f}" for score in row] for row in zip(*columns, strict=True)]


def _report(cases: list[Case], seconds: float, seeds: int) -> None:
    facts = [[case.path.stem, len(case.instance.operations), case.reached()] for case in cases] + [["mean", "", ""]]
    rows = [[*fact, *scores] for fact, scores in zip(facts, _scores(cases, CONTESTANTS), strict=True)]
    runs = [run for case in cases for run in case.runs if run.result.stopped == "time-limit"]
    text = table(["case", "operations", "reference points reached", *CONTESTANTS], rows)
    text += f"\n\n{seconds:g} s a run. mohea's figures are the median of {seeds} seeds; the others are one run each."
    if runs:
        shares = [run.search_share for run in runs]
        text += f" The whole command took at most {max(run.wall for run in runs):.1f} s,"
        text += f" of which {median(shares):.0%} went to search (least {min(shares):.0%})."
    publish("fronts", text)
    if large := [case for case in cases if case.is_large]:
        columns = zip(*_scores(large, (OURS, *INGREDIENTS)), strict=True)
        rows = [[name, *scores] for name, scores in zip(("the default", *INGREDIENTS), columns, strict=True)]
        publish("ingredients", table(["variant", *(case.path.stem for case in large), "mean"], rows))


def _plot(cases: list[Case]) -> None:
    shown = sorted(cases, key=lambda case: len(case.instance.operations))[-6:]
    figure = Figure(figsize=(12, 7), layout="constrained")
    colours = ("#0072B2", "#CC79A7", "#E69F00", "#D55E00", "#009E73")
    for index, case in enumerate(shown, start=1):
        axes = figure.add_subplot(2, 3, index)
        ticks = [scale_of(case.instance, objective).ticks_per_unit for objective in case.objectives]
        for name, colour in zip(CONTESTANTS, colours, strict=True):
            for front in case.fronts.get(name, [])[:1]:
                width = 2.2 if name == OURS else 1.2
                axes.step(*(front / ticks).T, where="post", color=colour, linewidth=width, label=name)
        axes.set_title(f"{case.path.stem}, {len(case.instance.operations)} operations", parse_math=False)
        axes.set(xlabel=case.objectives[0], ylabel=case.objectives[1])
        axes.spines[["top", "right"]].set_visible(False)
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=5, frameon=False)
    figure.savefig(ROOT / "docs/images/benchmarks.png", dpi=90)


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path), required=False)
@click.option("--seconds", default=10.0, show_default=True)
@click.option("--seeds", default=3, show_default=True)
def main(folder: Path | None, seconds: float, seeds: int) -> None:
    folder = (folder or (SHARED / "cases" if SHARED.is_dir() else INSTANCES)).resolve()
    paths = [path for path in sorted(folder.iterdir()) if path.suffix in (".csv", ".tsv", ".xlsx", ".fjs")]
    if not paths:
        raise click.UsageError(f"{folder} holds no .csv, .tsv, .xlsx or .fjs file")
    cases = sorted(
        (Case(path, read_instance(path).instance) for path in paths), key=lambda c: len(c.instance.operations)
    )
    warm_up()
    for case in cases:
        _contest(case, seconds, seeds)
    _report(cases, seconds, seeds)
    _plot(cases)


if __name__ == "__main__":
    main()
