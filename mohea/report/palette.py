"""The colours of the charts, and how the bars of a job or of a machine look."""

from collections.abc import Sequence
from typing import NamedTuple

INK = "#1b2430"  # text
FAINT_INK = "#5b6675"  # captions and axes
RULE = "#e3e7ec"  # grid lines
CLOSED = "#dfe3e9"  # a machine's closed time
CHANGEOVER = "#39424e"  # a changeover's bar
LATE = "#c0202a"  # a late order and its due date
AT_RISK = "#b4500a"  # an order that overruns would make late

# Paul Tol's "muted" scheme, whose nine colours stay distinct under colour blindness, each with the ink that suits it.
_INK_ON_COLOUR = {
    "#332288": "#ffffff",
    "#88ccee": INK,
    "#44aa99": INK,
    "#ddcc77": INK,
    "#882255": "#ffffff",
    "#117733": "#ffffff",
    "#cc6677": "#10151c",
    "#999933": INK,
    "#aa4499": "#ffffff",
}
_TINT_DILUTION = 5  # a tint is one part in this many of its colour, and the rest white
_LONGEST_TAG = 4  # a name of up to this many characters can label the narrowest bars itself


class BarStyle(NamedTuple):
    """The colours of a bar's inside, its outline and its label."""

    fill: str
    edge: str
    ink: str


def _tint(colour: str) -> str:
    channels = bytes.fromhex(colour.removeprefix("#"))
    return "#" + bytes(255 - (255 - channel) // _TINT_DILUTION for channel in channels).hex()


# No scheme has more safe colours, so the next nine are outlined instead of filled. After that, labels tell bars apart.
BAR_STYLES = (
    *(BarStyle(fill=colour, edge=colour, ink=ink) for colour, ink in _INK_ON_COLOUR.items()),
    *(BarStyle(fill=_tint(colour), edge=colour, ink=INK) for colour in _INK_ON_COLOUR),
)


def bar_style(number: int) -> BarStyle:
    """The style of the job or the machine with this number."""
    return BAR_STYLES[number % len(BAR_STYLES)]


def tags(names: Sequence[str]) -> list[str]:
    """The labels for bars too narrow for names: numbers that the legend explains, unless all names are short."""
    if all(len(name) <= _LONGEST_TAG for name in names):
        return list(names)
    return [str(number) for number in range(1, len(names) + 1)]
