"""Which of the lines below the headings are a table's rows. A printed report has others among them."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import chain, zip_longest

from fjsp.formats.grid.heading_rows import JOB_MEANINGS
from fjsp.formats.grid.totals import is_sum_of, is_total_label
from fjsp.formats.options import ReadOptions
from fjsp.formats.source import Source
from fjsp.formats.text.cells import Cell, Line
from fjsp.formats.text.headings import parse_heading
from fjsp.formats.text.numerals import parse_clock, parse_numeral
from fjsp.messages import listing, quoted

_RULE = re.compile(r":?[-=]{3,}:?")  # as below the headings of a Markdown table
_MOST_SHOWN = 3  # of the skipped lines, in a warning


def body_lines(source: Source, lines: Sequence[Line], top: Line, *, as_typed: Line) -> list[Line]:
    """The rows among some lines. `top` has the whole headings, and `as_typed` is their line in the file."""
    if lines and _is_rule(lines[0]):
        lines = lines[1:]
    rows, remarks = _without_remarks(lines, as_typed, source.options)
    end = _end_of_rows(rows, as_typed)
    if source.options.infers and _ends_in_sums(rows[:end], top):
        end -= 1
    remarks += rows[end:]
    rows = rows[:end]
    if remarks:
        shown = (f"line {line.number} ({quoted(filled_cells(line)[0])})" for line in remarks)
        source.warn(f"skipped as totals or notes: {listing(shown, _MOST_SHOWN)}")
    if source.delimiter:
        _reject_overlong(source, rows, len(top.cells))
    return [_unmerged(top, line) if line.shown else line for line in rows]


def filled_cells(line: Line) -> list[Cell]:
    return [cell for cell in line.cells if cell]


def _is_rule(line: Line) -> bool:
    return all(_RULE.fullmatch(str(cell)) for cell in filled_cells(line))


def _without_remarks(lines: Sequence[Line], headings: Line, options: ReadOptions) -> tuple[list[Line], list[Line]]:
    """The rows, and the totals and comments between them. Repeated headings are neither."""
    openings = Counter(chain.from_iterable(line.cells[:2] for line in lines))
    suspects = {cell for cell in openings if str(cell).startswith("#") or is_total_label(str(cell), options)}
    rows: list[Line] = []
    remarks: list[Line] = []
    for line in lines:
        if line.cells == headings.cells:
            continue
        if suspects and not suspects.isdisjoint(line.cells[:2]) and _is_remark(line, openings, options):
            remarks.append(line)
        else:
            rows.append(line)
    return rows, remarks


def _is_remark(line: Line, openings: Counter[Cell], options: ReadOptions) -> bool:
    """Whether a line is a comment or a total. `openings` counts the first two cells of all lines."""
    first, *rest = map(str, filled_cells(line))
    if first.startswith("#"):
        return not rest and not first[1:2].isdigit()
    if not is_total_label(first, options) or not all(parse_numeral(cell) or parse_clock(cell) for cell in rest):
        return False
    if len(line.cells) < 2 or not all(line.cells[:2]):
        return True
    # A job may be called Total. It then has an operation 1, or more rows than one.
    return line.cells[1] != "1" and openings[first] == 1


def _ends_in_sums(rows: Sequence[Line], top: Line) -> bool:
    """Whether the last row of a table of jobs has nothing but a label of its own and the sums of machines' columns."""
    meanings = [parse_heading(str(cell)).meaning for cell in top.cells]
    if not rows or not meanings or meanings[0] not in (None, "name", *JOB_MEANINGS):
        return False
    *above, last = rows
    known = [index for index, meaning in enumerate(meanings) if meaning and index]
    unknown = [index for index, meaning in enumerate(meanings) if not meaning and index]
    label = str(last.cells[0])
    is_square = rows[0].cells[0] in top.cells[1:]  # as a table of changeovers may be
    if is_square or any(_cells_at(last, known)):
        return False
    summed = [index for index, cell in zip(unknown, _cells_at(last, unknown), strict=True) if cell]
    terms = [(str(line.cells[0]), _cells_at(line, summed)) for line in above] if summed else []
    return is_sum_of(label, _cells_at(last, summed), terms)


def _cells_at(line: Line, indices: Sequence[int]) -> list[Cell]:
    return [line.cells[index] if index < len(line.cells) else "" for index in indices]


def _end_of_rows(rows: Sequence[Line], headings: Line) -> int:
    """Where a closing note begins: lines of one cell at the very end, after an empty line."""
    end = len(rows)
    while end and len(filled_cells(rows[end - 1])) == 1:
        end -= 1
    if end in (0, len(rows)) or len(filled_cells(headings)) <= 1:
        return len(rows)
    # Directly under the table, a line of one cell is more likely a row that was cut short.
    is_set_apart = rows[end].number > rows[end - 1].number + 1
    return end if is_set_apart else len(rows)


def _reject_overlong(source: Source, rows: Sequence[Line], width: int) -> None:
    """In delimited text, a cell beyond the headings shows that a delimiter inside a cell has shifted the rest."""
    for line in rows:
        if len(line.cells) > width and any(line.cells[width:]):
            advice = f"a name or number that holds {source.delimiter!r} needs quotes"
            source.reject(f"has {len(line.cells)} cells under {width} headings", line.number, advice=advice)
            source.lose_name()
            del line.cells[width:]


def _unmerged(top: Line, line: Line) -> Line:
    """A merged cell holds in each column that has a heading. One that spans a row of its own is a title."""
    shown = line.shown or []
    filled = filled_cells(line)
    is_title = len(filled) == 1 and set(shown) <= {"", *filled} and all(shown[:2])
    if is_title:
        return line
    columns = zip_longest(top.cells, shown, line.cells, fillvalue="")
    return Line(line.number, [merged if heading else own for heading, merged, own in columns])
