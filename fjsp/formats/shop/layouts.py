"""The layouts of a table of routings: where its machines stand, and what tells its operations apart."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.naming import repeated_down, required_names, serial_numbers
from fjsp.formats.columns.schemas import TIME_ON
from fjsp.formats.grid.heading_rows import machine_heading
from fjsp.formats.grid.table import Table
from fjsp.formats.shop.offers import Offer, listed_offers
from fjsp.formats.shop.wide_offers import wide_offers
from fjsp.formats.text.cells import Line, fold
from fjsp.messages import listing

_MOST_MACHINES_SHOWN = 30


class Layout(NamedTuple):
    """How a table of routings was read."""

    name: str  # as docs/formats.md calls it
    labels: Sequence[str]  # of each row's operation; empty if the offers have their own
    offers: Sequence[Offer]
    machines: Sequence[str] = ()  # those that headings name, used or not


def layout_of(columns: Columns, jobs: Sequence[str]) -> Layout:
    """Read the routings in their layout. `jobs` has each row's job."""
    return _wide_layout(columns, jobs) if TIME_ON in columns else _listed_layout(columns, jobs)


def _listed_layout(columns: Columns, jobs: Sequence[str]) -> Layout:
    offers = listed_offers(columns)
    if _has_step_columns(columns, offers, jobs):
        columns.source.warn("has no operation column, so each job was taken to visit its machines from left to right")
        return Layout("steps", [""] * len(jobs), _as_steps(offers))
    if len(offers) > 1:
        return Layout("groups", _row_labels(columns, jobs), offers)
    if "operation" in columns:
        return Layout("long", repeated_down(columns["operation"], "operation", jobs), offers)
    return Layout("long", _row_labels(columns, jobs), offers)


def _wide_layout(columns: Columns, jobs: Sequence[str]) -> Layout:
    offers = wide_offers(columns)
    machines = [machine_heading(column.heading).machine for column in columns.all(TIME_ON)]
    shown = listing(machines, _MOST_MACHINES_SHOWN)
    if _has_step_columns(columns, offers, jobs):
        columns.source.warn(
            f"has no operation column, so it was read as a flow shop, in which each job visits {shown} in that order"
        )
        return Layout("flow shop", [""] * len(jobs), _as_steps(offers), machines)
    labels = _row_labels(columns, jobs)
    _reject_split_operations(columns.table, jobs, labels)
    if not serial_numbers(machines):
        columns.source.warn(f"has no machine column, so these columns were read as machines: {shown}")
    return Layout("wide", labels, offers, machines)


def _has_step_columns(columns: Columns, offers: Sequence[Offer], jobs: Sequence[str]) -> bool:
    """Whether each row is a whole job, so that its offers are its steps."""
    return "operation" not in columns and len(offers) > 1 and len(set(jobs)) == len(jobs)


def _as_steps(offers: Sequence[Offer]) -> list[Offer]:
    return [offer._replace(step=str(step)) for step, offer in enumerate(offers, start=1)]


def _row_labels(columns: Columns, jobs: Sequence[str]) -> list[str]:
    """The labels where each row is a whole operation. Without a column for them, each job's rows are counted."""
    if "operation" in columns:
        return required_names(columns["operation"], "operation")
    columns.source.warn("has no operation column, so each row was read as a step of its job, in the order listed")
    counts: Counter[str] = Counter()
    labels = []
    for job in jobs:
        counts[job] += 1
        labels.append(str(counts[job]))
    return labels


def _reject_split_operations(table: Table, jobs: Sequence[str], labels: Sequence[str]) -> None:
    """In a wide table an operation has one row, though that may be repeated."""
    first_lines: dict[tuple[str, str], Line] = {}
    for job, label, line in zip(jobs, labels, table.body, strict=True):
        first = first_lines.setdefault((job, fold(label)), line)
        if first.cells != line.cells:
            cause = f"operation {label} of {job} is also on line {first.number}, and there is no machine column"
            table.source.reject(cause, line.number, other_line=first.number)
