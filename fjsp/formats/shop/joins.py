"""The roles that only the other tables can show. A fact belongs to its key, in whichever table it stands."""

from dataclasses import replace

from fjsp.formats.columns.cell_kinds import holds_keys, holds_numbers
from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.cued_roles import cued_positions, follow_cues, topic_in, with_cued_unit
from fjsp.formats.columns.evidence import depends_on, filled_down
from fjsp.formats.columns.schemas import JOB_ROLES, KEY, PROCESSING_TIMES, TIME_ON
from fjsp.formats.grid.table import Column
from fjsp.formats.shop.changeover_shapes import supply_sides
from fjsp.formats.shop.fields import agreed
from fjsp.formats.shop.links import (
    JOB_TOPICS,
    MACHINE_TOPICS,
    are_distinct,
    column_with,
    key_of,
    keys_in,
    listed_keys_in,
    looked_up,
    mostly_in,
    step_keys,
)
from fjsp.formats.shop.lookups import merge_tables
from fjsp.formats.shop.shop_tables import ShopColumns
from fjsp.formats.text.cells import fold
from fjsp.formats.text.cues import cued, topic_of
from fjsp.formats.text.vocabulary import words
from fjsp.messages import listing

_WILDCARDS = {"*", "all", "any"}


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


def join_tables(shop: ShopColumns) -> None:
    """Settle more roles by the names that tables share, and fetch each fact to the table of its key."""
    _link_options(shop)
    merge_tables(shop, "orders", keys_in(shop.routings.get("job")))
    _link_orders(shop)
    merge_tables(shop, "machines", _used_machines(shop))
    _link_machines(shop)
    _link_calendars(shop)
    _link_families(shop)
    _fetch_job_facts(shop)
    _fetch_speeds(shop)
    _drop_strangers(shop)


def _link_options(shop: ShopColumns) -> None:
    routings = shop.routings
    for options in shop.all("options"):
        for pair in step_keys(routings, options):
            routings.roles.setdefault(pair.in_steps, KEY)
            options.roles[pair.in_options] = KEY
        if "machine" in options:
            routings.supplied.update(options.roles.values())


def _link_orders(shop: ShopColumns) -> None:
    """Find the column by which the orders name their routings, if need be through a table of products."""
    routings = shop.routings
    orders = shop.main("orders")
    if orders is None:
        return
    if "job" not in routings:
        _claim(routings, "job", keys_in(orders.get("order"), orders.get("product")), JOB_TOPICS)
    jobs = keys_in(routings.get("job"))
    if "product" not in orders and not keys_in(orders.get("order")) & jobs:
        _claim(orders, "product", jobs | keys_in(*(table.get("product") for table in shop.all("products"))), JOB_TOPICS)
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
    _claim(orders, "routing" if "order" in orders or not _is_by_order(orders, jobs) else "order", jobs, JOB_TOPICS)
    for products in shop.all("products"):
        if "routing" not in orders and "product" in products and _claim(products, "routing", jobs, JOB_TOPICS):
            orders.derived["routing"] = looked_up(products["routing"], products["product"], orders["product"])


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


def _used_machines(shop: ShopColumns) -> set[str]:
    routings = shop.routings
    listed = [column for table in (routings, *shop.all("options")) for column in table.all("machine")]
    return listed_keys_in(*listed) | {fold(column.heading.name) for column in routings.all(TIME_ON)}


def _link_machines(shop: ShopColumns) -> None:
    """Find the columns of machines and groups by their names, in the machines and in the tables that refer to them."""
    routings = shop.routings
    machines = shop.main("machines")
    if machines and "machine" in routings.missing():
        _choose_machine_of_steps(routings, keys_in(*machines.table.columns))
    known = _used_machines(shop)
    if machines:
        if "machine" not in machines:
            _claim(machines, "machine", known, MACHINE_TOPICS)
        if "machine" not in machines and machines.positions("group") and are_distinct(machines["group"]):
            machines.assign(machines.positions("group")[0], "machine")  # a row for each type, perhaps with a count
        unknown = known - keys_in(machines.get("machine"), machines.get("group"))
        is_group_used = machines.is_given("group") or known & keys_in(machines.get("group"))
        index = column_with(machines.free(), unknown, MACHINE_TOPICS)
        if index is not None and not is_group_used:
            machines.assign(index, "group")
        if any(
            topic_in(column) == "group"
            for table in shop.all("changeovers", "downtime")
            for column in table.all("machine")
        ):
            follow_cues(machines, ["group"])
        known |= keys_in(machines.get("machine"), machines.get("group"))
    for table in shop.all("changeovers", "downtime", "shifts"):
        if not _claim(table, "machine", known, MACHINE_TOPICS):
            follow_cues(table, ["machine"], takes_first=True)
    for table in shop.all("changeovers"):
        if "machine" not in table:
            _choose_machine_by_title(table, shop)
        supply_sides(table)


def _choose_machine_of_steps(routings: Columns, known: set[str]) -> None:
    """Steps with no column for a machine may name its type. That may be the very name of the step."""
    if _claim(routings, "machine", known, MACHINE_TOPICS):
        return
    named = [
        (index, routings.table.columns[index])
        for role in ("operation", "description")
        for index in routings.positions(role)
    ]
    index = column_with(named, known, ())
    if index is not None:
        routings.derived["machine"] = routings.table.columns[index]


