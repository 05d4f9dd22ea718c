"""An instance as result.json holds it. docs/results.md describes each key."""

import hashlib
import json
from collections.abc import Collection, Mapping
from dataclasses import asdict, astuple, fields, replace
from datetime import datetime
from decimal import Decimal
from itertools import pairwise
from typing import Any

import numpy as np

from fjsp.errors import InputError
from fjsp.messages import listing, quoted
from fjsp.model import features
from fjsp.model.allowance import Allowance
from fjsp.model.calendar import Calendar, ClosureReason
from fjsp.model.changeovers import Changeovers
from fjsp.model.dates import iso
from fjsp.model.instance import Instance
from fjsp.model.orders import NEVER, Orders
from fjsp.model.progress import ARRAY_TYPES, CREW_FIELDS, Pin, WorkProgress
from fjsp.model.resources import Demand, Resources, Skill
from fjsp.model.routings import Option, build_instance
from fjsp.model.scale import Integers, exact

_FORMAT_1 = {features.COSTS, features.DEFAULT_OBJECTIVES, features.DESCRIPTIONS, features.PRODUCTS, features.QUANTITIES}
_FORMAT_2 = _FORMAT_1 | {
    features.START,
    features.RELEASES,
    features.DUE_DATES,
    features.FORKS,
    features.ORDER_PRECEDENCES,
    features.WAITS,
    features.UNBROKEN,
    features.CALENDARS,
    features.CHANGEOVERS,
    features.WORK_UNDER_WAY,
    features.REASONS,  # version 0.2 passes over these, and they bear on no plan
}
_FORMAT_3 = _FORMAT_2 | {features.PINS, features.ALLOWANCE, features.CLOSED_INSTANTS}
_FORMAT_3 |= {features.RESOURCES, features.SUPPLIERS}
# What each format of result.json can hold. A released format never gains a feature, or its readers would misjudge it.
FORMATS = {
    1: features.Support("a result of format 1", _FORMAT_1),
    2: features.Support("a result of format 2", _FORMAT_2),
    3: features.Support("a result", _FORMAT_3),
}

_PARTS = (
    "release",
    "due",
    "weight",
    "weight_decimals",
    "order_arcs",
    "wait",
    "unbroken",
    "calendars",
    "machine_calendar",
    "changeovers",
    "standing",
    "arcs",
    "allowance",
    "resources",
    "suppliers",
)


def format_for(instance: Instance) -> int:
    """The oldest format that holds a shop, so that as many versions as possible can read its result."""
    FORMATS[max(FORMATS)].require(instance)
    return min(number for number, support in FORMATS.items() if support.covers(instance))


def fingerprint_of(instance: Instance) -> str:
    """A hash that two instances share exactly when a search cannot tell them apart and their names agree.

    Checkpoints and studies store it, so a shop's fingerprint must never change.
    """
    names = [instance.machines, instance.operations, instance.time_scale.decimals, instance.cost_scale.decimals]
    digest = hashlib.sha256(json.dumps(names).encode())
    for array in (instance.first_option, instance.option_machine, instance.option_time, instance.option_cost):
        digest.update(array.astype("<i8").tobytes())
    parts = _parts_to_json(instance)
    if parts:
        digest.update(json.dumps(parts).encode())
    return digest.hexdigest()


# Writing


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
        "reasons": instance.reasons,
        "allows_closed_instants": instance.allows_closed_instants,
        "left_out": instance.left_out,
        "parts": _parts_to_json(instance),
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


def _parts_to_json(instance: Instance) -> dict[str, Any]:
    """The features that bear on a search, in ticks. The fingerprint depends on the order of the keys."""
    FORMATS[max(FORMATS)].require(instance)
    orders = instance.orders
    parts: dict[str, Any] = {}
    if features.RELEASES.is_in(instance):
        parts["release"] = orders.release.tolist()
    if features.DUE_DATES.is_in(instance):
        parts["due"] = [due if due < NEVER else None for due in orders.due.tolist()]
        parts["weight"] = orders.weight.tolist()
        if orders.weight_decimals:
            parts["weight_decimals"] = orders.weight_decimals
    if features.ORDER_PRECEDENCES.is_in(instance):
        parts["order_arcs"] = orders.after
    if features.WAITS.is_in(instance):
        parts["wait"] = instance.wait.tolist()
    if features.UNBROKEN.is_in(instance):
        parts["unbroken"] = np.flatnonzero(instance.unbroken).tolist()
    if features.CALENDARS.is_in(instance):
        distinct = instance.distinct_calendars
        parts["calendars"] = [astuple(calendar) for calendar in distinct.calendars]
        parts["machine_calendar"] = distinct.number_of_machine.tolist()
    if instance.changeovers:
        parts["changeovers"] = _changeovers_to_json(instance.changeovers)
    if instance.progress:
        parts["standing"] = _progress_to_json(instance.progress)
    if features.FORKS.is_in(instance):
        parts["arcs"] = instance.job_arcs
    if instance.allowance:
        parts["allowance"] = asdict(instance.allowance)
    if instance.resources:
        parts["resources"] = _resources_to_json(instance.resources)
    if instance.suppliers:
        parts["suppliers"] = instance.suppliers
    return parts


