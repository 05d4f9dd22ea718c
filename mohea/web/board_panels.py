"""What the panels of the board's page show."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from fjsp.model.orders import NEVER
from fjsp.model.progress import Pin, Stage
from fjsp.timing.objectives import value_of
from fjsp.timing.padding import is_at_risk
from mohea import amounts
from mohea.board.board import Board
from mohea.board.consequences import Consequence, effects
from mohea.board.crews import other_crews, stand_ins
from mohea.board.history import Step
from mohea.board.moves import machines_for
from mohea.board.outages import paused_work
from mohea.board.proposals import proposal_in
from mohea.board.words import operation_name, outage_span, outage_subject, rough_span, when
from mohea.report.text.punctuality import AT_RISK, LATE, ON_TIME
from mohea.report.text.verdict import disturbance
from mohea.results.result import Result
from mohea.web.board_fields import outage_key

_ROOM_FOR_ITEMS = 70  # characters of a consequence's items, which is about two lines of a card


class OrderLine(NamedTuple):
    name: str
    what: str  # its quantity and product
    status: str
    due: str
    completion: str
    late_by: str


class OrderFigures(NamedTuple):
    """The orders that are not complete."""

    troubled: list[OrderLine]  # late or at risk, the latest first
    late: int
    at_risk: int
    others: int


class WorkLine(NamedTuple):
    """An operation as the board's lists and forms show it."""

    job: str
    label: str
    name: str
    description: str
    machine: str
    crew: str
    start: datetime
    end: datetime
    status: str  # as in a schedule table
    stage: Stage
    pin: Pin


class OutageLine(NamedTuple):
    key: str
    subject: str
    span: str
    reason: str


class PausedLine(NamedTuple):
    work: WorkLine
    cause: str
    stand_in: str  # a crew that is free to do the rest, if there is one


class ProposalCard(NamedTuple):
    point: int  # counted from 1
    is_recommended: bool
    late_before: int
    late_after: int
    disturbance: str  # words that follow "it"
    effects: list[Consequence]


def shown_at_first(items: Sequence[str]) -> int:
    """How many of some items a card shows before it is unfolded. There is always one."""
    lengths = accumulate(len(item) + len(", ") for item in items)
    return max(1, sum(length <= _ROOM_FOR_ITEMS for length in lengths))


def order_line(board: Board, job: int, *, at_risk: bool) -> OrderLine:
    instance = board.instance
    orders = instance.orders
    lateness = int(board.schedule.tardiness[job])
    has_due = orders.due[job] < NEVER
    quantity = f"{orders.quantities[job]} \N{MULTIPLICATION SIGN} " if orders.quantities else ""
    status = ON_TIME if has_due else ""
    if lateness or at_risk:
        status = LATE if lateness else AT_RISK
    return OrderLine(
        name=instance.jobs[job],
        what=quantity + orders.products[job] if orders.products and orders.products[job] else "",
        status=status,
        due=_due_text(board, orders.due[job]) if has_due else "",
        completion=when(board.dates.moment(board.schedule.completion[job])),
        late_by=rough_span(timedelta(seconds=float(lateness * board.dates.tick_seconds))) if lateness else "",
    )


def _due_text(board: Board, ticks: int) -> str:
    due = amounts.due_cell(board.instance, ticks)
    assert not isinstance(due, str | int | Decimal)
    return when(due) if isinstance(due, datetime) else amounts.short_day_text(due)


def order_figures(board: Board) -> OrderFigures:
    is_open = ~board.is_complete
    lateness = board.schedule.tardiness
    is_late = is_open & (lateness > 0)
    at_risk = is_open & is_at_risk(board.schedule)
    latest_first = np.lexsort((board.instance.orders.due, -lateness))
    troubled = latest_first[(is_late | at_risk)[latest_first]].tolist()
    lines = [order_line(board, job, at_risk=bool(at_risk[job])) for job in troubled]
    return OrderFigures(lines, int(is_late.sum()), int(at_risk.sum()), int(is_open.sum()) - len(lines))


def cost_text(board: Board) -> str:
    instance = board.instance
    return amounts.amount(instance, "cost", value_of(board.schedule, "cost")) if instance.has_costs else ""


