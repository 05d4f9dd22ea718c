"""What ties the orders to their routings, and what those say of each order. A part of joins.py."""

from dataclasses import replace

from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.cued_roles import cued_positions, follow_cues, topic_in, with_cued_unit
from fjsp.formats.columns.evidence import depends_on, filled_down
from fjsp.formats.columns.schemas import JOB_ROLES
from fjsp.formats.shop.fields import agreed
from fjsp.formats.shop.links import (
    JOB_TOPICS,
    claim,
    column_with,
    keys_in,
    listed_keys_in,
    looked_up,
    mostly_in,
)
from fjsp.formats.shop.shop_tables import ShopColumns
from fjsp.formats.text.cells import fold
from fjsp.formats.text.cues import topic_of


def choose_job_by_orders(shop: ShopColumns) -> None:
    """Routings that name each order are by order, even if they name its product too. This precedes their own roles."""
    routings = shop.routings
    for orders in shop.all("orders"):
        if "order" not in orders or "product" not in orders or "job" in routings:
            continue
        names = keys_in(orders["order"])
        products = [column for _, column in routings.free() if column.heading.meaning == "product"]
        for index, column in routings.free():
            if topic_in(column) not in ("job", "order") or not names <= keys_in(column) - keys_in(*products):
                continue
            if all(depends_on(product.cells, filled_down(column)) for product in products):
                routings.roles[index] = "job"
                return


def link_orders(shop: ShopColumns) -> None:
    """Find the column by which the orders name their routings, if need be through a table of products."""
    routings = shop.routings
    orders = shop.main("orders")
    if orders is None:
        return
    if "job" not in routings:
        claim(routings, "job", keys_in(orders.get("order"), orders.get("product")), JOB_TOPICS)
    jobs = keys_in(routings.get("job"))
    if "product" not in orders and not keys_in(orders.get("order")) & jobs:
        claim(orders, "product", jobs | keys_in(*(table.get("product") for table in shop.all("products"))), JOB_TOPICS)
    _tell_batches_from_products(orders, jobs)
    follow_cues(orders, ["order"], takes_first=True)
    if "order" in orders:
        for index, column in orders.free():
            is_known = mostly_in(listed_keys_in(column), keys_in(orders["order"]))
            if "after" not in orders and topic_in(column) == "after" and is_known:
                orders.roles[index] = "after"
    if "product" not in orders:
        return
    named = [index for index, column in orders.free() if fold(column.heading.text) == "routing"]
    if keys_in(orders.get("order"), orders["product"]) & jobs and not named:
        return
    claim(orders, "routing" if "order" in orders or not _is_by_order(orders, jobs) else "order", jobs, JOB_TOPICS)
    for products in shop.all("products"):
        if "routing" not in orders and "product" in products and claim(products, "routing", jobs, JOB_TOPICS):
            orders.derived["routing"] = looked_up(products["routing"], products["product"], orders["product"])


def fetch_job_facts(shop: ShopColumns) -> None:
    """Routings by order may carry what the orders lack, such as the quantity, on each of an order's rows."""
    routings = shop.routings
    orders = shop.main("orders")
    if orders is None or "job" not in routings or orders.missing():
        return
    jobs = replace(routings["job"], cells=filled_down(routings["job"]))
    names = orders.get("order") or orders["product"]
    is_by_order = keys_in(names) <= keys_in(jobs) and "order" in (topic_of(names.heading), *orders.roles.values())
    keys = names if is_by_order else orders.get("product") or names
    for role in JOB_ROLES:
        if role in orders:
            continue
        found = cued_positions(routings, role) if is_by_order and role != "weight" else []
        if role not in routings and len(found) == 1:
            routings.roles[found[0]] = role
        if role in routings:
            column = with_cued_unit(routings, role)
            agreed(column, [cell or None for cell in column.cells], jobs.cells, str)
            orders.derived[role] = looked_up(column, jobs, keys)


def _tell_batches_from_products(orders: Columns, jobs: set[str]) -> None:
    """A "batch" may be the product or the order. It is the order if another column has the routings' names."""
    if "order" in orders or "product" not in orders or orders.is_given("product") or keys_in(orders["product"]) & jobs:
        return
    index = column_with(orders.free(), jobs, JOB_TOPICS)
    if index is not None and topic_of(orders["product"].heading) == "order":
        orders.assign(orders.positions("product")[0], "order")
        orders.roles[index] = "product"


def _is_by_order(orders: Columns, jobs: set[str]) -> bool:
    index = column_with(orders.free(), jobs, JOB_TOPICS)
    return index is not None and topic_in(orders.table.columns[index]) != "routing"
