"""A spec's people and tools, with their skills and counts."""

from collections import defaultdict
from functools import cache

from fjsp.messages import quoted, unknown
from fjsp.model import limits
from fjsp.model.build.reporter import MOST_OFFERED, SpecReporter
from fjsp.model.specs import OptionSpec, ResourceSpec, ShopSpec


class ResourcePark:
    """The resources of a shop: those of its tables of resources, or else those that its routings name."""

    def __init__(self, reporter: SpecReporter) -> None:
        spec = reporter.spec
        self._reporter = reporter
        self._unknown_text = cache(self._describe_unknown)  # a diagnosis may meet one name on many rows
        self.resources: dict[str, ResourceSpec] = {}  # by the name of each single one; those of one row share its spec
        self.members: dict[str, list[str]] = defaultdict(list)  # by every name that a need may give
        named = _names_in_routings(spec)
        self.is_needed = bool(named)
        self.has_rates = self.is_needed and any(resource.rate for resource in spec.resources)
        if max(len(named), sum(resource.copies for resource in spec.resources)) > limits.RESOURCES:
            raise spec.error("resources", limits.too_many("resources and skills", limits.RESOURCES))
        for resource in spec.resources or map(ResourceSpec, named):
            self._add(resource)
        if spec.resources and not named:
            first = spec.resources[0]
            reporter.warn(first.table, "no operation needs any of these resources, so they were not applied")

    def knows_needs_of(self, option: OptionSpec) -> bool:
        """Whether every need of a row of the routings names something. One that does not is rejected."""
        for column, names in (("needs", option.needs), ("setup needs", option.setup_needs)):
            for name in names:
                if name not in self.members:
                    cause = self._unknown_text(name)
                    is_excused = self._reporter.has_lost_names("resources")
                    self._reporter.reject("routings", cause, option.line, column=column, is_excused=is_excused)
                    return False
        if len(option.needs) + len(option.setup_needs) > limits.NEEDS:
            cause = f"the row {limits.too_many('needs', limits.NEEDS)}"
            self._reporter.reject("routings", cause, option.line, column="needs")
            return False
        return True

    def _add(self, resource: ResourceSpec) -> None:
        """Add a row's resources. A count of 2 makes "Setter 1" and "Setter 2", and "Setter" then names both."""
        names = [resource.name]
        if resource.copies != 1:
            names = [f"{resource.name} {number}" for number in range(1, int(resource.copies) + 1)]
        for skill in (resource.name, *resource.groups):
            self.members[skill] += [name for name in names if name not in self.members[skill]]
        for name in names:
            other = self.resources.setdefault(name, resource)
            if other is not resource:
                cause = f"{quoted(name)} is also the name of a resource on line {other.line}"
                if other.table != resource.table:
                    cause += f" of {self._reporter.spec.place_of(other.table)}"
                self._reporter.reject(resource.table, cause, resource.line, column="resource")
            elif name not in self.members[name]:
                self.members[name].append(name)

    def _describe_unknown(self, name: str) -> str:
        return unknown("resource or skill", name, self.members, MOST_OFFERED)


def _names_in_routings(spec: ShopSpec) -> list[str]:
    options = (option for route in spec.routings.values() for step in route.values() for option in step.options)
    return list(dict.fromkeys(name for option in options for name in (*option.needs, *option.setup_needs)))
