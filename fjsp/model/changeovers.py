"""Sequence-dependent setups: what a machine needs between operations of two families."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeAlias

import numpy as np

from fjsp.model.scale import Integers

# These two stand in place of a family's number.
ANY = -1  # the * of a rule
NONE = -2  # the machine is set up for nothing, so its first operation needs no changeover

Rules: TypeAlias = Mapping[tuple[int, int], tuple[int, int]]  # {(from, to): (time, cost)}
_NO_CHANGEOVER = (0, 0)


@dataclass(frozen=True, eq=False)
class Changeovers:
    """A shop's families, and its sets of rules. One set belongs to a machine, to a group or to everyone."""

    families: tuple[str, ...]
    operation_family: Integers
    first_family: Integers  # what each machine is set up for at the start
    rules: tuple[Rules, ...]
    machine_rules: tuple[tuple[int, ...], ...]  # for each machine, the numbers of its sets, the most specific first

    def between(self, machine: int, before: int, after: int) -> tuple[int, int]:
        """The time and cost of changing a machine over from one family to another."""
        if before == NONE:
            return _NO_CHANGEOVER
        pairs = [(before, after)]
        if before != after:
            pairs += [(before, ANY), (ANY, after), (ANY, ANY)]
        for number in self.machine_rules[machine]:
            for pair in pairs:
                if pair in self.rules[number]:
                    return self.rules[number][pair]
        return _NO_CHANGEOVER

    def each_between(self, machine: Integers, before: Integers, after: Integers) -> tuple[Integers, Integers]:
        """The times and the costs of many changeovers at once."""
        keys = list(zip(machine.tolist(), before.tolist(), after.tolist(), strict=True))
        known = self._looked_up
        for key in keys:
            if key not in known:
                known[key] = self.between(*key)
        time, cost = np.array([known[key] for key in keys], dtype=np.int64).reshape(-1, 2).T
        return time, cost

    @cached_property
    def _looked_up(self) -> dict[tuple[int, int, int], tuple[int, int]]:
        """A cache of `between`: the plans of one front have most of their changeovers in common."""
        return {}

    def scaled(self, factor: int) -> "Changeovers":
        """The same changeovers in ticks that are `factor` times finer."""
        scaled_rules = ({pair: (time * factor, cost) for pair, (time, cost) in rules.items()} for rules in self.rules)
        return replace(self, rules=tuple(scaled_rules))
