"""Where the work stands when a shop is replanned, and the plan that was in use."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fjsp.model.scale import Integers

NEW, GONE = -1, -2  # in place of an old machine: the old plan lacked the operation, or the shop now lacks the machine


class Stage(IntEnum):
    OPEN = 0
    FROZEN = 1
    RUNNING = 2
    DONE = 3


@dataclass(frozen=True, eq=False)
class WorkProgress:
    """Arrays by operation. One that is not open is fixed: its instance gives it only the option that it took."""

    now: int
    stage: Integers
    start: Integers  # these two count only for fixed operations
    end: Integers
    start_is_reported: NDArray[np.bool_]
    end_is_reported: NDArray[np.bool_]
    is_prepared_for: NDArray[np.bool_]  # the old plan had this very changeover next, so it may have begun already
    old_machine: Integers
    old_start: Integers
    old_end: Integers
    old_cost: int = 0  # without the rows that match nothing any more
    remarks: tuple[str, ...] = ()  # how the plan was read, and how the shop differs from it

    @property
    def is_fixed(self) -> NDArray[np.bool_]:
        return self.stage != Stage.OPEN

    @property
    def has_started(self) -> NDArray[np.bool_]:
        return self.stage >= Stage.RUNNING

    def status(self, operation: int) -> str:
        """The word for it in a schedule table, which tells the next replan what nobody reported."""
        stage = Stage(self.stage[operation])
        reports = {Stage.RUNNING: self.start_is_reported, Stage.DONE: self.end_is_reported}
        is_assumed = stage in reports and not reports[stage][operation]
        return "taken as " * is_assumed + stage.name.lower() * (stage != Stage.OPEN)

    def reclocked(self, factor: int, delay: int) -> "WorkProgress":
        moments = ("now", "start", "end", "old_start", "old_end")
        return replace(self, **{name: getattr(self, name) * factor + delay for name in moments})

    def take(self, operations: Integers) -> "WorkProgress":
        arrays: dict[str, Any] = {name: each for name, each in vars(self).items() if isinstance(each, np.ndarray)}
        return replace(self, **{name: array[operations] for name, array in arrays.items()})

    def as_data(self) -> dict[str, Any]:
        return {name: each.tolist() if isinstance(each, np.ndarray) else each for name, each in vars(self).items()}

    @classmethod
    def from_data(cls, data: Mapping[str, Any], operations: int) -> "WorkProgress":
        arrays: dict[str, Any] = {
            field.name: np.array(data[field.name], np.int64 if field.type is Integers else bool).reshape(operations)
            for field in fields(cls)
            if field.name not in ("now", "old_cost", "remarks")
        }
        remarks = tuple(map(str, data["remarks"]))
        return cls(now=int(data["now"]), old_cost=int(data["old_cost"]), remarks=remarks, **arrays)
