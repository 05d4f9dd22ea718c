"""People, tools and a supplier for a synthetic shop. Each has its own stream of draws, and changes no other part."""

from dataclasses import replace
from math import ceil

import numpy as np

from fjsp.model.specs import ANY_COUNT, MachineSpec, OperationSpec, OptionSpec, ResourceSpec, ShopSpec

_ATTENDED_SHARE = 0.5  # of the machines, those that need a hand throughout; the others need only a setter
_ATTENDED_PER_HAND = 1.5  # machines
_UNATTENDED_PER_SETTER = 6  # machines
_HAND_RATE = 25  # money an hour
_SETTER_RATE = 40
_FIXTURE_CHANCE = 0.1  # that an operation needs the fixture
_MACHINES_PER_FIXTURE = 8
_CALENDAR = "two shifts"  # of the people, in a shop that has shifts; every machine's calendar shares a long day with it

_SUPPLIER = "Supplier"
_BOUGHT_CHANCE = 0.15  # that an operation can be bought
_SUPPLIER_SLOWNESS = 3  # times as long as the slowest machine
_SUPPLIER_RATE = 60  # money an hour


def with_people(spec: ShopSpec, seed: int) -> ShopSpec:
    """Let each machine need a hand or a setter, and some operations a fixture. A setter can stand in for a hand."""
    rng = np.random.default_rng([seed, 2])
    attended = {machine.name for machine in spec.machines if rng.random() < _ATTENDED_SHARE}

    def with_needs(step: OperationSpec) -> OperationSpec:
        tools = ("Fixture",) if rng.random() < _FIXTURE_CHANCE else ()
        options = [
            option._replace(needs=("Operating", *tools))
            if option.machine in attended
            else option._replace(needs=tools, setup_needs=("Setting",))
            for option in step.options
        ]
        return step._replace(options=options)

    calendar = _CALENDAR if spec.shifts else ""
    setters = max(1, ceil((len(spec.machines) - len(attended)) / _UNATTENDED_PER_SETTER))
    resources = [
        ResourceSpec("Hand", ("Operating",), max(1, ceil(len(attended) / _ATTENDED_PER_HAND)), calendar, _HAND_RATE),
        ResourceSpec("Setter", ("Setting", "Operating"), setters, calendar, _SETTER_RATE),
        ResourceSpec("Fixture", copies=ceil(len(spec.machines) / _MACHINES_PER_FIXTURE)),
    ]
    routings = {job: {label: with_needs(step) for label, step in route.items()} for job, route in spec.routings.items()}
    return replace(spec, routings=routings, resources=resources)


def with_supplier(spec: ShopSpec, seed: int) -> ShopSpec:
    """Let some operations be bought: slowly and dearly, but without a queue."""
    rng = np.random.default_rng([seed, 3])

    def with_offer(step: OperationSpec) -> OperationSpec:
        if rng.random() >= _BOUGHT_CHANCE:
            return step
        slowest = max(option.time_per_piece for option in step.options)
        return step._replace(
            options=[*step.options, OptionSpec(_SUPPLIER, time_per_piece=_SUPPLIER_SLOWNESS * slowest)]
        )

    routings = {job: {label: with_offer(step) for label, step in route.items()} for job, route in spec.routings.items()}
    supplier = MachineSpec(_SUPPLIER, rate=_SUPPLIER_RATE, copies=ANY_COUNT)
    return replace(spec, routings=routings, machines=[*spec.machines, supplier])
