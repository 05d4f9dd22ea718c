"""`mohea.read` and `mohea.solve`."""

import warnings
from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import Any

from fjsp.errors import InputError
from fjsp.formats import read_instance
from fjsp.formats.overrides import ColumnChoices
from fjsp.model.instance import Instance
from mohea.result import Result
from mohea.solving.recorded import reading_for
from mohea.solving.request import Request
from mohea.solving.session import carry_out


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
    return _read(path, format=format, start=start and str(start), **options)


def _read(path: str | Path, **options: Any) -> Instance:
    reading = read_instance(path, **options)
    for warning in reading.warnings:
        warnings.warn(warning, stacklevel=3)
    return reading.instance


def solve(
    instance: Instance | str | Path,
    *,
    time_limit: float | None = None,
    generations: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    algorithm: str | None = None,
    selector: str | Path | None = None,
    selector_params: str | Path | None = None,
    objectives: str | Sequence[str] | None = None,
    config: str | Path | None = None,
    settings: Mapping[str, object] | None = None,
    start_from: str | Path | None = None,
    out: str | Path | None = None,
    resume: bool = False,
    force: bool = False,
    columns: ColumnChoices | None = None,
    date_order: str | None = None,
    start: str | date | None = None,
) -> Result:
    """Find the front. The arguments are the options of `mohea solve`; `settings` takes any key of a config file.

    Nothing is written unless `out` is given. Raises `InputError` for a mistake, `RunError` if a process fails and
    `Interrupted` on Ctrl-C; the last two carry the front so far as `.result`.
    """
    options = {
        "time_limit": time_limit,
        "maxgen": generations,
        "seed": seed,
        "threads": threads,
        "algorithm": algorithm,
        "selector": selector,
        "objectives": objectives if objectives is None or isinstance(objectives, str) else ",".join(objectives),
        "start_from": start_from,
    }
    reading = {"columns": columns, "date_order": date_order, "start": start and str(start)}
    if not isinstance(instance, Instance):
        instance = _read(instance, **reading_for(reading, _path(config), _path(out) if resume else None, settings))
    elif any(reading.values()):
        raise InputError("the instance has been read already; give columns, date_order and start to mohea.read")
    request = Request(
        instance,
        {**(settings or {}), **{key: value for key, value in options.items() if value is not None}},
        config=_path(config),
        selector_params=_path(selector_params),
        out=_path(out),
        resume=resume,
        force=force,
    )
    return carry_out(request)


def _path(name: str | Path | None) -> Path | None:
    return None if name is None else Path(name)
