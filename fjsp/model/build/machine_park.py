"""A spec's machines, with their groups, counts and rates."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cache

from fjsp.messages import quoted, unknown
from fjsp.model import limits
from fjsp.model.build.reporter import MOST_OFFERED, SpecReporter
from fjsp.model.dates import UNIT_SECONDS
from fjsp.model.scale import Number
from fjsp.model.specs import ANY_COUNT, MachineSpec, ShopSpec

CENT = Decimal("0.01")  # what a rate times a time is rounded to


class MachinePark:
    """The machines of a shop: those of its table of machines, or else those that its routings name."""

    def __init__(self, reporter: SpecReporter) -> None:
        spec = reporter.spec
        self._reporter = reporter
        self._unknown_text = cache(self._describe_unknown)  # a diagnosis may meet one name on many rows
        self.has_rates = any(machine.rate is not None for machine in spec.machines)
        self.machines: dict[str, MachineSpec] = {}  # by the name of each single one; those of one row share its spec
        self._groups: dict[str, list[str]] = defaultdict(list)
        if sum(machine.number for machine in spec.machines) > limits.MACHINES:
            raise spec.error("machines", limits.too_many("machines", limits.MACHINES))
        rows = {machine.name: machine for machine in spec.machines or _machines_in_routings(spec)}
        for machine in rows.values():
            self._add(machine)
        for group in dict.fromkeys(machine.group for machine in spec.machines):
            if group in rows and rows[group].group != group:
                cause = f"{quoted(group)} names both a machine and a group that it is not in"
                reporter.reject("machines", cause, rows[group].line, column="machine")
        if spec.machines and not self.machines:
            raise spec.error("machines", "every machine is out of service")

    def members(self, name: str, table: str, line: int | None, other_names: Iterable[str] = ()) -> Sequence[str]:
        """The machines that a name on some line stands for: a group, one machine or, if it is empty, all.

        The message about an unknown name also offers `other_names`.
        """
        if name in self._groups:
            return self._groups[name]
        if not name:
            return list(self.machines)
        if name in self.machines:
            return [name]
        is_excused = self._reporter.has_lost_names("machines")
        cause = self._unknown_text(name, tuple(other_names))
        self._reporter.reject(table, cause, line, column="machine", is_excused=is_excused)
        return []

    def scopes(self, name: str) -> list[str]:
        """The names that stand for a machine, from its own to the empty one that stands for all."""
        machine = self.machines[name]
        return list(dict.fromkeys((name, machine.name, machine.group or name, "")))

    def knows(self, name: str) -> bool:
        """Whether a name is that of a machine or a group."""
        return name in self._groups or name in self.machines

    def is_supplier(self, name: str) -> bool:
        return self.machines[name].copies == ANY_COUNT

    def is_out_of_service(self, name: str) -> bool:
        """Whether a name is that of a machine, or of a whole group, that is listed but cannot work."""
        return name in self._groups and not self._groups[name]

    def price(self, machine: str, time: Number) -> Number:
        """A machine's rate times a time, rounded half up to a cent."""
        rate = self.machines[machine].rate
        if not rate:
            return 0
        hours = Fraction(time) * UNIT_SECONDS[self._reporter.spec.time_unit] / UNIT_SECONDS["h"]
        cents = int(Fraction(rate) * hours * 100 + Fraction(1, 2))
        return cents * CENT

    def _add(self, machine: MachineSpec) -> None:
        """Add a row's machines. A count of 2 makes "Saw 1" and "Saw 2", and "Saw" then names both."""
        names = [machine.name]
        if machine.number != 1:
            names = [f"{machine.name} {number}" for number in range(1, machine.number + 1)]
            if machine.name != machine.group:
                self._groups[machine.name] += names
        if machine.group:
            self._groups[machine.group] += names
        for name in names:
            other = self.machines.setdefault(name, machine)
            if other is not machine:
                cause = f"{quoted(name)} is also the name of a machine on line {other.line}, by a count"
                self._reporter.reject("machines", cause, machine.line, column="machine")

    def _describe_unknown(self, name: str, other_names: tuple[str, ...]) -> str:
        what = "machine or group" if self._groups else "machine"
        if other_names:
            what = "machine, resource or group"
        return unknown(what, name, [*self.machines, *self._groups, *other_names], MOST_OFFERED)


def _machines_in_routings(spec: ShopSpec) -> list[MachineSpec]:
    operations = (operation for route in spec.routings.values() for operation in route.values())
    used = (option.machine for operation in operations for option in operation.options)
    return list(map(MachineSpec, dict.fromkeys([*spec.machine_order, *used])))
