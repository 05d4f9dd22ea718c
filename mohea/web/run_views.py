"""The pages of runs: their list, a live front, the report, a plan's workbook, and a comparison."""

import re
from collections import Counter
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from flask import Blueprint, Response, abort, redirect, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue

from mohea import amounts
from mohea.choosing.choice import choose
from mohea.report.charts.front_plot import front_figure
from mohea.report.page.document import Links, page_parts, plotly_script
from mohea.report.tables.workbook import write_workbook
from mohea.report.text import wording
from mohea.results.result import RESULT_FILE
from mohea.web.comparison import compared
from mohea.web.queue import Job
from mohea.web.runs import inputs_of, listed, result_in, run_folders, title_of
from mohea.web.site import site

runs = Blueprint("runs", __name__)


@runs.get("/")
def home() -> ResponseReturnValue:
    found = list(map(listed, run_folders(site().folder).values()))
    return render_template("home.html", runs=found, active=site().queue.active)


@runs.get("/presence")
def presence() -> ResponseReturnValue:
    return {"active": site().queue.active}


@runs.get("/plotly.js")
def plotly() -> ResponseReturnValue:
    return Response(plotly_script(), mimetype="text/javascript", headers={"Cache-Control": "private, max-age=86400"})


@runs.get("/runs/<name>")
def show(name: str) -> ResponseReturnValue:
    run, job = _run(name), site().queue.jobs.get(name)
    context = {"name": name, "title": title_of(run), "failure": job.failure if job else ""}
    if job and not job.is_over:
        return render_template("live.html", **context)
    if not (run / RESULT_FILE).exists():
        return render_template("unfinished.html", **context)
    navigation = render_template("navigation.html", has_input=inputs_of(run).shop.exists(), **context)
    parts = page_parts(result_in(run), links=Links(url_for(".workbook", name=name) + "&point=", navigation))
    return Response(parts, headers={"Content-Security-Policy": "form-action 'self'"})  # the page has the rest


@runs.get("/runs/<name>/progress")
def progress(name: str) -> ResponseReturnValue:
    job, active = site().queue.jobs.get(name), site().queue.active
    if not job or name not in active:
        return {"isOver": True}
    words = f"Waiting for {wording.counted(ahead, 'other run')}." if (ahead := active.index(name)) else _words(job)
    share = min(1, job.seconds / job.limit) if job.limit else 0
    return {"words": words, "share": share, "figure": (curve := job.curve) and front_figure([curve])}


@runs.post("/runs/<name>/stop")
def stop(name: str) -> ResponseReturnValue:
    site().queue.stop(name)
    return redirect(url_for(".show", name=name), 303)


@runs.post("/runs/<name>/continue")
def go_on(name: str) -> ResponseReturnValue:
    site().queue.add(_run(name))
    return redirect(url_for(".show", name=name), 303)


@runs.get("/runs/<name>/plan.xlsx")
def workbook(name: str) -> ResponseReturnValue:
    result = result_in(run := _run(name))
    index = choose(result, point=request.args.get("point", type=int))
    stem = re.sub(r"[^\w-]+", "-", title_of(run))[:60].strip("-")
    with TemporaryDirectory() as folder:
        write_workbook(result, index, path := Path(folder, "plan.xlsx"))
        return send_file(BytesIO(path.read_bytes()), as_attachment=True, download_name=f"{stem}-plan-{index + 1}.xlsx")


@runs.get("/compare")
def compare() -> ResponseReturnValue:
    """The oldest comes first: it is what the others would change."""
    chosen = [run for name, run in reversed(run_folders(site().folder).items()) if name in request.args.getlist("run")]
    titles = Counter(map(title_of, chosen))
    names = {title_of(run) if titles[title_of(run)] == 1 else run.name: run for run in chosen}
    comparison = compared({name: result_in(run) for name, run in names.items()})
    return render_template("compare.html", names=names, comparison=comparison)


def _run(name: str) -> Path:
    return run_folders(site().folder).get(name) or abort(404)


def _words(job: Job) -> str:
    if job.wants_to_stop:
        return "Stopping, and checking every plan."
    if job.message or not (curve := job.curve):
        return f"{(job.message or 'starting').capitalize()}."
    shop, plans = curve.instance, wording.counted(len(next(iter(curve.ticks.values()))), "plan")
    best = (
        f"{wording.title(shop, name).lower()} {amounts.amount(shop, name, min(its))}"
        for name, its in curve.ticks.items()
    )
    return f"{plans} after {job.seconds:.0f} of {job.limit:g} s. The best so far: {', '.join(best)}."
