"""The `mohea` command. Each subcommand is the `command` of the module of its name, imported only when used."""

import os
import sys
from importlib import import_module
from typing import Any, NoReturn

import click

from fjsp.errors import InputError
from fjsp.version import __version__
from mohea.cli.exit_status import BAD_INPUT, FAILED, INTERRUPTED
from mohea.cli.terminal import say, spell_what_cannot_be_encoded
from mohea_system.files import cause_of

# --help lists the subcommands in this order.
COMMANDS = (
    "solve",
    "replan",
    "pick",
    "quote",
    "serve",
    "prove",
    "report",
    "check",
    "export",
    "info",
    "init",
    "convert",
    "generate",
    "study",
    "assess",
)


class _Commands(click.Group):
    """A group that imports a subcommand on demand, and turns each expected error into a message and a status."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # there is no matrix algebra, and its threads slow start-up
        command: click.Command = import_module(f"mohea.cli.{cmd_name}").command
        return command

    def main(self, *arguments: Any, **options: Any) -> Any:
        spell_what_cannot_be_encoded()
        # On Windows click would take every argument for a pattern, and so read shop1.xlsx for shop[1].xlsx.
        return super().main(*arguments, **{"windows_expand_args": False, **options})

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            _exit_with(str(error), BAD_INPUT)
        except BrokenPipeError:
            raise  # click ends quietly when a reader such as `head` has had enough
        except OSError as error:
            message = f"{error.filename}: {cause_of(error)}" if error.filename else str(error)
            _exit_with(message, FAILED)
        except KeyboardInterrupt:
            _exit_with("interrupted", INTERRUPTED)


def _exit_with(message: str, status: int) -> NoReturn:
    say(f"mohea: {message}")
    sys.exit(status)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="mohea")
def main() -> None:
    """Find the trade-off between finishing early and spending little in a flexible job shop."""
