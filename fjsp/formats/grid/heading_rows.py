"""Where a grid's headings are: below any titles, and perhaps in two rows."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest

from fjsp.formats.source import Source
from fjsp.formats.text.cells import Cell, Line, fold
from fjsp.formats.text.headings import Heading, parse_heading
from fjsp.formats.text.units import currency, time_unit

TITLE_LINES = 100  # how far down the headings are looked for
_LEFT = 200  # the columns that tell a table are near the left, however wide it is
_KEYS = ("job", "order", "product")
# The paper writes tau for a time and upsilon for a cost.
_KINDS = {
    "time": r"(?:processing[ _])?times?|duration|zeit|tiempo|\$?(?:\\?tau|\u03c4)\S*",
    "cost": r"costs?|price|kosten|costo|\$?(?:\\?upsilon|\u03c5)\S*",
}
_KIND_IN_HEADING = {
    kind: re.compile(rf"^(?:{pattern})(?: on)?(?:[\s_:./-]+|$)|[\s_:./(\[-]+(?:{pattern})[)\]]?$", re.IGNORECASE)
    for kind, pattern in _KINDS.items()
}
_LETTERS = {"t": "time", "p": "time", "c": "cost"}  # enough only as a heading of the second row


def meanings_in(source: Source, line: Line) -> set[str]:
    """What a line would say as a row of headings, in the vocabulary's words or the user's."""
    texts = [str(cell) for cell in line.cells[:_LEFT] if cell]
    named = {fold(override.heading): override.role for override in source.overrides}
    return {meaning for text in texts if (meaning := named.get(fold(text[:1000])) or parse_heading(text).meaning)}


def find_headings(source: Source, lines: Sequence[Line]) -> int:
    """The position of the first line that says the most. If none says much, of the first as wide as the rows."""
    lines = lines[:TITLE_LINES]
    widths = [sum(map(bool, line.cells[:_LEFT])) for line in lines]
    usual = Counter(widths).most_common(1)[0][0]
    best, position = (0, False, False), 0
    for place, line in enumerate(lines):
        meanings = meanings_in(source, line)
        is_wide = widths[place] >= max(2, usual - 1)
        is_telling = len(meanings) > 1 or (is_wide and not best[2] and bool(meanings))
        score = (len(meanings) * is_telling, is_telling and not meanings.isdisjoint(_KEYS), is_wide)
        if score > best:
            best, position = score, place
        if len(meanings) >= 4:
            break
    return position


def whole_headings(lines: Sequence[Line], position: int) -> tuple[Line, Sequence[Line]]:
    """The headings as one row, and the lines below them."""
    top, below = lines[position], lines[position + 1 :]
    if "machine" not in (parse_heading(str(cell)).meaning for cell in top.cells[:_LEFT]):
        if below and len(_kinds(below[0])) > 1:
            top, below = _joined(top, below[0], top.number), below[1:]
        elif position and _needs_upper_row(lines[position - 1], top):
            top = _joined(lines[position - 1], top, top.number)
    units = [str(cell).strip("()[]") for cell in below[0].cells] if below else []
    known = [unit if time_unit(unit) or currency(unit) else "" for unit in units]
    if any(known) and not units[0] and not re.search(r"\d", "".join(units)):
        pairs = zip_longest(top.cells, known, fillvalue="")
        top, below = Line(top.number, [f"{text} ({unit})" if unit else text for text, unit in pairs]), below[1:]
    return top, below


def kind_and_machine(heading: Heading) -> tuple[str | None, str]:
    """For a machine's own column: whether its heading says time or cost, and the name that is left."""
    text = heading.name if machine_unit(heading) else heading.text
    for kind, pattern in _KIND_IN_HEADING.items():
        if pattern.search(text):
            return kind, pattern.sub("", text, count=1)
    return ("cost" if currency(heading.unit) else None), text


def machine_unit(heading: Heading) -> str:
    """Other words in brackets belong to the machine's name, as in "Lathe (new)" and "Lathe (S)"."""
    is_letter = len(heading.unit) == 1 and heading.unit.isupper()
    return heading.unit if (time_unit(heading.unit) or currency(heading.unit)) and not is_letter else ""


def _kinds(line: Line) -> list[str]:
    found = (kind_and_machine(parse_heading(_LETTERS.get(str(cell), str(cell)))) for cell in line.cells if cell)
    return [kind for kind, machine in found if kind and not machine]


def _needs_upper_row(upper: Line, top: Line) -> bool:
    """Whether one of the two names machines over merged cells, and the other says time or cost."""
    kinds = _kinds(top)
    is_spanned = bool(kinds) and not any(upper.cells[:1])
    return len(kinds) > len(set(kinds)) or (len(kinds) > 1 and is_spanned) or (not kinds and len(_kinds(upper)) > 1)


def _joined(upper: Line, lower: Line, number: int) -> Line:
    span: Cell = ""
    joined: list[Cell] = []
    for above, below in zip_longest(upper.cells, lower.cells, fillvalue=""):
        span = above or span
        own, over = parse_heading(str(below)), parse_heading(str(span))
        if not below or (own.meaning not in (None, *_KINDS) and len(own.text) > 1):
            joined.append(below or above)
        else:
            kind, machine = (over, own) if over.meaning in _KINDS else (own, over)
            joined.append(f"{machine.text} {_LETTERS.get(kind.text, kind.text)}".strip())
    return Line(number, joined)