def _resources_to_json(resources: Resources) -> dict[str, Any]:
    return {
        "names": resources.names,
        "calendars": [astuple(calendar) for calendar in resources.calendars],
        "rates": [f"{Decimal(rate).normalize():f}" for rate in resources.rates],
        "skills": resources.skills,
        "demands": resources.demands,
        "option_demand": resources.option_demand.tolist(),
        "option_setup": resources.option_setup.tolist(),
    }


def _changeovers_to_json(changeovers: Changeovers) -> dict[str, Any]:
    return {
        "families": changeovers.families,
        "operation_family": changeovers.operation_family.tolist(),
        "first_family": changeovers.first_family.tolist(),
        "rules": [
            [(before, after, time, cost) for (before, after), (time, cost) in rules.items()]
            for rules in changeovers.rules
        ],
        "machine_rules": changeovers.machine_rules,
    }


def _progress_to_json(progress: WorkProgress) -> dict[str, Any]:
    data = {field.name: getattr(progress, field.name) for field in fields(progress)}
    for name in ARRAY_TYPES:
        data[name] = data[name].tolist()
    if not progress.pin.any():
        del data["pin"]
    return {name: value for name, value in data.items() if value or name not in CREW_FIELDS}


# Reading


def is_replan(data: Mapping[str, Any]) -> bool:
    """Whether a stored instance is a replan's."""
    return "standing" in data.get("parts", ())


def require_known_parts(data: Mapping[str, Any]) -> None:
    """Refuse a stored instance with a part that this version does not know, since it would misjudge its plans."""
    parts = data.get("parts", {})
    _require_known(parts, _PARTS)
    _require_known(parts.get("changeovers", {}), [field.name for field in fields(Changeovers)])
    _require_known(parts.get("standing", {}), [field.name for field in fields(WorkProgress)])
    _require_known(parts.get("resources", {}), [field.name for field in fields(Resources)])
    _require_known(parts.get("allowance", {}), [field.name for field in fields(Allowance)])


def _require_known(data: Mapping[str, Any], known: Collection[str]) -> None:
    unknown = [quoted(key) for key in data if key not in known]
    if unknown:
        raise InputError(f"its shop has {listing(unknown)}, which this version of mohea does not know; use a later one")


def instance_from_json(data: Mapping[str, Any]) -> Instance:
    require_known_parts(data)
    plain = _plain_instance_from_json(data)
    parts = data.get("parts", {})
    operations = len(plain.operations)
    calendars = _calendars_from_json(parts.get("calendars", ()))
    return replace(
        plain,
        descriptions=_texts(data.get("descriptions", ())),
        reasons=_reasons_from_json(data.get("reasons", ())),
        start=datetime.fromisoformat(data["start"]) if "start" in data else None,
        objectives=_texts(data.get("objectives", ())),
        orders=_orders_from_json(data, plain.orders),
        job_arcs=_pairs(parts["arcs"]) if "arcs" in parts else None,
        wait=_integers(parts.get("wait", plain.wait)),
        unbroken=np.isin(np.arange(operations), parts.get("unbroken", ())),
        changeovers=_changeovers_from_json(parts["changeovers"]) if "changeovers" in parts else None,
        calendars=tuple(calendars[number] for number in parts.get("machine_calendar", ())),
        resources=_resources_from_json(parts["resources"], len(plain.option_time)) if "resources" in parts else None,
        suppliers=tuple(map(int, parts.get("suppliers", ()))),
        progress=_progress_from_json(parts["standing"], operations) if "standing" in parts else None,
        allowance=allowance_from_json(data),
        left_out=_texts(data.get("left_out", ())),
        allows_closed_instants=bool(data.get("allows_closed_instants")),
    )


