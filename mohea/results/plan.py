"""The plan that a result's front holds: one to look at, to hand to pandas and to save."""

import warnings
from dataclasses import dataclass
from os import PathLike, fspath
from typing import TYPE_CHECKING, Any

import fjsp.results.result
from fjsp.errors import InputError
from fjsp.messages import unknown
from mohea.report.tables.frames import PLAN_TABLES, records_of

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


@dataclass(frozen=True, eq=False, repr=False)
class Plan(fjsp.results.result.Point):
    """One point of a front. `values`, `machine`, `start` and the methods are public; numbers are ints or Decimals."""

    _place: tuple[fjsp.results.result.RunResult, int] | None = None

    def records(self, table: str = "schedule") -> list[dict[str, Any]]:
        """The table schedule, orders or machines, for `pandas.DataFrame`: floats, and dates if the shop has them."""
        if table not in PLAN_TABLES:
            raise InputError(unknown("table", table, PLAN_TABLES))
        return records_of(PLAN_TABLES[table](self.schedule))

    def save(self, path: str | PathLike[str]) -> None:
        """Write what `mohea pick --out` does: .xlsx, .csv, .svg, .png or .html."""
        from mohea.report.outputs import plan_file, write_plan

        remarks: list[str] = []
        write_plan(*self._in_result(), plan_file(fspath(path)), remarks.append)
        for remark in remarks:
            warnings.warn(remark.removeprefix("warning: "), stacklevel=2)

    def plot(self) -> "Figure":
        """The Gantt chart, as a Plotly figure."""
        from plotly.graph_objects import Figure

        from mohea.report.charts.gantt_plot import gantt_figure

        return Figure(gantt_figure(self))

    def _repr_html_(self) -> str:
        from mohea.report.page.notebook import plan_html

        return plan_html(*self._in_result())

    def _in_result(self) -> tuple[fjsp.results.result.RunResult, int]:
        return self._place or (fjsp.results.result.result_of_point(self), 0)
