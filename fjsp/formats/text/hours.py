"""Cells that hold whole stretches of a day, such as 06:00-14:00."""

import re

from fjsp.formats.text.dates import time_of_day
from fjsp.formats.text.unreadable import UnreadableError

_AND = re.compile(r"\s*(?:[;|&+/]|,\s|,(?=\d\d:)|\s(?:and|und|y|et)\s)\s*")
_UNTIL = re.compile(r"\s*(?:[-\u2013\u2014]|\s(?:to|bis|a|\xe0)\s)\s*")
_LONGEST_TEXT = 200  # characters; the rest is not looked at


def hour_ranges(text: str) -> list[tuple[int, int]]:
    """The begin and end of each stretch in a text, as seconds since midnight. Empty if it is anything else."""
    ranges = []
    for part in _AND.split(text[:_LONGEST_TEXT]):
        edges = _UNTIL.split(part)
        if len(edges) != 2:
            return []
        try:
            ranges.append((time_of_day(edges[0]), time_of_day(edges[1])))
        except UnreadableError:
            return []
    return ranges
