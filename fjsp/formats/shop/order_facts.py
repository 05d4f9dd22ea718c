"""What the orders say in other terms than the model's: a priority, a status, a quantity under the name of its unit."""

import re
from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal

from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.evidence import EMPTY_OR_DASH, depends_on, filled_down, label_number, samples_of
from fjsp.formats.columns.lists import as_list
from fjsp.formats.columns.schemas import IGNORE
from fjsp.formats.findings import Suggestion
from fjsp.formats.grid.table import Column
from fjsp.formats.overrides import Override
from fjsp.formats.questions import Answer
from fjsp.formats.shop.shop_tables import ShopColumns
from fjsp.formats.shop.spelling import Spelling
from fjsp.formats.shop.statuses import finished_rows
from fjsp.formats.text.cells import Stored
from fjsp.formats.text.cues import cued, topic_of
from fjsp.formats.text.vocabulary import words
from fjsp.messages import listing, quoted

PRIORITY_WEIGHTS = {
    "low": Decimal("0.5"),
    "normal": Decimal(1),
    "high": Decimal(2),
    "rush": Decimal(3),
    "critical": Decimal(5),
}
_RANK = re.compile(r"(?i)(?:p|prio|priority)? ?(\d{1,6})|([a-e])")  # 1, P1 or A


def settle_order_facts(shop: ShopColumns) -> None:
    orders = shop.main("orders")
    holder = orders or shop.routings
    if holder.missing():
        return
    _find_quantity(shop, holder)
    if orders and "status" in orders:
        _drop_finished(orders)
    if "priority" in holder:
        _weigh_priorities(holder, may_ask=orders is not None)


def _find_quantity(shop: ShopColumns, holder: Columns) -> None:
    """Times that count pieces need a quantity. It may be headed by just what they count, as "cases" is."""
    tables = (shop.routings, *shop.all("options", "machines"))
    speeds = [column for table in tables for column in table.all("speed")]
    per_piece = [*speeds, *(column for table in tables for column in table.all("time per piece"))]
    if "quantity" in holder or not per_piece:
        return
    numbers = [index for index, column in holder.free() if _may_count_pieces(holder, column)]
    counted = {word.removesuffix("s") for column in per_piece for word in words(column.heading.text) if len(word) > 3}
    named = [i for i in numbers if counted & {word.removesuffix("s") for word in words(holder.table.headings[i].text)}]
    if len(named) == 1:
        holder.roles[named[0]] = "quantity"
    elif speeds:
        answers = [
            Answer(f"{quoted(holder.table.label(i))} is the quantity", (holder.override("quantity", i),))
            for i in numbers
        ]
        question = f"no quantity column, which the speeds under {quoted(speeds[0].heading.text)} need."
        raise holder.source.question(
            question, holder.table.top.number, answers, "Add one, with the pieces of each order."
        )
    elif holder is not shop.routings:
        for index in numbers:
            column = f"the column {quoted(holder.table.label(index))}"
            holder.source.warn(f"{column} may be a quantity, and was not applied: each order is for one piece")
            suggestion = Suggestion(holder.source.warnings[-1], holder.override("quantity", index))
            holder.source.findings.suggestions.append(suggestion)
            holder.source.leave_out(column)


def _may_count_pieces(holder: Columns, column: Column) -> bool:
    samples = samples_of(column)
    are_numbers = bool(samples) and all(label_number(str(cell)) for cell in samples)
    is_fact_of_job = "job" not in holder or depends_on(column.cells, filled_down(holder["job"]))
    is_open = topic_of(column.heading) in (None, "quantity") and column.heading.meaning is None
    return are_numbers and is_fact_of_job and is_open


