"""The kinds of table, and the roles that their columns can have."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from fjsp.formats.tables.evidence import holds_amounts, holds_names, holds_time_units, values_of
from fjsp.formats.tables.table import Column

IGNORE = "ignore"
TIME_ON, COST_ON = "time on", "cost on"  # a wide table's columns, each headed by its machine's name


class Role(NamedTuple):
    meanings: tuple[str, ...]  # of the headings that claim it, the most trusted first
    fits: Callable[[Column], bool]
    needs_fit: bool = False  # even under such a heading


class Schema(NamedTuple):
    name: str
    roles: Mapping[str, Role]
    required: tuple[tuple[str, ...], ...]  # each is met by any one of its roles
    passed_over: tuple[str, ...] = ()  # meanings that are expected, and need no remark


def names(*meanings: str) -> Role:
    return Role(meanings, holds_names)


def amounts(*meanings: str) -> Role:
    return Role(meanings, holds_amounts)


def anything(*meanings: str) -> Role:
    return Role(meanings, lambda column: bool(values_of(column)))


_STEP = {"job": names("job", "order", "product"), "operation": anything("operation", "sequence")}

ROUTINGS = Schema(
    "routings",
    {
        **_STEP,
        "machine": names("machine", "group"),
        "time": amounts("time"),
        "time per piece": amounts("time per piece"),
        "cost": amounts("cost", "cost per piece"),
        "unit": Role(("unit", "quantity"), holds_time_units, needs_fit=True),
        "quantity": amounts("quantity"),
        "description": anything("description"),
        TIME_ON: amounts(),
        COST_ON: amounts(),
    },
    required=(("job",), ("machine", TIME_ON), ("time", "time per piece", TIME_ON)),
)
SCHEDULE = Schema(
    "schedule",
    {
        **_STEP,
        "machine": names("machine"),
        "start": anything("start"),
        "end": anything("end"),
        "time": amounts("time"),
        "cost": amounts("cost"),
    },
    required=(("job",), ("operation",), ("machine",), ("start",)),
    passed_over=("description",),
)
DISPATCH_LIST = SCHEDULE._replace(required=(("job",), ("operation",), ("start",)))
SCHEMAS = (ROUTINGS, SCHEDULE)
ROLES = (*dict.fromkeys(role for schema in SCHEMAS for role in schema.roles), IGNORE)
ALIASES = {"product": "job", "order": "job", "step": "operation"}  # for a table that lacks the role of that name
