"""The small files that keep a user's choices. Each is JSON with a version."""

import json
from pathlib import Path
from typing import Any

from fjsp.errors import InputError
from fjsp.storage import write_text

_FORMAT = 1  # the version that is written, and the only one that is read


def read_stored(path: Path) -> dict[str, Any]:
    """A file's content without its version. It is empty if there is no such file."""
    try:
        data = json.loads(path.read_bytes())
    except FileNotFoundError:
        return {}
    except ValueError:
        data = None
    if not isinstance(data, dict) or data.pop("format", None) != _FORMAT:
        raise InputError("is damaged, or from a later version of mohea; it can be deleted", path)
    return data


def write_stored(path: Path, data: dict[str, Any]) -> None:
    """Replace a file whole, with the version as its first key."""
    write_text(path, json.dumps({"format": _FORMAT, **data}, indent=1))
