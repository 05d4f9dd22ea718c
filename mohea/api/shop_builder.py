"""Building a shop in code. It fills the same tables that a workbook has, so it gets the same checks."""

from collections.abc import Sequence
from datetime import date, time, timedelta
from decimal import Decimal
from typing import TypeAlias

from fjsp.errors import InputError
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

_TIMES = {"time", "time per piece", "wait"}
_MONEY = {"cost", "cost per piece", "rate"}


class ShopBuilder:
    """Each method adds a row to the table of its name. docs/shop.md has the rules.

    Numbers count in `time_unit`, and moments are dates or times since the start. Dates, shifts and rates need a unit.
    """

    def __init__(
        self, name: str = "shop", *, time_unit: str = "", currency: str = "", start: date | str | None = None
    ) -> None:
        if time_unit and not known_time_unit(time_unit):
            raise InputError(f"expected s, min, h or d as the time unit, found {time_unit!r}")
        self._name, self._start = name, start
        self._units = dict.fromkeys(_TIMES, time_unit) | dict.fromkeys(_MONEY, currency)
        self._tables: dict[str, list[dict[str, object]]] = {"routings": []}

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
    ) -> None:
        """Call it again for each other machine, or group, that can do the operation. `time` is for the whole lot."""
        step = {"product": product, "operation": operation, "machine": machine}
        amounts = {"time": time, "time per piece": time_per_piece, "cost": cost, "cost per piece": cost_per_piece}
        rules = {"family": family, "wait": wait, "after": after, "unbroken": unbroken or None}
        self._add("routings", {**step, **amounts, **rules, "description": description})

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
        terms = {"quantity": quantity, "release": release, "due": due, "weight": weight, "after": after or None}
        self._add("orders", {"order": order, "product": product, **terms})

    def add_machine(
        self,
        machine: Name,
        *,
        group: Name | None = None,
        rate: Amount | None = None,
        calendar: Name | None = None,
        family: Name | None = None,
    ) -> None:
        """`rate` is money an hour. Once one machine is added, all must be."""
        self._add(
            "machines", {"machine": machine, "group": group, "rate": rate, "calendar": calendar, "family": family}
        )

    def add_changeover(
        self, before: Name, after: Name, time: Span, *, machine: Name | None = None, cost: Amount | None = None
    ) -> None:
        """From one family to another; "*" is any."""
        self._add("changeovers", {"machine": machine, "from": before, "to": after, "time": time, "cost": cost})

    def add_shift(self, calendar: Name, days: str, begin: _TimeOfDay, end: _TimeOfDay) -> None:
        self._add("shifts", {"calendar": calendar, "days": days, "from": begin, "to": end})

    def add_downtime(self, begin: Moment, end: Moment, *, machine: Name | None = None) -> None:
        self._add("downtime", {"machine": machine, "from": begin, "to": end})

    def build(self) -> Instance:
        """Raises `InputError`, in which a table's first call is line 2."""
        tables = {kind: [self._headed(kind, row) for row in rows] for kind, rows in self._tables.items()}
        return from_tables(**tables, name=self._name, start=self._start)  # type: ignore[arg-type]

    def _add(self, kind: str, row: dict[str, object]) -> None:
        self._tables.setdefault(kind, []).append({role: cell for role, cell in row.items() if cell is not None})

    def _headed(self, kind: str, row: dict[str, object]) -> dict[str, object]:
        def heading(role: str) -> str:
            name = "time per lot" if (kind, role) == ("routings", "time") else role
            return f"{name} ({unit})" if (unit := self._units.get(role)) else name

        return {heading(role): self._in_unit(cell) if role in _TIMES else cell for role, cell in row.items()}

    def _in_unit(self, cell: object) -> object:
        """If that is exact. The reader converts any other length of time, and says so."""
        if isinstance(cell, timedelta) and (unit := known_time_unit(self._units["time"])):
            number = Decimal(str(cell.total_seconds())) / UNIT_SECONDS[unit]
            return number if decimals_of(number) <= 4 else cell
        return cell
