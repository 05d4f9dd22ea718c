"""What a user asks of a run, and the settings that follow from it."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from fjsp.errors import InputError
from fjsp.model.instance import Instance
from fjsp.results.result import RunResult
from mohea_system.cores import usable_cores
from pisa_protocol.parameters import check_values, read_values
from variator.settings import FILE_OPTIONS, LIMITS, RECORDED, Settings, source_of

_STALL_SECONDS = 60.0  # the default of --stall-timeout

# A config may be a parameter file of pisa-fjsp. These keys of it are for `mohea solve` itself to set.
_SET_BY_SOLVE = (
    "instance",
    "outputfile",
    "checkpoint",
    "resume",
    "supervised",
    "watched",
    "selector_settings",
    *(key for key in RECORDED if key not in FILE_OPTIONS),  # those are for a table to start from, too
)


@dataclass(frozen=True)
class Request:
    """One run, as a command, a Python call or the page asks for it."""

    instance: Instance
    options: Mapping[str, object]  # by settings key; they override the config
    config: Path | None = None  # a file of settings
    selector_params: Path | None = None  # the selector's parameter file
    out: Path | None = None  # the run's folder; without one, nothing is kept
    resume: bool = False  # go on with the run in that folder
    force: bool = False  # replace the run in that folder
    start_from: RunResult | None = None  # in place of a file that the options name

    @property
    def resumed_folder(self) -> Path | None:
        """The folder of the run to go on with, if there is one."""
        return self.out if self.resume else None

    def given_settings(self) -> dict[str, Any]:
        """The settings that the user has named, checked. The variator works elsewhere, so paths are absolute."""
        configured = read_values(self.config, Settings) if self.config else {}
        values = configured | check_values(Settings, self.options)
        if "start_from" in values:
            values["start_from"] = str(Path(values["start_from"]).absolute())

        algorithm = values.get("algorithm", "")
        is_users_own = ":" in algorithm
        if is_users_own:
            folder = values.get("algorithm_folder", self._default_algorithm_folder(algorithm))
            values["algorithm_folder"] = str(Path(folder).absolute())
        return {key: value for key, value in values.items() if key not in _SET_BY_SOLVE}

    def _default_algorithm_folder(self, algorithm: str) -> Path:
        """The config's folder, if the config names the algorithm and its file is there. Otherwise the current one."""
        if self.config and not self.options.get("algorithm") and source_of(algorithm, self.config.parent):
            return self.config.parent
        return Path()


def names_a_limit(given: Mapping[str, Any]) -> bool:
    """Whether the user has given a limit on generations, time or evaluations."""
    return any(key in given for key in LIMITS)


def settings_for(instance: Instance, given: Mapping[str, Any], saved: Settings | None) -> Settings:
    """A run's settings: what was given, over the settings of the run to resume, over the defaults."""
    values: dict[str, Any] = {"stall_timeout": _STALL_SECONDS}
    if saved:
        if saved.is_users_own and "algorithm" not in given:
            # A checkpoint is data, and must not decide which code runs.
            raise InputError(f"the run was begun with the algorithm {saved.algorithm}; name it with --algorithm")
        values = asdict(replace(saved, threads=None))  # it may go on with other cores
    if names_a_limit(given):
        values |= dict.fromkeys(LIMITS)  # a new limit replaces all the old ones
    values |= given

    settings = Settings(**values).with_chain_for_each(usable_cores(), instance).completed(instance)
    if "selector" in given and not settings.needs_selector:
        raise InputError(f"{settings.algorithm} has its own selection, so it takes no selector")
    return settings
