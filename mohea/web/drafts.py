"""Uploads that have not been solved yet. Each has a folder with a random name."""

import re
import secrets
import shutil
import time
from collections.abc import Sequence
from datetime import timedelta
from pathlib import Path

from werkzeug.datastructures import FileStorage

from fjsp.errors import InputError
from fjsp.formats.limits import FILE_BYTES
from mohea.web.inputs import PLAN, SHOP, Inputs
from mohea_system.files import LONGEST_STEM_BYTES, allowed_name

MOST_UPLOAD_BYTES = FILE_BYTES  # of one request; the reader would refuse a larger file anyway
_NAME_BYTES = 12  # of randomness in a draft's name
DRAFT_NAME = f"[0-9a-f]{{{2 * _NAME_BYTES}}}"  # a regular expression for such a name, which is in hexadecimal
_MOST_SHOP_FILES = 20  # in one upload
_LIFETIME = timedelta(days=7)  # an older draft is removed when the server starts
_LONGEST_SUFFIX_BYTES = 20  # of a saved file's name


class Drafts:
    """The folder of all drafts."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        for draft in self._by_name().values():
            age_seconds = time.time() - draft.stat().st_mtime
            if age_seconds > _LIFETIME.total_seconds():
                shutil.rmtree(draft, ignore_errors=True)

    def get(self, name: str) -> Inputs | None:
        """The draft that a request names. The name is looked up, and never made into a path."""
        folder = self._by_name().get(name)
        return Inputs(folder) if folder else None

    def new(self, shop: Sequence[FileStorage], plan: Sequence[FileStorage], earlier: Inputs | None = None) -> Inputs:
        """Save uploads as a new draft. If there is no upload of the shop or of the plan, `earlier` supplies it."""
        if not (shop or earlier) or len(shop) > _MOST_SHOP_FILES or len(plan) > 1:
            raise InputError("Choose the shop: one workbook, or its CSV files. For a replan, also choose one plan.")
        draft = self._folder / secrets.token_hex(_NAME_BYTES)
        for kind, uploads in ((SHOP, shop), (PLAN, plan)):
            folder = draft / kind
            folder.mkdir(parents=True)
            if uploads:
                _save_uploads(uploads, folder)
            elif earlier:
                for file in earlier.files(kind):
                    shutil.copy(file, folder)
        return Inputs(draft)

    def _by_name(self) -> dict[str, Path]:
        return {path.name: path for path in self._folder.glob("*") if re.fullmatch(DRAFT_NAME, path.name)}


def _save_uploads(uploads: Sequence[FileStorage], folder: Path) -> None:
    for upload in uploads:
        path = folder / _safe_name(upload.filename or "")
        if path.exists():
            raise InputError(f"Two of the files are named {path.name}.")
        upload.save(path)


def _safe_name(uploaded: str) -> str:
    """An upload's name without folders, control characters or excess length.

    Werkzeug's `secure_filename` would also drop every letter that is not ASCII, but the name becomes the shop's.
    """
    without_folders = re.split(r"[/\\]", uploaded)[-1]
    without_controls = re.sub(r"[\x00-\x1f\x7f]", "", without_folders)
    name = Path(allowed_name(without_controls.strip(". ") or "shop"))
    return _shortened(name.stem, LONGEST_STEM_BYTES) + _shortened(name.suffix, _LONGEST_SUFFIX_BYTES)


def _shortened(text: str, most_bytes: int) -> str:
    """As much of a text as fits some bytes of UTF-8, without half a letter at the end."""
    return text.encode(errors="replace")[:most_bytes].decode(errors="ignore")