def _choose_machine_by_title(table: Columns, shop: ShopColumns) -> None:
    """A table of changeovers may be called after its machine, as "Changeovers Press 1" is."""
    machines = shop.main("machines")
    columns = [*machines.all("machine"), *machines.all("group")] if machines else shop.routings.all("machine")
    title = f" {' '.join(words(table.source.title))} "
    names = {str(cell) for column in columns for cell in set(column.cells) if words(str(cell))}
    found = [name for name in names if f" {' '.join(words(name))} " in title and cued("tables", name) != "changeovers"]
    if found:
        name = max(sorted(found), key=len)
        first = table.table.columns[0]
        table.derived["machine"] = replace(first, cells=[name] * len(first.cells), position=None)
        table.source.warn(f"has no machine column, so by its name it counts only for {name}")


def _link_calendars(shop: ShopColumns) -> None:
    """Find the columns by which the machines name their shifts."""
    machines = shop.main("machines")
    for shifts in shop.all("shifts"):
        if machines and "calendar" in machines:
            wanted = listed_keys_in(machines["calendar"]) | keys_in(machines["calendar"])
            index = column_with(shifts.free(), wanted, ("calendar", "name"))
            if index is not None and not wanted & keys_in(shifts.get("calendar")) and not shifts.is_given("calendar"):
                shifts.assign(index, "calendar")
            if wanted & keys_in(shifts.get("calendar")) and not shifts.is_given("machine"):
                shifts.release("machine")
        elif "machine" not in shifts:
            if machines:
                _claim(shifts, "calendar", keys_in(*(column for _, column in machines.free())), ("calendar",))
            named = [index for index, column in shifts.free() if holds_keys(column) and not holds_numbers(column)]
            if (
                named
                and "calendar" not in shifts
                and "date" not in shifts
                and all(shifts.table.columns[named[0]].cells)
            ):
                shifts.roles[named[0]] = "calendar"  # so that rival calendars are not added up
            if machines:
                _claim(machines, "calendar", keys_in(shifts.get("calendar")), ("calendar",))


def _link_families(shop: ShopColumns) -> None:
    """The family is whatever the changeovers name: a column of the routings, of the orders or of the products."""
    routings = shop.routings
    orders = shop.main("orders")
    sides = [column for table in shop.all("changeovers") for role in ("from", "to") for column in table.all(role)]
    named = keys_in(*sides) - _WILDCARDS
    products = [routings.get("job"), routings.get("product"), orders.get("product") if orders else None]
    is_found = bool(named & keys_in(*(routings.all("family") or products)))
    for table in (routings, *shop.all("orders")[:1], *shop.all("products")):
        candidates = [(index, column) for index, column in table.free() if not is_found or topic_in(column) == "family"]
        index = column_with(candidates, named, ("family",))
        if index is not None and not named & keys_in(table.get("family")) and not table.is_given("family"):
            if table is not routings or _agrees_by_step(routings, table.table.columns[index]):
                table.assign(index, "family")
                is_found = True
        elif not is_found and (sides or table is orders):
            follow_cues(table, ["family"])
    for options in shop.all("options") if not is_found else ():
        index = column_with(options.free(), named, ("family",))
        pairs = step_keys(routings, options)
        if index is not None and len(pairs) == 1:
            options.roles[index] = "family"
            own_keys = options.table.columns[pairs[0].in_options]
            routings.derived["family"] = looked_up(
                options["family"], own_keys, routings.table.columns[pairs[0].in_steps]
            )
    holder = orders or routings
    keys = holder.get("product") or holder.get("order") or holder.get("job")
    for table in shop.all("products"):
        if keys and "family" in table and "family" not in holder and "product" in table:
            holder.derived["family"] = looked_up(table["family"], table["product"], keys)
    machines = shop.main("machines")
    if machines and named:
        _claim(machines, "family", named, ("family",))


def _agrees_by_step(routings: Columns, column: Column) -> bool:
    if "job" not in routings or "operation" not in routings:
        return True
    return depends_on(column.cells, list(zip(filled_down(routings["job"]), routings["operation"].cells, strict=True)))


def _fetch_job_facts(shop: ShopColumns) -> None:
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


def _fetch_speeds(shop: ShopColumns) -> None:
    """Routings with no time at all, or with speeds, may take those from their machines."""
    routings = shop.routings
    machines = shop.main("machines")
    if machines and (PROCESSING_TIMES[0] in routings.missing() or "speed" in routings):
        follow_cues(machines, ["speed"])
    if machines and "speed" in machines:
        routings.supplied.add("speed")


def _drop_strangers(shop: ShopColumns) -> None:
    """Leave out the downtime and the hours of what only a table names that was not read, such as people."""
    machines = shop.main("machines")
    known = _used_machines(shop) | (keys_in(machines.get("machine"), machines.get("group")) if machines else set())
    strangers = shop.routings.source.findings.unread_names - known
    for table in shop.all("downtime", "shifts"):
        names = table.names("machine")
        dropped = dict.fromkeys(name for name in names if key_of(name) in strangers)
        if dropped:
            what = f"the rows for {listing(dropped, 3)}"
            table.source.warn(f"{what} were not applied, as they are about no machine")
            table.source.leave_out(what)
            table.keep_rows([row for row, name in enumerate(names) if name not in dropped])


def _claim(columns: Columns, role: str, names: set[str], topics: tuple[str, ...]) -> bool:
    """Give an open role to the free column that holds some names, and say whether the table now has the role."""
    if role not in columns:
        index = column_with(columns.free(), names, topics)
        if index is not None:
            columns.roles[index] = role
    return role in columns
