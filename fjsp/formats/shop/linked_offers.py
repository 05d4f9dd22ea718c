"""The offers of a table of options, which lists the machines for steps that stand in the routings."""

from collections import defaultdict
from collections.abc import Sequence

from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.evidence import GAPS
from fjsp.formats.columns.schemas import OPTION_AMOUNTS, PROCESSING_TIMES
from fjsp.formats.shop.links import row_keys, step_keys
from fjsp.formats.shop.offers import Offer, listed_offers
from fjsp.formats.text.cues import cued
from fjsp.messages import quoted

_TIME_ROLES = frozenset({*PROCESSING_TIMES, "speed"})


def with_linked_offers(own: Sequence[Offer], steps: Columns, options: Columns) -> list[Offer]:
    """The routings' offers with those of a table of options. Its machines replace theirs, unless it adds to them."""
    step_rows = _step_rows(steps, options)
    linked = [part for offer in listed_offers(options) for part in _on_steps(offer, steps, step_rows)]
    if cued("tables", options.source.title) == "alternatives":
        return [*own, *linked]
    replaced = {row for offer in linked for row in offer.rows}
    kept = [_part(offer, [index for index, row in enumerate(offer.rows) if row not in replaced]) for offer in own]
    return [*kept, *linked]


def _step_rows(steps: Columns, options: Columns) -> list[list[int]]:
    """For each row of the options, the rows of the steps that it is about."""
    pairs = step_keys(steps, options)
    if not pairs:
        raise options.table.error(f"no column names the steps of {quoted(steps.source.title)}")
    rows_by_key = defaultdict(list)
    for row, key in enumerate(row_keys([steps.table.columns[pair.in_steps] for pair in pairs])):
        rows_by_key[key].append(row)
    key_columns = [options.table.columns[pair.in_options] for pair in pairs]
    step_rows = [rows_by_key.get(key, []) for key in row_keys(key_columns)]
    strays = [row for row, rows in enumerate(step_rows) if not rows]
    if strays:
        name = quoted(", ".join(str(column.cells[strays[0]]) for column in key_columns))
        cause = f"{name} is no step of {quoted(steps.source.title)}, so this row and any like it were not applied"
        options.source.warn(cause, options.table.lines[strays[0]])
    return step_rows


def _on_steps(offer: Offer, steps: Columns, step_rows: Sequence[Sequence[int]]) -> list[Offer]:
    """An offer of the options' rows as two of the steps' rows: those with a time of their own, and those without."""
    own_times = [column for role, column in offer.amounts.items() if role in _TIME_ROLES]
    has_usual_time = any(role in steps for role in _TIME_ROLES)
    timed: list[int] = []
    untimed: list[int] = []
    for index in range(len(offer.rows)):
        is_untimed = has_usual_time and all(column.cells[index] in GAPS for column in own_times)
        (untimed if is_untimed else timed).append(index)

    def part(indexes: Sequence[int], *, is_timed: bool) -> Offer:
        repeated = [index for index in indexes for _ in step_rows[offer.rows[index]]]
        rows = [row for index in indexes for row in step_rows[offer.rows[index]]]
        listed = _part(offer, repeated)
        usual = {role: steps[role].take(rows) for role in OPTION_AMOUNTS if role in steps}
        own = listed.amounts
        if is_timed:
            usual = {role: column for role, column in usual.items() if role not in _TIME_ROLES}
        else:
            own = {role: column for role, column in own.items() if role not in _TIME_ROLES}
        return Offer(rows, listed.machines, usual | own)

    return [part(timed, is_timed=True), part(untimed, is_timed=False)]


def _part(offer: Offer, indexes: Sequence[int]) -> Offer:
    return offer._replace(
        rows=[offer.rows[index] for index in indexes],
        machines=[offer.machines[index] for index in indexes],
        amounts={role: column.take(indexes) for role, column in offer.amounts.items()},
    )
