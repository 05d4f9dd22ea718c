"""Putting a plan in use, and which plan of a search to propose in place of a board's."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fjsp.errors import InputError
from fjsp.model.allowance import percent_text
from fjsp.model.instance import Instance
from fjsp.model.prices import planner_prices
from fjsp.model.schedule import Schedule
from fjsp.results.result import RunResult
from fjsp.timing.burden import burden
from mohea.board.board import Board
from mohea.board.rows import rows_of
from mohea.board.spec_dates import counted_from
from mohea.board.tabled_shop import tabled
from mohea.board.timing import carried_on, matched, with_rows
from mohea.choosing.landmarks import opening_plan


class Proposal(NamedTuple):
    """A plan of a search that the planner should decide on."""

    plan_index: int  # among the result's plans
    is_recommended: bool  # if not, it has fewer late orders, but is hardly worth the disturbance


def board_for(shop: Instance, schedule: Schedule) -> Board:
    """A new board with a plan of a shop. It stands at the moment of the plan's replan, or else at its start.

    It keeps the plan's allowance. `auto` would learn from the times that it is told, but those are the exceptions.
    """
    instance = schedule.instance
    allowance = percent_text(instance.allowance.usual) if instance.allowance else None
    if not instance.dates or not shop.spec:
        raise InputError(f"{shop.name} has no dates, and a board needs to know what today is. Give the shop a start.")
    tables = tabled(replace(shop, spec=counted_from(instance.dates.start, shop.spec)))
    now = instance.dates.moment(instance.progress.now if instance.progress else 0)
    old = matched(tables.instance, rows_of(schedule, tables.instance), now)
    return Board(tables, carried_on(old, now, allowance, schedule), allowance)


def with_schedule(board: Board, schedule: Schedule) -> Board:
    """The board with a plan that a search or a quote has made of its shop, at its moment."""
    return with_rows(board, rows_of(schedule, board.shop.instance))


def proposal_in(result: RunResult) -> Proposal | None:
    """The recommended plan of a replan, if that is a change. Failing that, the best one with fewer late orders."""
    recommended = opening_plan(result)
    if recommended != result.keep_index:
        return Proposal(recommended, is_recommended=True)
    prices = planner_prices(result.instance)
    schedules = [plan.schedule for plan in result.plans]
    kept = schedules[result.keep_index]
    late_now = np.count_nonzero(kept.tardiness)
    burdens = {
        index: burden(schedule, prices)
        for index, schedule in enumerate(schedules)
        if np.count_nonzero(schedule.tardiness) < late_now
    }
    best = min(burdens, key=burdens.__getitem__, default=None)
    if best is None or burdens[best] >= burden(kept, prices):
        return None
    return Proposal(best, is_recommended=False)
