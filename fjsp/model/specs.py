"""A shop as its tables state it, with names still unresolved. building.py makes an instance of this.

Times are in the shop's unit, and moments are times since its start. `line` is where a record stood, for messages.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from fjsp.errors import InputError
from fjsp.model.scale import Number


class OptionSpec(NamedTuple):
    machine: str  # or a group
    time: Number = 0
    setup: Number = 0
    time_per_piece: Number = 0
    cost: Number | None = None
    cost_per_piece: Number | None = None
    line: int | None = None


class OperationSpec(NamedTuple):
    options: Sequence[OptionSpec]
    family: str = ""
    wait: Number = 0
    after: tuple[str, ...] | None = None  # None is the step before it
    unbroken: bool = False
    description: str = ""


class OrderSpec(NamedTuple):
    name: str
    product: str = ""
    quantity: Number = 1
    release: Number | None = None
    due: Number | None = None
    weight: Number = 1
    after: tuple[str, ...] = ()
    line: int | None = None


class MachineSpec(NamedTuple):
    name: str
    group: str = ""
    rate: Number | None = None  # money an hour
    calendar: str = ""
    family: str = ""
    line: int | None = None


class ChangeoverSpec(NamedTuple):
    machine: str  # or a group, or empty for all
    before: str
    after: str
    time: Number
    cost: Number | None = None
    line: int | None = None


class ShiftSpec(NamedTuple):
    calendar: str
    days: tuple[int, ...]  # Monday is 0
    begin: int  # seconds since midnight
    end: int  # on the next day, if it is not after `begin`
    line: int | None = None


class ClosureSpec(NamedTuple):
    machine: str  # or a group, or empty for all
    begin: Number
    end: Number
    line: int | None = None


@dataclass(frozen=True, kw_only=True)
class ShopSpec:
    routings: Mapping[str, Mapping[str, OperationSpec]]  # by product and operation, in running order
    orders: Sequence[OrderSpec] = ()  # with none, each product is a job
    machines: Sequence[MachineSpec] = ()
    changeovers: Sequence[ChangeoverSpec] = ()
    shifts: Sequence[ShiftSpec] = ()
    downtime: Sequence[ClosureSpec] = ()
    start: datetime | None = None
    objectives: tuple[str, ...] = ()
    time_unit: str = ""
    cost_unit: str = ""
    machine_order: Sequence[str] = ()  # without a table of machines; it may name unused ones
    is_flat: bool = False  # the orders stood in the routings' own rows
    places: Mapping[str, str] = field(default_factory=dict)  # the file or sheet of each table

    def error(self, table: str, cause: str, line: int | None = None) -> InputError:
        return InputError(cause, self.places.get(table) or self.places.get("routings"), line)
