"""Makespan and cost: mohea, the paper's algorithm, CP-SAT and pymoo side by side, and what each ingredient adds."""

from dataclasses import dataclass, field
from pathlib import Path
from statistics import mean, median

import click
import numpy as np
from matplotlib.figure import Figure

from benchmarks.page import Figures, table
from benchmarks.peers import WORKERS, cpsat, pymoo_nsga2
from benchmarks.running import Measured, solve
from benchmarks.scoring import bound_gaps, proved_count, score, undominated
from benchmarks.setup import Setup
from fjsp.formats import read_instance
from fjsp.model.instance import Instance
from fjsp.model.scale import Integers
from fjsp.model.schedule import Schedule
from fjsp.timing.checker import violations
from fjsp.timing.objectives import objectives_for, scale_of, value_of

LARGE = 150  # every second case of at least so many operations also gets the long CP-SAT runs and the ingredients
LONG_FACTOR = 10  # a long CP-SAT run has so many times the seconds of any other
PLOTTED_CASES = 3  # the picture shows so many of the largest cases

OURS = "mohea"
CP_SAT = "CP-SAT"
LONG_CP_SAT = f"CP-SAT, {LONG_FACTOR} times as long"
CONTESTANT_COLOURS = {
    OURS: "#0072B2",
    "paper": "#CC79A7",
    CP_SAT: "#E69F00",
    LONG_CP_SAT: "#D55E00",
    "pymoo": "#009E73",
}
# Variants of mohea's search, each with the settings in which it differs from the default.
INGREDIENTS: dict[str, dict[str, object]] = {
    "NSGA-II as selector": {"selector": "nsga2"},
    "SPEA2 as selector": {"selector": "spea2"},
    "crossover for half": {"recombination": 0.5},
    "no prices in the walk": {"machine_prices": 0},
    "walks of one step": {"walk_steps": 1},
}


