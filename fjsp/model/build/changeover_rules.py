"""A spec's changeovers as each machine's rules, in ticks."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from fjsp.model import limits
from fjsp.model.build.machine_park import CENT, MachinePark
from fjsp.model.build.reporter import SpecReporter
from fjsp.model.changeovers import ANY, NONE, Changeovers, Rules
from fjsp.model.instance import Instance
from fjsp.model.scale import Number
from fjsp.model.specs import ANY_FAMILY, ChangeoverSpec, ShopSpec

_RuleSpecs: TypeAlias = dict[tuple[int, int], ChangeoverSpec]  # by the numbers of the families before and after


class _RuleSet(NamedTuple):
    """The rules of one scope at one rate. Machines for which both are the same share them."""

    scope: str  # a machine, a group, or empty for all
    rate: Number | None


def changeover_costs(spec: ShopSpec, park: MachinePark) -> list[Number]:
    """Enough of the changeovers' costs to tell how many decimals money needs."""
    costs = [rule.cost for rule in spec.changeovers if rule.cost is not None]
    if park.has_rates and len(costs) < len(spec.changeovers):
        costs.append(CENT)
    return costs


def changeover_rules(
    reporter: SpecReporter, park: MachinePark, instance: Instance, operation_families: Sequence[str]
) -> Changeovers | None:
    """The changeovers between the families that some operation or machine has."""
    if not reporter.spec.changeovers:
        return None
    first_families = ["" if park.is_supplier(name) else machine.family for name, machine in park.machines.items()]
    names = dict.fromkeys([*operation_families, *filter(None, first_families)])
    families = {name: number for number, name in enumerate(names)}
    by_scope = _by_scope(reporter, park, families | {ANY_FAMILY: ANY})
    machine_sets = {
        name: [_RuleSet(scope, machine.rate) for scope in park.scopes(name) if scope in by_scope]
        for name, machine in park.machines.items()
    }
    machine_sets |= {name: [] for name in park.machines if park.is_supplier(name)}
    machine_specs = [[by_scope[rule_set.scope] for rule_set in rule_sets] for rule_sets in machine_sets.values()]
    if not _have_room(instance, operation_families, machine_specs):
        raise reporter.spec.error("changeovers", limits.too_many("pairs of families on machines", limits.CHANGEOVERS))
    rules: dict[_RuleSet, Rules] = {}
    for name, rule_sets in machine_sets.items():
        for rule_set in rule_sets:
            if rule_set not in rules:
                rules[rule_set] = _in_ticks(by_scope[rule_set.scope], park, name, instance)
    numbers = {rule_set: number for number, rule_set in enumerate(rules)}
    return Changeovers(
        families=tuple(families),
        operation_family=np.array([families[name] for name in operation_families]),
        first_family=np.array([families.get(name, NONE) for name in first_families]),
        rules=tuple(rules.values()),
        machine_rules=tuple(tuple(numbers[rule_set] for rule_set in sets) for sets in machine_sets.values()),
    )


def _by_scope(reporter: SpecReporter, park: MachinePark, families: Mapping[str, int]) -> dict[str, _RuleSpecs]:
    """The rules of each machine, of each group and of all, between families that occur."""
    first_rules: dict[tuple[str, str, str], ChangeoverSpec] = {}
    by_scope: dict[str, _RuleSpecs] = defaultdict(dict)
    resources = {name for row in reporter.spec.resources for name in (row.name, *row.groups)}
    for rule in reporter.spec.changeovers:
        if rule.machine in resources and not park.knows(rule.machine):
            cause = f"{rule.machine} is a resource, and a changeover needs none"
            advice = "for a setup that takes a person, give the routings a setup and its setup needs"
            reporter.reject(rule.table, cause, rule.line, column="machine", advice=advice)
            continue
        if rule.machine and not park.members(rule.machine, rule.table, rule.line):
            continue
        first = first_rules.setdefault((rule.machine, rule.before, rule.after), rule)
        if first is not rule and first._replace(line=rule.line, table=rule.table) != rule:
            cause = f"the changeover from {rule.before} to {rule.after} has another time or cost on line {first.line}"
            if first.table != rule.table:
                cause += f" of {reporter.spec.place_of(first.table)}"
            reporter.reject(rule.table, cause, rule.line, is_excused=reporter.is_faulty(first.table, first.line))
        if rule.before in families and rule.after in families:
            by_scope[rule.machine][families[rule.before], families[rule.after]] = rule
    return by_scope


def _in_ticks(specs: _RuleSpecs, park: MachinePark, machine: str, instance: Instance) -> Rules:
    rules = {}
    for pair, rule in specs.items():
        cost = park.price(machine, rule.time) if rule.cost is None else rule.cost
        rules[pair] = (instance.time_scale.ticks(rule.time), instance.cost_scale.ticks(cost))
    return rules


def _have_room(instance: Instance, families: Sequence[str], machine_specs: Sequence[Sequence[_RuleSpecs]]) -> bool:
    """Whether the rules are within the limit, and so is a square for each machine of the families that they name."""
    if sum(len(specs) for scopes in machine_specs for specs in scopes) > limits.CHANGEOVERS:
        return False
    families_on = defaultdict(set)
    for machine, operation in zip(instance.option_machine.tolist(), instance.option_operation.tolist(), strict=True):
        families_on[machine].add(families[operation])
    pairs = 0
    for machine, scopes in enumerate(machine_specs):
        named = {family for specs in scopes for rule in specs.values() for family in (rule.before, rule.after)}
        pairs += len(named & families_on[machine]) ** 2
    return pairs <= limits.CHANGEOVERS
