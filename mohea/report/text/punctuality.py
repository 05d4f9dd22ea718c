"""Which orders of a plan are late or at risk, and what a run allows for overruns, in words."""

from collections.abc import Iterable
from datetime import date, datetime

import numpy as np

from fjsp.messages import listing
from fjsp.model.allowance import USUAL_PER_MILLE, percent_text
from fjsp.model.instance import Instance
from fjsp.model.orders import NEVER
from fjsp.model.schedule import Schedule
from fjsp.timing.overruns import allowance_sentence
from fjsp.timing.padding import is_at_risk, padded_completion
from mohea.amounts import difference, due_cell, short_day_text
from mohea.report.text.short_names import distinct
from mohea.report.text.wording import counted

LATE = "late"
AT_RISK = "at risk"
ON_TIME = "on time"
_LONGEST_ORDER_NAME = 60  # characters, in a sentence
_MOST_ORDERS_NAMED = 3  # a sentence names this many, and counts the rest


def order_statuses(schedule: Schedule) -> list[str]:
    """Whether each order is late, at risk or on time. One without a due date is none of these."""
    has_due = schedule.instance.orders.due < NEVER
    conditions = [schedule.tardiness > 0, is_at_risk(schedule), has_due]
    return np.select(conditions, [LATE, AT_RISK, ON_TIME], default="").tolist()


def due_text(instance: Instance, job: int) -> str:
    """A job's due date in few words, such as Thu 7 Jan. It is empty if there is none."""
    due = int(instance.orders.due[job])
    if due == NEVER:
        return ""
    cell = due_cell(instance, due)
    if isinstance(cell, datetime):
        return f"{short_day_text(cell)} {cell:%H:%M}"
    return short_day_text(cell) if isinstance(cell, date) else f"{cell:,} {instance.time_scale.unit}".rstrip()


def order_names(instance: Instance, jobs: Iterable[int]) -> str:
    """A few orders by name, and the number of the rest."""
    names = distinct(instance.jobs, _LONGEST_ORDER_NAME)
    return listing((names[job] for job in jobs), _MOST_ORDERS_NAMED)


def late_orders(schedule: Schedule) -> str:
    """A sentence on a plan's late orders, the latest first. It is empty for a shop without due dates."""
    instance = schedule.instance
    lateness = schedule.tardiness
    late_count = int(np.count_nonzero(lateness))
    if not late_count:
        return "No order is late." if instance.orders.has_due else ""
    late_jobs = np.argsort(-lateness, kind="stable")[:late_count].tolist()
    names = distinct(instance.jobs, _LONGEST_ORDER_NAME)
    delays = (f"{names[job]} by {difference(instance, 'makespan', lateness[job])}" for job in late_jobs)
    verb = "is" if late_count == 1 else "are"
    return f"{counted(late_count, 'order')} of {len(lateness):,} {verb} late: {listing(delays, _MOST_ORDERS_NAMED)}."


def orders_at_risk(schedule: Schedule) -> str:
    """A sentence on the orders that overruns would make late, the worst first. It is empty without due dates."""
    instance = schedule.instance
    if not instance.orders.has_due:
        return ""
    jobs = np.flatnonzero(is_at_risk(schedule))
    order = "other order" if schedule.tardiness.any() else "order"
    if not len(jobs):
        return f"No {order} is at risk {if_work_overruns(instance)}."
    margin = instance.orders.due[jobs] - padded_completion(schedule)[jobs]
    names = order_names(instance, jobs[np.argsort(margin, kind="stable")])
    verb = "is" if len(jobs) == 1 else "are"
    return f"{counted(len(jobs), order)} {verb} at risk {if_work_overruns(instance)}: {names}."


def if_work_overruns(instance: Instance) -> str:
    """The condition under which the padded form comes true, in words."""
    allowance = instance.allowance
    if allowance and allowance.by_machine:
        return "if work takes as long as the allowance says"
    return f"if work takes {percent_text(allowance.usual if allowance else USUAL_PER_MILLE)} longer"


def padded_title(instance: Instance) -> str:
    """The heading of a column of completions in the padded form."""
    return "With allowance" if instance.allowance else f"If {percent_text(USUAL_PER_MILLE)} longer"


def allowance_note(instance: Instance, *, is_served: bool = False) -> str:
    """What a run's allowance is, or else how to ask for one. It is empty for a shop without due dates."""
    if instance.allowance:
        return allowance_sentence(instance.allowance)
    if not instance.orders.has_due:
        return ""
    remedy = "solve with auto in the field Allowance" if is_served else "give --allowance auto"
    return f"This run makes no allowance for work that takes longer than listed; to plan for that, {remedy}."