@dataclass(eq=False)
class Case:
    """One shop, and the fronts that the contestants have found for it, in ticks."""

    path: Path
    instance: Instance
    fronts: dict[str, list[Integers]] = field(default_factory=dict)  # by contestant, one for each of its runs
    runs: list[Measured] = field(default_factory=list)  # mohea's with its default settings, one for each seed

    @property
    def name(self) -> str:
        return self.path.stem

    @property
    def size(self) -> int:
        return len(self.instance.operations)

    @property
    def objectives(self) -> tuple[str, ...]:
        return objectives_for(self.instance, None)

    @property
    def ticks_per_unit(self) -> list[int]:
        return [scale_of(self.instance, objective).ticks_per_unit for objective in self.objectives]

    def add(self, contestant: str, schedules: list[Schedule]) -> None:
        """Check the schedules of one run, and keep their front."""
        if any(violations(schedule) for schedule in schedules):
            raise SystemExit(f"{contestant} gave a broken schedule for {self.path}")
        points = [[value_of(schedule, objective) for objective in self.objectives] for schedule in schedules]
        front = undominated(np.array(points))
        self.fronts.setdefault(contestant, []).append(front)
        click.echo(f"{self.name}: {contestant} {self.score(front):.4f}", err=True)

    def run_mohea(self, contestant: str, **settings: object) -> Measured:
        """Run `mohea solve` with some settings, and keep its front."""
        run = solve(self.path, **settings)
        self.add(contestant, [point.schedule for point in run.result.front])
        return run

    def reference(self) -> Integers:
        """The front in ../fronts/NAME.txt, or else the best points of all runs."""
        path = self.path.parent.parent / "fronts" / f"{self.name}.txt"
        if path.is_file():
            ticks = np.rint(np.loadtxt(path, ndmin=2) * self.ticks_per_unit)
            return undominated(ticks.astype(np.int64))
        return undominated(np.concatenate([front for fronts in self.fronts.values() for front in fronts]))

    def score(self, front: Integers) -> float:
        return score(front, self.reference())

    def counted_front(self, contestant: str) -> Integers:
        """The front that stands for a contestant: the better of CP-SAT's runs, and the median run of any other."""
        worst_first = sorted(self.fronts[contestant], key=self.score)
        if contestant in (CP_SAT, LONG_CP_SAT):
            return worst_first[-1]
        return worst_first[(len(worst_first) - 1) // 2]

    def reference_points_reached(self) -> str:
        """How many of the reference's points mohea's median run matches or beats."""
        reference = self.reference()
        counts = []
        for front in self.fronts[OURS]:
            is_reached = (front[:, None] <= reference).all(axis=2).any(axis=0)
            counts.append(is_reached.sum())
        return f"{median(counts):.0f}/{len(reference)}"


def contest(setup: Setup) -> Figures:
    """Run every contestant on every case."""
    cases = [Case(path, read_instance(path).instance) for path in setup.cases()]
    cases.sort(key=lambda case: case.size)
    for case in cases:  # a refusal should come before any time is spent
        cpsat.SUPPORT.require(case.instance)
        pymoo_nsga2.SUPPORT.require(case.instance)
    large_cases = [case for case in cases if case.size >= LARGE]
    studied = large_cases[::2]
    for case in cases:
        _run_contestants(case, setup, in_depth=case in studied)

    _plot((studied or cases)[-PLOTTED_CASES:], setup.seconds, setup.picture)
    yield "fronts", f"{_scores_table(cases)}\n\n{_note_on_times(cases, setup)}"
    yield "bounds", _bounds_table(cases)
    if studied:
        yield "ingredients", _ingredients_table(studied)


def _run_contestants(case: Case, setup: Setup, in_depth: bool) -> None:
    instance = case.instance
    seconds = setup.seconds
    weight = instance.option_cost if instance.has_costs else instance.option_time
    case.runs = [case.run_mohea(OURS, time_limit=seconds, seed=seed) for seed in setup.each_seed]
    case.run_mohea("paper", time_limit=seconds, algorithm="paper")
    case.add("pymoo", pymoo_nsga2.run(instance, weight, seconds, seed=1))
    for workers in WORKERS:
        case.add(CP_SAT, cpsat.Sweep(instance, weight, seconds, workers).run())
        if in_depth:
            case.add(LONG_CP_SAT, cpsat.Sweep(instance, weight, LONG_FACTOR * seconds, workers).run())
    if in_depth:
        for variant, settings in INGREDIENTS.items():
            case.run_mohea(variant, time_limit=seconds, **settings)


def _score_cell(cases: list[Case], contestant: str) -> str:
    """A contestant's mean score over some cases, or nothing if it has not run on all of them."""
    if not all(contestant in case.fronts for case in cases):
        return ""
    scores = [case.score(case.counted_front(contestant)) for case in cases]
    return f"{mean(scores):.4f}"


def _scores_table(cases: list[Case]) -> str:
    contestants = list(CONTESTANT_COLOURS)
    rows: list[list[object]] = []
    for case in cases:
        scores = [_score_cell([case], contestant) for contestant in contestants]
        rows.append([case.name, case.size, case.reference_points_reached(), *scores])
    means = [_score_cell(cases, contestant) for contestant in contestants]
    rows.append(["mean", "", "", *means])
    return table(["case", "operations", "reference points reached", *contestants], rows)


def _note_on_times(cases: list[Case], setup: Setup) -> str:
    note = f"{setup.seconds:g} s a run. mohea's figures are the median of {setup.seeds} seeds."
    full_runs = [run for case in cases for run in case.runs if run.result.stopped == "time-limit"]
    if full_runs:
        overheads = [run.overhead_seconds for run in full_runs]
        note += f" The whole command took at most {max(run.wall_seconds for run in full_runs):.1f} s.\n"
        note += f"All that is not search took {median(overheads):.2f} s in the median, "
        note += f"and at most {max(overheads):.2f} s."
    return note


def _bounds_table(cases: list[Case]) -> str:
    rows = []
    for case in cases:
        result = case.runs[0].result
        for curve in result.curves:
            gaps = bound_gaps(result, curve)
            rows.append([case.name, f"{proved_count(result)}/{len(gaps)}", f"{median(gaps):.2%}", f"{max(gaps):.1%}"])
    return table(["case", "points proved optimal", "median gap", "largest gap"], rows)


def _ingredients_table(cases: list[Case]) -> str:
    rows = []
    for variant in (OURS, *INGREDIENTS):
        title = "the default" if variant == OURS else variant
        scores = [_score_cell([case], variant) for case in cases]
        rows.append([title, *scores, _score_cell(cases, variant)])
    return table(["variant", *(case.name for case in cases), "mean"], rows)


def _plot(cases: list[Case], seconds: float, path: Path) -> None:
    figure = Figure(figsize=(max(9, 4 * len(cases)), 4), layout="constrained")
    for position, case in enumerate(cases, start=1):
        axes = figure.add_subplot(1, len(cases), position)
        for contestant, colour in CONTESTANT_COLOURS.items():
            if contestant not in case.fronts:
                continue
            points = case.counted_front(contestant) / case.ticks_per_unit
            label = _legend_label(contestant, seconds)
            width = 2.2 if contestant == OURS else 1.2
            axes.step(points[:, 0], points[:, 1], where="post", label=label, color=colour, linewidth=width)
        axes.set_title(f"{case.name}, {case.size} operations", parse_math=False)
        axes.set(xlabel=case.objectives[0], ylabel=case.objectives[1])
        axes.spines[["top", "right"]].set_visible(False)
    handles, labels = axes.get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside upper center", ncols=len(CONTESTANT_COLOURS), frameon=False)
    figure.savefig(path, dpi=100)


def _legend_label(contestant: str, seconds: float) -> str:
    if contestant == LONG_CP_SAT:
        return f"{CP_SAT}, {LONG_FACTOR * seconds:g} s"
    return f"{contestant}, {seconds:g} s"
