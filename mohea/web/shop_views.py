"""The pages before a run: handing in files, seeing what was understood, and starting to solve."""

import shutil
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from io import BytesIO
from itertools import groupby
from pathlib import Path
from tempfile import TemporaryDirectory

from flask import Blueprint, abort, redirect, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue
from werkzeug.datastructures import FileStorage

from fjsp.errors import InputError
from fjsp.formats import FORMATS
from fjsp.formats.columns.schemas import COST_ON, IGNORE, TIME_ON
from fjsp.formats.diagnostics import Choice, Diagnosis, diagnose
from fjsp.formats.reading import STARTS_NOW
from fjsp.model.instance import Instance
from fjsp.model.objectives import available, default_pair
from mohea.example import write_example
from mohea.report.text.shop_summary import ROLE_WORDS, shop_lines
from mohea.report.text.wording import title
from mohea.solving.folder import new_folder
from mohea.web.inputs import READING, Choices, Inputs
from mohea.web.phrases import CONTROLS
from mohea.web.runs import inputs_of, run_folders
from mohea.web.site import site

shops = Blueprint("shops", __name__)
_TIME_LIMITS = {"": "as the shop needs (10 to 60 s)", "30": "30 s", "120": "2 min", "600": "10 min"}
_LONGEST_TEXT = 200


@shops.get("/example.xlsx")
def example() -> ResponseReturnValue:
    with TemporaryDirectory() as folder:
        write_example(path := Path(folder, "shop.xlsx"))
        return send_file(BytesIO(path.read_bytes()), as_attachment=True, download_name=path.name)


@shops.post("/shops")
def upload() -> ResponseReturnValue:
    """A corrected file replaces one of a draft, and a run's own files can be taken up again."""
    like = site().drafts.get(request.form.get("draft", ""))
    if run := run_folders(site().folder).get(request.form.get("run", "")):
        like = inputs_of(run)
    draft = site().drafts.new(_uploads("shop"), _uploads("plan"), like)
    choices = like.choices if like else Choices()
    if _uploads("shop"):
        choices = _recalled(draft, choices)
    draft.choose(choices)
    return redirect(url_for(".show", name=draft.folder.name), 303)


@shops.get("/shops/<name>")
def show(name: str) -> ResponseReturnValue:
    draft = site().drafts.get(name) or abort(404)
    (reading, mistakes, columns), choices = diagnose(draft.shop, **draft.reading), draft.choices
    shop, facts, remarks = None, [], list[str]()
    warnings = [each for each in (reading.warnings if reading else ()) if not (draft.plan and STARTS_NOW in each)]
    try:
        if reading:
            facts, shop = list(shop_lines(reading.instance)), reading.instance
        if reading and draft.plan and choices.now:
            replanned, doubts = draft.replan(reading)
            warnings += doubts
            remarks += replanned.progress.remarks if replanned.progress else ()
    except InputError as error:
        mistakes = [error]
    return render_template(
        "shop.html",
        name=name,
        draft=draft,
        choices=choices,
        shop=shop,
        mistakes=mistakes,
        warnings=warnings,
        remarks=remarks,
        facts=facts,
        tables=[(table, list(its)) for table, its in groupby(enumerate(columns), key=lambda pair: pair[1].table)],
        role_words=ROLE_WORDS,
        aims=_aims(shop, bool(draft.plan)) if shop else {},
        time_limits=_TIME_LIMITS,
        controls=CONTROLS,
        formats={"": "as the file shows", **{name: name for name in FORMATS}},
        clock=f"{datetime.now():%Y-%m-%dT%H:%M}",
    )


@shops.post("/shops/<name>")
def choose(name: str) -> ResponseReturnValue:
    draft, form = site().drafts.get(name) or abort(404), request.form
    shown, choices = diagnose(draft.shop, **draft.reading), draft.choices
    texts = {key: form[key].strip()[:_LONGEST_TEXT] for key in form}
    choices.roles = _with_corrections(choices.roles, shown.choices)
    choices.reading = {key: texts.get(key, "") for key in READING}
    for key in ("label", "objectives", "time_limit", "now", "freeze"):
        setattr(choices, key, texts.get(key, getattr(choices, key)))
    if choices.time_limit not in _TIME_LIMITS:
        abort(400)
    shown_reading = draft.reading
    draft.choose(choices)
    site().memory.learn(shown.choices, choices)
    # After a correction, the planner first sees what it did.
    if "solve" not in form or draft.reading != shown_reading or not _is_ready(draft, shown):
        return redirect(url_for(".show", name=name), 303)
    run = new_folder(choices.label or draft.shop.stem, site().folder)
    shutil.copytree(draft.folder, inputs_of(run).folder, copy_function=shutil.copy)
    site().queue.add(run)
    return redirect(url_for("runs.show", name=run.name), 303)


def _uploads(field: str) -> list[FileStorage]:
    return [each for each in request.files.getlist(field) if each.filename]


def _recalled(draft: Inputs, choices: Choices) -> Choices:
    """With those earlier corrections that suit this file's headings."""
    own = {key: value for key, value in choices.reading.items() if value}
    recalled = site().memory.recall(diagnose(draft.shop, **own).choices)
    return replace(choices, roles=recalled.roles, reading=recalled.reading | own, is_recalled=recalled.is_recalled)


def _with_corrections(roles: dict[str, dict[str, str]], columns: Sequence[Choice]) -> dict[str, dict[str, str]]:
    """A role that is given to one column is taken from any other that had it."""
    asked = ((column, request.form.get(f"column-{number}", column.role)) for number, column in enumerate(columns))
    changed = [(column, role) for column, role in asked if role != column.role and role in column.roles]
    taken = {(column.table, role) for column, role in changed if role not in (IGNORE, TIME_ON, COST_ON)}
    kept = {
        table: {heading: role for heading, role in its.items() if (table, role) not in taken}
        for table, its in roles.items()
    }
    for column, role in changed:
        kept.setdefault(column.table, {})[column.heading] = role
    return kept


def _aims(shop: Instance, is_replan: bool) -> dict[str, str]:
    """The trade-offs on offer. Someone who gives due dates wants them met, so that one comes first."""
    pairs = [default_pair(first, shop.has_costs) for first in ("tardiness", "makespan") if first in available(shop)]
    aims = list(dict.fromkeys([*filter(None, [shop.objectives]), *pairs]))
    aims += [(*aims[0], "moved")] * (is_replan and len(aims[0]) < 4 and "moved" not in aims[0])
    return {",".join(aim): " against ".join(title(shop, name).lower() for name in aim) for aim in aims}


def _is_ready(draft: Inputs, found: Diagnosis) -> bool:
    with suppress(InputError):
        if found.reading:
            shop = draft.replan(found.reading).instance if draft.plan else found.reading.instance
            return draft.choices.objectives in _aims(shop, bool(draft.plan))
    return False
