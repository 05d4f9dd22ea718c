"""The one table of the options that tell the reader how to read a file.

It gives the commands their flags and the page its labels, and says to which files each option applies.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from fjsp.formats import FORMATS
from fjsp.formats.overrides import combined


@dataclass(frozen=True, kw_only=True)
class ReaderOption:
    """One option of the reader, as the Python functions, the commands and the page offer it."""

    name: str  # its keyword in `mohea.read`, `mohea.solve` and `read_instance`
    flag: str
    metavar: str
    help: str
    label: str  # of its control on the page
    is_repeatable: bool = False  # it holds a list of texts, where the others hold one
    applies_to_plan: bool = False  # it also says how to read the plan in use, in a replan
    applies_to_start_from: bool = False  # it also says how to read the schedule table that a search starts from
    is_remembered: bool = False  # the page applies it again to the next file with the same headings


# --help and messages list the options in this order.
READER_OPTIONS = (
    ReaderOption(
        name="format",
        flag="--format",
        metavar="NAME",
        help=f"Override detection: {', '.join(FORMATS)}.",
        label="Format",
    ),
    ReaderOption(
        name="decimal",
        flag="--decimal",
        metavar="point|comma",
        help="The decimal mark, for a number such as 1,250.",
        label="Decimal mark",
        applies_to_plan=True,
        applies_to_start_from=True,
        is_remembered=True,
    ),
    ReaderOption(
        name="encoding",
        flag="--encoding",
        metavar="NAME",
        help="The encoding of a text file, such as cp1250.",
        label="Encoding",
        applies_to_plan=True,
        applies_to_start_from=True,
        is_remembered=True,
    ),
    ReaderOption(
        name="sheet",
        flag="--sheet",
        metavar="NAME",
        help="The sheet of a workbook.",
        label="Only the sheet",
        applies_to_plan=True,
    ),
    ReaderOption(
        name="date_order",
        flag="--date-order",
        metavar="day-first|month-first",
        help="For a date such as 02/03/2027.",
        label="Dates",
        applies_to_plan=True,
        is_remembered=True,
    ),
    ReaderOption(
        name="start",
        flag="--start",
        metavar="DATE",
        help="When the plan starts. Default: the shop's setting, or now.",
        label="Start",
    ),
    ReaderOption(
        name="columns",
        flag="--column",
        metavar="[SHEET:]ROLE=HEADING",
        help="Say what a column is, or ignore=HEADING. Repeatable.",
        label="Columns",
        is_repeatable=True,
        applies_to_plan=True,
    ),
)


def start_from_options(reading: Mapping[str, Any]) -> dict[str, Any]:
    """The options that the variator needs to read a schedule table to start from."""
    return {option.name: reading.get(option.name) for option in READER_OPTIONS if option.applies_to_start_from}


def layered(*layers: Mapping[str, Any]) -> dict[str, Any]:
    """Merge sets of options. A later set overrides an earlier one, except where its value is empty.

    Roles of columns are merged column by column, so that one more --column does not undo the recorded ones.
    """
    options = {name: value for layer in layers for name, value in layer.items() if value}
    options["columns"] = combined(*(layer.get("columns") for layer in layers))
    return options
