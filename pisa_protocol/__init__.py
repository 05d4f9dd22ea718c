"""PISA's file protocol. The names below are public; docs/pisa.md shows a whole selector and a whole variator."""

from pisa_protocol.errors import ParameterError, ProtocolError
from pisa_protocol.keys import parameter
from pisa_protocol.parameters import Config, read_parameters
from pisa_protocol.selection import Selection
from pisa_protocol.selector import SelectorParameters, run_selector
from pisa_protocol.variator import Individual, Variator, run_variator

__all__ = [
    "Config",
    "Individual",
    "ParameterError",
    "ProtocolError",
    "Selection",
    "SelectorParameters",
    "Variator",
    "parameter",
    "read_parameters",
    "run_selector",
    "run_variator",
]
