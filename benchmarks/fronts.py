"""Makespan and cost: mohea, the paper's algorithm, CP-SAT and pymoo side by side, and what each ingredient adds."""

from dataclasses import dataclass, field
from pathlib import Path
from statistics import mean, median

import click
import numpy as np
from matplotlib.figure import Figure

from benchmarks.page import Figures, table
from benchmarks.peers import WORKERS, pymoo_nsga2
from benchmarks.peers.cpsat import Sweep
from benchmarks.running import Measured, solve
from benchmarks.scoring import score, undominated
from benchmarks.setup import Setup
from fjsp.formats import read_instance
from fjsp.model.instance import Instance
from fjsp.model.objectives import measure, objectives_for, scale_of
from fjsp.model.scale import Integers
from fjsp.model.schedule import Schedule
from fjsp.timing.checker import violations

LARGE = 150  # operations; every second such case also gets the long CP-SAT runs and the ingredients
OURS, CP_SAT, LONG = "mohea", "CP-SAT", "CP-SAT, 10 times as long"
CONTESTANTS = {OURS: "#0072B2", "paper": "#CC79A7", CP_SAT: "#E69F00", LONG: "#D55E00", "pymoo": "#009E73"}
INGREDIENTS: dict[str, dict[str, object]] = {
    "NSGA-II as selector": {"selector": "nsga2"},
    "SPEA2 as selector": {"selector": "spea2"},
    "crossover for half": {"recombination": 0.5},
    "no prices in the walk": {"machine_prices": 0},
    "walks of one step": {"walk_steps": 1},
}


