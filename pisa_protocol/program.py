"""What every PISA program does at the edges: arguments, signals, messages and the exit status."""

import math
import signal
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NoReturn

from mohea_system.signals import STOP_SIGNALS
from pisa_protocol.errors import BadSelection, ParameterError, ProtocolError
from pisa_protocol.files import Exchange
from pisa_protocol.link import Link, Role

_EXIT_FAILED = 1
_EXIT_BAD_USAGE = 2
_EXIT_INTERRUPTED = 130

_USAGE = """usage: {name} PARAMFILE BASE POLL

A PISA {role}.
  PARAMFILE  its parameters, as `key value` lines
  BASE       the prefix of the files it shares with the other side, such as PISA_
  POLL       seconds between looks at the state, such as 0.01"""


def run_program(role: Role, serve: Callable[[Path, Link], None]) -> NoReturn:
    """Be the program `NAME PARAMFILE BASE POLL`: call `serve` with the parameter file and a link, and then exit."""
    name = Path(sys.argv[0]).name
    arguments = sys.argv[1:]
    usage = _USAGE.format(name=name, role=role)
    if arguments in (["-h"], ["--help"]):
        print(usage)
        sys.exit(0)
    if len(arguments) != 3:
        print(usage, file=sys.stderr)
        sys.exit(_EXIT_BAD_USAGE)
    parameter_file, base, poll = arguments

    def say(message: str) -> None:
        print(f"{name}: {message}", file=sys.stderr, flush=True)

    try:
        link = Link(role, Exchange(base), _parse_poll(poll), say)
        _stop_on_signals(link)
        serve(Path(parameter_file), link)
    except ParameterError as error:
        say(str(error))
        sys.exit(_EXIT_BAD_USAGE)
    except (ProtocolError, BadSelection) as error:
        say(str(error))
        sys.exit(_EXIT_FAILED)
    except OSError as error:
        say(f"{error.filename}: {error.strerror}" if error.filename else str(error))
        sys.exit(_EXIT_FAILED)
    except KeyboardInterrupt:
        sys.exit(_EXIT_INTERRUPTED)
    sys.exit(_EXIT_INTERRUPTED if link.interrupted else 0)


def _parse_poll(text: str) -> float:
    with suppress(ValueError):
        seconds = float(text)
        if 0 <= seconds < math.inf:
            return seconds
    raise ParameterError(f"POLL must be a number of seconds, such as 0.01, not {text!r}")


def _stop_on_signals(link: Link) -> None:
    """Let a signal end the run in good order, and a second Ctrl-C end it at once."""

    def stop(number: int, _frame: object) -> None:
        if link.interrupted and number == signal.SIGINT:
            raise KeyboardInterrupt
        link.interrupted = True

    for number in STOP_SIGNALS:
        signal.signal(number, stop)
