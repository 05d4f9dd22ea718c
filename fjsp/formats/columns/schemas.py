"""The kinds of table, and the roles that their columns can have."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from fjsp.formats.columns.evidence import holds_amounts, holds_names, holds_time_units, values_of
from fjsp.formats.grid.table import Column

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

OPTION_AMOUNTS = ("time", "time per lot", "time per piece", "setup", "cost", "cost per piece")
_OPTION = {
    **_STEP,
    "machine": names("machine", "group"),
    "unit": Role(("unit", "quantity"), holds_time_units, needs_fit=True),
    "description": anything("description"),
    TIME_ON: amounts(),
    COST_ON: amounts(),
}
_NEEDED = (("job",), ("machine", TIME_ON), ("time", "time per lot", "time per piece", TIME_ON))
_ORDER = {
    "quantity": amounts("quantity"),
    "release": anything("release"),
    "due": anything("due"),
    "weight": amounts("weight"),
}
_SPAN = {"from": anything("start"), "to": anything("end")}

ROUTINGS = Schema(  # beside a table of orders
    "routings",
    {
        **_OPTION,
        "job": names("product", "job", "order"),
        **{role: amounts(role) for role in (*OPTION_AMOUNTS, "wait")},
        **{role: anything(role) for role in ("family", "after", "unbroken")},
    },
    _NEEDED,
)
FLAT_ROUTINGS = ROUTINGS._replace(roles={**ROUTINGS.roles, **_STEP, **_ORDER, "product": names("product")})
PLAIN_ROUTINGS = Schema(  # as version 0.1 read it, for the runs that it stored
    "routings",
    {**_OPTION, "time": amounts("time", "time per lot", "time per piece"), "cost": amounts("cost", "cost per piece")},
    (*_NEEDED[:2], ("time", TIME_ON)),
)
_SIDE_TABLES = (
    Schema(
        "orders",
        {"order": names("job", "order", "name"), "product": names("product"), **_ORDER, "after": anything("after")},
        (("order", "product"),),
    ),
    Schema(
        "machines",
        {
            "machine": names("machine", "name"),
            "group": names("group"),
            "rate": amounts("rate", "cost"),
            "calendar": names("calendar"),
            "family": names("family", "setup"),
        },
        (("machine",),),
    ),
    Schema(
        "changeovers",
        {"machine": names("machine", "group"), **_SPAN, "time": amounts("time", "setup"), "cost": amounts("cost")},
        (("from",), ("to",), ("time",)),
    ),
    Schema(
        "shifts",
        {"calendar": names("calendar", "name"), "days": anything("days"), **_SPAN, "period": names("period")},
        (("calendar",), ("days",), ("from",), ("to",)),
    ),
    Schema(
        "downtime", {"machine": names("machine", "group"), **_SPAN, "from": anything("start", "date")}, (("from",),)
    ),
    Schema("settings", {"setting": names("setting", "name"), "value": anything("value")}, (("setting",), ("value",))),
)
SIDE_TABLES = {schema.name: schema._replace(passed_over=("description",)) for schema in _SIDE_TABLES}
PROGRESS = ("actual start", "actual end", "done", "status")
SCHEDULE = Schema(
    "schedule",
    {
        **_STEP,
        "machine": names("machine"),
        "start": anything("start", "actual start"),
        "end": anything("end"),
        "time": amounts("time"),
        "cost": amounts("cost"),
        **{role: anything(role) for role in PROGRESS},
    },
    required=(("job",), ("operation",), ("machine",), ("start",)),
    passed_over=("description", "setup", "product", "quantity", "due", "family"),
)
SEQUENCE = SCHEDULE._replace(required=(("job",), ("operation",), ("machine",)))
DISPATCH_LIST = SCHEDULE._replace(required=(("job",), ("operation",), ("start",)))
SCHEMAS = (FLAT_ROUTINGS, *SIDE_TABLES.values(), SCHEDULE)
ROLES = (*dict.fromkeys(role for schema in SCHEMAS for role in schema.roles), IGNORE)
# For a table that lacks the role of that name.
ALIASES = {
    "product": ("job",),
    "order": ("job",),
    "job": ("order",),
    "step": ("operation",),
    "start": ("from",),
    "end": ("to",),
}
