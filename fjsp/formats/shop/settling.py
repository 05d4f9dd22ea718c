"""Settling the roles of all of a shop's columns: each table by itself, and then all together."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from fjsp.errors import InputError
from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.given_roles import obey_overrides
from fjsp.formats.columns.outcome import choices_in
from fjsp.formats.columns.roles import choose_roles, conclude
from fjsp.formats.columns.schemas import FLAT_ROUTINGS, PLAIN_ROUTINGS, ROUTINGS, SCHEMAS, Schema
from fjsp.formats.grid.table import Table
from fjsp.formats.shop.changeover_shapes import as_rows
from fjsp.formats.shop.joins import join_tables
from fjsp.formats.shop.order_facts import settle_order_facts
from fjsp.formats.shop.order_links import choose_job_by_orders
from fjsp.formats.shop.predecessors import resolve_predecessors
from fjsp.formats.shop.resource_tables import choose_resources, settle_needs
from fjsp.formats.shop.routings import Routings
from fjsp.formats.shop.shop_tables import ShopColumns
from fjsp.formats.shop.step_names import name_steps
from fjsp.formats.source import Source


def settled(source: Source, tables: Mapping[str, Sequence[Table]]) -> tuple[ShopColumns, Routings]:
    """The tables that have rows, with their roles. A diagnosis looks at all, even if one cannot be read."""
    [routings] = tables["routings"]
    sides = {kind: _columns_of(source, kind, tables[kind]) for kind in SCHEMAS if kind != "routings" and kind in tables}
    shop = ShopColumns(Columns(routings, _routings_schema(source, tables)), sides)
    try:
        return shop, _Settler(source, shop).routings()
    finally:
        if source.findings.wants_choices:
            source.findings.choices = [choice for columns in shop for choice in choices_in(columns)]


def _routings_schema(source: Source, tables: Mapping[str, Sequence[Table]]) -> Schema:
    if source.options.is_plain:
        return PLAIN_ROUTINGS
    return ROUTINGS if "orders" in tables else FLAT_ROUTINGS


def _columns_of(source: Source, kind: str, tables: Sequence[Table]) -> list[Columns]:
    if kind == "changeovers" and source.options.infers:
        tables = list(map(as_rows, tables))
    with_rows = [table for table in tables if table.body]
    if kind == "orders" and not with_rows:
        with_rows = list(tables)  # to be refused
    return [Columns(table, SCHEMAS[kind], has_siblings=len(tables) > 1) for table in with_rows]


class _Settler:
    """Takes all tables through each step, and keeps the first refusal of each."""

    def __init__(self, source: Source, shop: ShopColumns) -> None:
        self._source = source
        self._shop = shop
        self._refusals: dict[int, InputError] = {}  # by the `id` of the table's columns

    def routings(self) -> Routings:
        shop = self._shop
        infers = self._source.options.infers
        routings, *sides = shop
        for columns in shop:
            self._attempt(obey_overrides, columns)
        choose_resources(shop)
        for columns in sides:
            self._attempt(_choose_side_roles, columns)
        if infers:
            choose_job_by_orders(shop)
        self._attempt(choose_roles, routings)
        if infers:
            settle_needs(shop)
        if infers and not self._refusals:
            join_tables(shop)
            self._attempt(resolve_predecessors, routings)
            if not routings.missing():
                self._attempt(name_steps, routings)
            settle_order_facts(shop)
        _limit_counts(shop)
        return self._concluded()

    def _concluded(self) -> Routings:
        """Record each table's outcome. The routings are taken apart in their turn, so mistakes come in order."""
        found = []

        def take_apart(columns: Columns) -> None:
            found.append(Routings(columns, self._shop.all("options")))

        for columns in self._shop:
            self._attempt(conclude, columns)
            if columns is self._shop.routings and not any(table.missing() for table in self._shop.all("options")):
                self._attempt(take_apart, columns)
            if id(columns) in self._refusals:
                self._source.findings.mistakes.record_table(self._refusals[id(columns)])
        if self._refusals:
            raise next(iter(self._refusals.values()))
        return found[0]

    def _attempt(self, step: Callable[[Columns], None], columns: Columns) -> None:
        if id(columns) not in self._refusals:
            try:
                step(columns)
            except InputError as error:
                self._refusals[id(columns)] = error


def _choose_side_roles(columns: Columns) -> None:
    if not columns.table.body:
        raise columns.table.error("has headings but no orders")
    choose_roles(columns)


def _limit_counts(shop: ShopColumns) -> None:
    """A count is a whole number. One of "any" makes a supplier, which `machines_of` reads from the table itself."""
    machines = shop.main("machines")
    if machines is None or "count" not in machines:
        return
    counts = machines["count"]
    texts = counts.names()
    for row, text in enumerate(texts):
        if text and not text.isdecimal() and text.casefold() != "any":
            counts.reject_row(row, f'the count "{text}" is not a whole number')
    machines.derived["count"] = replace(counts, cells=[text if text.isdecimal() else "" for text in texts])
