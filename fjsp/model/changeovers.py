"""What a machine needs between operations of two families."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeAlias

import numpy as np

from fjsp.model.scale import Integers

ANY, NONE = -1, -2  # in place of a family's number: the * of a rule, and a machine that is set up for nothing
Rules: TypeAlias = Mapping[tuple[int, int], tuple[int, int]]  # (from, to): (time, cost)


@dataclass(frozen=True, eq=False)
class Changeovers:
    families: tuple[str, ...]
    operation_family: Integers
    first_family: Integers  # by machine
    rules: tuple[Rules, ...]
    machine_rules: tuple[tuple[int, ...], ...]  # for each machine, the numbers of its rules, the most specific first

    def between(self, machine: int, before: int, after: int) -> tuple[int, int]:
        """The time and cost of going from one family to another."""
        pairs = [(before, after)] + [(before, ANY), (ANY, after), (ANY, ANY)] * (before != after)
        found = (self.rules[number].get(pair) for number in self.machine_rules[machine] for pair in pairs)
        return (0, 0) if before == NONE else next(filter(None, found), (0, 0))

    def each_between(self, machine: Integers, before: Integers, after: Integers) -> tuple[Integers, Integers]:
        known = self._known
        keys = zip(machine.tolist(), before.tolist(), after.tolist(), strict=True)
        found = [known.get(key) or known.setdefault(key, self.between(*key)) for key in keys]
        time, cost = np.array(found, dtype=np.int64).reshape(-1, 2).T
        return time, cost

    def as_data(self) -> dict[str, object]:
        return {
            "families": self.families,
            "operation_family": self.operation_family.tolist(),
            "first_family": self.first_family.tolist(),
            "rules": [[(*pair, *needs) for pair, needs in rules.items()] for rules in self.rules],
            "machine_rules": self.machine_rules,
        }

    def scaled(self, factor: int) -> "Changeovers":
        rules = ({pair: (time * factor, cost) for pair, (time, cost) in each.items()} for each in self.rules)
        return replace(self, rules=tuple(rules))

    @cached_property
    def _known(self) -> dict[tuple[int, int, int], tuple[int, int]]:
        return {}  # the plans of one front have most of their changeovers in common
