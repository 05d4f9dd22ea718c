"""The requests that change the board. Each makes one step, and is answered with the page's new state."""

from collections.abc import Callable
from datetime import datetime
from http import HTTPStatus
from typing import NamedTuple

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from fjsp.errors import InputError
from fjsp.formats.diagnostics import diagnose
from fjsp.formats.reading import STARTS_NOW, Reading
from fjsp.model.progress import Pin
from mohea.board import moves, reports
from mohea.board.board import Board, Outage
from mohea.board.clock import caught_up, is_behind, is_live, present
from mohea.board.consequences import Consequence, consequences
from mohea.board.crews import handed_over
from mohea.board.exports import with_export
from mohea.board.history import ChangedMeanwhileError, Step, StepNotes
from mohea.board.outages import with_outage, without_outage
from mohea.board.proposals import with_schedule
from mohea.board.words import operation_name, outage_span, outage_subject, when
from mohea.choosing.choice import choose
from mohea.report.text.verdict import disturbance
from mohea.web.board_fields import moment_field, operation_field, text_field, typed_outage_field, whole_number_field
from mohea.web.board_search import begin_search, stop_search
from mohea.web.board_views import searched, state_of
from mohea.web.desk import run_of, version_of
from mohea.web.inputs import SHOP, Choices
from mohea.web.phrases import for_the_page
from mohea.web.runs import inputs_of
from mohea.web.shop_views import draft_named, uploads, with_recalled_corrections
from mohea.web.site import site

_MOST_WARNINGS = 3  # of the reader's on an export; they are the same each day
_PINS = {"none": Pin.NONE, "machine": Pin.MACHINE, "start": Pin.START}
_CHANGED_MEANWHILE = "The board was changed in another tab, so this was not saved. Here is the board as it is now."

changes = Blueprint("changes", __name__, url_prefix="/board")


class Change(NamedTuple):
    """A board after something was told or done."""

    board: Board
    told: str
    remarks: tuple[Consequence, ...] = ()
    is_decided: bool = False


def answer(
    change: Callable[[Board], Change], at: Callable[[Board, datetime], datetime] = present
) -> ResponseReturnValue:
    """Make a change, and answer with the new state or with the reason why there is none."""
    try:
        return state_of(_saved(change, request.values.get("version", ""), at))
    except (InputError, ChangedMeanwhileError) as error:
        return _refusal(error)


def _saved(change: Callable[[Board], Change], version: str, at: Callable[[Board, datetime], datetime]) -> Step:
    """The step that a change makes. `at` gives its moment from the board and the clock."""
    desk = site().desk
    with desk.changing(version) as step:
        before = caught_up(step.board, at(step.board, desk.clock))
        changed = change(before)
        follows = [*changed.remarks, *consequences(before, changed.board)]
        if before is not step.board:
            follows.append(Consequence("plain", f"Up to {when(before.now)}, the plan was taken as followed."))
        stop_search(step, site().queue)
        return desk.history.add(step, changed.board, StepNotes(changed.told, follows, changed.is_decided))


def _refusal(error: InputError | ChangedMeanwhileError) -> ResponseReturnValue:
    is_conflict = isinstance(error, ChangedMeanwhileError)
    soonest = error.soonest if isinstance(error, moves.TooEarlyError) else None
    message = _CHANGED_MEANWHILE if is_conflict else str(error)
    html = render_template("board/refusal.html", message=message, soonest=soonest, sent=request.values)
    status = HTTPStatus.CONFLICT if is_conflict else HTTPStatus.UNPROCESSABLE_ENTITY
    return state_of(site().desk.latest()) | {"refusal": html}, status


def _boards_own_moment(board: Board, _clock: datetime) -> datetime:
    return board.now


def _moment_of_report(board: Board, clock: datetime) -> datetime:
    """The present or, if a report names a time since then, that time.

    Going further than needed would take work as begun that was just reported not to be.
    """
    times = _actual_times().values() if request.values.get("stage") == "ran" else ()
    return max([present(board, clock), *(time for time in times if time <= clock and is_live(board, clock))])


