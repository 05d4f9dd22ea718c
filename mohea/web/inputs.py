"""What someone has handed in: a shop, perhaps a plan in use, and their choices.

A folder of inputs is first a draft. When it is solved, it is copied into the run's folder.
"""

from dataclasses import asdict, dataclass, field, fields, replace
from pathlib import Path
from typing import Any

from fjsp.formats import Reading, read_instance
from fjsp.formats.reading import options_for_plan
from fjsp.model.instance import Instance
from fjsp.results.result import RunResult
from fjsp.timing.objectives import with_padded_tardiness
from mohea.correction_memory import Corrections
from mohea.reading_options import READER_OPTIONS
from mohea.replanning.preparing import Replan, prepared
from mohea.small_files import read_stored, write_stored

# The reader's options that are one field of the form. The roles of columns have a drop-down for each column.
READING_FIELDS = tuple(option.name for option in READER_OPTIONS if not option.is_repeatable)

SHOP = "shop"  # the subfolder with the shop's files, and the form's field that uploads them
PLAN = "plan"  # the same for the plan in use
_CHOICES_FILE = "choices.json"


@dataclass
class Choices:
    """What the planner has set on the shop's page, as the form's texts. These fields are the keys of choices.json."""

    roles: dict[str, dict[str, str]] = field(default_factory=dict)  # corrected roles, by table and heading
    reading: dict[str, str] = field(default_factory=dict)  # by the names of `READING_FIELDS`
    is_recalled: bool = False  # some of those two are from an earlier upload
    label: str = ""  # the run's name
    objectives: str = ""  # with commas between them
    time_limit: str = ""  # in seconds; empty for the default
    allowance: str | None = None  # as --allowance takes it; empty for none, and None if the form never asked
    now: str = ""  # for a replan
    freeze: str = ""  # for a replan
    is_export: bool | None = None  # the draft is today's export for the board, and is not to be solved
    shop_name: str | None = None  # in place of the name of its file or folder

    @property
    def corrections(self) -> Corrections:
        return Corrections(self.roles, self.reading)


@dataclass(frozen=True)
class Inputs:
    """A folder with the uploaded files and the choices."""

    folder: Path

    def files(self, kind: str) -> list[Path]:
        """The uploaded files of one kind, `SHOP` or `PLAN`."""
        return sorted((self.folder / kind).glob("*"))

    @property
    def shop(self) -> Path:
        """The shop's file. If there are several, they are its tables, and this is their folder."""
        files = self.files(SHOP)
        return files[0] if len(files) == 1 else self.folder / SHOP

    @property
    def plan(self) -> Path | None:
        """The file of the plan in use, which only a replan has."""
        files = self.files(PLAN)
        return files[0] if files else None

    @property
    def choices(self) -> Choices:
        """The choices as they are on disk. A change to them counts only after `save_choices`."""
        stored = read_stored(self.folder / _CHOICES_FILE)
        known_keys = {choice.name for choice in fields(Choices)}
        return Choices(**{key: value for key, value in stored.items() if key in known_keys})

    def save_choices(self, choices: Choices) -> None:
        made = {name: value for name, value in asdict(choices).items() if value is not None}
        write_stored(self.folder / _CHOICES_FILE, made)

    @property
    def reading(self) -> dict[str, Any]:
        """The choices as the reader's options."""
        choices = self.choices
        options: dict[str, Any] = {name: choices.reading.get(name) or None for name in READING_FIELDS}
        options["columns"] = choices.corrections.columns
        return options

    def replan(self, shop: Reading) -> Replan:
        """Apply the plan in use to the shop, with the chosen now and freeze."""
        assert self.plan
        choices = self.choices
        options = options_for_plan(shop, {**self.reading, "columns": ()})  # the corrected columns are the shop's
        return prepared(shop.instance, self.plan, choices.now, choices.freeze or None, **options)

    def allowance_for(self, shop: Instance) -> str | None:
        """The chosen allowance. It may be left over from another shop, and one without due dates takes none."""
        return (self.choices.allowance or None) if shop.orders.has_due else None

    def run_options(self, shop: Instance) -> dict[str, str | None]:
        """The choices as the options of a run."""
        choices = self.choices
        allowance = self.allowance_for(shop)
        objectives = choices.objectives
        if allowance:
            objectives = ",".join(with_padded_tardiness(objectives.split(",")))
        return {"objectives": objectives or None, "time_limit": choices.time_limit or None, "allowance": allowance}

    def instance(self, recorded_start: str | None, *, as_0_2: bool = False) -> Instance:
        """The instance to solve. A resumed run gives the start that it has recorded, since "now" has moved on."""
        options: dict[str, Any] = self.reading | {"as_0_2": as_0_2}
        if recorded_start:
            options["start"] = recorded_start
        shop = read_instance(self.shop, **options)
        instance = self.replan(shop).instance if self.plan else shop.instance
        return replace(instance, name=self.choices.shop_name or instance.name)

    def shop_of(self, result: RunResult) -> Instance:
        """The shop from which a result was made, without any plan in use."""
        options: dict[str, Any] = self.reading | {"as_0_2": result.version.startswith("0.2.")}
        shop = read_instance(self.shop, **options).instance
        if shop.origin and shop.origin.starts_now and result.instance.start:  # and "now" has moved on
            options["start"] = result.instance.moment_text(0)
            shop = read_instance(self.shop, **options).instance
        return shop
