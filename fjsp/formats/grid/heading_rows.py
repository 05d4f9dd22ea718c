"""Where a grid's headings are: below any titles, and perhaps in two rows."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from fjsp.formats.source import Source
from fjsp.formats.text.cells import Cell, Line, fold
from fjsp.formats.text.headings import LONGEST_HEADING, Heading, parse_heading
from fjsp.formats.text.units import currency, is_unit

TITLE_LINES = 100  # how far down the headings are looked for
JOB_MEANINGS = frozenset({"job", "order", "product"})  # of a heading that may stand over jobs
_LEFT_COLUMNS = 200  # the columns that tell a table are near the left, however wide it is
_CONVINCING_MEANINGS = 4  # a line with so many is the headings, whatever follows
# The paper writes tau for a time and upsilon for a cost.
_AMOUNT_WORDS = {
    "time": r"(?:processing[ _])?times?|duration|zeit|tiempo|\$?(?:\\?tau|\u03c4)\S*",
    "cost": r"costs?|price|kosten|costo|\$?(?:\\?upsilon|\u03c5)\S*",
}
_AMOUNT_IN_HEADING = {
    amount: re.compile(rf"^(?:{pattern})(?: on)?(?:[\s_:./-]+|$)|[\s_:./(\[-]+(?:{pattern})[)\]]?$", re.IGNORECASE)
    for amount, pattern in _AMOUNT_WORDS.items()
}
_TIME_OF_DAY = re.compile(r"\d\d?:\d\d(?::\d\d)?")
_AMOUNT_LETTERS = {"t": "time", "p": "time", "c": "cost"}  # enough only as a heading of the second row


class MachineHeading(NamedTuple):
    """A heading as that of one machine's own column, such as "Mill cost"."""

    amount: str | None  # "time" or "cost", if it says so
    machine: str  # what is left of it


class _LineScore(NamedTuple):
    """How much a line looks like headings. Earlier fields count first."""

    meanings: int = 0
    has_job: bool = False
    is_wide: bool = False  # about as wide as most lines


def meanings_in(source: Source, line: Line) -> set[str]:
    """What a line would say as a row of headings, in the vocabulary's words or the user's."""
    texts = [str(cell) for cell in line.cells[:_LEFT_COLUMNS] if cell]
    given = {fold(override.heading): override.role for override in source.options.overrides}
    meanings = (given.get(fold(text[:LONGEST_HEADING])) or parse_heading(text).meaning for text in texts)
    return set(filter(None, meanings))


def find_headings(source: Source, lines: Sequence[Line]) -> int:
    """The position of the first line that says the most. If none says much, of the first as wide as the rows."""
    lines = lines[:TITLE_LINES]
    widths = [sum(map(bool, line.cells[:_LEFT_COLUMNS])) for line in lines]
    [(usual_width, _)] = Counter(widths).most_common(1)
    best_score = _LineScore()
    best_position = 0
    for position, line in enumerate(lines):
        if best_score.meanings and any(_TIME_OF_DAY.fullmatch(str(cell)) for cell in line.cells[:_LEFT_COLUMNS]):
            continue  # a shift may be called "day" and be marked "work"
        meanings = meanings_in(source, line)
        is_wide = widths[position] >= max(2, usual_width - 1)
        # A single known word counts only on the first wide line. Further down, it is more likely a name.
        if len(meanings) > 1 or (is_wide and not best_score.is_wide):
            score = _LineScore(len(meanings), has_job=bool(meanings & JOB_MEANINGS), is_wide=is_wide)
        else:
            score = _LineScore(is_wide=is_wide)
        if score > best_score:
            best_score = score
            best_position = position
        if len(meanings) >= _CONVINCING_MEANINGS:
            break
    return best_position


def whole_headings(lines: Sequence[Line], position: int) -> tuple[Line, Sequence[Line]]:
    """The headings at a position as one row, with a second row of headings or units worked in, and the lines below."""
    top = lines[position]
    below = lines[position + 1 :]
    has_machine_column = any(parse_heading(str(cell)).meaning == "machine" for cell in top.cells[:_LEFT_COLUMNS])
    if not has_machine_column:
        if below and len(_bare_amounts(below[0])) > 1:
            top = Line(top.number, _joined(top, below[0]))
            below = below[1:]
        elif position and _needs_upper_row(lines[position - 1], top):
            top = Line(top.number, _joined(lines[position - 1], top))
    units = _units_in(below[0]) if below else []
    if any(units):
        pairs = zip_longest(top.cells, units, fillvalue="")
        top = Line(top.number, [f"{text} ({unit})" if unit else text for text, unit in pairs])
        below = below[1:]
    return top, below


def machine_heading(heading: Heading) -> MachineHeading:
    """Read a heading as that of one machine's own column."""
    text = heading.name if machine_unit(heading) else heading.text
    for amount, pattern in _AMOUNT_IN_HEADING.items():
        if pattern.search(text):
            return MachineHeading(amount, pattern.sub("", text, count=1))
    return MachineHeading("cost" if currency(heading.unit) else None, text)


def machine_unit(heading: Heading) -> str:
    """The unit of a machine's own column. Other words in brackets belong to its name: "Lathe (new)", "Lathe (S)"."""
    is_letter = len(heading.unit) == 1 and heading.unit.isupper()
    return heading.unit if is_unit(heading.unit) and not is_letter else ""


def _units_in(line: Line) -> list[str]:
    """Each column's unit or "", if a line is a row of units."""
    texts = [str(cell).strip("()[]") for cell in line.cells]
    if texts[0] or re.search(r"\d", "".join(texts)):
        return []
    return [text if is_unit(text) else "" for text in texts]


def _bare_amounts(line: Line) -> list[str]:
    """The cells of a line that say only time or cost, as those words."""
    texts = (_AMOUNT_LETTERS.get(str(cell), str(cell)) for cell in line.cells if cell)
    headings = (machine_heading(parse_heading(text)) for text in texts)
    return [heading.amount for heading in headings if heading.amount and not heading.machine]


def _needs_upper_row(upper: Line, top: Line) -> bool:
    """Whether one of two lines names machines over merged cells, and the other says time or cost."""
    amounts = _bare_amounts(top)
    if not amounts:
        return len(_bare_amounts(upper)) > 1
    has_repeats = len(amounts) > len(set(amounts))
    is_upper_indented = not any(upper.cells[:1])
    return has_repeats or (len(amounts) > 1 and is_upper_indented)


def _joined(upper: Line, lower: Line) -> list[Cell]:
    """Two rows of headings as one, such as "M1 time". An upper cell spans the empty ones to its right."""
    spanning: Cell = ""
    joined: list[Cell] = []
    for above, below in zip_longest(upper.cells, lower.cells, fillvalue=""):
        spanning = above or spanning
        own = parse_heading(str(below))
        over = parse_heading(str(spanning))
        stands_alone = own.meaning not in (None, *_AMOUNT_WORDS) and len(own.text) > 1  # as "Job" does
        if not below or stands_alone:
            joined.append(below or above)
        elif over.meaning in _AMOUNT_WORDS:
            joined.append(_machine_and_amount(own.text, over.text))
        else:
            joined.append(_machine_and_amount(over.text, own.text))
    return joined


def _machine_and_amount(machine: str, amount: str) -> str:
    return f"{machine} {_AMOUNT_LETTERS.get(amount, amount)}".strip()