def _drop_finished(orders: Columns) -> None:
    """Leave out the orders that are cancelled or complete. If all are, it is the past that is to be planned."""
    status = orders["status"]
    finished = finished_rows(status)
    kept = sorted(set(range(len(status.cells))) - set(finished))
    if not finished or not kept:
        if finished:
            _release(orders, "status")
        return
    names = (orders.get("order") or orders["product"]).names()
    dropped = [names[row] for row in finished]
    status.source.warn(f"by {quoted(status.heading.text)}, these orders need no work: {listing(dropped)}")
    if "after" in orders:
        known = Spelling(names)
        gone = set(dropped)
        lists = [[name for name in known.listed(cell) if name not in gone] for cell in orders.names("after")]
        orders.derived["after"] = replace(orders["after"], cells=list(map(as_list, lists)))
    orders.keep_rows(kept)


def _weigh_priorities(holder: Columns, *, may_ask: bool) -> None:
    """Turn priorities into weights, and say which. They bear only on due dates, and a column of weights goes first."""
    column = holder["priority"]
    levels = [str(cell) for cell in dict.fromkeys(column.cells) if cell not in EMPTY_OR_DASH]
    if len(set(column.cells)) == 1 and "due" in holder:
        return
    weights = _weights_of_words(levels) or _weights_of_ranks(levels)
    is_given = any(override.role == "priority" for override in holder.source.options.overrides)
    are_numbers = all(label_number(level) is not None for level in levels)
    is_in_doubt = are_numbers and not is_given and "rank" not in words(column.heading.text)
    if "weight" in holder or "due" not in holder or not weights or (is_in_doubt and not may_ask):
        _release(holder, "priority")
        return
    if is_in_doubt:
        raise _which_way(column, weights)
    cells = [
        Stored(weights[str(cell)], str(weights[str(cell)])) if str(cell) in weights else "" for cell in column.cells
    ]
    holder.derived["weight"] = replace(column, cells=cells)
    column.source.warn(f"the priorities under {quoted(column.heading.text)} weigh lateness: {_shown(weights)}")


def _weights_of_words(levels: list[str]) -> dict[str, Decimal]:
    words_by_level = {level: cued("priorities", level) for level in levels}
    weights = {level: PRIORITY_WEIGHTS[word] for level, word in words_by_level.items() if word}
    return weights if len(weights) == len(levels) else {}


def _weights_of_ranks(levels: list[str]) -> dict[str, Decimal]:
    """The last rank weighs 1, the one before it 2, and so on."""
    ranks = {}
    for level in levels:
        match = _RANK.fullmatch(level)
        if not match:
            return {}
        ranks[level] = int(match[1]) if match[1] else ord(match[2].lower())
    places = {rank: place for place, rank in enumerate(sorted(set(ranks.values()), reverse=True), start=1)}
    return {level: Decimal(places[rank]) for level, rank in ranks.items()}


def _which_way(column: Column, by_rank: Mapping[str, Decimal]) -> Exception:
    source = column.source

    def choosing(role: str) -> tuple[Override, ...]:
        return (Override(source.qualifier, role, column.heading.text),)

    answers = [
        Answer(f"the lowest number is the most urgent, so that {_shown(by_rank)}", choosing("priority")),
        Answer("the highest number is the most urgent, and each is its order's weight", choosing("weight")),
        Answer("all orders count alike", choosing(IGNORE)),
    ]
    return source.question(f"the priorities under {quoted(column.heading.text)} may count up or down.", None, answers)


def _shown(weights: Mapping[str, Decimal]) -> str:
    heaviest_first = sorted(weights, key=weights.__getitem__, reverse=True)
    return listing((f"{quoted(level)} counts {weights[level]}" for level in heaviest_first), 6)


def _release(columns: Columns, role: str) -> None:
    """Leave a column out after all. One of the table's own is then named with its other free columns."""
    fetched = columns.derived.pop(role, None)
    if fetched:
        fetched.source.warn(f"the column {quoted(fetched.heading.text)} was not applied")
        fetched.source.leave_out(f"the column {quoted(fetched.heading.text)}")
    columns.release(role)
