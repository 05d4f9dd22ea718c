"""The pages of runs: their list, a live front, the report, a plan's workbook, and a comparison."""

from collections import Counter
from contextlib import suppress
from http import HTTPStatus
from pathlib import Path

from flask import Blueprint, Response, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from fjsp.errors import InputError
from mohea import amounts
from mohea.board.history import StepNotes
from mohea.board.proposals import board_for
from mohea.choosing.choice import choose
from mohea.report.charts.front_plot import front_figure
from mohea.report.page.document import SiteLinks, page_parts, plotly_script
from mohea.report.text import wording
from mohea.results.result import RESULT_FILE, Result
from mohea.web.comparison import compare_runs
from mohea.web.downloads import download_plan
from mohea.web.inputs import SHOP
from mohea.web.queue import QueuedRun
from mohea.web.runs import inputs_of, listed, result_in, run_folders, title_of
from mohea.web.site import site

_CACHE_FOR_A_DAY = "private, max-age=86400"  # for Plotly's script, which is megabytes long

runs = Blueprint("runs", __name__)


@runs.get("/")
def first_page() -> ResponseReturnValue:
    """The board if a plan is in use, and otherwise the way to one."""
    if site().desk.run_in_use:
        return redirect(url_for("boards.show"), HTTPStatus.SEE_OTHER)
    return home()


@runs.get("/runs")
def home() -> ResponseReturnValue:
    """The forms for uploads, and the list of runs."""
    rows = [listed(run) for run in run_folders(site().folder).values()]
    return render_template("home.html", runs=rows, active=site().queue.active)


@runs.get("/presence")
def presence() -> ResponseReturnValue:
    """The runs that are not over. Every open page keeps asking for this, which tells the server that it is open."""
    return {"active": site().queue.active}


@runs.get("/plotly.js")
def plotly() -> ResponseReturnValue:
    """Plotly's script from the installed package, so that the page needs no network."""
    return Response(plotly_script(), mimetype="text/javascript", headers={"Cache-Control": _CACHE_FOR_A_DAY})


@runs.get("/runs/<name>")
def show(name: str) -> ResponseReturnValue:
    """A run's page: its live front while it is solved, and afterwards its report or the offer to go on."""
    run = _run_named(name)
    queued = site().queue.get(name)
    context = {"name": name, "title": title_of(run), "failure": queued.failure if queued else ""}
    if queued and not queued.is_over:
        return render_template("live.html", **context)
    if not (run / RESULT_FILE).exists():
        return render_template("unfinished.html", **context)

    result = result_in(run)
    has_input = bool(inputs_of(run).files(SHOP))
    links = SiteLinks(
        workbook=url_for(".workbook", name=name) + "&point=",  # the report appends the chosen plan's number
        navigation=render_template("navigation.html", has_input=has_input, **context),
        use=url_for(".put_in_use", name=name) if has_input and result.instance.start else "",
    )
    return report_response(result, links)


def report_response(result: Result, links: SiteLinks, first: int | None = None) -> Response:
    # The report states the rest of its policy itself, and the site's usual one would block its inline scripts.
    return Response(page_parts(result, first, links), headers={"Content-Security-Policy": "form-action 'self'"})


@runs.post("/runs/<name>/use")
def put_in_use(name: str) -> ResponseReturnValue:
    """Begin a board with one of a run's plans. If that sets another board aside, the planner is asked first."""
    run = _run_named(name)
    desk = site().desk
    result = result_in(run)
    index = choose(result, point=request.form.get("point", type=int))
    if desk.run_in_use and "is_sure" not in request.form:
        with suppress(InputError):  # a board that is damaged must not stand in the way of a new one
            return render_template("replace.html", name=name, title=title_of(run), point=index + 1, step=desk.latest())
    board = board_for(inputs_of(run).shop_of(result), result.plans[index].schedule)
    desk.put_in_use(run, board, StepNotes(f"{wording.plan_title(result, index)} is in use.", is_decided=True))
    return redirect(url_for("boards.show"), HTTPStatus.SEE_OTHER)