@changes.post("/went-to-plan")
def went_to_plan() -> ResponseReturnValue:
    """Take the plan as followed up to the given moment, or else up to the clock."""

    def change(board: Board) -> Change:
        until = moment_field("until") if request.values.get("until") else site().desk.clock
        return Change(reports.went_to_plan(board, until), f"All went to plan up to {when(until)}.")

    return answer(change, at=_boards_own_moment)


@changes.post("/progress")
def progress() -> ResponseReturnValue:
    """One operation did not go to plan."""

    def change(board: Board) -> Change:
        operation = operation_field(board)
        name = operation_name(board, operation)
        match request.values.get("stage"):
            case "ran":
                times = _actual_times()
                verbs = {"start": "started", "end": "ended"}
                words = " and ".join(f"{verbs[side]} at {when(moment)}" for side, moment in times.items())
                return Change(reports.ran(board, operation, **times), f"{name} {words}.")
            case "running":
                changed = reports.still_running(board, operation, whole_number_field("minutes"))
                return Change(changed, f"{name} is still running, until {when(changed.end_of(operation))}.")
            case "open":
                return Change(reports.not_started(board, operation), f"{name} has not started.")
            case "handed over":
                crew = request.values.get("crew", "")
                return Change(handed_over(board, operation, crew), f"{name} is handed over to {crew}.")
        raise InputError("Say when it ran, or whether it is running, open or handed over.")

    return answer(change, at=_moment_of_report)


def _actual_times() -> dict[str, datetime]:
    """Those of the fields start and end that were changed, or both if none was. The other is only assumed."""
    filled = [side for side in ("start", "end") if request.values.get(side)]
    if not filled:
        raise InputError("Give its start, its end, or both.")
    changed = [side for side in filled if request.values[side] != request.values.get(f"shown_{side}")]
    return {side: moment_field(side) for side in changed or filled}


@changes.post("/move")
def move() -> ResponseReturnValue:
    def change(board: Board) -> Change:
        operation = operation_field(board)
        changed = moves.moved(board, operation, request.values.get("machine", ""), moment_field("start"))
        place = f"{changed.machine_of(operation)}, {when(changed.start_of(operation))}"
        return Change(changed, f"{operation_name(board, operation)} is moved and pinned to {place}.")

    return answer(change)


@changes.post("/pin")
def pin() -> ResponseReturnValue:
    def change(board: Board) -> Change:
        operation = operation_field(board)
        kind = _PINS.get(request.values.get("pin", ""))
        if kind is None:
            raise InputError(f"A pin is one of {', '.join(_PINS)}.")
        words = {
            Pin.NONE: "is no longer pinned",
            Pin.MACHINE: f"is pinned to {board.machine_of(operation)}, at any time",
            Pin.START: f"is pinned to {board.machine_of(operation)}, {when(board.start_of(operation))}",
        }
        return Change(moves.with_pin(board, operation, kind), f"{operation_name(board, operation)} {words[kind]}.")

    return answer(change)


@changes.post("/outage")
def outage() -> ResponseReturnValue:
    """A breakdown or an absence: a new one, or a correction of one that was typed."""

    def change(board: Board) -> Change:
        typed = typed_outage_field(board)
        if typed and "withdraw" in request.values:
            return Change(without_outage(board, typed), f"Withdrawn: {outage_subject(board, typed)}.")
        if typed and "over" in request.values:
            changed = with_outage(board, typed._replace(end=board.now), in_place_of=typed)
            return Change(changed, f"Over at {when(board.now)}: {outage_subject(board, typed)}.")
        if "who" not in request.values:  # an empty name closes the whole shop
            raise InputError("Choose who or what is out.")
        told = Outage(request.values["who"], moment_field("begin"), moment_field("end"), text_field("reason"))
        changed = with_outage(board, told, in_place_of=typed)
        return Change(changed, f"{outage_subject(board, told)} {outage_span(told)}.")

    return answer(change)


