"""The pages before a run: handing in files, seeing what was understood, and starting to solve."""

import shutil
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from http import HTTPStatus
from pathlib import Path

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug.datastructures import FileStorage

from fjsp.errors import InputError
from fjsp.formats import FORMATS
from fjsp.formats.diagnostics import ColumnChoice, Diagnosis, diagnose
from fjsp.formats.reading import STARTS_NOW
from fjsp.model.instance import Instance
from fjsp.timing.overruns import AUTO, allowance_sentence, with_allowance
from mohea.example import write_example
from mohea.report.text.shop_summary import ROLE_WORDS, shop_lines
from mohea.solving.folder import new_folder
from mohea.web.downloads import download_workbook
from mohea.web.inputs import PLAN, SHOP, Choices, Inputs
from mohea.web.phrases import CONTROLS
from mohea.web.runs import inputs_of, run_folders
from mohea.web.shop_form import TIME_LIMITS, submitted_choices, trade_offs
from mohea.web.site import site

shops = Blueprint("shops", __name__)


@dataclass
class _DraftReview:
    """What the shop's page says about a draft's files."""

    mistakes: Sequence[InputError]
    shop: Instance | None = None  # if it could be read
    facts: list[tuple[str, str]] = field(default_factory=list)  # what was understood of it, as labels and texts
    warnings: list[str] = field(default_factory=list)
    remarks: Sequence[str] = ()  # for a replan, on what has happened since the old plan


@shops.get("/example.xlsx")
def example() -> ResponseReturnValue:
    """The workbook of `mohea init`."""
    return download_workbook("shop.xlsx", write_example)


@shops.post("/shops")
def upload() -> ResponseReturnValue:
    """Make a draft of uploaded files. It may be based on an earlier draft or run, whose other files it takes over."""
    earlier = _earlier_inputs()
    shop_files = uploads(SHOP)
    draft = site().drafts.new(shop_files, uploads(PLAN), earlier)
    choices = earlier.choices if earlier else Choices()
    if shop_files:
        choices = with_recalled_corrections(choices, draft.shop)
    draft.save_choices(choices)
    return redirect(url_for(".show", name=draft.folder.name), HTTPStatus.SEE_OTHER)


@shops.get("/shops/<name>")
def show(name: str) -> ResponseReturnValue:
    """The shop's page: its mistakes or what was understood, its columns' roles, and the form that starts a run."""
    draft = draft_named(name)
    diagnosis = diagnose(draft.shop, **draft.reading)
    review = _review(draft, diagnosis)
    return render_template(
        "shop.html",
        name=name,
        draft=draft,
        choices=draft.choices,
        shop=review.shop,
        mistakes=[mistake for mistake in review.mistakes if mistake is not diagnosis.question],
        question=diagnosis.question,
        warnings=review.warnings,
        remarks=review.remarks,
        facts=review.facts,
        tables=_numbered_columns_by_table(diagnosis.choices),
        role_words=ROLE_WORDS,
        trade_offs=trade_offs(review.shop, is_replan=draft.plan is not None) if review.shop else {},
        allowance=AUTO if draft.choices.allowance is None else draft.choices.allowance,
        time_limits=TIME_LIMITS,
        controls=CONTROLS,
        formats={"": "as the file shows"} | {format_name: format_name for format_name in FORMATS},
        clock=f"{datetime.now():%Y-%m-%dT%H:%M}",
    )


