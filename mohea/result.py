"""The result that `mohea.solve` returns: a front to pick from and to save."""

from dataclasses import fields
from os import PathLike
from pathlib import Path

import fjsp.result
from fjsp.errors import InputError
from fjsp.formats.writing import write_csv
from fjsp.result import Plan, problems
from fjsp.result_file import read_result, write_result
from mohea.choice import choose
from mohea.limits import Limit
from mohea.report.tables import front_table

RESULT_FILE = "result.json"
FRONT_FILE = "front.csv"
REPORT_FILE = "report.html"


class Result(fjsp.result.Result):
    """What a run found. `front` holds a plan for each point of the trade-off, sorted by values."""

    def pick(
        self,
        *,
        deadline: Limit | None = None,
        budget: Limit | None = None,
        max_late: int | None = None,
        point: int | None = None,
    ) -> Plan:
        """The cheapest plan that meets `deadline` or has at most `max_late` late orders, or the best within `budget`.

        `point` counts from 1. With none of them, the balanced plan. Raises `NoPlan`, with the nearest, if none will do.
        """
        return self.front[choose(self, deadline=deadline, budget=budget, max_late=max_late, point=point)]

    def save(self, directory: str | PathLike[str], *, force: bool = False) -> None:
        """Write result.json, front.csv and report.html. An earlier result is replaced only with `force`."""
        folder = Path(directory)
        if (folder / RESULT_FILE).exists() and not force:
            raise InputError("holds an earlier result; pass force=True to replace it", folder)
        folder.mkdir(parents=True, exist_ok=True)
        write_result(self, folder / RESULT_FILE)  # first, since it checks every schedule and the rest follows from it
        write_csv(folder / FRONT_FILE, front_table(self))

        from mohea.report.page import write_page  # Jinja is slow to import, and only this needs it

        write_page(self, folder / REPORT_FILE)


def result_file(source: Path) -> Path:
    """The result.json that a path names, itself or as its run's folder."""
    return source / RESULT_FILE if source.is_dir() else source


def load(path: str | PathLike[str]) -> Result:
    """Open a result.json, or its run's folder. One that fails its check is refused with `InputError`."""
    path = result_file(Path(path))
    saved = read_result(path)
    if found := problems(saved):
        more = f" (and {len(found) - 1} more, which mohea check names)" if len(found) > 1 else ""
        raise InputError(f"fails its check: {found[0]}{more}", path)
    return Result(**{field.name: getattr(saved, field.name) for field in fields(saved)})
