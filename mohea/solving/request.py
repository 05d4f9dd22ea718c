"""What a user asks of a run, and the settings that follow from it."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from fjsp.errors import InputError
from fjsp.model.instance import Instance
from fjsp.results.result import RunResult
from pisa_protocol.parameters import check_values, read_values
from variator.settings import LIMITS, RECORDED, Settings, source_of

_STALL_SECONDS = 60.0
# A config may be a parameter file of pisa-fjsp. These keys of it are for `mohea solve` itself to set.
_SET_BY_SOLVE = (
    "instance",
    "outputfile",
    "checkpoint",
    "resume",
    "supervised",
    "watched",
    "selector_settings",
    *RECORDED,
)


@dataclass(frozen=True)
class Request:
    instance: Instance
    options: Mapping[str, object]  # by settings key; they override the config
    config: Path | None = None
    selector_params: Path | None = None
    out: Path | None = None
    resume: bool = False
    force: bool = False
    start_from: RunResult | None = None  # in place of a file that the options name

    def given(self) -> dict[str, Any]:
        """The settings that the user has named, checked."""
        values = (read_values(self.config, Settings) if self.config else {}) | check_values(Settings, self.options)
        if "start_from" in values:
            values["start_from"] = str(Path(values["start_from"]).absolute())
        if ":" in (algorithm := values.get("algorithm", "")):
            is_beside = self.config and not self.options.get("algorithm") and source_of(algorithm, self.config.parent)
            usual = self.config.parent if self.config and is_beside else Path()
            values["algorithm_folder"] = str(Path(values.get("algorithm_folder", usual)).absolute())
        return {key: value for key, value in values.items() if key not in _SET_BY_SOLVE}


def settings_for(instance: Instance, given: Mapping[str, Any], saved: Settings | None) -> Settings:
    """What was given, over the settings of the run to resume, over the defaults."""
    values: dict[str, Any] = asdict(replace(saved, threads=None)) if saved else {"stall_timeout": _STALL_SECONDS}
    if saved and saved.is_users_own and "algorithm" not in given:
        # A checkpoint is data, and must not decide which code runs.
        raise InputError(f"the run was begun with the algorithm {saved.algorithm}; name it with --algorithm")
    if any(key in given for key in LIMITS):
        values |= dict.fromkeys(LIMITS)
    settings = Settings(**{**values, **given}).completed(instance)
    if "selector" in given and not settings.needs_selector:
        raise InputError(f"{settings.algorithm} has its own selection, so it takes no selector")
    return settings
