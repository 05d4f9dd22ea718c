"""Writing the files that are asked for, without ever losing one that someone has worked on."""

import hashlib
import os
import shutil
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from platformdirs import user_cache_path

from fjsp.errors import InputError
from fjsp.formats.columns.schemas import SIDE_TABLES
from fjsp.formats.grid.writing import write_csv
from fjsp.results.result import RunResult
from mohea.report.tables.plan_tables import schedule_table

PLAN_SUFFIXES = (".csv", ".xlsx", ".svg", ".png", ".html")


def plan_file(text: str) -> Path:
    if Path(text).suffix.lower() not in PLAN_SUFFIXES:
        raise InputError(f"expected a name that ends in one of {', '.join(PLAN_SUFFIXES)}, found {text!r}")
    return Path(text)


def write_plan(result: RunResult, index: int, path: Path, say: Callable[[str], None]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with keeping_edits(path, "plan", say):
        match path.suffix.lower():
            case ".csv":
                write_csv(path, schedule_table(result.front[index].schedule))
            case ".xlsx":
                from mohea.report.tables.workbook import write_workbook

                write_workbook(result, index, path)
            case ".html":
                from mohea.report.page.document import write_page

                write_page(result, path, index)
            case _:
                from mohea.report.charts.figure import write_figure

                for warning in write_figure(result, index, path):
                    say(f"warning: {warning}")


@contextmanager
def keeping_edits(path: Path, kind: str, say: Callable[[str], None]) -> Iterator[None]:
    """Set aside a copy of what is about to be replaced, unless we wrote just that, as the same `kind` of file.

    A CSV file or a picture has no room for a mark of ours, so each file's digest is noted in the user's cache folder.
    If that is lost, the worst that happens is a needless copy.
    """
    before = {file: _digest(file, kind) for file in _files_at(path)}
    copies = {
        file: _set_aside(file) for file, digest in before.items() if digest != _noted(file) and file.stat().st_size
    }
    try:
        yield
    finally:
        after = {file: _digest(file, kind) for file in _files_at(path)}
        for file, copy in copies.items():
            if after.get(file) == before[file]:
                copy.unlink()
            else:
                say(f"{file} was not an unedited {kind} of mohea's own, so it was first copied to {copy}")
    for file in after.keys() - (file for file in copies if after.get(file) == before[file]):
        with suppress(OSError, RuntimeError):
            _note_of(file).parent.mkdir(parents=True, exist_ok=True)
            _note_of(file).write_text(after[file])


def _files_at(path: Path) -> Sequence[Path]:
    tables = [path / f"{kind}.csv" for kind in ("routings", *SIDE_TABLES)]
    return [file for file in (tables if path.is_dir() else [path]) if file.is_file()]


def _digest(file: Path, kind: str) -> str:
    with file.open("rb") as opened:
        return f"{kind} {hashlib.file_digest(opened, 'sha256').hexdigest()}"


def _note_of(file: Path) -> Path:
    return user_cache_path("mohea") / "written" / hashlib.sha256(os.fsencode(file.resolve())).hexdigest()[:32]


def _noted(file: Path) -> str | None:
    with suppress(OSError, RuntimeError, ValueError):
        return _note_of(file).read_text()
    return None


def _set_aside(file: Path) -> Path:
    stem = f"{file.stem.encode(errors='replace')[:200].decode(errors='ignore')}.before-{time.strftime('%Y%m%d-%H%M%S')}"
    names = (file.with_name(f"{stem}{f'-{attempt}' * (attempt > 1)}{file.suffix}") for attempt in count(1))
    return Path(shutil.copy2(file, next(name for name in names if not name.exists())))
