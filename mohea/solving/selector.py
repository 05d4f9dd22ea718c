"""The selector program of a run, and its parameter file."""

import shlex
import shutil
import sys
from dataclasses import asdict, dataclass
from difflib import get_close_matches
from importlib import import_module
from pathlib import Path

from fjsp.errors import InputError
from pisa_protocol.parameters import format_parameters
from pisa_protocol.selector import read_selector_values
from variator.settings import Settings

BUILT_IN = ("ibea", "nsga2", "spea2")


@dataclass(frozen=True)
class Selector:
    name: str
    command: tuple[str, ...]
    parameters: str  # the text of its file

    @property
    def is_built_in(self) -> bool:
        return self.name in BUILT_IN


def selector_for(settings: Settings, parameter_file: Path | None) -> Selector:
    name = settings.selector or "ibea"
    if name in BUILT_IN:
        command = (sys.executable, "-m", f"pisa_selectors.{name}")
        return Selector(name, command, _built_in_parameters(name, settings, parameter_file))
    return Selector(name, command_of(name, Path()), _external_parameters(settings, parameter_file))


def _built_in_parameters(name: str, settings: Settings, parameter_file: Path | None) -> str:
    kind = import_module(f"pisa_selectors.{name}").Parameters
    values: dict[str, object] = {"seed": settings.seed}
    if hasattr(kind, "normalize"):
        values["normalize"] = settings.algorithm == "tuned" and parameter_file is None
    if parameter_file:
        values |= read_selector_values(parameter_file, kind)
    return format_parameters(asdict(kind(**values)) | {"resume": None})


def _external_parameters(settings: Settings, parameter_file: Path | None) -> str:
    if parameter_file is None:
        # In this order the file suits ETH's ibea, nsga2, spea2, semo and femo: each ignores what follows its last key.
        values = {"seed": settings.seed % 2**31, "tournament": 2, "indicator": 0, "kappa": 0.05, "rho": 1.1}
        return format_parameters(values | {"normalize": settings.algorithm == "tuned"})
    try:
        return parameter_file.read_text(encoding="utf-8-sig", errors="surrogateescape")
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", parameter_file) from None


def command_of(text: str, folder: Path) -> tuple[str, ...]:
    """A program, or a command line such as `java -jar x.jar`. It runs elsewhere, so paths become absolute."""
    try:
        words = [text] if is_file(folder / text) else shlex.split(text)
    except ValueError:
        words = [text]
    program, *arguments = [
        str((folder / word).absolute()) if is_file(folder / word) else word for word in words or [""]
    ]
    found = shutil.which(program) or shutil.which(program, path=Path(sys.executable).parent)
    if found:
        return (str(Path(found).absolute()), *arguments)
    if is_file(program) and program.endswith(".py"):
        return (sys.executable, program, *arguments)
    hint = "".join(f"; did you mean {name}?" for name in get_close_matches(text.lower(), BUILT_IN, n=1))
    raise InputError(f"the selector {text!r} is neither {', '.join(BUILT_IN)} nor a program that can be run{hint}")


def is_file(word: str | Path) -> bool:
    try:
        return Path(word).is_file()
    except OSError:  # an argument may be too long for a file name
        return False
