"""The little HTML that a notebook shows. Every name is escaped."""

from collections.abc import Iterable, Sequence
from html import escape

_MOST_ROWS = 12


def paragraph(text: str, lead: str = "") -> str:
    return f'<p class="tex2jax_ignore">{f"<b>{escape(lead)}</b> " * bool(lead)}{escape(text)}</p>' * bool(text or lead)


def table(headings: Sequence[object], rows: Sequence[Iterable[object]], count: int = 0) -> str:
    """The first rows, of `count` in all."""

    def line(tag: str, cells: Iterable[object]) -> str:
        return f"<tr>{''.join(f'<{tag}>{escape(str(cell))}</{tag}>' for cell in cells)}</tr>"

    body, more = "".join(line("td", row) for row in rows[:_MOST_ROWS]), (count or len(rows)) - len(rows[:_MOST_ROWS])
    whole = f'<table class="tex2jax_ignore"><thead>{line("th", headings)}</thead><tbody>{body}</tbody></table>'
    return whole + paragraph(f"and {more:,} more" * bool(more))
