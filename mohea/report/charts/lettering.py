"""The sizes of the SVG or PNG figure's text, in points, so that it is known before drawing which labels fit."""

from collections.abc import Iterable
from functools import cache
from typing import Any

from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

TEXT_SIZE = 8.5
LABEL_SIZE = 7.5  # on a bar or a swatch
CENTRED: dict[str, Any] = {"ha": "center", "va": "center_baseline"}


@cache
def text_width(text: str, size: float) -> float:
    width, _, _ = text_to_path.get_text_width_height_descent(text, FontProperties(size=size), ismath=False)
    return float(width)


def widest(texts: Iterable[str]) -> float:
    """The width of the widest of some texts, at TEXT_SIZE."""
    return max(text_width(text, TEXT_SIZE) for text in texts)
