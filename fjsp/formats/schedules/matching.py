"""Finding an instance's jobs, operations and machines by the names that a schedule gives them."""

from collections.abc import Iterable
from decimal import Decimal
from functools import cached_property
from itertools import pairwise

from fjsp.formats.columns.evidence import label_number
from fjsp.formats.text.cells import fold
from fjsp.messages import quoted, suggestion
from fjsp.model.instance import Instance


class Names:
    """Some names, numbered from `first`. One matches exactly, or else as a spreadsheet may have left it."""

    def __init__(self, names: Iterable[str], first: int = 0) -> None:
        self._exact = {name: number for number, name in enumerate(names, start=first)}

    def find(self, name: str) -> int | None:
        """A name's number, if it matches just one."""
        if name in self._exact:
            return self._exact[name]
        return self._loose.get(loose_key(name))

    def nearest(self, name: str, cutoff: float = 0.6) -> str:
        """The end of a message about a name that was not found, such as " (did you mean Saw?)"."""
        return suggestion(name, self._exact, cutoff)

    @cached_property
    def _loose(self) -> dict[str | Decimal, int | None]:
        numbers: dict[str | Decimal, int | None] = {}
        for name, number in self._exact.items():
            key = loose_key(name)
            numbers[key] = None if key in numbers else number
        return numbers


class Matcher:
    """The names of an instance's jobs, operations and machines."""

    def __init__(self, instance: Instance) -> None:
        self.jobs = Names(instance.jobs)
        self.machines = Names(instance.machines)
        labels = [label for _, label in instance.operations]
        self._labels = [Names(labels[first:last], first) for first, last in pairwise(instance.first_operation.tolist())]

    def operation(self, job: str, label: str) -> int | None:
        """An operation's number, if the instance has it."""
        job_number = self.jobs.find(job)
        return None if job_number is None else self._labels[job_number].find(label)

    def lacked(self, job: str, label: str) -> str:
        """Which of the two names the instance lacks, with the nearest that it has."""
        job_number = self.jobs.find(job)
        if job_number is None:
            return f"job {quoted(job)}{self.jobs.nearest(job)}"
        return f"operation {quoted(label)} of {job}{self._labels[job_number].nearest(label)}"


def loose_key(name: str) -> str | Decimal:
    """What a name keeps through a spreadsheet, which turns 007 into 7 and shows the apostrophe that guarded =x."""
    text = fold(name).lstrip("'")
    number = label_number(text)
    return text if number is None else number
