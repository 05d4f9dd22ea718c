"""The form on the shop's page: what it offers, and the choices that follow from what was sent."""

from collections.abc import Mapping
from dataclasses import replace

from fjsp.formats.columns.schemas import COST_ON, IGNORE, TIME_ON
from fjsp.formats.diagnostics import ColumnChoice, Diagnosis
from fjsp.model.default_objectives import default_pair
from fjsp.model.instance import Instance
from fjsp.timing.objectives import MOST_OBJECTIVES, available
from mohea.report.text.wording import title
from mohea.web.inputs import READING_FIELDS, Choices

# The time limits on offer, in seconds, each with its label. The empty one is the default.
TIME_LIMITS = {"": "as the shop needs (10 to 60 s)", "30": "30 s", "120": "2 min", "600": "10 min"}

_LONGEST_TEXT = 200  # characters that are kept of a field
_ROLES_OF_MANY_COLUMNS = (IGNORE, TIME_ON, COST_ON)  # any other role belongs to one column of a table


def trade_offs(shop: Instance, *, is_replan: bool) -> dict[str, str]:
    """The sets of objectives on offer, each as --objectives takes it and with its label. The first is the default."""
    offers = [shop.objectives] if shop.objectives else []
    for time_objective in ("tardiness", "makespan"):  # someone who gives due dates wants them met, so those are first
        if time_objective in available(shop):
            offers.append(default_pair(time_objective, shop.has_costs))

    default = offers[0]
    if is_replan and len(default) < MOST_OBJECTIVES and "moved" not in default:
        offers.append((*default, "moved"))

    labels = {}
    for objectives in offers:
        labels[",".join(objectives)] = " against ".join(title(shop, objective).lower() for objective in objectives)
    return labels


def submitted_choices(before: Choices, form: Mapping[str, str], shown: Diagnosis) -> Choices:
    """The choices after a form was sent from a page that showed a diagnosis.

    A page with mistakes has no fields for the run, so a field of the run that was not sent keeps its value.
    """
    texts = {name: form[name].strip()[:_LONGEST_TEXT] for name in form}
    return replace(
        before,
        roles=_corrected_roles(before.roles, form, shown),
        reading={name: texts.get(name, "") for name in READING_FIELDS},
        label=texts.get("label", before.label),
        objectives=texts.get("objectives", before.objectives),
        time_limit=texts.get("time_limit", before.time_limit),
        allowance=texts.get("allowance", before.allowance),
        now=texts.get("now", before.now),
        freeze=texts.get("freeze", before.freeze),
    )


def _corrected_roles(
    earlier: Mapping[str, Mapping[str, str]], form: Mapping[str, str], shown: Diagnosis
) -> dict[str, dict[str, str]]:
    """The earlier corrections and the form's new ones. A role that is given to one column is taken from any other."""
    corrections = []
    for number, column in enumerate(shown.choices):
        role = form.get(f"column-{number}", column.role)
        if role != column.role and role in column.roles:
            corrections.append((column, role))
    corrections += _answered_roles(form, shown)

    reassigned = {(column.table, role) for column, role in corrections if role not in _ROLES_OF_MANY_COLUMNS}
    roles = {}
    for table, role_by_heading in earlier.items():
        roles[table] = {heading: role for heading, role in role_by_heading.items() if (table, role) not in reassigned}
    for column, role in corrections:
        roles.setdefault(column.table, {})[column.heading] = role
    return roles


def _answered_roles(form: Mapping[str, str], shown: Diagnosis) -> list[tuple[ColumnChoice, str]]:
    """The roles that follow from the answer to the page's question, if one was chosen."""
    answers = {str(number): answer for number, answer in enumerate(shown.question.answers if shown.question else ())}
    answer = answers.get(form.get("answer", ""))
    overrides = answer.overrides if answer else ()
    return [
        (column, override.role) for override in overrides for column in shown.choices if column.is_meant_by(override)
    ]
