"""The board's page, and what it fetches: its panels, its forms, today's lists and the workbook."""

from datetime import datetime, time, timedelta
from functools import cache
from http import HTTPStatus
from math import ceil
from pathlib import Path
from typing import Any

from flask import Blueprint, Response, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from fjsp.errors import InputError
from fjsp.results.result import point_of, result_of_point
from fjsp.timing.objectives import objectives_for
from fjsp.timing.overruns import allowance_sentence
from fjsp.timing.padding import is_at_risk
from mohea import amounts
from mohea.board.board import Board, Outage
from mohea.board.clock import caught_up, is_behind, is_live, next_morning, present
from mohea.board.crews import stand_ins
from mohea.board.history import Step
from mohea.board.moves import machines_for
from mohea.board.proposals import proposal_in
from mohea.choosing.choice import choose
from mohea.report.page.bundle import bundle
from mohea.report.page.chart import chart_payload, chart_script, chart_styles
from mohea.report.page.day_lists import day_lists_page
from mohea.report.page.document import SiteLinks
from mohea.results.result import Result
from mohea.web import board_panels as panels
from mohea.web.board_fields import operation_field, outage_key, typed_outage_field
from mohea.web.board_search import SearchStage, SearchState, search_state
from mohea.web.desk import NoPlanInUseError, version_of
from mohea.web.downloads import download_plan
from mohea.web.run_views import report_response
from mohea.web.site import site

_SCRIPTS = Path(__file__).parent / "static" / "board"
_NOON = time(12)

boards = Blueprint("boards", __name__, url_prefix="/board")


@boards.app_errorhandler(NoPlanInUseError)
def _without_plan_in_use(_error: NoPlanInUseError) -> ResponseReturnValue:
    return redirect(url_for("runs.home"), HTTPStatus.SEE_OTHER)


@boards.get("")
def show() -> ResponseReturnValue:
    """The page. It holds its first state, and fetches each later one."""
    step = site().desk.latest()
    return render_template("board/page.html", state=state_of(step), name=step.board.shop.instance.name)


@boards.get("/state")
def state() -> ResponseReturnValue:
    return state_of(site().desk.latest())


@boards.get("/news")
def news() -> ResponseReturnValue:
    """What the open page keeps asking for. If the stamp is not its own, it fetches the state."""
    step = site().desk.latest()
    search = search_state(step, site().queue)
    return {"stamp": _stamp(step, search), "share": search.share}


def state_of(step: Step) -> dict[str, Any]:
    """All that the page shows of a step, as of now. The chart is left out for a page that says it has this one."""
    clock = site().desk.clock
    board = caught_up(step.board, present(step.board, clock))
    search = search_state(step, site().queue)
    is_waiting = is_behind(step.board, clock)
    wants_search = not (step.notes.is_decided or is_waiting) and board.instance.has_open_work
    allowance = board.instance.allowance
    html = render_template(
        "board/panels.html",
        step=step,
        board=board,
        today=amounts.day_text(board.now.date()),
        clock=clock,
        is_behind=is_waiting,
        is_off_the_clock=clock.date() != board.now.date() and not is_live(board, clock),
        operations_due=panels.operations_due_by(step.board, clock),
        search=search,
        wants_search=wants_search,
        proposal=panels.proposal_card(step, search.result) if search.result and not is_waiting else None,
        orders=panels.order_figures(board),
        cost=panels.cost_text(board),
        outages=panels.outage_lines(board),
        paused=panels.paused_lines(board),
        typed_orders=panels.typed_order_lines(board),
        pins=panels.pinned_work(board),
        allowance=allowance_sentence(allowance) if allowance else "",
    )
    chart_key = f"{version_of(step)} {board.now}"
    has_chart = request.values.get("charted") == chart_key
    return {
        "version": version_of(step),
        "stamp": _stamp(step, search),
        "wantsSearch": wants_search and search.stage == SearchStage.NOT_BEGUN,
        "panels": html,
        "today": board.now.date().isoformat(),
        "chartKey": chart_key,
        "chart": None if has_chart else chart_payload(board.schedule, shop=board.shop.instance),
    }


def _stamp(step: Step, search: SearchState) -> str:
    """A text that changes whenever the panels would. While the board is behind, they show the clock."""
    clock = site().desk.clock
    shown_clock = clock.isoformat() if is_behind(step.board, clock) else ""
    return "|".join((version_of(step), shown_clock, search.stage, search.message))


def board_at_present() -> Board:
    """The board to which a change would apply."""
    board = site().desk.latest().board
    return caught_up(board, present(board, site().desk.clock))


