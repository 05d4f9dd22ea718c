"""From a shop's tables, however many, to its records."""

from collections.abc import Mapping
from dataclasses import replace

from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.evidence import label_number
from fjsp.formats.columns.moments import read_dates
from fjsp.formats.columns.roles import with_roles
from fjsp.formats.columns.schemas import FLAT_ROUTINGS, PLAIN_ROUTINGS, ROUTINGS, SIDE_TABLES, Schema
from fjsp.formats.grid.table import Column, Table
from fjsp.formats.shop import side_tables
from fjsp.formats.shop.routings import COSTS, WORK, Routings
from fjsp.formats.shop.spelling import Spelling
from fjsp.formats.shop.values import NoUnit, Values, Wanted
from fjsp.formats.source import Source
from fjsp.formats.text.headings import Heading
from fjsp.messages import listing, quoted
from fjsp.model.specs import ShopSpec

_BEYOND_THE_PAPER = (*side_tables.ORDER_FACTS, "setup", "time per piece", "wait", "after", "unbroken")


def schema_of(kind: str, tables: Mapping[str, Table]) -> Schema:
    return SIDE_TABLES.get(kind) or (ROUTINGS if "orders" in tables else FLAT_ROUTINGS)


def records_of(source: Source, tables: Mapping[str, Table]) -> ShopSpec:
    """`tables` are by kind, and hold at least the routings."""
    if source.trace:
        source.trace.tables |= tables
    schema = PLAIN_ROUTINGS if source.is_plain else schema_of("routings", tables)
    routings = Routings(with_roles(tables["routings"], schema))
    if "orders" in tables and not tables["orders"].body:
        raise tables["orders"].error("has headings but no orders")
    sides = {
        kind: with_roles(tables[kind], each)
        for kind, each in SIDE_TABLES.items()
        if kind in tables and tables[kind].body
    }
    reader = _Reader(source, routings, sides)
    try:
        return reader.records()
    except NoUnit as error:
        dated = [
            role for role in ("release", "due") if role in reader.flat and read_dates(source, [routings.columns[role]])
        ]
        if sides or source.start or not dated:
            raise routings.columns.table.error(str(error)) from None
        headings = listing(quoted(routings.columns[role].heading.text) for role in dated)
        routings.columns.source.warn(f"the dates under {headings} were not applied: {error}")
        reader.flat = [role for role in reader.flat if role not in dated]
        return reader.records()


class _Reader:
    def __init__(self, source: Source, routings: Routings, sides: Mapping[str, Columns]) -> None:
        self._source, self._routings, self._sides = source, routings, sides
        self.flat = [role for role in side_tables.ORDER_FACTS if role in routings.columns]  # to take from the routings
        self._settle_lots()

    def records(self) -> ShopSpec:
        source, routings, sides = self._source, self._routings, self._sides
        settings = side_tables.settings_of(sides["settings"]) if "settings" in sides else {}
        shifts = side_tables.shifts_of(sides["shifts"]) if "shifts" in sides else []
        closure_ends = [side_tables.downtime_ends(sides["downtime"])] if "downtime" in sides else []
        wanted = Wanted(
            work=routings.amounts(*WORK),
            durations=[
                *routings.amounts("setup"),
                *routings.columns.all("wait"),
                *self._columns("changeovers", "time"),
            ],
            beginnings=[*self._columns("orders", "release"), *self._columns("downtime", "from")],
            ends=[*self._columns("orders", "due"), *closure_ends],
            money=[
                *routings.amounts(*COSTS),
                *self._columns("machines", "rate"),
                *self._columns("changeovers", "cost"),
            ],
            counts=[*self._columns("orders", "quantity"), *self._columns("orders", "weight")],
        )
        given = Column(source, Heading("--start"), [source.start], [0], -1) if source.start else None
        edges = [edge for shift in shifts for edge in (shift.begin, shift.end)]
        has_rates = any(any(column.cells) for column in self._columns("machines", "rate"))
        values = Values(source, wanted, given or settings.get("start"), edges, has_rates)

        families = (
            Spelling() if "product" in routings.columns or "changeovers" not in sides else Spelling(routings.jobs)
        )
        calendars = Spelling(shift.calendar for shift in shifts)
        listed = side_tables.machines_of(sides["machines"], values, calendars, families) if "machines" in sides else []
        machines = Spelling(name for machine in listed for name in machine[:2] if name)
        steps, machine_order = routings.steps(values, machines, families)
        records = ShopSpec(
            routings=steps,
            machines=listed,
            shifts=shifts,
            start=values.start,
            objectives=side_tables.objectives_of(settings["objectives"]) if "objectives" in settings else (),
            time_unit=values.unit,
            cost_unit=values.currency,
            machine_order=machine_order,
            is_flat=bool(self.flat),
            places={kind: each.source.place for kind, each in {"routings": routings.columns, **sides}.items()},
        )
        if "orders" in sides:
            records = replace(records, orders=side_tables.orders_of(sides["orders"], values, Spelling(steps)))
        elif self.flat:
            records = replace(
                records, orders=side_tables.flat_orders(routings.columns, routings.jobs, values, self.flat)
            )
        if "changeovers" in sides:
            records = replace(
                records, changeovers=side_tables.changeovers_of(sides["changeovers"], values, machines, families)
            )
        if "downtime" in sides:
            records = replace(
                records, downtime=side_tables.downtime_of(sides["downtime"], closure_ends[0], values, machines)
            )
        self._say_what_was_applied()
        return records

    def _columns(self, kind: str, role: str) -> list[Column]:
        if kind == "orders" and role in self.flat:
            return [self._routings.columns[role]]
        return self._sides[kind].all(role) if kind in self._sides else []

    def _settle_lots(self) -> None:
        """A bare time beside a quantity may be for a piece or for the lot."""
        routings, quantities = self._routings, self._columns("orders", "quantity")
        bare = (
            [] if routings.amounts("time per piece") else [each for each in routings.amounts("time") if any(each.cells)]
        )
        lots = [cell for column in quantities for cell in column.cells if cell and label_number(str(cell)) != 1]
        if not bare or not lots:
            return
        cause = (
            f"beside a quantity of {lots[0]}, {quoted(bare[0].heading.text)} could be the time of one piece or "
            'of the whole lot; head it "time per piece", or "time per lot" (or "setup") if it is for the whole lot'
        )
        if "orders" in self._sides:
            raise routings.columns.table.error(cause)
        routings.columns.source.warn(
            f"{cause}. It was read as the whole lot, so {quoted(quantities[0].heading.text)} was not applied"
        )
        if not routings.amounts("cost per piece"):
            self.flat.remove("quantity")

    def _say_what_was_applied(self) -> None:
        columns = self._routings.columns
        roles = [
            role
            for role in _BEYOND_THE_PAPER
            if role in columns and (role in self.flat or role not in side_tables.ORDER_FACTS)
        ]
        if roles and not self._sides:
            applied = listing(f"{quoted(columns[role].heading.text)} as the {role}" for role in roles)
            columns.source.warn(f"applied {applied}; --column ignore=HEADING leaves one out")
