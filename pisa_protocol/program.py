"""What every PISA program does at the edges: arguments, signals, messages and the exit status."""

import math
import signal
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NoReturn

from pisa_protocol.errors import BadSelection, ParameterError, ProtocolError
from pisa_protocol.files import Exchange
from pisa_protocol.link import Link, Role
from pisa_protocol.presence import HAS_LOCKS, NEEDS_POSIX

_USAGE = """usage: {name} PARAMFILE BASE POLL

A PISA {role}.
  PARAMFILE  its parameters, as `key value` lines
  BASE       the prefix of the files it shares with the other side, such as PISA_
  POLL       seconds between looks at the state, such as 0.01"""


def run_program(role: Role, serve: Callable[[Path, Link], None]) -> NoReturn:
    name = Path(sys.argv[0]).name
    usage = _USAGE.format(name=name, role=role)
    if sys.argv[1:] in (["-h"], ["--help"]):
        print(usage)
        sys.exit(0)
    if len(sys.argv) != 4:
        print(usage, file=sys.stderr)
        sys.exit(2)

    def say(message: str) -> None:
        print(f"{name}: {message}", file=sys.stderr, flush=True)

    try:
        if not HAS_LOCKS:
            raise ParameterError(f"this program {NEEDS_POSIX}")
        link = Link(role, Exchange(sys.argv[2]), _seconds(sys.argv[3]), say)
        _stop_on_signals(link)
        serve(Path(sys.argv[1]), link)
    except (ParameterError, ProtocolError, BadSelection, OSError) as error:
        say(f"{error.filename}: {error.strerror}" if isinstance(error, OSError) and error.filename else str(error))
        sys.exit(2 if isinstance(error, ParameterError) else 1)
    except KeyboardInterrupt:
        sys.exit(130)
    sys.exit(130 if link.interrupted else 0)


def _seconds(text: str) -> float:
    try:
        if 0 <= float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise ParameterError(f"POLL must be a number of seconds, such as 0.01, not {text!r}")


def _stop_on_signals(link: Link) -> None:
    """A signal ends the run in good order; a second Ctrl-C ends it at once."""

    def stop(number: int, _frame: object) -> None:
        if link.interrupted and number == signal.SIGINT:
            raise KeyboardInterrupt
        link.interrupted = True

    signal.signal(signal.SIGINT, stop)
    signal.signal(signal.SIGTERM, stop)
