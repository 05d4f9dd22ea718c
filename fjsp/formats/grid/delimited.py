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
from typing import NamedTuple

from fjsp.errors import InputError
from fjsp.formats import limits
from fjsp.formats.grid.encodings import decode
from fjsp.formats.grid.heading_rows import TITLE_LINES, find_headings, meanings_in
from fjsp.formats.grid.table import Table
from fjsp.formats.source import Source
from fjsp.formats.text.cells import Line, from_csv

_DELIMITER_NAMES = {",": "comma", ";": "semicolon", "\t": "tab", "|": "bar"}
_DECLARATION = re.compile(r'"?sep=([^\w"\r\n ])"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)  # as Excel writes and obeys it
_SAMPLE_LENGTH = 2**18  # characters in which the delimiter is looked for
_CACHED_CELLS = 2**16  # most cells repeat, and are cleaned only once


class _DelimiterScore(NamedTuple):
    """How well a delimiter makes a table of a text. Earlier fields count first."""

    known_headings: int = 0  # if there are several
    rows_alike: int = 0  # the most rows of one length
    row_length: int = 0


def text_table(source: Source) -> Table:
    """The table in a text file that can be nothing else."""
    text = decode(source)
    return read_delimited(source, text, find_delimiter(source, text, is_table=True))


def find_delimiter(source: Source, text: str, *, is_table: bool = False) -> str | None:
    """The delimiter that gives the text two known headings or, if it `is_table` anyway, rows of one length."""
    if declared := _DECLARATION.match(text):
        return declared[1]
    sample = text[:_SAMPLE_LENGTH]
    scores = {delimiter: _score(source, sample, delimiter) for delimiter in _DELIMITER_NAMES if delimiter in sample}
    if not scores:
        return None
    best = max(scores, key=scores.__getitem__)
    is_convincing = scores[best].known_headings or (is_table and scores[best].rows_alike > 1)
    return best if is_convincing else None


def read_delimited(source: Source, text: str, delimiter: str | None) -> Table:
    """The table in a text. Without a `delimiter`, the commonest one is taken."""
    delimiter = delimiter or max(_DELIMITER_NAMES, key=text[:_SAMPLE_LENGTH].count)
    source = replace(source, delimiter=delimiter)
    if text.count(delimiter) > limits.CELLS:
        raise source.error(limits.too_many("cells", limits.CELLS))
    if declared := _DECLARATION.match(text):
        text = text[declared.end() :]
    source.findings.details["delimiter"] = _DELIMITER_NAMES.get(delimiter, delimiter)
    try:
        lines = list(_lines(source, text))
    except InputError:
        # Quotes are read strictly, or a stray one would swallow rows. But padding after a closing one is harmless.
        unpadded = re.sub(rf'" +(?=[{re.escape(delimiter)}\r\n]|$)', '"', text)
        lines = list(_lines(source, unpadded))
    return Table.of(source, lines)


def _score(source: Source, sample: str, delimiter: str) -> _DelimiterScore:
    lines: list[Line] = []
    rows = csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter, skipinitialspace=True)
    with suppress(csv.Error):
        for row in islice(filter(any, rows), TITLE_LINES):
            if len(row) > 1:
                lines.append(Line(0, list(row)))
    if not lines:
        return _DelimiterScore()
    known = len(meanings_in(source, lines[find_headings(source, lines)]))
    [(row_length, rows_alike)] = Counter(len(line.cells) for line in lines).most_common(1)
    return _DelimiterScore(known if known > 1 else 0, rows_alike, row_length)


def _lines(source: Source, text: str) -> Iterator[Line]:
    """The rows that are not empty, each with the line on which it begins."""
    rows = csv.reader(io.StringIO(text, newline=""), delimiter=source.delimiter, skipinitialspace=True, strict=True)
    clean = lru_cache(_CACHED_CELLS)(from_csv)
    number = 1
    try:
        for row in rows:
            line = Line(number, list(map(clean, row)))
            if any(line.cells):
                yield line
            number = rows.line_num + 1
    except csv.Error as error:
        raise source.error(f"a quote is not closed, or a cell is too long ({error})", number) from None
