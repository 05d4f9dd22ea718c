"""An instance as result.json holds it. docs/results.md describes each key."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime
from itertools import pairwise
from typing import Any

import numpy as np

from fjsp.model.calendar import Calendar
from fjsp.model.changeovers import Changeovers
from fjsp.model.dates import iso
from fjsp.model.instance import Instance, build_instance
from fjsp.model.orders import NEVER, Orders
from fjsp.model.progress import WorkProgress
from fjsp.model.scale import Number, exact


def instance_to_json(instance: Instance) -> dict[str, Any]:
    times = instance.time_scale.plain(instance.option_time)
    costs = instance.cost_scale.plain(instance.option_cost)
    options = list(zip(instance.option_machine.tolist(), times, costs, strict=True))
    optional = {
        "descriptions": instance.descriptions,
        "start": instance.start and iso(instance.start),
        "objectives": instance.objectives,
        "products": instance.orders.products,
        "quantities": instance.orders.quantities,
        "parts": instance.parts,
    }
    return {
        "name": instance.name,
        "machines": instance.machines,
        "has_costs": instance.has_costs,
        "time_unit": instance.time_scale.unit,
        "cost_unit": instance.cost_scale.unit,
        "time_decimals": instance.time_scale.decimals,
        "cost_decimals": instance.cost_scale.decimals,
        "operations": instance.operations,
        "options": [options[first:last] for first, last in pairwise(instance.first_option.tolist())],
        **{key: value for key, value in optional.items() if value},
    }


def instance_from_json(data: Mapping[str, Any]) -> Instance:
    machines = [str(machine) for machine in data["machines"]]
    routings: dict[str, dict[str, dict[str, tuple[Number, Number]]]] = {}
    for (job, label), options in zip(data["operations"], data["options"], strict=True):
        routings.setdefault(str(job), {})[str(label)] = {
            machines[machine]: (exact(time), exact(cost)) for machine, time, cost in options
        }
    instance = build_instance(
        str(data["name"]),
        routings,
        machines=machines,
        has_costs=bool(data["has_costs"]),
        time_unit=str(data["time_unit"]),
        cost_unit=str(data["cost_unit"]),
        decimals=(int(data.get("time_decimals", 0)), int(data.get("cost_decimals", 0))),
    )
    parts, usual = data.get("parts", {}), instance.orders
    orders = Orders(
        release=_whole(parts.get("release", usual.release)),
        due=_whole([NEVER if due is None else due for due in parts.get("due", usual.due)]),
        weight=_whole(parts.get("weight", usual.weight)),
        weight_decimals=int(parts.get("weight_decimals", 0)),
        after=_pairs(parts.get("order_arcs", ())),
        products=_texts(data.get("products", ())),
        quantities=_texts(data.get("quantities", ())),
    )
    calendars = [
        Calendar(int(week), _pairs(shifts), _pairs(closed)) for week, shifts, closed in parts.get("calendars", ())
    ]
    return replace(
        instance,
        descriptions=_texts(data.get("descriptions", ())),
        start=datetime.fromisoformat(data["start"]) if "start" in data else None,
        objectives=_texts(data.get("objectives", ())),
        orders=orders,
        job_arcs=_pairs(parts["arcs"]) if "arcs" in parts else None,
        wait=_whole(parts.get("wait", instance.wait)),
        unbroken=np.isin(np.arange(len(instance.operations)), parts.get("unbroken", ())),
        changeovers=_changeovers(parts["changeovers"]) if "changeovers" in parts else None,
        calendars=tuple(calendars[number] for number in parts.get("machine_calendar", ())),
        progress=WorkProgress.from_data(parts["standing"], len(instance.operations)) if "standing" in parts else None,
    )


def _changeovers(data: Mapping[str, Any]) -> Changeovers:
    return Changeovers(
        _texts(data["families"]),
        _whole(data["operation_family"]),
        _whole(data["first_family"]),
        tuple({(a, b): (time, cost) for a, b, time, cost in _whole(rules).tolist()} for rules in data["rules"]),
        tuple(tuple(map(int, numbers)) for numbers in data["machine_rules"]),
    )


def _whole(numbers: Any) -> Any:
    return np.array(numbers, dtype=np.int64)


def _pairs(pairs: Any) -> tuple[tuple[int, int], ...]:
    return tuple((int(first), int(second)) for first, second in pairs)


def _texts(texts: Any) -> tuple[str, ...]:
    return tuple(map(str, texts))
