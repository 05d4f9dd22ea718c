"""What ties the machines to the tables that name them, and to their calendars. A part of joins.py."""

from dataclasses import replace

from fjsp.formats.columns.cell_kinds import holds_keys, holds_kind, holds_numbers
from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.cued_roles import follow_cues, topic_in
from fjsp.formats.columns.hour_columns import choose_hour_columns
from fjsp.formats.columns.schemas import PROCESSING_TIMES, TIME_ON
from fjsp.formats.declaration import CellKind
from fjsp.formats.shop.changeover_shapes import supply_sides
from fjsp.formats.shop.links import (
    MACHINE_TOPICS,
    are_distinct,
    claim,
    column_with,
    key_of,
    keys_in,
    listed_keys_in,
)
from fjsp.formats.shop.shop_tables import ShopColumns
from fjsp.formats.text.cells import fold
from fjsp.formats.text.cues import cued
from fjsp.formats.text.vocabulary import words
from fjsp.messages import listing


def used_machines(shop: ShopColumns) -> set[str]:
    routings = shop.routings
    listed = [column for table in (routings, *shop.all("options")) for column in table.all("machine")]
    return listed_keys_in(*listed) | {fold(column.heading.name) for column in routings.all(TIME_ON)}


def link_machines(shop: ShopColumns) -> None:
    """Find the columns of machines and groups by their names, in the machines and in the tables that refer to them."""
    routings = shop.routings
    machines = shop.main("machines")
    if machines and "machine" in routings.missing():
        _choose_machine_of_steps(routings, keys_in(*machines.table.columns))
    known = used_machines(shop)
    if machines:
        if "machine" not in machines:
            claim(machines, "machine", known, MACHINE_TOPICS)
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
        if not claim(table, "machine", known, MACHINE_TOPICS):
            follow_cues(table, ["machine"], takes_first=True)
    for table in shop.all("changeovers"):
        if "machine" not in table:
            _choose_machine_by_title(table, shop)
        supply_sides(table)


def link_calendars(shop: ShopColumns) -> None:
    """Find the columns by which the machines name their shifts."""
    machines = shop.main("machines")
    if machines and not shop.all("shifts"):
        for position in machines.positions("calendar"):
            if holds_kind(machines["calendar"], CellKind.HOURS):  # with no shifts to name, it gives the hours itself
                machines.assign(position, "hours")
                choose_hour_columns(machines)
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
                claim(shifts, "calendar", keys_in(*(column for _, column in machines.free())), ("calendar",))
            named = [index for index, column in shifts.free() if holds_keys(column) and not holds_numbers(column)]
            if (
                named
                and "calendar" not in shifts
                and "date" not in shifts
                and all(shifts.table.columns[named[0]].cells)
            ):
                shifts.roles[named[0]] = "calendar"  # so that rival calendars are not added up
            if machines:
                claim(machines, "calendar", keys_in(shifts.get("calendar")), ("calendar",))


def fetch_speeds(shop: ShopColumns) -> None:
    """Routings with no time at all, or with speeds, may take those from their machines."""
    routings = shop.routings
    machines = shop.main("machines")
    if machines and (PROCESSING_TIMES[0] in routings.missing() or "speed" in routings):
        follow_cues(machines, ["speed"])
    if machines and "speed" in machines:
        routings.supplied.add("speed")


def drop_strangers(shop: ShopColumns) -> None:
    """Leave out the downtime and the hours of what only a table names that was not read, such as people."""
    machines = shop.main("machines")
    known = used_machines(shop) | (keys_in(machines.get("machine"), machines.get("group")) if machines else set())
    strangers = shop.routings.source.findings.unread_names - known
    for table in shop.all("downtime", "shifts"):
        names = table.names("machine")
        dropped = dict.fromkeys(name for name in names if key_of(name) in strangers)
        if dropped:
            what = f"the rows for {listing(dropped, 3)}"
            table.source.warn(f"{what} were not applied, as they are about no machine")
            table.source.leave_out(what)
            table.keep_rows([row for row, name in enumerate(names) if name not in dropped])


def _choose_machine_of_steps(routings: Columns, known: set[str]) -> None:
    """Steps with no column for a machine may name its type. That may be the very name of the step."""
    if claim(routings, "machine", known, MACHINE_TOPICS):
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
