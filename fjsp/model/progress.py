"""How far the work has got when a shop is replanned, and the plan that was in use."""

from dataclasses import dataclass, field, fields, replace
from enum import IntEnum
from typing import Any

import numpy as np

from fjsp.model.resources import NOBODY, Crew
from fjsp.model.scale import Booleans, Integers

# These two stand in place of an old machine's number.
NEW = -1  # the old plan lacked the operation
GONE = -2  # the shop no longer has the machine


class Stage(IntEnum):
    """How far an operation has got."""

    OPEN = 0
    FROZEN = 1
    RUNNING = 2
    DONE = 3


class Pin(IntEnum):
    """What the planner has decided about an operation that has not started."""

    NONE = 0
    MACHINE = 1
    START = 2  # and its machine


@dataclass(frozen=True, eq=False)
class WorkProgress:
    """The state of a replanned shop, with arrays by operation. In its instance, fixed work has one option."""

    now: int
    stage: Integers
    start: Integers  # of fixed work
    end: Integers  # of fixed work: as reported, or as expected
    start_is_reported: Booleans
    end_is_reported: Booleans
    is_prepared_for: Booleans  # the old plan had this very changeover next, so it may have begun already
    old_machine: Integers  # or NEW or GONE
    old_start: Integers
    old_end: Integers
    pin: Integers = field(default_factory=lambda: np.zeros(0, np.int64))  # if none is given, nothing is pinned
    old_cost: int = 0  # of the old plan, without the rows that match nothing any more
    remarks: tuple[str, ...] = ()  # how the plan was read, and how the shop differs from it
    # In a shop with resources, these are by operation too.
    old_crew: tuple[Crew, ...] = ()  # empty for one that had no crew which could still do it
    pinned_resource: tuple[int, ...] = ()  # that a pin names, or NOBODY

    def __post_init__(self) -> None:
        if not len(self.pin):
            object.__setattr__(self, "pin", np.zeros(len(self.stage), np.int64))

    @property
    def is_fixed(self) -> Booleans:
        """Whether each operation's machine and start are settled."""
        return self.has_started | self.is_anchored

    @property
    def is_anchored(self) -> Booleans:
        """Whether each operation is still to start, at a settled time. Other work may go before or after it."""
        return (self.stage == Stage.FROZEN) | self.has_pinned_start

    @property
    def has_pinned_start(self) -> Booleans:
        return (self.pin == Pin.START) & ~self.has_started

    @property
    def has_started(self) -> Booleans:
        return self.stage >= Stage.RUNNING

    @property
    def is_new(self) -> Booleans:
        """Whether the old plan lacked each operation."""
        return self.old_machine == NEW

    def pinned_resource_of(self, operation: int) -> int:
        return self.pinned_resource[operation] if self.pinned_resource else NOBODY

    def status(self, operation: int) -> str:
        """An operation's word in a schedule table's status column, which tells the next replan what nobody reported."""
        match Stage(self.stage[operation]):
            case Stage.OPEN:
                return ""
            case Stage.FROZEN:
                return "frozen"
            case Stage.RUNNING:
                return "running" if self.start_is_reported[operation] else "taken as running"
            case Stage.DONE:
                return "done" if self.end_is_reported[operation] else "taken as done"

    def reclocked(self, factor: int, delay: int) -> "WorkProgress":
        """The same progress on a clock on which moment t is `t * factor + delay`."""
        return replace(
            self,
            now=self.now * factor + delay,
            start=self.start * factor + delay,
            end=self.end * factor + delay,
            old_start=self.old_start * factor + delay,
            old_end=self.old_end * factor + delay,
        )

    def take(self, operations: Integers) -> "WorkProgress":
        """The progress of the given operations, in that order."""
        taken: dict[str, Any] = {name: getattr(self, name)[operations] for name in ARRAY_TYPES}
        for name in CREW_FIELDS:
            if getattr(self, name):
                taken[name] = tuple(getattr(self, name)[operation] for operation in operations.tolist())
        return replace(self, **taken)


CREW_FIELDS = ("old_crew", "pinned_resource")
# The type of the elements of each field that is an array by operation.
ARRAY_TYPES = {
    entry.name: np.int64 if entry.type is Integers else np.bool_
    for entry in fields(WorkProgress)
    if entry.type in (Integers, Booleans)
}
