"""Breakdowns and absences that are typed in. Each is a row of the shop's downtime."""

from dataclasses import replace

import numpy as np

from fjsp.errors import InputError
from fjsp.messages import unknown
from fjsp.model.progress import Stage
from fjsp.model.scale import Booleans
from mohea.board.board import Board, Outage
from mohea.board.hindsight import in_hindsight
from mohea.board.rows import rows_of, since_start
from mohea.board.spec_dates import closure_for, outage_of
from mohea.board.timing import matched, with_plan


def with_outage(board: Board, outage: Outage, *, in_place_of: Outage | None = None) -> Board:
    """The board with an outage. If that began in the past, the work that it hit was not done as planned."""
    shop = board.shop.instance
    names = [*shop.machines, *(shop.resources.names if shop.resources else ())]
    if outage.who and outage.who not in names:
        raise InputError(unknown("machine or resource", outage.who, names))
    if outage.end <= outage.begin:
        raise InputError("It must end after it begins.")
    if outage in board.typed_outages and outage != in_place_of:
        raise InputError("The board has that already.")
    if in_place_of:
        board = _forgetting(board, in_place_of)
    spec = board.shop.spec
    spec = replace(spec, downtime=[*spec.downtime, closure_for(outage, spec)])
    changed = replace(board, shop=board.shop.changed_to(spec), typed_outages=(*board.typed_outages, outage))
    return _retimed(changed, _is_hit_by(board, outage))


def without_outage(board: Board, outage: Outage) -> Board:
    """The board as if an outage had not been typed. Work that was taken as held up by it stays so."""
    return _retimed(_forgetting(board, outage), np.zeros(len(board.schedule.start), bool))


def _forgetting(board: Board, outage: Outage) -> Board:
    """The board with an outage taken out of its shop, and with its plan not yet retimed."""
    if outage not in board.typed_outages:
        raise InputError("The board has no such breakdown or absence.")
    spec = board.shop.spec
    downtime = list(spec.downtime)
    own_rows = [row for row in downtime if outage_of(row, spec)._replace(reason="") == outage._replace(reason="")]
    if own_rows:
        downtime.remove(own_rows[-1])  # the export's rows come first
    typed = tuple(one for one in board.typed_outages if one != outage)
    return replace(board, shop=board.shop.changed_to(replace(spec, downtime=downtime)), typed_outages=typed)


def _is_hit_by(board: Board, outage: Outage) -> Booleans:
    """Whether each operation has started, and needs its machine or one of its crew while that is out."""
    schedule = board.schedule
    instance = board.instance
    needed_until = np.where(not outage.who, schedule.end, 0)
    if outage.who in instance.machines:
        needed_until = np.where(schedule.machine == instance.machines.index(outage.who), schedule.end, 0)
    if instance.resources and outage.who in instance.resources.names:
        uses = schedule.uses
        is_own = uses.resource == instance.resources.names.index(outage.who)
        np.maximum.at(needed_until, uses.operation[is_own], uses.end[is_own])
    begin = max(0.0, float(board.dates.ticks(outage.begin)))
    end = float(board.dates.ticks(outage.end))
    return board.progress.has_started & (schedule.start < end) & (needed_until > begin)


def paused_work(board: Board) -> dict[int, Outage]:
    """The running operations that have to wait for the end of a typed breakdown or absence, each with that."""
    is_running = board.progress.stage == Stage.RUNNING
    return {
        operation: outage
        for outage in board.typed_outages
        if outage.who and outage.end > board.now
        for operation in np.flatnonzero(is_running & _is_hit_by(board, outage)).tolist()
    }


def _retimed(board: Board, is_hit: Booleans) -> Board:
    shop = board.shop.instance
    rows = rows_of(board.schedule, shop)
    exceptions = {operation: rows[operation].entry.start for operation in np.flatnonzero(is_hit).tolist()}
    old = in_hindsight(matched(shop, rows, board.now), since_start(shop, board.now), exceptions)
    return with_plan(board, old, board.now)
