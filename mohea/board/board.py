"""A board: the shop as it is now, the plan in use, and which parts of the shop were typed in."""

from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

import numpy as np

from fjsp.errors import InputError
from fjsp.formats.schedules.matching import Matcher
from fjsp.model.dates import Dates
from fjsp.model.instance import Instance
from fjsp.model.progress import WorkProgress
from fjsp.model.scale import Booleans
from fjsp.model.schedule import Schedule
from mohea.board.tabled_shop import TabledShop


class Outage(NamedTuple):
    """A time for which a machine is down, or a person or a tool is away."""

    who: str  # empty for the whole shop
    begin: datetime
    end: datetime
    reason: str = ""


@dataclass(frozen=True, eq=False)
class Board:
    """The state of a board. Its plan is always valid, and has every operation of the shop."""

    shop: TabledShop
    schedule: Schedule  # of a replan, whose moment is the board's
    allowance: str | None  # as --allowance takes it
    typed_orders: tuple[str, ...] = ()  # these and the outages are in `shop`, but were in no export
    typed_outages: tuple[Outage, ...] = ()

    @property
    def instance(self) -> Instance:
        """The plan's instance. It has the shop's operations in the same order, but may have a finer clock."""
        return self.schedule.instance

    @property
    def progress(self) -> WorkProgress:
        assert self.instance.progress
        return self.instance.progress

    @property
    def dates(self) -> Dates:
        assert self.instance.dates
        return self.instance.dates

    @property
    def now(self) -> datetime:
        """The moment up to which the board knows what has happened."""
        return self.dates.moment(self.progress.now)

    @property
    def is_complete(self) -> Booleans:
        """Whether each order is complete by now."""
        all_has_started = np.logical_and.reduceat(self.progress.has_started, self.instance.first_operation[:-1])
        return all_has_started & (self.schedule.completion <= self.progress.now)

    def start_of(self, operation: int) -> datetime:
        return self.dates.moment(self.schedule.start[operation])

    def end_of(self, operation: int) -> datetime:
        return self.dates.moment(self.schedule.end[operation])

    def machine_of(self, operation: int) -> str:
        return self.instance.machines[self.schedule.machine[operation]]

    def operation_named(self, job: str, label: str) -> int:
        matcher = Matcher(self.instance)
        operation = matcher.operation(job, label)
        if operation is None:
            raise InputError(f"The shop has no {matcher.lacked(job, label)}.")
        return operation
