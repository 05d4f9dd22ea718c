"""The roles that only the other tables can show. A fact belongs to its key, in whichever table it stands."""

from fjsp.formats.columns.schemas import KEY
from fjsp.formats.shop.family_links import link_families
from fjsp.formats.shop.links import (
    keys_in,
    step_keys,
)
from fjsp.formats.shop.lookups import merge_tables
from fjsp.formats.shop.machine_links import drop_strangers, fetch_speeds, link_calendars, link_machines, used_machines
from fjsp.formats.shop.order_links import fetch_job_facts, link_orders
from fjsp.formats.shop.shop_tables import ShopColumns


def join_tables(shop: ShopColumns) -> None:
    """Settle more roles by the names that tables share, and fetch each fact to the table of its key."""
    if not any(shop.sides.values()):
        return
    _link_options(shop)
    merge_tables(shop, "orders", keys_in(shop.routings.get("job")))
    link_orders(shop)
    merge_tables(shop, "machines", used_machines(shop))
    link_machines(shop)
    link_calendars(shop)
    link_families(shop)
    fetch_job_facts(shop)
    fetch_speeds(shop)
    drop_strangers(shop)


def _link_options(shop: ShopColumns) -> None:
    routings = shop.routings
    for options in shop.all("options"):
        for pair in step_keys(routings, options):
            routings.roles.setdefault(pair.in_steps, KEY)
            options.roles[pair.in_options] = KEY
        if "machine" in options:
            routings.supplied.update(options.roles.values())
