"""From a shop's tables, however many, to its spec."""

from collections.abc import Mapping
from typing import Any

from fjsp.errors import InputError
from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.evidence import label_number
from fjsp.formats.columns.moments import read_dates
from fjsp.formats.columns.outcome import choices_in
from fjsp.formats.columns.roles import assign_roles
from fjsp.formats.columns.schemas import FLAT_ROUTINGS, PLAIN_ROUTINGS, ROUTINGS, SIDE_TABLES, Schema
from fjsp.formats.declaration import MOMENT_KINDS, NUMBER_KINDS, CellKind, ColumnDeclaration
from fjsp.formats.grid.table import Column, Table
from fjsp.formats.shop import side_tables
from fjsp.formats.shop.fields import FieldParser
from fjsp.formats.shop.routings import Routes, Routings
from fjsp.formats.shop.settings import objectives_of, settings_of
from fjsp.formats.shop.shifts import ShiftHours
from fjsp.formats.shop.spelling import Spelling
from fjsp.formats.shop.values import NoUnitError, Values
from fjsp.formats.shop_columns import JOB_COLUMNS, OPERATION_COLUMNS, OPTION_COLUMNS, SHOP_TABLES
from fjsp.formats.source import Source
from fjsp.formats.text.headings import Heading
from fjsp.messages import listing, quoted
from fjsp.model.specs import ShopSpec


def spec_of(source: Source, tables: Mapping[str, Table]) -> ShopSpec:
    """Read a shop. `tables` are by kind, and hold at least the routings."""
    schemas = {"routings": _routings_schema(source, tables), **SIDE_TABLES}
    columns = {kind: Columns(tables[kind], schema) for kind, schema in schemas.items() if kind in tables}
    try:
        routings, sides = _with_roles(source, columns)
    finally:
        if source.findings.wants_choices:
            source.findings.choices = [choice for table in columns.values() for choice in choices_in(table)]
    reader = _ShopReader(source, routings, sides)
    try:
        return reader.spec()
    except NoUnitError as error:
        reader.drop_dates(error)
        return reader.spec()


def _routings_schema(source: Source, tables: Mapping[str, Table]) -> Schema:
    if source.options.is_plain:
        return PLAIN_ROUTINGS
    return ROUTINGS if "orders" in tables else FLAT_ROUTINGS


def _with_roles(source: Source, columns: Mapping[str, Columns]) -> tuple[Routings, dict[str, Columns]]:
    """The routings, and the side tables that have rows. A diagnosis looks at all, even if one cannot be read."""
    routings = None
    sides = {}
    refusal = None
    for kind, table_columns in columns.items():
        try:
            if kind == "routings":
                assign_roles(table_columns)
                routings = Routings(table_columns)
            elif table_columns.table.body:
                assign_roles(table_columns)
                sides[kind] = table_columns
            elif kind == "orders":
                raise table_columns.table.error("has headings but no orders")
        except InputError as error:
            source.findings.mistakes.record_table(error)
            refusal = error
    if refusal:
        raise refusal
    assert routings
    return routings, sides