@dataclass(eq=False)
class Case:
    path: Path
    instance: Instance
    fronts: dict[str, list[Integers]] = field(default_factory=dict)  # by contestant, one for each of its runs
    runs: list[Measured] = field(default_factory=list)

    @property
    def objectives(self) -> tuple[str, ...]:
        return objectives_for(self.instance, None)

    @property
    def ticks(self) -> list[int]:
        return [scale_of(self.instance, objective).ticks_per_unit for objective in self.objectives]

    def add(self, name: str, schedules: list[Schedule]) -> None:
        if any(map(violations, schedules)):
            raise SystemExit(f"{name} gave a broken schedule for {self.path}")
        points = np.array([[measure(schedule)[objective] for objective in self.objectives] for schedule in schedules])
        self.fronts.setdefault(name, []).append(undominated(points))
        click.echo(f"{self.path.stem}: {name} {self.score(self.fronts[name][-1]):.4f}", err=True)

    def add_ours(self, name: str, **settings: object) -> Measured:
        run = solve(self.path, **settings)
        self.add(name, [plan.schedule for plan in run.result.front])
        return run

    def reference(self) -> Integers:
        """The front in ../fronts/NAME.txt, or else the best of all runs."""
        path = self.path.parent.parent / "fronts" / f"{self.path.stem}.txt"
        if path.is_file():
            return undominated(np.rint(np.loadtxt(path, ndmin=2) * self.ticks).astype(np.int64))
        return undominated(np.concatenate([front for fronts in self.fronts.values() for front in fronts]))

    def score(self, front: Integers) -> float:
        return score(front, self.reference())

    def counted(self, name: str) -> Integers:
        """Of CP-SAT's runs the better one, and of the others' the middle one."""
        ranked = sorted(self.fronts[name], key=self.score)
        return ranked[-1 if name in (CP_SAT, LONG) else (len(ranked) - 1) // 2]

    def reached(self) -> str:
        reference = self.reference()
        counts = [(front[:, None] <= reference).all(axis=2).any(axis=0).sum() for front in self.fronts[OURS]]
        return f"{median(counts):.0f}/{len(reference)}"


def _run(case: Case, setup: Setup, in_depth: bool) -> None:
    instance, seconds = case.instance, setup.seconds
    weight = instance.option_cost if instance.has_costs else instance.option_time
    case.runs = [case.add_ours(OURS, time_limit=seconds, seed=seed) for seed in range(1, setup.seeds + 1)]
    case.add_ours("paper", time_limit=seconds, algorithm="paper")
    case.add("pymoo", pymoo_nsga2.run(instance, weight, seconds, 1))
    for workers in WORKERS:
        case.add(CP_SAT, Sweep(instance, weight, seconds, workers).run())
        if in_depth:
            case.add(LONG, Sweep(instance, weight, 10 * seconds, workers).run())
    for name, settings in INGREDIENTS.items() if in_depth else ():
        case.add_ours(name, time_limit=seconds, **settings)


def _scores(cases: list[Case], name: str) -> list[str]:
    """One for each case, and their mean."""
    scores = [case.score(case.counted(name)) if name in case.fronts else None for case in cases]
    known = [each for each in scores if each is not None]
    return ["" if each is None else f"{each:.4f}" for each in (*scores, mean(known) if known == scores else None)]


def _contest_table(cases: list[Case], setup: Setup) -> str:
    facts = [[case.path.stem, len(case.instance.operations), case.reached()] for case in cases] + [["mean", "", ""]]
    columns = zip(*(_scores(cases, name) for name in CONTESTANTS), strict=True)
    rows = [[*fact, *scores] for fact, scores in zip(facts, columns, strict=True)]
    text = table(["case", "operations", "reference points reached", *CONTESTANTS], rows)
    text += f"\n\n{setup.seconds:g} s a run. mohea's figures are the median of {setup.seeds} seeds."
    if runs := [run for case in cases for run in case.runs if run.result.stopped == "time-limit"]:
        rest = [run.not_searching for run in runs]
        text += f" The whole command took at most {max(run.wall for run in runs):.1f} s.\n"
        text += f"All that is not search took {median(rest):.2f} s in the median, and at most {max(rest):.2f} s."
    return text


def _bounds_table(cases: list[Case]) -> str:
    rows = []
    for case in cases:
        for curve in (result := case.runs[0].result).curves:
            gaps = [total / max(1, curve.at(limit)) - 1 for limit, total in (plan.ticks for plan in result.front)]
            proved = sum(result.is_optimal(plan.ticks) for plan in result.front)
            rows.append([case.path.stem, f"{proved}/{len(gaps)}", f"{median(gaps):.2%}", f"{max(gaps):.1%}"])
    return table(["case", "points proved optimal", "median gap", "largest gap"], rows)


def _plot(cases: list[Case], seconds: float, path: Path) -> None:
    figure = Figure(figsize=(max(9, 4 * len(cases)), 4), layout="constrained")
    for index, case in enumerate(cases, start=1):
        axes = figure.add_subplot(1, len(cases), index)
        for name in (name for name in CONTESTANTS if name in case.fronts):
            label = f"{CP_SAT}, {10 * seconds:g} s" if name == LONG else f"{name}, {seconds:g} s"
            colour, width = CONTESTANTS[name], 2.2 if name == OURS else 1.2
            axes.step(*(case.counted(name) / case.ticks).T, where="post", label=label, color=colour, linewidth=width)
        axes.set_title(f"{case.path.stem}, {len(case.instance.operations)} operations", parse_math=False)
        axes.set(xlabel=case.objectives[0], ylabel=case.objectives[1])
        axes.spines[["top", "right"]].set_visible(False)
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=5, frameon=False)
    figure.savefig(path, dpi=100)


def contest(setup: Setup) -> Figures:
    cases = [Case(path, read_instance(path).instance) for path in setup.cases()]
    cases.sort(key=lambda case: len(case.instance.operations))
    studied = [case for case in cases if len(case.instance.operations) >= LARGE][::2]
    for case in cases:
        _run(case, setup, in_depth=case in studied)
    _plot((studied or cases)[-3:], setup.seconds, setup.picture)
    yield "fronts", _contest_table(cases, setup)
    yield "bounds", _bounds_table(cases)
    if studied:
        rows = [["the default" if name == OURS else name, *_scores(studied, name)] for name in (OURS, *INGREDIENTS)]
        yield "ingredients", table(["variant", *(case.path.stem for case in studied), "mean"], rows)
