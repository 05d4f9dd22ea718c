"""Building a shop in code. It fills the same tables that a workbook has, so it gets the same checks."""

from collections.abc import Sequence
from datetime import date, time, timedelta
from decimal import Decimal
from typing import Literal, TypeAlias

from fjsp.errors import InputError
from fjsp.formats.columns.lists import as_list
from fjsp.formats.columns.quantities import CONVERTED_DECIMALS
from fjsp.formats.declaration import DURATION_KINDS, MONEY_KINDS
from fjsp.formats.shop_columns import SHOP_COLUMNS
from fjsp.formats.text.units import time_unit as known_time_unit
from fjsp.model.dates import UNIT_SECONDS
from fjsp.model.instance import Instance
from fjsp.model.scale import decimals_of
from mohea.api.functions import from_tables

Amount: TypeAlias = float | Decimal
Span: TypeAlias = Amount | timedelta | str
Moment: TypeAlias = Amount | date | str
Name: TypeAlias = str | int
_TimeOfDay: TypeAlias = time | str
_Row: TypeAlias = dict[str, object]  # its cells by role

_TIME_ROLES = {column.role for column in SHOP_COLUMNS if column.kind in DURATION_KINDS}
_MONEY_ROLES = {column.role for column in SHOP_COLUMNS if column.kind in MONEY_KINDS}


class ShopBuilder:
    """Each method adds a row to the table of its name. docs/shop.md has the rules.

    Numbers count in `time_unit`, and moments are dates or times since the start. Dates, shifts and rates need a unit.
    """

    def __init__(
        self, name: str = "shop", *, time_unit: str = "", currency: str = "", start: date | str | None = None
    ) -> None:
        if time_unit and not known_time_unit(time_unit):
            raise InputError(f"expected s, min, h or d as the time unit, found {time_unit!r}")
        self._name = name
        self._start = start
        self._time_unit = time_unit
        self._currency = currency
        self._tables: dict[str, list[_Row]] = {"routings": []}

    def add_operation(
        self,
        product: Name,
        operation: Name,
        machine: Name,
        time: Span | None = None,
        *,
        cost: Amount | None = None,
        time_per_piece: Span | None = None,
        cost_per_piece: Amount | None = None,
        family: Name | None = None,
        wait: Span | None = None,
        after: Sequence[Name] | None = None,
        unbroken: bool = False,
        description: str | None = None,
        setup: Span | None = None,
        needs: Name | Sequence[Name] = (),
        setup_needs: Name | Sequence[Name] = (),
    ) -> None:
        """Add a machine, or a group, that can do an operation. `time` is for the whole lot, and `setup` adds to it.

        `needs` are resources or skills that it holds throughout, and `setup_needs` those that it holds for its setup.
        """
        row: _Row = {
            "product": product,
            "operation": operation,
            "machine": machine,
            "time per lot": time,
            "time per piece": time_per_piece,
            "cost": cost,
            "cost per piece": cost_per_piece,
            "family": family,
            "wait": wait,
            "after": after,
            "unbroken": unbroken or None,
            "description": description,
            "setup": setup,
            "needs": _listed(needs),
            "setup needs": _listed(setup_needs),
        }
        self._add("routings", row)

    def add_order(
        self,
        order: Name,
        product: Name,
        *,
        quantity: Amount | None = None,
        release: Moment | None = None,
        due: Moment | None = None,
        weight: Amount | None = None,
        after: Sequence[Name] = (),
    ) -> None:
        """Order a product. With no orders at all, each product is made once."""
        row: _Row = {
            "order": order,
            "product": product,
            "quantity": quantity,
            "release": release,
            "due": due,
            "weight": weight,
            "after": after or None,
        }
        self._add("orders", row)

    def add_machine(
        self,
        machine: Name,
        *,
        group: Name | None = None,
        rate: Amount | None = None,
        calendar: Name | None = None,
        family: Name | None = None,
        count: int | Literal["any"] | None = None,
    ) -> None:
        """Add a machine, whose `rate` is money an hour. Once one machine is added, all must be.

        A `count` of "any" makes it a supplier, which has no queue.
        """
        row: _Row = {"machine": machine, "group": group, "rate": rate, "calendar": calendar, "family": family}
        self._add("machines", row | {"count": count})

    def add_resource(
        self,
        resource: Name,
        *,
        group: Name | Sequence[Name] = (),
        count: int | None = None,
        calendar: Name | None = None,
        rate: Amount | None = None,
    ) -> None:
        """Add a person or a tool, or `count` that are alike. `group` has its skills. Once one is added, all must be."""
        row: _Row = {"resource": resource, "group": _listed(group), "count": count, "calendar": calendar, "rate": rate}
        self._add("resources", row)

    def add_changeover(
        self, before: Name, after: Name, time: Span, *, machine: Name | None = None, cost: Amount | None = None
    ) -> None:
        """Add a changeover from one family to another; "*" is any."""
        self._add("changeovers", {"machine": machine, "from": before, "to": after, "time": time, "cost": cost})

    def add_shift(self, calendar: Name, days: str, begin: _TimeOfDay, end: _TimeOfDay) -> None:
        """Add open hours to a calendar, on `days` such as "Mon-Fri"."""
        self._add("shifts", {"calendar": calendar, "days": days, "from": begin, "to": end})

    def add_downtime(
        self, begin: Moment, end: Moment, *, machine: Name | None = None, reason: str | None = None
    ) -> None:
        """Close a machine, a resource, a group of either or, by default, the whole shop for a while."""
        self._add("downtime", {"machine": machine, "from": begin, "to": end, "reason": reason})

    def build(self) -> Instance:
        """Build the shop. A mistake raises `InputError`, in which a table's first call is line 2."""
        tables = {kind: list(map(self._with_units, rows)) for kind, rows in self._tables.items()}
        return from_tables(**tables, name=self._name, start=self._start)  # type: ignore[arg-type]

    def _add(self, kind: str, row: _Row) -> None:
        self._tables.setdefault(kind, []).append({role: cell for role, cell in row.items() if cell is not None})

    def _with_units(self, row: _Row) -> dict[str, object]:
        """A row's cells by heading, with the shop's unit or currency in each heading that needs one."""
        cells = {}
        for role, cell in row.items():
            if role in _TIME_ROLES and self._time_unit:
                cells[f"{role} ({self._time_unit})"] = self._in_unit(cell)
            elif role in _MONEY_ROLES and self._currency:
                cells[f"{role} ({self._currency})"] = cell
            else:
                cells[role] = cell
        return cells

    def _in_unit(self, cell: object) -> object:
        """A timedelta as a number of the shop's unit, if that is exact. The reader converts any other, and says so."""
        unit = known_time_unit(self._time_unit)
        if not isinstance(cell, timedelta) or not unit:
            return cell
        number = Decimal(str(cell.total_seconds())) / UNIT_SECONDS[unit]
        return number if decimals_of(number) <= CONVERTED_DECIMALS else cell


def _listed(names: Name | Sequence[Name]) -> str | None:
    """One name or several as a table's cell, or None for none."""
    several = [names] if isinstance(names, str | int) else names
    return as_list(map(str, several)) or None
