"""Telling which of several sheets or files holds the steps of each job."""

from collections.abc import Sequence
from typing import NamedTuple

from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.schemas import PROCESSING_TIMES, TIME_ON
from fjsp.formats.shop.candidates import FoundTable
from fjsp.formats.shop.links import (
    are_distinct,
    step_keys,
)


class _RoutingsScore(NamedTuple):
    """How fit a table is to be the routings. Earlier fields count first."""

    is_named_and_has_steps: bool
    is_whole: bool  # by itself, or with a table of options
    is_named: bool
    is_favourite: bool
    has_operations: bool
    has_cue: bool
    is_orders_with_work: bool


def choose_routings(candidates: Sequence[FoundTable], favourite: FoundTable | None = None) -> list[FoundTable]:
    """The tables that are fittest to be the routings, if any is fit. A workbook's `favourite` wins over its equals."""
    given = [candidate for candidate in candidates if candidate.given_kind == "routings"]
    open_ones = [candidate for candidate in candidates if not candidate.given_kind]
    scores = {candidate: _routings_score(candidate, open_ones, favourite) for candidate in given or open_ones}
    best_score = max(scores.values(), default=())
    best = [candidate for candidate, score in scores.items() if score == best_score]
    return best if given or any(best_score) else []


def _routings_score(
    candidate: FoundTable, others: Sequence[FoundTable], favourite: FoundTable | None
) -> _RoutingsScore:
    is_named = candidate.named_kind == "routings"
    may_be = candidate.named_kind in (None, "routings", "orders")
    columns = candidate.tried_as("routings") if may_be else None
    roles = set(columns.roles.values()) if columns else set()
    is_orders = candidate.cue == "orders"
    is_whole = columns is not None and not columns.missing() and not (is_orders and TIME_ON in roles)
    if columns and not is_whole and {"job", "operation"} <= roles:
        is_whole = any(are_options_of(columns, other) for other in others if other is not candidate)
    needs_another = columns is not None and bool(columns.missing())
    has_work = not roles.isdisjoint({"machine", *PROCESSING_TIMES})
    return _RoutingsScore(
        is_named_and_has_steps=is_named and "job" in roles and not roles.isdisjoint({"operation", "machine", TIME_ON}),
        is_whole=is_whole and (candidate is favourite or candidate.cue != "downtime"),
        is_named=is_named,
        is_favourite=candidate is favourite and not needs_another and candidate.cue not in ("orders", "options"),
        has_operations=is_whole and "operation" in roles,
        has_cue=candidate.cue == "routings",
        is_orders_with_work=is_orders and has_work,
    )


def are_options_of(steps: Columns, candidate: FoundTable) -> bool:
    """Whether a table lists the machines that can do some steps."""
    options = candidate.tried_as("options") if candidate.named_kind in (None, "routings", "machines") else None
    if options is None or options.missing():
        return False
    lists_machines = candidate.cue == "machines" and are_distinct(options["machine"])
    return not lists_machines and bool(step_keys(steps, options))
