"""Sending a file that is made for one request."""

from collections.abc import Callable
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from flask import Response, send_file


def download_workbook(name: str, write: Callable[[Path], object]) -> Response:
    """Offer the workbook that `write` writes to a path as a download of this name. No file is left behind."""
    with TemporaryDirectory() as folder:
        path = Path(folder, "download.xlsx")
        write(path)
        content = path.read_bytes()
    return send_file(BytesIO(content), as_attachment=True, download_name=name)
