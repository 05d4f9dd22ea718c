"""The family is whatever the changeovers name, in whichever table it stands. A part of joins.py."""

from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.cued_roles import follow_cues, topic_in
from fjsp.formats.columns.evidence import depends_on, filled_down
from fjsp.formats.shop.links import (
    claim,
    column_with,
    keys_in,
    looked_up,
    step_keys,
)
from fjsp.formats.shop.shop_tables import ShopColumns

_WILDCARDS = {"*", "all", "any"}
_TOPICS = ("family",)


def link_families(shop: ShopColumns) -> None:
    routings = shop.routings
    orders = shop.main("orders")
    sides = [column for table in shop.all("changeovers") for role in ("from", "to") for column in table.all(role)]
    named = keys_in(*sides) - _WILDCARDS
    products = [routings.get("job"), routings.get("product"), orders.get("product") if orders else None]
    is_found = bool(named) and bool(named & keys_in(*(routings.all("family") or products)))
    for table in (routings, *shop.all("orders")[:1], *shop.all("products")):
        if _choose_by_names(table, named, needs_cue=is_found):
            is_found = True
        elif not is_found and (sides or table is orders):
            follow_cues(table, ["family"])
    if not is_found:
        _fetch_from_options(shop, named)
    _fetch_from_products(shop)
    machines = shop.main("machines")
    if machines:
        claim(machines, "family", named, _TOPICS)


def _choose_by_names(table: Columns, named: set[str], *, needs_cue: bool) -> bool:
    """Make a free column the family if it has the changeovers' names and no other does, and say whether that was so."""
    candidates = [(index, column) for index, column in table.free() if not needs_cue or topic_in(column) == "family"]
    index = column_with(candidates, named, _TOPICS)
    if index is None or table.is_given("family") or named & keys_in(table.get("family")):
        return False
    if "job" in table and "operation" in table:
        operations = list(zip(filled_down(table["job"]), table["operation"].cells, strict=True))
        if not depends_on(table.table.columns[index].cells, operations):
            return False
    table.assign(index, "family")
    return True


def _fetch_from_options(shop: ShopColumns, named: set[str]) -> None:
    routings = shop.routings
    for options in shop.all("options"):
        pairs = step_keys(routings, options) if named or "family" in options else []
        if len(pairs) == 1 and claim(options, "family", named, _TOPICS):
            [(in_steps, in_options)] = pairs
            keys = options.table.columns[in_options]
            routings.derived["family"] = looked_up(options["family"], keys, routings.table.columns[in_steps])


def _fetch_from_products(shop: ShopColumns) -> None:
    holder = shop.main("orders") or shop.routings
    keys = holder.get("product") or holder.get("order") or holder.get("job")
    for products in shop.all("products"):
        if keys and "family" in products and "product" in products and "family" not in holder:
            holder.derived["family"] = looked_up(products["family"], products["product"], keys)
