"""One plan of a result's front, as a user holds it: to look at, to hand to pandas and to save."""

import warnings
from dataclasses import dataclass
from os import PathLike, fspath
from typing import TYPE_CHECKING, Any

from fjsp.errors import InputError
from fjsp.messages import unknown
from fjsp.model.schedule import Schedule
from fjsp.results.result import Point, RunResult, result_of_point
from mohea.report.tables.frames import PLAN_TABLES, records_of

# The methods import the writers and Plotly themselves, since these are slow to load and a solve needs none of them.
if TYPE_CHECKING:
    from plotly.graph_objects import Figure


@dataclass(frozen=True, eq=False, repr=False)
class Plan(Point):
    """One point of a front. `values`, `machine`, `start`, `resources` and the methods are public."""

    _result: RunResult | None = None  # that holds this plan; None for one that `mohea.check` has read
    _index: int = 0  # among that result's plans

    def records(self, table: str = "schedule") -> list[dict[str, Any]]:
        """The table schedule, orders, machines or resources, for `pandas.DataFrame`. It has floats, and any dates."""
        if table not in PLAN_TABLES:
            raise InputError(unknown("table", table, PLAN_TABLES))
        make_table = PLAN_TABLES[table]
        return records_of(make_table(self.schedule))

    def save(self, path: str | PathLike[str]) -> None:
        """Write what `mohea pick --out` does: .xlsx, .csv, .svg, .png or .html."""
        from mohea.report.outputs import plan_file, write_plan

        messages: list[str] = []
        write_plan(self._enclosing_result(), self._index, plan_file(fspath(path)), messages.append)
        for message in messages:
            warnings.warn(message.removeprefix("warning: "), stacklevel=2)

    def plot(self) -> "Figure":
        """The Gantt chart, as a Plotly figure."""
        from plotly.graph_objects import Figure

        from mohea.report.charts.gantt_plot import gantt_figure

        return Figure(gantt_figure(self))

    def _repr_html_(self) -> str:
        from mohea.report.page.notebook import plan_html

        return plan_html(self._enclosing_result(), self._index)

    def _enclosing_result(self) -> RunResult:
        """The result that holds this plan. A plan that belongs to none gets a result of its own."""
        return self._result or result_of_point(self)


def is_measurable(schedule: Schedule) -> bool:
    """Whether every operation has a machine and a crew that can do it, so that it has a time and a cost."""
    return bool(schedule.is_placed.all())
