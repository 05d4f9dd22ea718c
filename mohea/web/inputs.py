"""What someone has handed in: a shop, perhaps a plan in use, and their choices. First a draft, then a run's input."""

import re
import secrets
import shutil
import time
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, fields
from pathlib import Path
from typing import Any

from werkzeug.datastructures import FileStorage

from fjsp.errors import InputError
from fjsp.formats import Reading, read_instance
from fjsp.formats.limits import FILE_BYTES
from fjsp.formats.overrides import Override
from fjsp.formats.reading import options_for_plan
from fjsp.model.instance import Instance
from mohea.replanning.preparing import Replan, prepared
from mohea.web.stored import read_stored, write_stored

MOST_UPLOAD_BYTES = FILE_BYTES
READING = ("date_order", "decimal", "encoding", "sheet", "start", "format")
_MOST_FILES = 20
_DRAFT_SECONDS = 7 * 86_400
_CHOICES = "choices.json"


@dataclass
class Choices:
    roles: dict[str, dict[str, str]] = field(default_factory=dict)  # by table and heading
    reading: dict[str, str] = field(default_factory=dict)
    is_recalled: bool = False  # some of those are from an earlier upload
    label: str = ""
    objectives: str = ""
    time_limit: str = ""
    now: str = ""
    freeze: str = ""


@dataclass(frozen=True)
class Inputs:
    folder: Path

    def files(self, what: str) -> list[Path]:
        return sorted((self.folder / what).glob("*"))

    @property
    def shop(self) -> Path:
        """Several files are a folder of tables."""
        return files[0] if len(files := self.files("shop")) == 1 else self.folder / "shop"

    @property
    def plan(self) -> Path | None:
        return next(iter(self.files("plan")), None)

    @property
    def choices(self) -> Choices:
        stored = read_stored(self.folder / _CHOICES)
        return Choices(**{each.name: stored[each.name] for each in fields(Choices) if each.name in stored})

    def choose(self, choices: Choices) -> None:
        write_stored(self.folder / _CHOICES, asdict(choices))

    @property
    def reading(self) -> dict[str, Any]:
        choices = self.choices
        columns = [
            Override(table, role, heading) for table, its in choices.roles.items() for heading, role in its.items()
        ]
        return {name: choices.reading.get(name) or None for name in READING} | {"columns": list(map(str, columns))}

    def replan(self, shop: Reading) -> Replan:
        assert self.plan
        choices, options = self.choices, options_for_plan(shop, {**self.reading, "columns": ()})
        return prepared(shop.instance, self.plan, choices.now, choices.freeze or None, **options)

    def instance(self, resumed: dict[str, Any]) -> Instance:
        shop = read_instance(self.shop, **self.reading | resumed)
        return self.replan(shop).instance if self.plan else shop.instance


class Drafts:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        for draft in self._all().values():
            if time.time() - draft.stat().st_mtime > _DRAFT_SECONDS:
                shutil.rmtree(draft, ignore_errors=True)

    def get(self, name: str) -> Inputs | None:
        return Inputs(folder) if (folder := self._all().get(name)) else None

    def new(self, shop: Sequence[FileStorage], plan: Sequence[FileStorage], like: Inputs | None = None) -> Inputs:
        """What was not uploaded is taken from `like`."""
        if not (shop or like) or len(shop) > _MOST_FILES or len(plan) > 1:
            raise InputError("Choose the shop: one workbook, or its CSV files. For a replan, also choose one plan.")
        folder = self._folder / secrets.token_hex(12)
        for what, uploads in (("shop", shop), ("plan", plan)):
            (folder / what).mkdir(parents=True)
            for upload in uploads:
                if (path := folder / what / _safe_name(upload.filename or "")).exists():
                    raise InputError(f"Two of the files are named {path.name}.")
                upload.save(path)
            for file in like.files(what) if like and not uploads else ():
                shutil.copy(file, folder / what)
        return Inputs(folder)

    def _all(self) -> dict[str, Path]:
        return {path.name: path for path in self._folder.glob("*") if re.fullmatch("[0-9a-f]{24}", path.name)}


def _safe_name(uploaded: str) -> str:
    """Werkzeug's own would drop every letter that is not ASCII, and the name is the shop's."""
    name = Path(re.sub(r"[\x00-\x1f\x7f]", "", re.split(r"[/\\]", uploaded)[-1]).strip(". ") or "shop")
    return "".join(
        part.encode(errors="replace")[:most].decode(errors="ignore")
        for part, most in ((name.stem, 160), (name.suffix, 20))
    )