@changes.post("/export")
def export() -> ResponseReturnValue:
    """Today's export. One with mistakes leads to the shop's page, where they can be mended."""
    earlier = inputs_of(run_of(site().desk.latest())).choices
    try:
        draft = site().drafts.new(uploads(SHOP), [])
    except InputError as error:
        return _refusal(error)
    choices = Choices(reading=earlier.reading, is_export=True)
    draft.save_choices(with_recalled_corrections(choices, draft.shop))
    reading = diagnose(draft.shop, **draft.reading).reading
    if reading is None:
        return {"goTo": url_for("shops.show", name=draft.folder.name)}
    return answer(lambda board: _with_export(board, reading))


@changes.post("/export/<name>")
def take_mended_export(name: str) -> ResponseReturnValue:
    """An export from the shop's page. It overwrites nothing that was typed, so it may follow any step."""
    draft = draft_named(name)
    reading = diagnose(draft.shop, **draft.reading).reading
    if reading is None:
        return redirect(url_for("shops.show", name=name), HTTPStatus.SEE_OTHER)
    return _back_to_board(lambda board: _with_export(board, reading), version_of(site().desk.latest()), present)


def _with_export(board: Board, reading: Reading) -> Change:
    taken = with_export(board, reading.instance)
    warnings = [warning for warning in reading.warnings if STARTS_NOW not in warning]
    remarks = taken.remarks or [Consequence("plain", "It has the same orders.")]
    remarks += [Consequence("doubtful", for_the_page(warning)) for warning in warnings[:_MOST_WARNINGS]]
    if len(warnings) > _MOST_WARNINGS:
        remarks.append(Consequence("doubtful", "There are more warnings; New plan shows them all for this file."))
    return Change(taken.board, "Today's export is in.", tuple(remarks))


@changes.post("/search")
def search() -> ResponseReturnValue:
    """Look for a better plan than the latest step's."""
    desk = site().desk
    try:
        with desk.changing(request.values.get("version", "")) as step:
            begin_search(step, site().queue)
    except ChangedMeanwhileError:  # the page will ask again, if the new step wants a search
        pass
    return state_of(desk.latest())


@changes.post("/take")
def take() -> ResponseReturnValue:
    """Put one of the search's plans in use."""
    return answer(_with_searched_plan, at=_boards_own_moment)


@changes.post("/trade-off")
def take_from_report() -> ResponseReturnValue:
    return _back_to_board(_with_searched_plan, request.values.get("version", ""), _boards_own_moment)


def _with_searched_plan(board: Board) -> Change:
    desk = site().desk
    if is_behind(board, desk.clock):
        raise InputError(f"That plan was to begin at {when(board.now)}. First say how it has gone since then.")
    result = searched(desk.latest())
    schedule = result.plans[choose(result, point=whole_number_field("point"))].schedule
    return Change(with_schedule(board, schedule), f"A new plan is in use. It {disturbance(schedule)}.", is_decided=True)


@changes.post("/keep")
def keep() -> ResponseReturnValue:
    """Turn the search's proposal down."""
    return answer(lambda board: Change(board, "The plan stays as it is.", is_decided=True), _boards_own_moment)


def _back_to_board(
    change: Callable[[Board], Change], version: str, at: Callable[[Board, datetime], datetime]
) -> ResponseReturnValue:
    """Make a change for a form on another page."""
    try:
        _saved(change, version, at)
    except ChangedMeanwhileError:
        raise InputError("The board was changed in another tab, so this was not saved.") from None
    return redirect(url_for("boards.show"), HTTPStatus.SEE_OTHER)


@changes.post("/undo")
def undo() -> ResponseReturnValue:
    desk = site().desk
    try:
        with desk.changing(request.values.get("version", "")) as step:
            stop_search(step, site().queue)
            return state_of(desk.history.undo(step))
    except (InputError, ChangedMeanwhileError) as error:
        return _refusal(error)
