"""`mohea.read`, `from_tables`, `solve`, `replan` and `quote`. docs/python.md shows them at work."""

import sys
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import Any

from fjsp.errors import InputError
from fjsp.formats import read_instance
from fjsp.formats.grid.frames import Frame
from fjsp.formats.overrides import ColumnChoices
from fjsp.formats.reading import STARTS_NOW, options_for_plan, read_frames
from fjsp.model.instance import Instance
from fjsp.model.scale import Number
from fjsp.results.result import Point, RunResult, result_of_point
from mohea.quoting.quotes import Quote, quoted
from mohea.reading_options import READER_OPTIONS, start_from_options
from mohea.replanning.preparing import PlanSource, prepared
from mohea.results.result import Result
from mohea.solving.recorded import reading_for, was_begun_by_0_2
from mohea.solving.request import Request
from mohea.solving.session import carry_out
from mohea.solving.watching import CallbackListener, Progress
from mohea.typed_values import Limit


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
    given = _reader_options_in(locals())
    found = read_instance(path, **given)
    _warn(found.warnings)
    return found.instance


def from_tables(
    routings: Frame,
    *,
    orders: Frame | None = None,
    machines: Frame | None = None,
    resources: Frame | None = None,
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
    side_tables = {
        "orders": orders,
        "machines": machines,
        "resources": resources,
        "changeovers": changeovers,
        "shifts": shifts,
        "downtime": downtime,
        "settings": settings,
    }
    frames = {"routings": routings} | {kind: frame for kind, frame in side_tables.items() if frame is not None}
    found = read_frames(name, frames, start=_start_text(start), columns=columns, date_order=date_order, decimal=decimal)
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
    allowance: str | None = None,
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
    given = _reader_options_in(locals())
    run_options = {
        "time_limit": time_limit,
        "maxgen": generations,
        "seed": seed,
        "threads": threads,
        **_algorithm_settings(algorithm),
        "selector": selector,
        "objectives": _comma_separated(objectives),
        "allowance": allowance,
        "start_from": None if isinstance(start_from, RunResult | Point) else start_from,
        "stall_timeout": stall_timeout,
        **start_from_options(given),
    }
    overrides = {key: value for key, value in run_options.items() if value is not None}

    if isinstance(instance, Instance):
        still_useful = [option.name for option in READER_OPTIONS if start_from and option.applies_to_start_from]
        _refuse_reader_options(given, but=still_useful)
        if isinstance(start_from, RunResult | Point):
            _warn([f"{name} has no effect, as no file is read" for name in still_useful if given[name]])
    else:
        resumed = out if resume else None
        found = read_instance(instance, **reading_for(given, _path(config), _path(resumed), settings))
        _warn(found.warnings)
        instance = found.instance

    request = Request(
        instance,
        {**(settings or {}), **overrides},
        config=_path(config),
        selector_params=_path(selector_params),
        out=_path(out),
        resume=resume,
        force=force,
        start_from=_plans_in_memory(start_from),
    )
    listener = CallbackListener(instance, on_progress) if on_progress else None
    return carry_out(request, listener)


def replan(
    shop: Instance | str | Path, plan: PlanSource, *, now: Limit, freeze: Limit | None = None, **options: Any
) -> Result:
    """Plan what is left of `plan` for the shop as it is `now`. Takes the options of `solve`.

    `plan` is a schedule table in a file or a frame, or a `Plan`. Work that it reports as done or running stays where
    it is, and so does work that is planned to start within `freeze`. `now` is a date and time, or a number in the
    shop's unit; `freeze` is such a number, a `timedelta` or a text such as "2h".
    """
    given = _reader_options_in(options)
    run_options = {name: value for name, value in options.items() if name not in given}
    resumed = options.get("out") if options.get("resume") else None
    reading = reading_for(given, _path(options.get("config")), _path(resumed), options.get("settings"))

    shop, reading, doubts = _shop_for_plan(shop, given, reading)
    _warn(doubts)

    replanned = prepared(shop, plan, now, freeze, rules_of_0_2=was_begun_by_0_2(_path(resumed)), **reading)
    _warn(replanned.warnings)
    return solve(replanned.instance, **run_options)


def quote(
    shop: Instance | str | Path,
    plan: PlanSource,
    *,
    now: Limit,
    product: str,
    quantity: Number | float = 1,
    name: str | None = None,
    freeze: Limit | None = None,
) -> Quote:
    """When a new order could ship: without making another late or later, and at the soonest.

    `shop`, `plan`, `now` and `freeze` are as for `replan`. Nothing is changed: to accept a promise, go on with its
    `shop` and its `plan`.
    """
    shop, reading, doubts = _shop_for_plan(shop, given={}, reading={})
    answer = quoted(shop, plan, now, product, quantity, name=name, freeze=freeze, **reading)
    _warn([*doubts, *answer.warnings])
    return answer


def _shop_for_plan(
    shop: Instance | str | Path, given: Mapping[str, Any], reading: dict[str, Any]
) -> tuple[Instance, dict[str, Any], list[str]]:
    """The shop that a plan in use goes with, the options to read that plan with, and the doubts about the shop."""
    if isinstance(shop, Instance):
        _refuse_reader_options(given, but=[option.name for option in READER_OPTIONS if option.applies_to_plan])
        return shop, reading, []
    found = read_instance(shop, **reading)
    doubts = [warning for warning in found.warnings if STARTS_NOW not in warning]  # the plan may settle the start
    return found.instance, options_for_plan(found, reading), doubts


def _reader_options_in(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """The reader's options among a function's arguments. One that was not given is None."""
    given = {option.name: arguments.get(option.name) for option in READER_OPTIONS}
    given["start"] = _start_text(given["start"])
    return given


def _refuse_reader_options(given: Mapping[str, Any], but: Sequence[str]) -> None:
    """Refuse the options that come too late, since the shop is an `Instance` already."""
    too_late = [name for name, value in given.items() if value and name not in but]
    if too_late:
        raise InputError(f"the instance has been read already; give {', '.join(too_late)} to mohea.read")


def _algorithm_settings(algorithm: str | type | None) -> dict[str, object]:
    """The settings that name an algorithm. For a class, they tell the variator's process how to import it."""
    if not isinstance(algorithm, type):
        return {"algorithm": algorithm}

    module = algorithm.__module__
    file = getattr(sys.modules.get(module), "__file__", None)
    if not file or module == "__main__" or "<locals>" in algorithm.__qualname__:
        raise InputError(f"{algorithm.__name__} runs in another process, so it must be imported from a file of its own")

    enclosing_packages = module.count(".")
    if Path(file).stem == "__init__":
        enclosing_packages += 1
    import_root = Path(file).parents[enclosing_packages]
    return {"algorithm": f"{module}:{algorithm.__qualname__}", "algorithm_folder": import_root}


def _plans_in_memory(start_from: str | Path | Result | Point | None) -> RunResult | None:
    """The plans to start from, unless they are in a file."""
    if isinstance(start_from, Point):
        return result_of_point(start_from)
    if isinstance(start_from, RunResult):
        return start_from
    return None


def _comma_separated(objectives: str | Sequence[str] | None) -> str | None:
    if objectives is None or isinstance(objectives, str):
        return objectives
    return ",".join(objectives)


def _start_text(start: str | date | None) -> str | None:
    return str(start) if start else None


def _path(name: str | Path | None) -> Path | None:
    return None if name is None else Path(name)


def _warn(messages: Iterable[str]) -> None:
    """Issue warnings that point at the user's line. Only a public function may call this directly."""
    for message in messages:
        warnings.warn(message, stacklevel=3)
