"""The changeover rules as one flat table, in which a kernel finds any changeover with one addition.

Each machine has a square matrix in the table. Its rows and columns are classes of families: one for a machine that is
set up for nothing, one for all families that no rule of the machine names, and one for each named family.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from fjsp.model.changeovers import ANY, NONE, Changeovers
from fjsp.model.instance import Instance
from fjsp.model.scale import Integers
from variator.evaluation.layout import ChangeoverEntry, Node, OptionEntry
from variator.search.kernel import inner, unsigned
from variator.search.structs import Index, Structs, new_structs

_NO_CHANGEOVER = 0  # the table's first entry, which takes no time and costs nothing
_NOTHING = 0  # the class of a machine that is set up for no family
_UNNAMED = 1  # the class of all families that no rule names
_FIRST_NAMED = 2  # the named families' classes are numbered from here


class _MachineMatrix(NamedTuple):
    """One machine's changeovers."""

    named_classes: Mapping[int, int]  # by family
    needs: Integers  # [class before, class after]: the time and the cost

    def class_of(self, family: int) -> int:
        return self.named_classes.get(family, _UNNAMED)


def changeover_table(
    instance: Instance, heads: Structs[Node], options: Structs[OptionEntry]
) -> Structs[ChangeoverEntry]:
    """Make the table, and give each option and each machine's head its place in it."""
    changeovers = instance.changeovers
    if not changeovers:
        return new_structs(ChangeoverEntry, 1)
    option_family = changeovers.operation_family[instance.option_operation]
    by_machine = np.argsort(instance.option_machine, kind="stable")
    edges = np.searchsorted(instance.option_machine[by_machine], np.arange(len(instance.machines) + 1))
    parts = [np.zeros((1, 2), np.int64)]  # _NO_CHANGEOVER
    base = 1
    for machine, first_family in enumerate(changeovers.first_family.tolist()):
        own = by_machine[edges[machine] : edges[machine + 1]]
        families = option_family[own].tolist()
        matrix = _matrix_of(changeovers, machine, {first_family, *families})
        size = len(matrix.needs)
        classes = np.array([matrix.class_of(family) for family in families], int)
        rows = base + size * classes
        options.changeover_row[own] = rows
        options.changeover_column[own] = classes
        # The diagonal will not do for the unnamed class: there it holds the change between two different families.
        options.changeover_within_family[own] = np.where(classes == _UNNAMED, _NO_CHANGEOVER, rows + classes)
        first_class = _NOTHING if first_family == NONE else matrix.class_of(first_family)
        heads.changeover_row[machine] = base + size * first_class
        parts.append(matrix.needs.reshape(-1, 2))
        base += size * size
    table = new_structs(ChangeoverEntry, base)
    table.time, table.cost = np.concatenate(parts).T
    return table


def _matrix_of(changeovers: Changeovers, machine: int, families: set[int]) -> _MachineMatrix:
    """The matrix of a machine that meets these families. Rules are painted on it, the most specific last."""
    layers = [changeovers.rules[number] for number in changeovers.machine_rules[machine]]
    named = families & {family for rules in layers for pair in rules for family in pair}
    classes = {family: number for number, family in enumerate(sorted(named), start=_FIRST_NAMED)}
    places: dict[int, int | slice] = {**classes, ANY: slice(_UNNAMED, None)}
    size = _FIRST_NAMED + len(named)
    needs = np.zeros((size, size, 2), np.int64)
    within_family = dict.fromkeys(named, (0, 0))  # a rule with a * never applies there
    for rules in reversed(layers):
        for before, after in sorted(rules, key=_specificity):
            if before in places and after in places:
                needs[places[before], places[after]] = rules[before, after]
                if before == after != ANY:
                    within_family[before] = rules[before, after]
    for family, number in classes.items():
        needs[number, number] = within_family[family]
    return _MachineMatrix(classes, needs)


def _specificity(families: tuple[int, int]) -> tuple[bool, bool]:
    before, after = families
    return before != ANY, after != ANY


@inner
def changeover_index(before: Node | OptionEntry, after: Node | OptionEntry, is_one_family: bool) -> Index:
    """The table's entry for the changeover between two operations on one machine, each a node or an option."""
    if is_one_family:
        return after.changeover_within_family
    return unsigned(before.changeover_row + after.changeover_column)
