"""A column that says whether a machine, an order or a shift is in force: in words, or with yes and no."""

from fjsp.formats.grid.table import Column
from fjsp.formats.text.cues import cued, topic_of
from fjsp.formats.text.flags import parse_flag
from fjsp.messages import listing, quoted


def down_rows(status: Column) -> list[int]:
    """The rows of machines that cannot work."""
    return _rows_that_are_off(status, "machines", off="down")


def finished_rows(status: Column) -> list[int]:
    """The rows of orders that need no work."""
    return _rows_that_are_off(status, "orders", off="over")


def closed_rows(column: Column) -> list[int]:
    """The rows of the shifts that are breaks or days off. Any other word is the name of a shift."""
    verdicts = {text: _is_off(column, text, "periods", "closed") for text in set(column.names())}
    return [row for row, text in enumerate(column.names()) if verdicts[text]]


def _rows_that_are_off(status: Column, section: str, *, off: str) -> list[int]:
    """A word that is not known changes nothing, and stays in sight."""
    texts = status.names()
    verdicts = {text: _is_off(status, text, section, off) for text in dict.fromkeys(texts) if text}
    unknown = [text for text, verdict in verdicts.items() if verdict is None]
    if unknown:
        what = f"the status {listing(map(quoted, unknown), 3)}"
        status.source.warn(f"{what} is not known, so it was not applied", status.lines[texts.index(unknown[0])])
        status.source.leave_out(what)
    return [row for row, text in enumerate(texts) if verdicts.get(text)]


def _is_off(column: Column, text: str, section: str, off: str) -> bool | None:
    flag = parse_flag(text)
    topic = topic_of(column.heading)
    if flag is not None and topic in ("inactive", "break"):
        return flag
    if flag is not None and topic == "active":
        return not flag
    entry = cued(section, text)
    return None if entry is None else entry == off
