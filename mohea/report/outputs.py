"""Writing the files that are asked for, without ever losing one that someone has worked on."""

import hashlib
import os
import shutil
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from platformdirs import user_cache_path

from fjsp.errors import InputError
from fjsp.formats.columns.schemas import SIDE_TABLES
from fjsp.formats.grid.writing import write_csv
from fjsp.results.result import RunResult
from mohea.report.tables.plan_tables import schedule_table

PLAN_SUFFIXES = (".csv", ".xlsx", ".svg", ".png", ".html")
_LONGEST_STEM = 200  # in bytes; it leaves a backup's name room for its date within a file system's 255
_NOTE_NAME_LENGTH = 32  # hexadecimal digits


def plan_file(text: str) -> Path:
    """The path for a plan's output. A name whose suffix is none of PLAN_SUFFIXES is refused."""
    if Path(text).suffix.lower() not in PLAN_SUFFIXES:
        raise InputError(f"expected a name that ends in one of {', '.join(PLAN_SUFFIXES)}, found {text!r}")
    return Path(text)


def write_plan(result: RunResult, index: int, path: Path, say: Callable[[str], None]) -> None:
    """Write one plan in the format that the path's suffix asks for. Warnings go to `say`."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with keeping_edits(path, "plan", say):
        # openpyxl, Jinja and matplotlib are slow to import, so each is loaded only for its own format.
        match path.suffix.lower():
            case ".csv":
                write_csv(path, schedule_table(result.plans[index].schedule))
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
    """Back up what is about to be replaced, unless it is mohea's own unedited output of the same `kind`.

    A CSV file or a picture has no room for a mark of ours, so each file's digest is noted in the user's cache folder.
    If that is lost, the worst that happens is a needless backup.
    """
    old_digests = _digests(path, kind)
    backups = {
        file: _back_up(file)
        for file, digest in old_digests.items()
        if digest != _noted_digest(file) and file.stat().st_size
    }
    try:
        yield
    finally:
        new_digests = _digests(path, kind)
        untouched = {file for file in backups if new_digests.get(file) == old_digests[file]}
        for file, backup in backups.items():
            if file in untouched:
                backup.unlink()
            else:
                say(f"{file} was not an unedited {kind} of mohea's own, so it was first copied to {backup}")
    for file, digest in new_digests.items():
        if file not in untouched:
            _note_digest(file, digest)


def _digests(path: Path, kind: str) -> dict[Path, str]:
    """The digest of the file at a path or, if that is a shop's folder, of each of its tables."""
    files = [path / f"{table}.csv" for table in ("routings", *SIDE_TABLES)] if path.is_dir() else [path]
    return {file: _digest(file, kind) for file in files if file.is_file()}


def _digest(file: Path, kind: str) -> str:
    with file.open("rb") as opened:
        return f"{kind} {hashlib.file_digest(opened, 'sha256').hexdigest()}"


def _note_path(file: Path) -> Path:
    """Where in the user's cache folder a file's digest is noted."""
    name = hashlib.sha256(os.fsencode(file.resolve())).hexdigest()[:_NOTE_NAME_LENGTH]
    return user_cache_path("mohea") / "written" / name


def _note_digest(file: Path, digest: str) -> None:
    with suppress(OSError, RuntimeError):  # the user may have no home, or one that cannot be written
        note = _note_path(file)
        note.parent.mkdir(parents=True, exist_ok=True)
        note.write_text(digest)


def _noted_digest(file: Path) -> str | None:
    with suppress(OSError, RuntimeError, ValueError):
        return _note_path(file).read_text()
    return None


def _back_up(file: Path) -> Path:
    """Copy a file to a free name beside it, and return that name."""
    short_stem = file.stem.encode(errors="replace")[:_LONGEST_STEM].decode(errors="ignore")
    stem = f"{short_stem}.before-{time.strftime('%Y%m%d-%H%M%S')}"
    backup = file.with_name(f"{stem}{file.suffix}")
    attempt = 1
    while backup.exists():
        attempt += 1
        backup = file.with_name(f"{stem}-{attempt}{file.suffix}")
    shutil.copy2(file, backup)
    return backup
