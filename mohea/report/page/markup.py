"""The paragraphs and tables that a notebook shows. Every text is escaped."""

from collections.abc import Iterable, Sequence
from html import escape

MOST_ROWS = 12  # a table shows this many rows, and counts the rest
_NO_FORMULAS = 'class="tex2jax_ignore"'  # a notebook would otherwise typeset whatever stands between two dollar signs


def paragraph(text: str, lead: str = "") -> str:
    """A paragraph that begins with `lead` in bold, or nothing if both texts are empty."""
    if not text and not lead:
        return ""
    opening = f"<b>{escape(lead)}</b> " if lead else ""
    return f"<p {_NO_FORMULAS}>{opening}{escape(text)}</p>"


def table(headings: Sequence[object], rows: Sequence[Iterable[object]], total_rows: int) -> str:
    """A table of the first rows, and a line that says how many of `total_rows` are left out."""
    shown = rows[:MOST_ROWS]
    head = _row("th", headings)
    body = "".join(_row("td", row) for row in shown)
    html = f"<table {_NO_FORMULAS}><thead>{head}</thead><tbody>{body}</tbody></table>"
    left_out = total_rows - len(shown)
    if left_out:
        html += paragraph(f"and {left_out:,} more")
    return html


def _row(tag: str, cells: Iterable[object]) -> str:
    html = "".join(f"<{tag}>{escape(str(cell))}</{tag}>" for cell in cells)
    return f"<tr>{html}</tr>"