@runs.post("/runs/<name>/board")
def back_to_board(name: str) -> ResponseReturnValue:
    """Take up again the board that a run has had."""
    site().desk.go_back_to(_run_named(name))
    return redirect(url_for("boards.show"), HTTPStatus.SEE_OTHER)


@runs.get("/runs/<name>/progress")
def progress(name: str) -> ResponseReturnValue:
    """How a run stands, for its live page: a sentence, the share of its time that is used, and its front."""
    queued = site().queue.get(name)
    active = site().queue.active
    if not queued or name not in active:
        return {"isOver": True}
    curve = queued.curve
    return {
        "words": _status_sentence(queued, runs_ahead=active.index(name)),
        "share": min(1, queued.seconds / queued.time_limit) if queued.time_limit else 0,
        "figure": front_figure([curve]) if curve else None,
    }


@runs.post("/runs/<name>/stop")
def stop(name: str) -> ResponseReturnValue:
    """End a run, with its front so far."""
    site().queue.stop(name)
    return redirect(url_for(".show", name=name), HTTPStatus.SEE_OTHER)


@runs.post("/runs/<name>/continue")
def go_on(name: str) -> ResponseReturnValue:
    """Put an unfinished run into the queue again."""
    site().queue.add(_run_named(name))
    return redirect(url_for(".show", name=name), HTTPStatus.SEE_OTHER)


@runs.get("/runs/<name>/plan.xlsx")
def workbook(name: str) -> ResponseReturnValue:
    """The workbook of the point that the address names, or else of the plan that `mohea pick` takes."""
    run = _run_named(name)
    result = result_in(run)
    index = choose(result, point=request.args.get("point", type=int))
    return download_plan(result, index, title_of(run), f"plan-{index + 1}")


@runs.get("/compare")
def compare() -> ResponseReturnValue:
    """The ticked runs side by side. The oldest comes first, since the others are what-ifs that would change it."""
    ticked = request.args.getlist("run")
    oldest_first = reversed(run_folders(site().folder).values())
    runs_by_title = _by_distinct_title([run for run in oldest_first if run.name in ticked])
    comparison = compare_runs({title: result_in(run) for title, run in runs_by_title.items()})
    return render_template("compare.html", runs_by_title=runs_by_title, comparison=comparison)


def _run_named(name: str) -> Path:
    run = run_folders(site().folder).get(name)
    if run is None:
        abort(HTTPStatus.NOT_FOUND)
    return run


def _by_distinct_title(folders: list[Path]) -> dict[str, Path]:
    """Runs by their titles. Those that share a title go by their folders' names."""
    titles = [title_of(run) for run in folders]
    uses = Counter(titles)
    by_title = {}
    for run, title in zip(folders, titles, strict=True):
        distinct_title = title if uses[title] == 1 else run.name
        by_title[distinct_title] = run
    return by_title


def _status_sentence(queued: QueuedRun, runs_ahead: int) -> str:
    if runs_ahead:
        return f"Waiting for {wording.counted(runs_ahead, 'other run')}."
    if queued.wants_to_stop:
        return "Stopping, and checking every plan."
    # The queue's thread may change these two at any moment, so each is read once.
    message = queued.message
    curve = queued.curve
    if message:
        return f"{message.capitalize()}."
    if curve is None:
        return "Starting."

    shop = curve.instance
    best_values = []
    for objective, ticks in curve.ticks.items():
        title = wording.title(shop, objective).lower()
        best_values.append(f"{title} {amounts.amount(shop, objective, min(ticks))}")
    any_objectives_ticks = next(iter(curve.ticks.values()))
    plans = wording.counted(len(any_objectives_ticks), "plan")
    time_used = f"{queued.seconds:.0f} of {queued.time_limit:g} s"
    return f"{plans} after {time_used}. The best so far: {', '.join(best_values)}."
