"""The result that `mohea.solve` returns: a front to pick from and to save."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fjsp.errors import InputError
from fjsp.formats.grid.writing import write_csv
from fjsp.model.instance import Instance
from fjsp.results.result import Point, RunResult, problems
from fjsp.results.result_file import read_result, write_result
from mohea.choosing.choice import choose
from mohea.report.tables.frames import records_of
from mohea.report.tables.plan_tables import front_table
from mohea.results.plan import Plan
from mohea.typed_values import Limit

# The methods import Plotly and the page's templates themselves, since these are slow to load.
if TYPE_CHECKING:
    from plotly.graph_objects import Figure

# The files that a saved result has in its folder.
RESULT_FILE = "result.json"  # the whole result, from which the other two are made
FRONT_FILE = "front.csv"  # a row of objective values for each point
REPORT_FILE = "report.html"  # the page on which a plan is chosen


@dataclass(frozen=True, eq=False, repr=False)
class Result(RunResult):
    """What a run found. `front` holds a plan for each point of the trade-off, sorted by values."""

    front: Sequence[Plan]

    def __post_init__(self) -> None:
        plans = [self._plan_of(point, index) for index, point in enumerate(self.front)]
        object.__setattr__(self, "front", plans)  # the class is frozen

    def pick(
        self,
        *,
        deadline: Limit | None = None,
        budget: Limit | None = None,
        max_late: int | None = None,
        point: int | None = None,
        recommended: bool = False,
        keep: bool = False,
    ) -> Plan:
        """The cheapest plan that meets `deadline` or has at most `max_late` late orders, or the best within `budget`.

        `point` counts from 1. `recommended` is what a careful planner would take, and `keep` a replan's plan in use
        with new work fitted in; those two need not be on the front. With no argument, the balanced plan or, in a run
        with an allowance, the recommended one. Raises `NoPlan`, with the nearest, if none will do.
        """
        index = choose(
            self, deadline=deadline, budget=budget, max_late=max_late, point=point, recommended=recommended, keep=keep
        )
        return self.plans[index]

    @cached_property
    def plans(self) -> Sequence[Plan]:
        """All plans that can be picked: the front, and then those that a replan has on offer beside it."""
        offers = list(enumerate(super().plans))[len(self.front) :]
        return [*self.front, *(self._plan_of(point, index) for index, point in offers)]

    def _plan_of(self, point: Point, index: int) -> Plan:
        return Plan(point.schedule, point.objectives, point.ticks, _result=self, _index=index)

    def records(self) -> list[dict[str, Any]]:
        """The rows of front.csv, for `pandas.DataFrame`."""
        return records_of(front_table(self))

    def plot(self) -> "Figure":
        """The trade-off, as a Plotly figure."""
        from plotly.graph_objects import Figure

        from mohea.report.charts.front_plot import FrontSeries, front_figure

        curve = FrontSeries.of(self.instance.name, self, self.objectives)
        return Figure(front_figure([curve], self.instance.name))

    def _repr_html_(self) -> str:
        from mohea.report.page.notebook import result_html

        return result_html(self)

    def save(self, directory: str | PathLike[str], *, force: bool = False) -> None:
        """Write result.json, front.csv and report.html. An earlier result is replaced only with `force`."""
        folder = Path(directory)
        if (folder / RESULT_FILE).exists() and not force:
            raise InputError("holds an earlier result; pass force=True to replace it", folder)
        folder.mkdir(parents=True, exist_ok=True)
        write_result(self, folder / RESULT_FILE)  # first, since it checks every schedule and the rest follows from it

        from mohea.report.page.document import write_page

        write_page(self, folder / REPORT_FILE)
        write_csv(folder / FRONT_FILE, front_table(self))  # last, since it may be open in Excel


def _shop_html(instance: Instance) -> str:
    from mohea.report.page.notebook import shop_html

    return shop_html(instance)


# A notebook shows a shop as it does a result. The model knows nothing of HTML, so its class gets the method here.
Instance._repr_html_ = _shop_html  # type: ignore[attr-defined]


def as_result(run_result: RunResult) -> Result:
    """The same result, with the methods that users call."""
    return Result(**{field.name: getattr(run_result, field.name) for field in fields(run_result)})


def result_file(source: Path) -> Path:
    """The result.json that a path names, itself or as its run's folder."""
    return source / RESULT_FILE if source.is_dir() else source


def load(path: str | PathLike[str]) -> Result:
    """Open a result.json, or its run's folder. One that fails its check is refused with `InputError`."""
    path = result_file(Path(path))
    saved = read_result(path)
    faults = problems(saved)
    if faults:
        message = f"fails its check: {faults[0]}"
        if len(faults) > 1:
            message += f" (and {len(faults) - 1} more, which mohea check names)"
        raise InputError(message, path)
    return as_result(saved)