@shops.post("/shops/<name>")
def choose(name: str) -> ResponseReturnValue:
    """Store what the shop's form sends, and start the run if that was asked for and nothing stands in its way."""
    draft = draft_named(name)
    shown_reading = draft.reading
    shown = diagnose(draft.shop, **shown_reading)
    choices = submitted_choices(draft.choices, request.form, shown)
    if choices.time_limit not in TIME_LIMITS:
        abort(HTTPStatus.BAD_REQUEST)
    draft.save_choices(choices)
    site().memory.learn(shown.choices, choices.corrections)

    is_corrected = draft.reading != shown_reading  # then the planner first sees what the correction did
    if "solve" not in request.form or is_corrected or not _can_be_solved(draft, shown):
        return redirect(url_for(".show", name=name), HTTPStatus.SEE_OTHER)

    run = new_folder(choices.label or draft.shop.stem, site().folder)
    shutil.copytree(draft.folder, inputs_of(run).folder, copy_function=shutil.copy)
    site().queue.add(run)
    return redirect(url_for("runs.show", name=run.name), HTTPStatus.SEE_OTHER)


def draft_named(name: str) -> Inputs:
    draft = site().drafts.get(name)
    if draft is None:
        abort(HTTPStatus.NOT_FOUND)
    return draft


def uploads(field_name: str) -> list[FileStorage]:
    """The files in one of the form's fields. For an empty field, a browser sends one file without a name."""
    return [file for file in request.files.getlist(field_name) if file.filename]


def _earlier_inputs() -> Inputs | None:
    """The inputs of the run or the draft that the upload's form names, if it names one."""
    run = run_folders(site().folder).get(request.form.get("run", ""))
    if run:
        return inputs_of(run)
    return site().drafts.get(request.form.get("draft", ""))


def with_recalled_corrections(choices: Choices, shop: Path) -> Choices:
    """The choices, with the remembered corrections that suit a new shop's headings. Chosen options go before those."""
    chosen_options = {name: value for name, value in choices.reading.items() if value}
    columns = diagnose(shop, **chosen_options).choices
    recalled = site().memory.recall(columns)
    is_recalled = bool(recalled.roles or recalled.reading)
    return replace(choices, roles=recalled.roles, reading=recalled.reading | chosen_options, is_recalled=is_recalled)


def _review(draft: Inputs, diagnosis: Diagnosis) -> _DraftReview:
    """Gather what there is to say about a draft. A plan in use is read as soon as the planner has given "now"."""
    review = _DraftReview(diagnosis.mistakes)
    reading = diagnosis.reading
    if reading is None:
        return review

    review.warnings = list(reading.warnings)
    if draft.plan:  # which may settle the shop's start
        review.warnings = [warning for warning in review.warnings if STARTS_NOW not in warning]
    try:
        review.facts = list(shop_lines(reading.instance))
        review.shop = reading.instance
        with_allowance(review.shop, draft.allowance_for(review.shop))  # which refuses one that is mistyped
        if draft.plan and draft.choices.now:
            replanned = draft.replan(reading)
            review.warnings += replanned.warnings
            review.remarks = _replan_remarks(draft, replanned.instance)
    except InputError as error:
        review.mistakes = [error]
    return review


def _replan_remarks(draft: Inputs, instance: Instance) -> list[str]:
    """What has happened since the old plan, and which allowance that leads to."""
    remarks = list(instance.progress.remarks) if instance.progress else []
    allowance = with_allowance(instance, draft.allowance_for(instance)).allowance
    if allowance:
        remarks.append(allowance_sentence(allowance))
    return remarks


def _numbered_columns_by_table(columns: Sequence[ColumnChoice]) -> dict[str, dict[int, ColumnChoice]]:
    """Each table's columns, by their numbers among all columns. The number names a column's drop-down."""
    tables: dict[str, dict[int, ColumnChoice]] = {}
    for number, column in enumerate(columns):
        tables.setdefault(column.table, {})[number] = column
    return tables


def _can_be_solved(draft: Inputs, diagnosis: Diagnosis) -> bool:
    """Whether the shop, any plan and the allowance are free of mistakes, and the objectives are on offer."""
    if diagnosis.reading is None:
        return False
    try:
        shop = draft.replan(diagnosis.reading).instance if draft.plan else diagnosis.reading.instance
        with_allowance(shop, draft.allowance_for(shop))
        return draft.choices.objectives in trade_offs(shop, is_replan=draft.plan is not None)
    except InputError:
        return False
