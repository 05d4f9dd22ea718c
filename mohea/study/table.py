"""A table of results, and its forms as CSV, LaTeX and terminal text. Names stay text in each."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from rich.cells import cell_len

from fjsp.formats.grid.writing import Value, csv_text

_LATEX = {
    **{character: "\\" + character for character in "#$%&_{}"},
    **{character: f"{{{character}}}" for character in "[*"},  # after \\, these would be taken for its options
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
    name: str
    group: str = ""  # a heading shared with its neighbours


@dataclass(frozen=True)
class ResultTable:
    kind: str  # its part of the file name
    title: str
    note: str
    columns: Sequence[ResultColumn]
    rows: Sequence[Sequence[Value]]

    @property
    def groups(self) -> list[tuple[str, int]]:
        """The upper headings with their widths in columns; none if there is just one row of headings."""
        groups = [(name, len(list(members))) for name, members in groupby(column.group for column in self.columns)]
        return groups if any(name for name, _ in groups) else []

    @property
    def numeric(self) -> list[bool]:
        return [not all(isinstance(row[index], str) for row in self.rows) for index in range(len(self.columns))]

    def csv(self) -> str:
        return csv_text([[f"{column.group} {column.name}".strip() for column in self.columns], *self.rows])

    def latex(self) -> str:
        """A table float, for a document that loads booktabs."""
        upper = [[rf"\multicolumn{{{width}}}{{c}}{{{_latex(name)}}}" for name, width in self.groups]]
        headings = [*filter(None, upper), [_latex(column.name) for column in self.columns]]
        lines = [
            r"\begin{table}\centering\small",
            rf"\caption{{{_latex(self.title)}. {_latex(self.note)}}}",
            rf"\begin{{tabular}}{{{''.join('r' if numeric else 'l' for numeric in self.numeric)}}}",
            r"\toprule",
            *(" & ".join(cells) + r" \\" for cells in headings),
            r"\midrule",
            *(" & ".join(map(_latex, row)) + r" \\" for row in self.rows),
            r"\bottomrule",
            r"\end{tabular}",
            r"\end{table}",
        ]
        return "\n".join(lines) + "\n"

    def text(self) -> str:
        """Aligned columns that are never wrapped or cut. A star marks what is significant."""
        body = [[cell_text(cell) + "*" * isinstance(cell, Significant) for cell in row] for row in self.rows]
        upper = [text for name, width in self.groups for text in (name, *[""] * (width - 1))]
        grid = [*filter(None, [upper]), [column.name for column in self.columns], *body]
        widths = [max(map(cell_len, column)) for column in zip(*grid, strict=True)]
        lines = (
            "  ".join(text + " " * (width - cell_len(text)) for text, width in zip(row, widths, strict=True))
            for row in grid
        )
        return "\n".join([self.title, *(f"  {line}".rstrip() for line in lines)])


def cell_text(cell: Value) -> str:
    if not isinstance(cell, int | Decimal):
        return " ".join(str(cell).split()) or "-"
    if isinstance(cell, int):
        return f"{cell:,}"
    return f"{cell:.1e}" if 0 < abs(cell) < Decimal("0.0001") else f"{cell:f}"


def _latex(cell: Value) -> str:
    text = "".join(_LATEX.get(character, character) for character in re.sub(r"[\x00-\x1f\x7f]", " ", cell_text(cell)))
    return rf"\textbf{{{text}}}" if isinstance(cell, Significant) else text if cell != "" else ""