@boards.get("/operation")
def operation() -> ResponseReturnValue:
    """One operation's card, with all that can be told of it or done to it."""
    board = board_at_present()
    try:
        number = operation_field(board)
    except InputError:  # its order has just been withdrawn
        return ""
    job = board.instance.operation_job[number]
    return render_template(
        "board/operation.html",
        work=panels.work_line(board, number),
        order=panels.order_line(board, job, at_risk=bool(is_at_risk(board.schedule)[job])),
        now=board.now,
        machines=machines_for(board, number),
        stand_ins=list(stand_ins(board, number)),
        listed_minutes=ceil(int(board.schedule.time[number]) * board.dates.tick_seconds / 60),
    )


@boards.get("/work")
def work() -> ResponseReturnValue:
    """The list in which the planner finds an operation that did not go to plan."""
    return render_template("board/work.html", by_machine=panels.recent_work(board_at_present()))


@boards.get("/later")
def later() -> ResponseReturnValue:
    """The form that takes the plan as followed up to any time, to plan tomorrow or to try an example."""
    board = site().desk.latest().board
    return render_template("board/later.html", now=board.now, until=next_morning(board), clock=site().desk.clock)


@boards.get("/outage")
def outage() -> ResponseReturnValue:
    """The form for a breakdown or an absence: a new one, or one that was typed."""
    board = board_at_present()
    shop = board.shop.instance
    people = shop.resources.names if shop.resources else ()
    typed = typed_outage_field(board)
    is_absence = typed.who in people if typed else request.args.get("of") == "people"
    return render_template(
        "board/outage.html",
        is_absence=is_absence,
        names=people if is_absence else shop.machines,
        outage=typed or Outage("", board.now, _likely_end(board.now, is_absence=is_absence)),
        key=outage_key(typed) if typed else "",
        now=board.now,
    )


def _likely_end(now: datetime, *, is_absence: bool) -> datetime:
    """Noon for a breakdown in the early morning, and otherwise the end of the day."""
    noon = datetime.combine(now.date(), _NOON)
    if not is_absence and noon - now >= timedelta(hours=1):
        return noon
    return datetime.combine(now.date() + timedelta(days=1), time())


@boards.get("/lists")
def lists() -> ResponseReturnValue:
    """Today's lists, or the next working day's. The page prints them from a frame."""
    board = board_at_present()
    day = next_morning(board) if request.args.get("day") == "next" else board.now
    page = day_lists_page(board.schedule, day.date(), sheet_each="together" not in request.args)
    return Response(page, headers={"X-Frame-Options": "SAMEORIGIN"})


@boards.get("/plan.xlsx")
def workbook() -> ResponseReturnValue:
    """The workbook of the plan in use, or of the search's point that the address names."""
    step = site().desk.latest()
    board = step.board
    name = board.shop.instance.name
    if "point" in request.args:
        result = searched(step)
        index = choose(result, point=request.args.get("point", type=int))
        return download_plan(result, index, name, f"plan-{index + 1}")
    point = point_of(board.schedule, objectives_for(board.instance, None))
    return download_plan(result_of_point(point), 0, name, f"{board.now:%Y-%m-%d}")


@boards.get("/trade-off")
def trade_off() -> ResponseReturnValue:
    """The report of the search from the board's plan. Until that has a result, the board, which then begins it."""
    step = site().desk.latest()
    result = search_state(step, site().queue).result
    if result is None:
        return redirect(url_for(".show"), HTTPStatus.SEE_OTHER)
    version = version_of(step)
    links = SiteLinks(
        workbook=url_for(".workbook", version=version) + "&point=",
        navigation=render_template("navigation.html"),
        use=url_for("changes.take_from_report", version=version),
    )
    proposal = proposal_in(result)
    return report_response(result, links, proposal.plan_index if proposal else None)


def searched(step: Step) -> Result:
    """The result of the search from a step, for a request that was made from its report or its proposal."""
    result = search_state(step, site().queue).result
    if result is None or request.values.get("version") != version_of(step):
        raise InputError("The board has changed since that plan was found. Go back to it, and let it search again.")
    return result


@boards.get("/board.js")
def script() -> ResponseReturnValue:
    """The page's modules as one, since an import could not carry the token."""
    return Response(_bundled_script(), mimetype="text/javascript")


@cache
def _bundled_script() -> str:
    return bundle(_SCRIPTS / "main.js")


@boards.get("/chart.js")
def chart_module() -> ResponseReturnValue:
    return Response(chart_script(), mimetype="text/javascript")


@boards.get("/chart.css")
def chart_style_sheet() -> ResponseReturnValue:
    return Response(chart_styles(), mimetype="text/css")
