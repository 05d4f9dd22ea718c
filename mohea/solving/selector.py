"""The selector program of a run, and its parameter file."""

import shutil
import sys
from dataclasses import asdict, dataclass
from difflib import get_close_matches
from importlib import import_module
from pathlib import Path

from fjsp.errors import InputError
from mohea_system.files import is_program
from mohea_system.shell import split_command
from pisa_protocol.parameters import format_parameters
from pisa_protocol.selector import read_selector_values
from variator.settings import Settings

BUILT_IN_SELECTORS = ("ibea", "nsga2", "spea2")  # each is a module of `pisa_selectors`
DEFAULT_SELECTOR = "ibea"  # for a run that names none
_C_INT_LIMIT = 2**31  # ETH's programs read their seed into a C int


@dataclass(frozen=True)
class Selector:
    """A selector that is ready to be started."""

    name: str  # a built-in one's, or the command line as the user gave it
    command: tuple[str, ...]  # without PISA's three arguments
    parameters: str  # the text of its file

    @property
    def is_built_in(self) -> bool:
        return self.name in BUILT_IN_SELECTORS


def selector_for(settings: Settings, parameter_file: Path | None) -> Selector:
    """The selector that the settings name, with the parameters of the user's file or else with defaults."""
    name = settings.selector or DEFAULT_SELECTOR
    if name in BUILT_IN_SELECTORS:
        command = (sys.executable, "-m", f"pisa_selectors.{name}")
        return Selector(name, command, _built_in_parameters(name, settings, parameter_file))
    return Selector(name, command_of(name, Path()), _external_parameters(settings, parameter_file))


def command_of(text: str, folder: Path) -> tuple[str, ...]:
    """The command for a program, or for a command line such as `java -jar x.jar`.

    It will run elsewhere, so each word that names a file in `folder` becomes an absolute path.
    """
    program, *arguments = [_absolute_if_file(word, folder) for word in _words_of(text, folder)]
    beside_python = Path(sys.executable).parent  # where pip puts programs, even if that is not on PATH
    executable = shutil.which(program) or shutil.which(program, path=beside_python)
    if executable and is_program(Path(executable)):
        return (str(Path(executable).absolute()), *arguments)
    if is_file(program) and program.endswith(".py"):
        return (sys.executable, program, *arguments)

    message = f"the selector {text!r} is neither {', '.join(BUILT_IN_SELECTORS)} nor a program that can be run"
    similar_names = get_close_matches(text.lower(), BUILT_IN_SELECTORS, n=1)
    if similar_names:
        message += f"; did you mean {similar_names[0]}?"
    raise InputError(message)


def is_file(word: str | Path) -> bool:
    """Whether a word of a command line names a file."""
    try:
        return Path(word).is_file()
    except OSError:  # an argument may be too long for a file name
        return False


def _words_of(text: str, folder: Path) -> list[str]:
    """A command line as a shell would split it, with at least one word. A file's name stays whole, spaces and all."""
    try:
        if is_file(folder / text):
            return [text]
        return split_command(text) or [""]
    except ValueError:  # a quote is not closed
        return [text]


def _absolute_if_file(word: str, folder: Path) -> str:
    path = folder / word
    return str(path.absolute()) if is_file(path) else word


def _built_in_parameters(name: str, settings: Settings, parameter_file: Path | None) -> str:
    """The parameter file of a built-in selector, with every key written out so that the run can record it."""
    parameters_class = import_module(f"pisa_selectors.{name}").Parameters
    values: dict[str, object] = {"seed": settings.seed}
    if hasattr(parameters_class, "normalize"):
        values["normalize"] = settings.algorithm == "tuned" and parameter_file is None
    if parameter_file:
        values |= read_selector_values(parameter_file, parameters_class)
    parameters = asdict(parameters_class(**values))
    parameters["resume"] = None  # which leaves its line out; only a resumed run adds one
    return format_parameters(parameters)


def _external_parameters(settings: Settings, parameter_file: Path | None) -> str:
    """The parameter file of an external selector: the user's own as it is, or else the defaults of ETH's programs."""
    if parameter_file is None:
        # In this order the file suits ETH's ibea, nsga2, spea2, semo and femo: each ignores what follows its last key.
        defaults = {
            "seed": settings.seed % _C_INT_LIMIT,
            "tournament": 2,
            "indicator": 0,
            "kappa": 0.05,
            "rho": 1.1,
            "normalize": settings.algorithm == "tuned",
        }
        return format_parameters(defaults)
    try:
        return parameter_file.read_text(encoding="utf-8-sig", errors="surrogateescape")
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", parameter_file) from None