def work_line(board: Board, operation: int) -> WorkLine:
    instance = board.instance
    job, label = instance.operations[operation]
    crew = instance.resources.names_of(board.schedule.crew[operation].tolist()) if instance.resources else []
    return WorkLine(
        job=job,
        label=label,
        name=operation_name(board, operation),
        description=instance.descriptions[operation] if instance.descriptions else "",
        machine=board.machine_of(operation),
        crew=", ".join(crew),
        start=board.start_of(operation),
        end=board.end_of(operation),
        status=board.progress.status(operation),
        stage=Stage(board.progress.stage[operation]),
        pin=Pin(board.progress.pin[operation]),
    )


def recent_work(board: Board) -> dict[str, list[WorkLine]]:
    """By machine, the work since the last day before today on which some began, and then its next operation."""
    schedule = board.schedule
    has_started = board.progress.has_started
    midnight = board.now.replace(hour=0, minute=0, second=0)
    earlier_starts = schedule.start[has_started & (schedule.start < float(board.dates.ticks(midnight)))]
    last_day = board.dates.moment(earlier_starts.max()) if len(earlier_starts) else midnight
    since = float(board.dates.ticks(last_day.replace(hour=0, minute=0, second=0)))
    is_next = ~has_started & ((schedule.previous < 0) | has_started[schedule.previous])
    is_next &= schedule.start < float(board.dates.ticks(midnight + timedelta(days=1)))
    is_listed = (has_started & (schedule.end >= since)) | is_next
    by_machine: dict[str, list[WorkLine]] = {}
    for operation in schedule.queue[is_listed[schedule.queue]].tolist():
        by_machine.setdefault(board.machine_of(operation), []).append(work_line(board, operation))
    return by_machine


def pinned_work(board: Board) -> list[WorkLine]:
    pinned = np.flatnonzero(board.progress.pin != Pin.NONE).tolist()
    return sorted((work_line(board, operation) for operation in pinned), key=lambda line: line.start)


def outage_lines(board: Board) -> list[OutageLine]:
    """The typed outages that are not over, or have ended only today."""
    return [
        OutageLine(outage_key(outage), outage_subject(board, outage), outage_span(outage), outage.reason)
        for outage in board.typed_outages
        if outage.end > board.now.replace(hour=0, minute=0, second=0)
    ]


def paused_lines(board: Board) -> list[PausedLine]:
    """The paused work about which something could be done."""
    lines = []
    for operation, outage in paused_work(board).items():
        resources = board.instance.resources
        is_absence = bool(resources and outage.who in resources.names)
        free_crews = stand_ins(board, operation) if is_absence else {}
        has_other_crew = is_absence and any(other_crews(board, operation, board.machine_of(operation)))
        if has_other_crew or len(machines_for(board, operation)) > 1:
            lines.append(
                PausedLine(work_line(board, operation), outage_subject(board, outage), next(iter(free_crews), ""))
            )
    return lines


def typed_order_lines(board: Board) -> list[OrderLine]:
    at_risk = is_at_risk(board.schedule)
    is_complete = board.is_complete
    jobs = [job for job, name in enumerate(board.instance.jobs) if name in board.typed_orders and not is_complete[job]]
    return [order_line(board, job, at_risk=bool(at_risk[job])) for job in jobs]


def operations_due_by(board: Board, moment: datetime) -> int:
    """How many operations the plan has end between the board's moment and another."""
    ends_by_then = board.schedule.end <= float(board.dates.ticks(moment))
    return int(np.count_nonzero(ends_by_then & (board.progress.stage != Stage.DONE)))


def proposal_card(step: Step, result: Result) -> ProposalCard | None:
    proposal = proposal_in(result)
    if proposal is None:
        return None
    board = step.board
    schedule = result.plans[proposal.plan_index].schedule
    is_open = ~board.is_complete
    return ProposalCard(
        point=proposal.plan_index + 1,
        is_recommended=proposal.is_recommended,
        late_before=int(np.count_nonzero(board.schedule.tardiness[is_open])),
        late_after=int(np.count_nonzero(schedule.tardiness[is_open])),
        disturbance=disturbance(schedule),
        effects=effects(board.schedule, schedule),
    )
