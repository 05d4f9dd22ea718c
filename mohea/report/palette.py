"""How the bars of a job or of a machine look, on the page and in the figure."""

from collections.abc import Sequence
from typing import NamedTuple

INK = "#1b2430"
FAINT_INK = "#5b6675"
RULE = "#e3e7ec"
CLOSED, CHANGEOVER, LATE = "#dfe3e9", "#39424e", "#c0202a"

# Paul Tol's "muted" scheme, whose nine colours stay distinct under colour blindness, each with the ink that suits it.
_COLOURS = {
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
_SHORT_NAME = 4


class Look(NamedTuple):
    fill: str
    edge: str
    ink: str


def _tint(colour: str) -> str:
    return "#" + bytes(255 - (255 - channel) // 5 for channel in bytes.fromhex(colour[1:])).hex()


# No scheme has more safe colours, so the next nine are outlined instead of filled. After that, labels tell bars apart.
LOOKS = (
    *(Look(colour, colour, ink) for colour, ink in _COLOURS.items()),
    *(Look(_tint(colour), colour, INK) for colour in _COLOURS),
)


def tags(names: Sequence[str]) -> list[str]:
    """The label for a bar too narrow for its name: a number that the legend explains, unless all names are short."""
    if all(len(name) <= _SHORT_NAME for name in names):
        return list(names)
    return [str(number) for number in range(1, len(names) + 1)]
