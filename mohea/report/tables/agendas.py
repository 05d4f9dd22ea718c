"""What each machine and each resource still has before it, in order. The workbook's and the printed lists show this."""

from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from fjsp.model.progress import Stage
from fjsp.model.schedule import Schedule
from mohea.amounts import difference
from mohea.report.text.downtime import Downtime, machine_downtime, resource_downtime


class Activity(Enum):
    WORK = auto()
    SETUP = auto()  # a resource is held only for the operation's setup
    CHANGEOVER = auto()
    DOWNTIME = auto()


class AgendaItem(NamedTuple):
    """One thing on an agenda. Its moments are in ticks."""

    activity: Activity
    start: int
    end: int
    operation: int = -1  # downtime has none
    words: str = ""  # what a changeover or downtime is

    @property
    def is_work(self) -> bool:
        return self.activity in (Activity.WORK, Activity.SETUP)


class Agendas:
    """The agendas of one schedule. What is over at a replan is left out."""

    def __init__(self, schedule: Schedule) -> None:
        instance = schedule.instance
        progress = instance.progress
        self._schedule = schedule
        self._stage = progress.stage if progress else np.full(len(schedule.start), Stage.OPEN)
        self._changeover_start, self._changeover_end = schedule.changeover_span
        self._machine_downtime = machine_downtime(instance)
        self._resource_downtime = resource_downtime(instance)
        self.now = progress.now if progress else 0

    def is_running(self, operation: int) -> bool:
        return bool(self._stage[operation] == Stage.RUNNING)

    def machine_names(self, operations: list[int]) -> str:
        """The machines of some operations, each named once."""
        machines = self._schedule.instance.machines
        return ", ".join(dict.fromkeys(machines[self._schedule.machine[operation]] for operation in operations))

    def of_machine(self, machine: int) -> list[AgendaItem]:
        schedule = self._schedule
        items = []
        for operation in schedule.queue[schedule.machine[schedule.queue] == machine].tolist():
            if self._stage[operation] == Stage.DONE:
                continue
            if schedule.changeover_time[operation] and not self.is_running(operation):
                items.append(self._changeover(operation))
            items.append(
                AgendaItem(Activity.WORK, int(schedule.start[operation]), int(schedule.end[operation]), operation)
            )
        return self._with_downtime(items, self._machine_downtime[machine], "Down")

    def of_resource(self, resource: int) -> list[AgendaItem]:
        """The agenda of one person or tool, with the times for which it is held."""
        uses = self._schedule.uses
        items = []
        for use in np.flatnonzero(uses.resource == resource).tolist():
            operation = int(uses.operation[use])
            has_had_setup = self.is_running(operation) and uses.is_setup[use] and uses.end[use] <= self.now
            if self._stage[operation] != Stage.DONE and not has_had_setup:
                activity = Activity.SETUP if uses.is_setup[use] else Activity.WORK
                items.append(AgendaItem(activity, int(uses.start[use]), int(uses.end[use]), operation))
        return self._with_downtime(items, self._resource_downtime[resource], "Away")

    def _changeover(self, operation: int) -> AgendaItem:
        schedule = self._schedule
        changeovers = schedule.instance.changeovers
        assert changeovers
        before = changeovers.families[schedule.family_before[operation]]
        after = changeovers.families[changeovers.operation_family[operation]]
        length = difference(schedule.instance, "total-workload", schedule.changeover_time[operation])
        span = (int(self._changeover_start[operation]), int(self._changeover_end[operation]))
        return AgendaItem(Activity.CHANGEOVER, *span, operation, f"Changeover from {before} to {after}: {length}")

    def _with_downtime(self, items: list[AgendaItem], downtime: list[Downtime], word: str) -> list[AgendaItem]:
        """The same items, with the downtime between now and the plan's end put among them."""
        plan_end = max(int(self._schedule.completion.max()), self.now + 1)
        for start, end, reason in downtime:
            if end > self.now and start < plan_end:
                place = next((place for place, item in enumerate(items) if item.start >= start), len(items))
                words = f"{word}: {reason}" if reason else word
                items.insert(place, AgendaItem(Activity.DOWNTIME, start, end, words=words))
        return items
