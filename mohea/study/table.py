"""A table of results, and its forms as CSV, LaTeX and terminal text. In none can a name act as a command."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

import numpy as np
from rich.cells import cell_len

from fjsp.formats.grid.writing import Value, csv_text

SMALLEST_DECIMAL = Decimal("0.0001")  # a number nearer to 0 than this is shown with an exponent

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x1f\x7f]")
_LATEX_ESCAPES = {
    **{character: "\\" + character for character in "#$%&_{}"},
    "[": "{[}",  # after \\, these two would be taken for its options
    "*": "{*}",
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
}


class Significant(Decimal):
    """A p-value low enough to stand out."""


class ResultColumn(NamedTuple):
    """The headings of one column."""

    name: str
    group: str = ""  # an upper heading that it shares with its neighbours


@dataclass(frozen=True)
class ResultTable:
    """One table of a study or an assessment. A cell that has no value holds the empty text."""

    kind: str  # its part of the file name
    title: str
    note: str
    columns: Sequence[ResultColumn]
    rows: Sequence[Sequence[Value]]

    @property
    def groups(self) -> list[tuple[str, int]]:
        """The upper headings with their widths in columns, or none if there is just one row of headings."""
        names = [column.group for column in self.columns]
        if not any(names):
            return []
        return [(name, len(list(members))) for name, members in groupby(names)]

    @property
    def numeric(self) -> list[bool]:
        """For each column, whether it holds any number."""
        return [any(not isinstance(row[index], str) for row in self.rows) for index in range(len(self.columns))]

    def csv(self) -> str:
        headings = [f"{column.group} {column.name}".strip() for column in self.columns]
        return csv_text([headings, *self.rows])

    def latex(self) -> str:
        """A table float, for a document that loads booktabs."""
        headings = []
        if self.groups:
            headings.append([rf"\multicolumn{{{width}}}{{c}}{{{_latex(name)}}}" for name, width in self.groups])
        headings.append([_latex(column.name) for column in self.columns])
        body = [[_latex(cell) for cell in row] for row in self.rows]
        alignments = "".join("r" if is_numeric else "l" for is_numeric in self.numeric)
        lines = [
            r"\begin{table}\centering\small",
            rf"\caption{{{_latex(self.title)}. {_latex(self.note)}}}",
            rf"\begin{{tabular}}{{{alignments}}}",
            r"\toprule",
            *map(_latex_row, headings),
            r"\midrule",
            *map(_latex_row, body),
            r"\bottomrule",
            r"\end{tabular}",
            r"\end{table}",
        ]
        return "\n".join(lines) + "\n"

    def text(self) -> str:
        """The title, and aligned columns that are never wrapped or cut. A star marks what is significant."""
        grid = []
        if self.groups:
            upper_headings = []
            for name, width in self.groups:
                upper_headings.append(name)
                upper_headings.extend([""] * (width - 1))
            grid.append(upper_headings)
        grid.append([column.name for column in self.columns])
        grid.extend([_starred(cell) for cell in row] for row in self.rows)

        widths = [max(map(cell_len, column)) for column in zip(*grid, strict=True)]
        lines = [self.title]
        for row in grid:
            padded = [text + " " * (width - cell_len(text)) for text, width in zip(row, widths, strict=True)]
            lines.append(("  " + "  ".join(padded)).rstrip())
        return "\n".join(lines)


def columns_named(*names: str, group: str = "") -> list[ResultColumn]:
    return [ResultColumn(name, group) for name in names]


def rounded(number: float | np.floating, decimals: int) -> Decimal:
    """A number as a cell that shows exactly so many decimals, and never -0."""
    return Decimal(f"{number:z.{decimals}f}")


def cell_text(cell: Value) -> str:
    """A cell as a reader sees it: on one line, and with a dash for no value."""
    if isinstance(cell, int):
        return f"{cell:,}"
    if isinstance(cell, Decimal):
        return f"{cell:.1e}" if 0 < abs(cell) < SMALLEST_DECIMAL else f"{cell:f}"
    return " ".join(str(cell).split()) or "-"


def _starred(cell: Value) -> str:
    text = cell_text(cell)
    return f"{text}*" if isinstance(cell, Significant) else text


def _latex(cell: Value) -> str:
    if cell == "":
        return ""
    printable = _CONTROL_CHARACTERS.sub(" ", cell_text(cell))
    text = "".join(_LATEX_ESCAPES.get(character, character) for character in printable)
    return rf"\textbf{{{text}}}" if isinstance(cell, Significant) else text


def _latex_row(cells: Sequence[str]) -> str:
    return " & ".join(cells) + r" \\"
