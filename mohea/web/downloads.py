"""Sending a file that is made for one request."""

import re
from collections.abc import Callable
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from flask import Response, send_file

from fjsp.results.result import RunResult
from mohea.report.tables.workbook import write_workbook

_LONGEST_STEM = 60  # characters of a title in its workbook's name


def download_plan(result: RunResult, index: int, title: str, ending: str) -> Response:
    """Offer the workbook of one of a result's plans, under a name that is made of a title and an ending."""
    stem = re.sub(r"[^\w-]+", "-", title)[:_LONGEST_STEM].strip("-")
    return download_workbook(f"{stem}-{ending}.xlsx", lambda path: write_workbook(result, index, path, is_served=True))


def download_workbook(name: str, write: Callable[[Path], object]) -> Response:
    """Offer the workbook that `write` writes to a path as a download of this name. No file is left behind."""
    with TemporaryDirectory() as folder:
        path = Path(folder, "download.xlsx")
        write(path)
        content = path.read_bytes()
    return send_file(BytesIO(content), as_attachment=True, download_name=name)