def allowance_from_json(data: Mapping[str, Any]) -> Allowance | None:
    """A stored instance's allowance, if it has one."""
    stored = data.get("parts", {}).get("allowance")
    if stored is None:
        return None
    by_machine = tuple((str(name), int(per_mille)) for name, per_mille in stored["by_machine"])
    return Allowance(int(stored["usual"]), by_machine, str(stored["reason"]))


def _plain_instance_from_json(data: Mapping[str, Any]) -> Instance:
    machines = _texts(data["machines"])
    routings: dict[str, dict[str, list[Option]]] = {}
    for (job, label), options in zip(data["operations"], data["options"], strict=True):
        operations = routings.setdefault(str(job), {})
        operations[str(label)] = [
            Option(machines[machine], exact(time), exact(cost)) for machine, time, cost in options
        ]
    return build_instance(
        str(data["name"]),
        routings,
        machines=machines,
        has_costs=bool(data["has_costs"]),
        time_unit=str(data["time_unit"]),
        cost_unit=str(data["cost_unit"]),
        decimals=(int(data.get("time_decimals", 0)), int(data.get("cost_decimals", 0))),
    )


def _orders_from_json(data: Mapping[str, Any], neutral: Orders) -> Orders:
    parts = data.get("parts", {})
    return Orders(
        release=_integers(parts.get("release", neutral.release)),
        due=_integers([NEVER if due is None else due for due in parts.get("due", neutral.due)]),
        weight=_integers(parts.get("weight", neutral.weight)),
        weight_decimals=int(parts.get("weight_decimals", 0)),
        after=_pairs(parts.get("order_arcs", ())),
        products=_texts(data.get("products", ())),
        quantities=_texts(data.get("quantities", ())),
    )


def _calendars_from_json(calendars: Any) -> tuple[Calendar, ...]:
    return tuple(Calendar(int(week), _pairs(shifts), _pairs(closures)) for week, shifts, closures in calendars)


def _reasons_from_json(reasons: Any) -> tuple[ClosureReason, ...]:
    return tuple(ClosureReason(str(name), int(begin), int(end), str(text)) for name, begin, end, text in reasons)


def _resources_from_json(data: Mapping[str, Any], options: int) -> Resources:
    return Resources(
        names=_texts(data["names"]),
        calendars=_calendars_from_json(data["calendars"]),
        rates=tuple(Decimal(rate) for rate in data["rates"]),
        skills=tuple(Skill(str(name), tuple(map(int, members))) for name, members in data["skills"]),
        demands=tuple(Demand(tuple(map(int, needs)), tuple(map(int, setup))) for needs, setup in data["demands"]),
        option_demand=_integers(data["option_demand"]).reshape(options),
        option_setup=_integers(data["option_setup"]).reshape(options),
    )


def _changeovers_from_json(data: Mapping[str, Any]) -> Changeovers:
    rule_sets = (
        {(before, after): (time, cost) for before, after, time, cost in _integers(rules).tolist()}
        for rules in data["rules"]
    )
    return Changeovers(
        families=_texts(data["families"]),
        operation_family=_integers(data["operation_family"]),
        first_family=_integers(data["first_family"]),
        rules=tuple(rule_sets),
        machine_rules=tuple(tuple(map(int, numbers)) for numbers in data["machine_rules"]),
    )


def _progress_from_json(data: Mapping[str, Any], operations: int) -> WorkProgress:
    data = {"pin": [Pin.NONE] * operations, **data}
    # Reshaping refuses an array of the wrong length.
    arrays: dict[str, Any] = {
        name: np.array(data[name], kind).reshape(operations) for name, kind in ARRAY_TYPES.items()
    }
    return WorkProgress(
        now=int(data["now"]),
        old_cost=int(data["old_cost"]),
        remarks=_texts(data["remarks"]),
        old_crew=tuple(tuple(map(int, crew)) for crew in data.get("old_crew", ())),
        pinned_resource=tuple(map(int, data.get("pinned_resource", ()))),
        **arrays,
    )


def _integers(numbers: Any) -> Integers:
    return np.array(numbers, dtype=np.int64)


def _pairs(pairs: Any) -> tuple[tuple[int, int], ...]:
    return tuple((int(first), int(second)) for first, second in pairs)


def _texts(texts: Any) -> tuple[str, ...]:
    return tuple(map(str, texts))
