"""One shop that has every feature, and ways to compare shops field by field."""

from dataclasses import fields, is_dataclass, replace
from datetime import datetime
from decimal import Decimal

import numpy as np

from fjsp.model import features
from fjsp.model.allowance import Allowance
from fjsp.model.build.builder import build_shop
from fjsp.model.specs import (
    ANY_COUNT,
    ChangeoverSpec,
    ClosureSpec,
    MachineSpec,
    OperationSpec,
    OptionSpec,
    OrderSpec,
    ResourceSpec,
    ShiftSpec,
    ShopSpec,
)
from mohea.replanning.preparing import prepared

FULL_SPEC = ShopSpec(
    routings={
        "Gear": {
            "10": OperationSpec([OptionSpec("Saw", 2)], family="steel", wait=1, description="Cut"),
            "20": OperationSpec([OptionSpec("Mill", 1, time_per_piece=1), OptionSpec("Saw", 5)], after=()),
            "30": OperationSpec([OptionSpec("Mill", 2, cost=Decimal("7.5"))], after=("10", "20"), unbroken=True),
        },
        "Box": {"10": OperationSpec([OptionSpec("Saw", 1), OptionSpec("Mill", 2)], family="wood")},
    },
    orders=[
        OrderSpec("A", "Gear", quantity=2, due=8, weight=Decimal("1.5")),
        OrderSpec("B", "Box", release=3, due=30, after=("A",)),
    ],
    machines=[MachineSpec("Saw", rate=10, calendar="day", family="wood"), MachineSpec("Mill", rate=20)],
    changeovers=[ChangeoverSpec("Saw", "*", "*", 1)],
    shifts=[ShiftSpec("day", (0, 1, 2, 3, 4), 6 * 3600, 14 * 3600)],
    downtime=[ClosureSpec("Mill", 20, 22, reason="Service")],
    start=datetime(2027, 1, 4, 6),
    objectives=("tardiness", "cost"),
    time_unit="h",
    cost_unit="€",
)
# The same with people, a tool and a supplier, which only format 3 holds.
CREW_SPEC = replace(
    FULL_SPEC,
    routings={
        **FULL_SPEC.routings,
        "Box": {
            "10": OperationSpec(
                [OptionSpec("Saw", 1, setup=1, needs=("Jig",), setup_needs=("Setting",)), OptionSpec("Out", 9)],
                family="wood",
            )
        },
    },
    machines=[*FULL_SPEC.machines, MachineSpec("Out", rate=3, copies=ANY_COUNT)],
    resources=[ResourceSpec("Setter", ("Setting",), copies=2, calendar="day", rate=30), ResourceSpec("Jig")],
)
_PLAN = [("A", "10", "Saw", 1), ("A", "20", "Mill", 1), ("A", "30", "Mill", 4), ("B", "10", "Saw", 6)]


def full_shop(spec=CREW_SPEC):
    """The shop, with all features but those of a run."""
    return build_shop("full", spec)


def full_replan(now=2):
    """The shop in a replan. With `now` at 0, no work has started."""
    rows = [dict(zip(("job", "operation", "machine", "start"), row, strict=True)) for row in _PLAN]
    rows[2]["pin"] = "machine"
    rows[3]["resources"] = "Jig;Setter 2"
    replan = prepared(full_shop(), rows, now).instance
    return replace(replan, allowance=Allowance(200, (("Saw", 350),), "it was measured"), allows_closed_instants=True)


def field_values(instance):
    """A shop's fields as plain data, by the names that features.py gives them. Where it came from is left out."""
    values = as_plain_data(replace(instance, spec=None, origin=None))
    del values["spec"], values["origin"], values["left_out"]
    orders = values.pop("orders")
    return values | {f"orders.{name}": value for name, value in orders.items()}


def as_plain_data(value):
    if is_dataclass(value):
        return {field.name: as_plain_data(getattr(value, field.name)) for field in fields(value)}
    if isinstance(value, np.ndarray):
        return value.tolist()
    if isinstance(value, tuple | list):
        return [as_plain_data(item) for item in value]
    return value


def differing_fields(one, other):
    """The names of the fields in which two shops differ."""
    theirs = field_values(other)
    return {name for name, value in field_values(one).items() if value != theirs[name]}


def invent_feature(monkeypatch, name="operators"):
    """Give every shop a feature that no part of the program knows."""
    invented = features.Feature(name, is_in=lambda shop: True, fields=(), constraint=name)
    monkeypatch.setattr(features, "FEATURES", (*features.FEATURES, invented))