class _ShopReader:
    """Reads tables whose columns have their roles. They are read together, as they share names, units and dates."""

    def __init__(self, source: Source, routings: Routings, sides: Mapping[str, Columns]) -> None:
        self._source = source
        self._routings = routings
        self._sides = sides
        # The columns of the orders that a flat export has in its routings, as far as they are applied.
        self._job_columns = [column for column in JOB_COLUMNS if column.role in routings.columns]
        self._closure_ends = side_tables.closure_ends(sides["downtime"]) if "downtime" in sides else None
        self._settle_bare_times()

    def spec(self) -> ShopSpec:
        sides = self._sides
        settings = settings_of(sides["settings"]) if "settings" in sides else {}
        hours = ShiftHours(sides["shifts"]) if "shifts" in sides else None
        start = self._given_start() or settings.get("start")
        values = Values(self._source, self._numeric_columns(), start, hours.edges if hours else [])
        parser = FieldParser(values, self._first_families(), Spelling(hours.calendars if hours else ()))

        machines = side_tables.machines_of(sides["machines"], parser) if "machines" in sides else []
        machine_names = Spelling(name for machine in machines for name in (machine.name, machine.group) if name)
        routes, machine_order = self._routings.routes(parser, machine_names)
        objectives = objectives_of(settings["objectives"]) if "objectives" in settings else ()
        rows: dict[str, Any] = {"machines": machines, "shifts": hours.specs(parser) if hours else []}
        rows |= self._tables_beside(routes, parser, machine_names)
        for table in SHOP_TABLES:
            if table.spec and table.name in sides and table.name not in rows:
                rows[table.name] = side_tables.rows_of(table, sides[table.name], parser, {})
        self._say_what_was_applied()
        return ShopSpec(
            routings=routes,
            start=values.start,
            objectives=objectives,
            time_unit=values.unit,
            cost_unit=values.currency,
            machine_order=machine_order,
            is_flat=bool(self._job_columns),
            places={kind: table.source.place for kind, table in {"routings": self._routings.columns, **sides}.items()},
            **rows,
        )

    def drop_dates(self, reason: NoUnitError) -> None:
        """Leave out the dates of a lone table whose times have no unit. Any other shop is refused."""
        columns = self._routings.columns
        moments = [column for column in self._job_columns if column.kind in MOMENT_KINDS]
        dated = [column for column in moments if read_dates(self._source, [columns[column.role]])]
        if self._sides or self._source.options.start or not dated:
            raise columns.table.error(str(reason)) from None
        headings = listing(quoted(columns[column.role].heading.text) for column in dated)
        columns.source.warn(f"the dates under {headings} were not applied: {reason}")
        self._job_columns = [column for column in self._job_columns if column not in dated]

    def _tables_beside(self, routes: Routes, parser: FieldParser, machines: Spelling) -> dict[str, Any]:
        """The rows of the tables that refer to the routings' products, families or machines."""
        sides = self._sides
        routings = self._routings
        rows: dict[str, Any] = {}
        if "orders" in sides:
            rows["orders"] = side_tables.orders_of(sides["orders"], parser, Spelling(routes))
        elif self._job_columns:
            rows["orders"] = side_tables.flat_orders(routings.columns, routings.jobs, parser, self._job_columns)
        if "changeovers" in sides:
            rows["changeovers"] = side_tables.changeovers_of(sides["changeovers"], parser, machines)
        if self._closure_ends:
            rows["downtime"] = side_tables.downtime_of(sides["downtime"], self._closure_ends, parser, machines)
        return rows

    def _given_start(self) -> Column | None:
        """--start as a column of one cell, so that it shares the tables' order of day and month."""
        start = self._source.options.start
        return Column(self._source, Heading("--start"), [start], lines=[0]) if start else None

    def _first_families(self) -> Spelling:
        """An operation with no family has its product's. Changeovers may name that, so it is known from the outset."""
        jobs_are_products = "product" not in self._routings.columns
        return Spelling(self._routings.jobs if jobs_are_products and "changeovers" in self._sides else ())

    def _numeric_columns(self) -> dict[Column, CellKind]:
        """Every column of numbers or dates in the shop, with its kind."""
        return {
            column: declaration.kind
            for table in SHOP_TABLES
            for declaration in table.columns
            if declaration.kind in NUMBER_KINDS
            for column in self._columns(table.name, declaration)
        }

    def _columns(self, table: str, declaration: ColumnDeclaration) -> list[Column]:
        """The columns that hold what a declaration describes, wherever they stand."""
        role = declaration.role
        if declaration in OPTION_COLUMNS:
            return self._routings.amounts(role)
        if table == "routings" or declaration in self._job_columns:
            return self._routings.columns.all(role)
        if table == "downtime" and role == "to" and self._closure_ends:
            return [self._closure_ends]
        return self._sides[table].all(role) if table in self._sides else []

    def _settle_bare_times(self) -> None:
        """A bare time beside a quantity may be for a piece or for the lot. Only a flat export gets a guess."""
        routings = self._routings
        quantities = self._sides.get("orders", routings.columns).get("quantity")
        bare_times = [column for column in routings.amounts("time") if any(column.cells)]
        if not quantities or not bare_times or routings.amounts("time per piece"):
            return
        lot = next((cell for cell in quantities.cells if cell and label_number(str(cell)) != 1), None)
        if lot is None:
            return
        heading = quoted(bare_times[0].heading.text)
        cause = f"beside a quantity of {lot}, {heading} could be the time of one piece or of the whole lot"
        advice = 'head it "time per piece", or "time per lot" (or "setup") if it is for the whole lot'
        if "orders" in self._sides:
            raise routings.columns.table.error(cause, advice=advice)
        outcome = f"It was read as the whole lot, so {quoted(quantities.heading.text)} was not applied"
        routings.columns.source.warn(f"{cause}; {advice}. {outcome}")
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
        if roles and not self._sides:
            applied = listing(f"{quoted(columns[role].heading.text)} as the {role}" for role in roles)
            columns.source.warn(f"applied {applied}; --column ignore=HEADING leaves one out")
