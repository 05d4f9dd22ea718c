"""From a shop's tables, however many, to its spec."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.evidence import label_number
from fjsp.formats.columns.moments import read_dates
from fjsp.formats.columns.need_columns import NEED_ROLES
from fjsp.formats.columns.schemas import TIME_ON
from fjsp.formats.declaration import MOMENT_KINDS, NUMBER_KINDS, CellKind
from fjsp.formats.grid.table import Column, Table
from fjsp.formats.overrides import Override
from fjsp.formats.questions import Answer
from fjsp.formats.shop import resources, side_tables
from fjsp.formats.shop.downtime import DowntimeTable
from fjsp.formats.shop.fields import FieldParser
from fjsp.formats.shop.routings import Routes, Routings
from fjsp.formats.shop.settings import objectives_of, settings_of
from fjsp.formats.shop.settling import settled
from fjsp.formats.shop.shifts import HoursTable, has_hours
from fjsp.formats.shop.shop_tables import ShopColumns
from fjsp.formats.shop.spelling import Spelling
from fjsp.formats.shop.values import NoUnitError, Values
from fjsp.formats.shop.working_hours import working_hours
from fjsp.formats.shop_columns import (
    CHANGEOVERS,
    JOB_COLUMNS,
    MACHINES,
    OPERATION_COLUMNS,
    OPTION_COLUMNS,
    ORDERS,
    RESOURCES,
)
from fjsp.formats.source import Source
from fjsp.formats.text.cues import cued
from fjsp.formats.text.headings import Heading
from fjsp.messages import listing, quoted
from fjsp.model.specs import MachineSpec, ResourceSpec, ShopSpec

_PER_NUMBER = re.compile(r"(?i)(?:/|per|pro|je|por|par)[ _]*\d")  # a time per 100 is for neither a piece nor the lot


def spec_of(source: Source, tables: Mapping[str, Sequence[Table]]) -> ShopSpec:
    """Read a shop. `tables` are by kind, and hold one of routings."""
    shop, routings = settled(source, tables)
    reader = _ShopReader(source, routings, shop)
    try:
        return reader.spec()
    except NoUnitError as error:
        reader.drop_dates(error)
        return reader.spec()


class _ShopReader:
    """Reads tables whose columns have their roles. They are read together, as they share names, units and dates."""

    def __init__(self, source: Source, routings: Routings, shop: ShopColumns) -> None:
        self._source = source
        self._routings = routings
        self._shop = shop
        self._orders = shop.main("orders")
        self._machines = shop.main("machines")
        self._is_lone_table = not any(shop.sides.values())
        # The columns of the orders that a flat export has in its routings, as far as they are applied.
        self._job_columns = [
            column for column in JOB_COLUMNS if column.field and column.role in routings.columns and not self._orders
        ]
        self._downtime = list(map(DowntimeTable, shop.all("downtime")))
        self._hours = list(map(HoursTable, [*shop.all("shifts"), *filter(has_hours, shop.all("machines")[:1])]))
        self._places = {kind: tables[0].source.place for kind, tables in shop.sides.items() if tables}
        self._places["routings"] = routings.columns.source.place
        self._settle_bare_times()

    def spec(self) -> ShopSpec:
        settings = {name: cell for table in self._shop.all("settings") for name, cell in settings_of(table).items()}
        values = self._values(self._given_start() or settings.get("start"))
        calendars = Spelling(name for table in self._hours for name in table.calendars if name)
        parser = FieldParser(values, self._first_families(), calendars)

        machines = side_tables.machines_of(self._machines, parser) if self._machines else []
        machine_names = Spelling(name for machine in machines for name in (machine.name, machine.group) if name)
        for options in self._shop.all("options") if machines else ():
            side_tables.reject_unknown_machines(options, machine_names)
        staff = self._listed_resources(parser)
        skills = resources.spelling_of(staff) if staff else Spelling(machine_names.names)
        needs = resources.needs_by_field(self._routings.columns, skills)
        routes, machine_order = self._routings.routes(parser, machine_names, needs)
        machines, among_machines = resources.split_off(machines, routes)
        staff = resources.with_unlisted(self._routings.columns, [*staff, *among_machines])
        objectives = objectives_of(settings["objectives"]) if "objectives" in settings else ()
        rows = self._tables_beside(routes, parser, Spelling([*machine_names.names, *skills.names]))
        if self._machines and "status" in self._machines:
            machines = side_tables.with_statuses(self._machines, machines, rows["downtime"])
        if any(table.edges for table in self._hours):
            listed = machines or list(map(MachineSpec, machine_order))
            hours = working_hours(self._hours, [*listed, *map(resources.as_machine, staff)], values)
            with_hours = hours.machines[: len(listed)]
            if machines or hours.closures or any(machine.calendar for machine in with_hours):
                machines = with_hours
            pairs = zip(staff, hours.machines[len(listed) :], strict=True)
            staff = [resource._replace(calendar=timed.calendar) for resource, timed in pairs]
            rows["shifts"] = hours.shifts
            rows["downtime"] += hours.closures
        self._say_what_was_applied()
        return ShopSpec(
            routings=routes,
            machines=machines,
            resources=staff,
            start=values.start,
            objectives=objectives,
            time_unit=values.unit,
            cost_unit=values.currency,
            machine_order=machine_order,
            is_flat=bool(self._job_columns) and not self._are_routings_orders(),
            places=self._places,
            **rows,
        )

    def _listed_resources(self, parser: FieldParser) -> list[ResourceSpec]:
        """The rows of all tables of people and tools, which spell each skill alike."""
        skills = Spelling()
        tables = self._shop.all("resources")
        return [row for table in tables for row in resources.resources_of(table, parser, skills, self._key_of(table))]

    def drop_dates(self, reason: NoUnitError) -> None:
        """Leave out the dates of a lone table whose times have no unit. Any other shop is refused."""
        columns = self._routings.columns
        moments = [column for column in self._job_columns if column.kind in MOMENT_KINDS]
        dated = [column for column in moments if read_dates(self._source, [columns[column.role]])]
        if not self._is_lone_table or self._source.options.start or not dated or "speed" in columns:
            raise columns.table.error(str(reason)) from None
        headings = listing(quoted(columns[column.role].heading.text) for column in dated)
        columns.source.warn(f"the dates under {headings} were not applied: {reason}")
        columns.source.leave_out(f"the dates under {headings}")
        self._job_columns = [column for column in self._job_columns if column not in dated]

    def _are_routings_orders(self) -> bool:
        """Whether the routings are a table of orders with one step each, whose due dates are there on purpose."""
        columns = self._routings.columns
        is_called_orders = cued("tables", columns.source.title) == "orders"
        return (
            self._source.options.infers
            and is_called_orders
            and not self._is_lone_table
            and not columns.positions("operation")
        )

    def _tables_beside(self, routes: Routes, parser: FieldParser, machines: Spelling) -> dict[str, Any]:
        """The rows of the tables that refer to the routings' products, families or machines."""
        routings = self._routings
        rows: dict[str, Any] = {"changeovers": [], "downtime": []}
        if self._orders:
            rows["orders"] = side_tables.orders_of(self._orders, parser, Spelling(routes))
            for order in rows["orders"]:
                if order.routing and not order.family:
                    parser.families.learn(order.product or order.name)
        elif self._job_columns:
            rows["orders"] = side_tables.flat_orders(routings.columns, routings.jobs, parser, self._job_columns)
        for columns in self._shop.all("changeovers"):
            rows["changeovers"] += side_tables.changeovers_of(columns, parser, machines, self._key_of(columns))
        for table in self._downtime:
            rows["downtime"] += table.specs(parser.values, machines, self._key_of(table.columns))
        return rows

    def _key_of(self, columns: Columns) -> str:
        """A table's key among the spec's places."""
        key = columns.source.place if columns.has_siblings else columns.schema.name
        self._places[key] = columns.source.place
        return key

    def _given_start(self) -> Column | None:
        """--start as a column of one cell, so that it shares the tables' order of day and month."""
        start = self._source.options.start
        return Column(self._source, Heading("--start"), [start], lines=[0]) if start else None

    def _first_families(self) -> Spelling:
        """An operation with no family has its product's. Changeovers may name that, so it is known from the outset."""
        jobs_are_products = "product" not in self._routings.columns
        return Spelling(self._routings.jobs if jobs_are_products and self._shop.all("changeovers") else ())

    def _values(self, start: Column | None) -> Values:
        routings = self._routings
        edges = [edge for table in self._hours for edge in table.edges]
        edges += [edge for table in self._downtime for edge in table.edges]
        per_piece = routings.amounts("time per piece") if self._source.options.infers else []
        waits = [
            *routings.columns.all("wait"),
            *(column for table in self._downtime for column in table.numeric_columns),
        ]
        return Values(self._source, self._numeric_columns(), start, edges, per_piece=per_piece, waits=waits)

    def _numeric_columns(self) -> dict[Column, CellKind]:
        """Every column of numbers or dates in the shop, with its kind."""
        routings = self._routings
        kinds = {column: declared.kind for declared in OPTION_COLUMNS for column in routings.amounts(declared.role)}
        tables = [
            (routings.columns, (*OPERATION_COLUMNS, *self._job_columns)),
            (self._orders, ORDERS.columns),
            (self._machines, MACHINES.columns),
            *((columns, RESOURCES.columns) for columns in self._shop.all("resources")),
            *((columns, CHANGEOVERS.columns) for columns in self._shop.all("changeovers")),
        ]
        for columns, declarations in tables:
            for declared in declarations:
                if columns and declared.kind in NUMBER_KINDS:
                    kinds |= dict.fromkeys(columns.all(declared.role), declared.kind)
        for downtime in self._downtime:
            kinds |= downtime.numeric_columns
        for hours in self._hours:
            kinds |= hours.moment_columns
        return kinds

    def _settle_bare_times(self) -> None:
        """A bare time beside a quantity may be for a piece or for the lot. On one row with it, it is the lot's."""
        routings = self._routings
        quantities = (self._orders or routings.columns).get("quantity")
        bare_times = [column for column in routings.amounts("time") if any(column.cells)]
        if not quantities or not bare_times or routings.amounts("time per piece") or routings.amounts("speed"):
            return
        lot = next((cell for cell in quantities.cells if cell and label_number(str(cell)) != 1), None)
        if lot is None:
            return
        source = bare_times[0].source
        heading = bare_times[0].heading.text
        cause = f"beside a quantity of {lot}, {quoted(heading)} could be the time of one piece or of the whole lot"
        advice = 'head it "time per piece", or "time per lot" (or "setup") if it is for the whole lot'
        if "quantity" not in routings.columns:
            answers = [
                Answer("it is for one piece", (Override(source.qualifier, "time per piece", heading),)),
                Answer("it is for the whole lot", (Override(source.qualifier, "time per lot", heading),)),
            ]
            is_one_column = len({column.heading for column in bare_times}) == 1 and TIME_ON not in routings.columns
            if not is_one_column or _PER_NUMBER.search(heading):
                answers = []
            raise source.question(f"{cause}; {advice}.", routings.columns.table.top.number, answers)
        outcome = f"It was read as the whole lot, so {quoted(quantities.heading.text)} was not applied"
        routings.columns.source.warn(f"{cause}; {advice}. {outcome}")
        if not self._are_routings_orders():
            routings.columns.source.leave_out(f"the column {quoted(quantities.heading.text)}")
        if not routings.amounts("cost per piece"):
            self._job_columns = [column for column in self._job_columns if column.role != "quantity"]

    def _say_what_was_applied(self) -> None:
        """Name the columns of a lone table that bear on when work runs. An export may have them by chance."""
        columns = self._routings.columns
        roles = [
            declaration.role
            for declaration in (*self._job_columns, *OPTION_COLUMNS, *OPERATION_COLUMNS)
            if declaration.constraint and declaration.kind is not CellKind.MONEY and declaration.role in columns
        ]
        roles += [role for role in NEED_ROLES if role in columns and any(columns[role].cells)]
        if roles and self._is_lone_table:
            applied = listing(f"{quoted(columns[role].heading.text)} as the {role}" for role in roles)
            columns.source.warn(f"applied {applied}; --column ignore=HEADING leaves one out")
