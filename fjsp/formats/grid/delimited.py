"""CSV and its kin: a table in text, with whichever delimiter gives it headings."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from itertools import islice

from fjsp.errors import InputError
from fjsp.formats import limits
from fjsp.formats.grid.heading_rows import TITLE_LINES, find_headings, meanings_in
from fjsp.formats.grid.table import Table
from fjsp.formats.source import Source
from fjsp.formats.text.cells import Line, from_csv

_DELIMITERS = {",": "comma", ";": "semicolon", "\t": "tab", "|": "bar"}
_DECLARATION = re.compile(r'"?sep=([^\w"\r\n ])"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)  # as Excel writes and obeys it
_SAMPLE = 2**18


def find_delimiter(source: Source, text: str, *, is_table: bool = False) -> str | None:
    """The delimiter that gives the text two known headings or, if it `is_table` anyway, rows of one length."""
    if declared := _DECLARATION.match(text):
        return declared[1]
    sample = text[:_SAMPLE]
    scores = {delimiter: _score(source, sample, delimiter) for delimiter in _DELIMITERS if delimiter in sample}
    best = max(scores, key=scores.__getitem__, default=None)
    return best if best and (scores[best][0] or (is_table and scores[best][1] > 1)) else None


def read_delimited(source: Source, text: str, delimiter: str | None) -> Table:
    delimiter = delimiter or max(_DELIMITERS, key=text[:_SAMPLE].count)
    source = replace(source, delimiter=delimiter)
    if text.count(delimiter) > limits.CELLS:
        raise source.error(limits.too_many("cells", limits.CELLS))
    if declared := _DECLARATION.match(text):
        text = text[declared.end() :]
    source.details["delimiter"] = _DELIMITERS.get(delimiter, delimiter)
    try:
        lines = list(_lines(source, text, delimiter))
    except InputError:
        # Quotes are read strictly, or a stray one would swallow rows. But padding after a closing one is harmless.
        unpadded = re.sub(rf'" +(?=[{re.escape(delimiter)}\r\n]|$)', '"', text)
        lines = list(_lines(source, unpadded, delimiter))
    return Table.of(source, lines)


def _score(source: Source, sample: str, delimiter: str) -> tuple[int, int, int]:
    """The known headings if there are several, the most rows of one length, and that length."""
    lines: list[Line] = []
    rows = csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter, skipinitialspace=True)
    with suppress(csv.Error):
        lines.extend(Line(0, list(row)) for row in islice(filter(any, rows), TITLE_LINES) if len(row) > 1)
    if not lines:
        return 0, 0, 0
    known = len(meanings_in(source, lines[find_headings(source, lines)]))
    length, rows_alike = Counter(len(line.cells) for line in lines).most_common(1)[0]
    return known * (known > 1), rows_alike, length


def _lines(source: Source, text: str, delimiter: str) -> Iterator[Line]:
    rows = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=True)
    clean = lru_cache(2**16)(from_csv)  # most cells repeat
    number = 1
    try:
        for row in rows:
            line = Line(number, list(map(clean, row)))
            if any(line.cells):
                yield line
            number = rows.line_num + 1
    except csv.Error as error:
        raise source.error(f"a quote is not closed, or a cell is too long ({error})", number) from None
