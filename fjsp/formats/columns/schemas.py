"""The roles that the columns of each kind of table can have. Those of a shop's tables follow from shop_columns.py."""

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from fjsp.formats import shop_columns
from fjsp.formats.columns.evidence import holds_amounts, holds_anything, holds_names, holds_time_units
from fjsp.formats.declaration import DURATION_KINDS, MONEY_KINDS, CellKind, ColumnDeclaration, TableDeclaration
from fjsp.formats.grid.table import Column
from fjsp.formats.overrides import IGNORE as IGNORE

# A wide table's columns, each headed by its machine's name.
TIME_ON = "time on"
COST_ON = "cost on"
# A column of machines, in a table with no operations, of which each job needs only one.
ALTERNATIVE = "alternative machine"
# A column that ties a table's rows to those of another.
KEY = "key"


class Role(NamedTuple):
    """What makes a column fit for a role."""

    meanings: tuple[str, ...]  # of the headings that claim it, the most trusted first
    fits: Callable[[Column], bool]  # whether the cells look right
    needs_fit: bool = False  # the cells must fit even under such a heading
    kind: CellKind = CellKind.NAME
    is_cued: bool = False  # no heading settles it alone


class Schema(NamedTuple):
    """The roles of one kind of table."""

    name: str
    roles: Mapping[str, Role]  # in the order in which they claim columns, and are offered to the user
    required: tuple[tuple[str, ...], ...]  # each entry is met by any one of its roles
    passed_over: tuple[str, ...] = ()  # meanings that are expected, and need no remark
    usual: tuple[str, ...] = ()  # roles that it can do without, but that are looked for like the required ones
    borrowed: tuple[str, ...] = ()  # roles of another table, which this one has only if that one lacks them


def _roles(columns: Iterable[ColumnDeclaration]) -> dict[str, Role]:
    return {
        column.role: Role(
            column.meanings or (column.role,), _cell_test(column.kind), kind=column.kind, is_cued=column.is_cued
        )
        for column in columns
    }


def _cell_test(kind: CellKind) -> Callable[[Column], bool]:
    if kind in (CellKind.NAME, CellKind.CALENDAR):
        return holds_names
    if kind in (*DURATION_KINDS, *MONEY_KINDS, CellKind.COUNT, CellKind.SPEED, CellKind.EFFICIENCY):
        return holds_amounts
    return holds_anything


def _side_schema(table: TableDeclaration) -> Schema:
    return Schema(table.name, _roles(table.columns), table.required, passed_over=("description",), usual=table.usual)


# The roles of an option's numbers, and of those among them that add up to its processing time.
PROCESSING_TIMES = tuple(
    column.role for column in shop_columns.OPTION_COLUMNS if column.kind is CellKind.PROCESSING_TIME
)
OPTION_AMOUNTS = tuple(dict.fromkeys([*PROCESSING_TIMES, *(column.role for column in shop_columns.OPTION_COLUMNS)]))

# These say how the routings are laid out, and fill no field of their own.
_LAYOUT_ROLES = {
    "unit": Role(("unit", "quantity"), holds_time_units, needs_fit=True),
    TIME_ON: Role((), holds_amounts),
    COST_ON: Role((), holds_amounts),
    ALTERNATIVE: Role((), holds_names),
    KEY: Role((), holds_names),
}
_BASIC_ROLES = ("job", "operation", "machine", "unit", "description", TIME_ON, COST_ON)
_OFFERED_FIRST = (*_BASIC_ROLES, *OPTION_AMOUNTS, "wait")
_ROUTING_ROLES = _roles(shop_columns.ROUTINGS.columns) | _LAYOUT_ROLES
_JOB = Role(("job", "order", "product"), holds_names)  # where no table of orders makes the products the key
_JOB_FACTS = _roles(shop_columns.JOB_COLUMNS)
JOB_ROLES = tuple(_JOB_FACTS)

# Beside a table of orders. A wide table's columns stand for both the machine and the time.
ROUTINGS = Schema(
    shop_columns.ROUTINGS.name,
    roles={role: _ROUTING_ROLES[role] for role in (*_OFFERED_FIRST, *_ROUTING_ROLES)} | _JOB_FACTS,
    borrowed=JOB_ROLES,
    required=tuple(roles if "job" in roles else (*roles, TIME_ON) for roles in shop_columns.ROUTINGS.required),
)
# With no table of orders.
FLAT_ROUTINGS = ROUTINGS._replace(
    roles={**ROUTINGS.roles, "job": _JOB, "product": Role(("product",), holds_names)}, borrowed=()
)
# As version 0.1 read it, for the runs that it stored.
PLAIN_ROUTINGS = Schema(
    ROUTINGS.name,
    roles={
        **{role: FLAT_ROUTINGS.roles[role] for role in _BASIC_ROLES},
        "time": Role(("time", "time per lot", "time per piece"), holds_amounts),
        "cost": Role(("cost", "cost per piece"), holds_amounts),
    },
    required=(("job",), ("machine", TIME_ON), ("time", TIME_ON)),
)
SIDE_TABLES = {table.name: _side_schema(table) for table in shop_columns.SHOP_TABLES if table.name != ROUTINGS.name}
# The machines that can do each step of the routings, where they have a table of their own.
OPTIONS = Schema(
    "options",
    roles={role: _ROUTING_ROLES[role] for role in ("machine", *OPTION_AMOUNTS, KEY, "family")},
    borrowed=("family",),
    required=(("machine",),),
    passed_over=("description",),
)
# What is known of each product, for the orders.
PRODUCTS = Schema(
    "products",
    roles={
        "product": Role(("product", "name"), holds_names),
        "family": Role(("family",), holds_names, is_cued=True),
        "routing": Role(("routing",), holds_names, is_cued=True),
    },
    required=(("product",),),
    passed_over=("description",),
)
# Every kind of table that a shop may have, in the order in which they are read.
SCHEMAS = {schema.name: schema for schema in (ROUTINGS, OPTIONS, *SIDE_TABLES.values(), PRODUCTS)}

PROGRESS_ROLES = ("actual start", "actual end", "done", "status")
SCHEDULE = Schema(
    "schedule",
    roles={
        "job": _JOB,
        "operation": ROUTINGS.roles["operation"],
        "machine": Role(("machine",), holds_names),
        "start": Role(("start", "actual start"), holds_anything),
        "end": Role(("end",), holds_anything),
        "time": Role(("time",), holds_amounts),
        "cost": Role(("cost",), holds_amounts),
        **{role: Role((role,), holds_anything) for role in PROGRESS_ROLES},
        "pin": Role(("pin",), holds_anything),
        "resources": Role((), holds_anything, kind=CellKind.NAME_LIST, is_cued=True),
    },
    required=(("job",), ("operation",), ("machine",), ("start",)),
    passed_over=("description", "setup", "product", "quantity", "due", "family"),
)
# A schedule of which only the order on each machine counts, and one machine's part of a schedule.
SEQUENCE = SCHEDULE._replace(required=(("job",), ("operation",), ("machine",)))
DISPATCH_LIST = SCHEDULE._replace(required=(("job",), ("operation",), ("start",)))

SHOP_ROLES = tuple(dict.fromkeys(role for schema in (FLAT_ROUTINGS, *SIDE_TABLES.values()) for role in schema.roles))
ROLES = tuple(dict.fromkeys([*SHOP_ROLES, *SCHEDULE.roles, IGNORE]))
# What a role in --column means in a table that lacks it.
ALIASES = {"product": "job", "order": "job", "job": "order", "step": "operation", "start": "from", "end": "to"}
