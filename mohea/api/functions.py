"""The functions of the Python interface. docs/python.md shows them at work."""

import sys
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import Any

import fjsp.results.result
from fjsp.errors import InputError
from fjsp.formats import read_instance
from fjsp.formats.grid.frames import Frame
from fjsp.formats.overrides import ColumnChoices
from fjsp.formats.reading import STARTS_NOW, options_for_plan, read_frames
from fjsp.model.instance import Instance
from fjsp.results.result import Point, result_of_point
from mohea.replanning.preparing import PlanSource, prepared
from mohea.results.result import Result
from mohea.solving.recorded import reading_for
from mohea.solving.request import Request
from mohea.solving.session import carry_out
from mohea.solving.watching import Progress, Watcher
from mohea.typed_values import Limit

_READING = ("format", "sheet", "columns", "date_order", "start", "decimal", "encoding")


def read(
    path: str | Path,
    *,
    format: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    columns: ColumnChoices | None = None,
    date_order: str | None = None,
    start: str | date | None = None,
) -> Instance:
    """Read an instance from a file or a folder, or a bundled one by name. Raises `InputError`; doubts become warnings.

    `columns` says what columns are, as --column does: {"machine": "Poste de charge", "ignore": ["Due", "Qty"]}.
    """
    options = {"decimal": decimal, "encoding": encoding, "sheet": sheet, "columns": columns, "date_order": date_order}
    found = read_instance(path, format=format, start=start and str(start), **options)
    _warn(found.warnings)
    return found.instance


def from_tables(
    routings: Frame,
    *,
    orders: Frame | None = None,
    machines: Frame | None = None,
    changeovers: Frame | None = None,
    shifts: Frame | None = None,
    downtime: Frame | None = None,
    settings: Frame | None = None,
    name: str = "shop",
    start: str | date | None = None,
    columns: ColumnChoices | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
) -> Instance:
    """Read a shop from pandas or Polars frames or lists of dicts, as from a workbook's sheets of these names."""
    sides = {"orders": orders, "machines": machines, "changeovers": changeovers, "shifts": shifts}
    sides |= {"downtime": downtime, "settings": settings}
    frames = {"routings": routings} | {kind: frame for kind, frame in sides.items() if frame is not None}
    found = read_frames(
        name, frames, start=start and str(start), columns=columns, date_order=date_order, decimal=decimal
    )
    _warn(found.warnings)
    return found.instance


def solve(
    instance: Instance | str | Path,
    *,
    time_limit: float | None = None,
    generations: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    algorithm: str | type | None = None,
    selector: str | Path | None = None,
    selector_params: str | Path | None = None,
    objectives: str | Sequence[str] | None = None,
    config: str | Path | None = None,
    settings: Mapping[str, object] | None = None,
    start_from: str | Path | Result | Point | None = None,
    stall_timeout: float | None = None,
    on_progress: Callable[[Progress], object] | None = None,
    out: str | Path | None = None,
    resume: bool = False,
    force: bool = False,
    format: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    columns: ColumnChoices | None = None,
    date_order: str | None = None,
    start: str | date | None = None,
) -> Result:
    """Find the front. The arguments are the options of `mohea solve`; `settings` takes any key of a config file.

    `on_progress` is called as the front grows, and stops the run by returning True.
    Nothing is written unless `out` is given. Raises `InputError` for a mistake, `RunError` if a process fails and
    `Interrupted` on Ctrl-C; the last two carry the front so far as `.result`.
    """
    options = {
        "time_limit": time_limit,
        "maxgen": generations,
        "seed": seed,
        "threads": threads,
        **(_named(algorithm) if isinstance(algorithm, type) else {"algorithm": algorithm}),
        "selector": selector,
        "objectives": objectives if objectives is None or isinstance(objectives, str) else ",".join(objectives),
        "start_from": None if isinstance(start_from, Result | Point) else start_from,
        "stall_timeout": stall_timeout,
        "decimal": decimal,  # these two serve a table to start from as well
        "encoding": encoding,
    }
    given = dict(zip(_READING, (format, sheet, columns, date_order, start, decimal, encoding), strict=True))
    if isinstance(instance, Instance):
        _refuse_late({name: given[name] for name in _READING[: -2 if start_from else None]})
    else:
        found = read_instance(instance, **_reading(given, config, out if resume else None, settings))
        _warn(found.warnings)
        instance = found.instance
    plans = result_of_point(start_from) if isinstance(start_from, Point) else start_from
    request = Request(
        instance,
        {**(settings or {}), **{key: value for key, value in options.items() if value is not None}},
        config=_path(config),
        selector_params=_path(selector_params),
        out=_path(out),
        resume=resume,
        force=force,
        start_from=plans if isinstance(plans, fjsp.results.result.RunResult) else None,
    )
    return carry_out(request, on_progress and Watcher(instance, on_progress))


def replan(
    shop: Instance | str | Path, plan: PlanSource, *, now: Limit, freeze: Limit | None = None, **options: Any
) -> Result:
    """Plan what is left of `plan` for the shop as it is `now`. Takes the options of `solve`.

    `plan` is a schedule table in a file or a frame, or a `Plan`. Work that it reports as done or running stays where
    it is, and so does work that is planned to start within `freeze`. `now` is a date and time, or a number in the
    shop's unit; `freeze` is such a number, a `timedelta` or a text such as "2h".
    """
    given = {name: options.pop(name, None) for name in _READING}
    reading = _reading(
        given, options.get("config"), options.get("out") if options.get("resume") else None, options.get("settings")
    )
    if isinstance(shop, Instance):
        _refuse_late({name: given[name] for name in ("format", "start")})
    else:
        found = read_instance(shop, **reading)
        _warn(warning for warning in found.warnings if STARTS_NOW not in warning)
        shop, reading = found.instance, options_for_plan(found, reading)
    instance, doubts = prepared(shop, plan, now, freeze, **reading)
    _warn(doubts)
    return solve(instance, **options)


def _reading(
    given: Mapping[str, Any],
    config: str | Path | None,
    resumed: str | Path | None,
    settings: Mapping[str, object] | None,
) -> dict[str, Any]:
    return reading_for(
        {**given, "start": given["start"] and str(given["start"])}, _path(config), _path(resumed), settings
    )


def _named(algorithm: type) -> dict[str, object]:
    """A class as the variator's process can find it."""
    file = getattr(sys.modules.get(algorithm.__module__), "__file__", None)
    if not file or algorithm.__module__ == "__main__" or "<locals>" in algorithm.__qualname__:
        raise InputError(f"{algorithm.__name__} runs in another process, so it must be imported from a file of its own")
    depth = algorithm.__module__.count(".") + (Path(file).stem == "__init__")
    return {
        "algorithm": f"{algorithm.__module__}:{algorithm.__qualname__}",
        "algorithm_folder": Path(file).parents[depth],
    }


def _refuse_late(reading: Mapping[str, Any]) -> None:
    if late := [name for name, value in reading.items() if value]:
        raise InputError(f"the instance has been read already; give {', '.join(late)} to mohea.read")


def _warn(messages: Iterable[str]) -> None:
    for message in messages:
        warnings.warn(message, stacklevel=3)


def _path(name: str | Path | None) -> Path | None:
    return None if name is None else Path(name)
