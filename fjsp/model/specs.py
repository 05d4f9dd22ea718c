"""A shop as its tables state it, with names still unresolved. build/builder.py makes an instance of this.

Times are in the shop's unit, and moments are times since its start. `line` is where a spec stood, for messages.
Each other field has its column declared in fjsp/formats/shop_columns.py.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from fjsp.errors import InputError
from fjsp.model.scale import Number

ANY_FAMILY = "*"  # on either side of a changeover
ANY_COUNT = Decimal("Infinity")  # of a machine that has no queue: a supplier
ANY_COUNT_WORD = "any"  # as a table spells that


class OptionSpec(NamedTuple):
    """A machine that can do an operation. It takes `time`, plus `setup`, plus a time for each piece."""

    machine: str  # or a group
    time: Number = 0
    setup: Number = 0
    time_per_piece: Number = 0
    cost: Number | None = None  # with neither cost, the machine's rate counts
    cost_per_piece: Number | None = None
    speed: Number | None = None  # pieces an hour, in place of a time per piece
    efficiency: Number = 1  # its time is divided by this
    needs: tuple[str, ...] = ()  # resources or skills, held from the start to the end
    setup_needs: tuple[str, ...] = ()  # likewise, but held only for the setup
    line: int | None = None

    @property
    def has_cost(self) -> bool:
        return self.cost is not None or self.cost_per_piece is not None


class OperationSpec(NamedTuple):
    """One step of a product's routing."""

    options: Sequence[OptionSpec]
    family: str = ""  # what its machine must be set up for; empty means the product
    wait: Number = 0  # after it, before any successor
    after: tuple[str, ...] | None = None  # the labels of its predecessors; None is the step before it
    unbroken: bool = False  # it may not pause while its machine is closed
    description: str = ""

    @property
    def line(self) -> int | None:
        """The line of its first option."""
        return self.options[0].line


class OrderSpec(NamedTuple):
    """A quantity of one product. It becomes a job."""

    name: str
    product: str = ""  # empty if the order is called after it
    quantity: Number = 1
    release: Number | None = None
    due: Number | None = None
    weight: Number = 1  # of its tardiness
    after: tuple[str, ...] = ()  # the orders that must be complete before it starts
    family: str = ""  # of those of its operations that have none
    routing: str = ""  # empty if it is called after the product
    line: int | None = None


class MachineSpec(NamedTuple):
    """A machine, and what is known of it beyond its name."""

    name: str
    group: str = ""
    rate: Number | None = None  # money an hour
    calendar: str = ""  # empty means always open
    family: str = ""  # what it is set up for at the start
    copies: Number = 1  # how many there are; 0 if it is out of service, and ANY_COUNT for a supplier
    efficiency: Number = 1  # the time of each operation on it is divided by this
    speed: Number | None = None  # pieces an hour, for options that have no speed of their own
    line: int | None = None

    @property
    def number(self) -> int:
        """How many machines the row makes. A supplier is one."""
        return 1 if self.copies == ANY_COUNT else int(self.copies)


class ResourceSpec(NamedTuple):
    """A person, a post or a tool, or several that are alike."""

    name: str
    groups: tuple[str, ...] = ()  # its skills
    copies: Number = 1
    calendar: str = ""  # empty means always there
    rate: Number | None = None  # money an hour
    line: int | None = None
    table: str = "resources"  # its key in `ShopSpec.places`, as a shop may have several such tables


class ChangeoverSpec(NamedTuple):
    """A sequence-dependent setup, from the family `before` to the family `after`."""

    machine: str  # or a group, or empty for all
    before: str
    after: str
    time: Number
    cost: Number | None = None  # None means the machine's rate times the time
    line: int | None = None
    table: str = "changeovers"  # its key in `ShopSpec.places`, as a shop may have several such tables


class ShiftSpec(NamedTuple):
    """Hours in which the machines of one calendar are open, every week."""

    calendar: str
    days: tuple[int, ...]  # Monday is 0
    begin: int  # seconds since midnight
    end: int  # on the next day, if it is not after `begin`
    line: int | None = None


class ClosureSpec(NamedTuple):
    """One stretch of downtime."""

    machine: str  # or a resource, or a group of either, or empty for all
    begin: Number
    end: Number
    line: int | None = None
    table: str = "downtime"  # as for a changeover
    reason: str = ""  # only for showing


@dataclass(frozen=True, kw_only=True)
class ShopSpec:
    """All of a shop's tables."""

    routings: Mapping[str, Mapping[str, OperationSpec]]  # by product and operation, in running order
    orders: Sequence[OrderSpec] = ()  # with none, each product is a job
    machines: Sequence[MachineSpec] = ()
    resources: Sequence[ResourceSpec] = ()  # with none, each name among the needs is one resource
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

    def place_of(self, table: str) -> str | None:
        """The file or sheet of a table. What has no table of its own stood in the routings."""
        return self.places.get(table) or self.places.get("routings")

    def error(self, table: str, cause: str, line: int | None = None) -> InputError:
        return InputError(cause, self.place_of(table), line)
