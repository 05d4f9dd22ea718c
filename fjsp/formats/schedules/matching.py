"""Finding an instance's jobs, operations and machines by the names that a schedule gives them."""

from collections.abc import Iterable
from functools import cached_property
from itertools import pairwise

from fjsp.formats.columns.evidence import label_number
from fjsp.formats.text.cells import fold
from fjsp.messages import quoted, suggestion
from fjsp.model.instance import Instance


class Names:
    """A name matches exactly if it can, and otherwise as a trip through a spreadsheet may have left it."""

    def __init__(self, names: Iterable[str], first: int = 0) -> None:
        self._exact = {name: index for index, name in enumerate(names, start=first)}

    def find(self, name: str) -> int | None:
        return self._exact[name] if name in self._exact else self._loose.get(loosely(name))

    def nearest(self, name: str, cutoff: float = 0.6) -> str:
        """The end of a message about a name that was not found."""
        return suggestion(name, self._exact, cutoff)

    @cached_property
    def _loose(self) -> dict[object, int | None]:
        found: dict[object, int | None] = {}
        for name, index in self._exact.items():
            key = loosely(name)
            found[key] = None if key in found else index
        return found


class Matcher:
    def __init__(self, instance: Instance) -> None:
        self.jobs = Names(instance.jobs)
        self.machines = Names(instance.machines)
        self._labels = [
            Names((label for _, label in instance.operations[first:last]), first)
            for first, last in pairwise(instance.first_operation.tolist())
        ]

    def lacked(self, job: str, label: str) -> str:
        """Which of the two names the instance lacks, with the nearest that it has."""
        if (index := self.jobs.find(job)) is None:
            return f"job {quoted(job)}{self.jobs.nearest(job)}"
        return f"operation {quoted(label)} of {job}{self._labels[index].nearest(label)}"

    def operation(self, job: str, label: str) -> int | None:
        index = self.jobs.find(job)
        return None if index is None else self._labels[index].find(label)


def loosely(name: str) -> object:
    """A spreadsheet turns 007 into 7, and keeps the apostrophe that guarded =x."""
    text = fold(name).lstrip("'")
    number = label_number(text)
    return text if number is None else number
