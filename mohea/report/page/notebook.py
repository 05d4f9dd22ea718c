"""How a shop, a result and a plan show in a notebook. None needs a script, so a saved notebook shows them too."""

from base64 import b64encode
from pathlib import Path
from tempfile import TemporaryDirectory

from fjsp.model.features import constraint_names
from fjsp.model.instance import Instance
from fjsp.results.result import RunResult
from mohea import amounts
from mohea.choosing.landmarks import landmarks, telling_points
from mohea.choosing.values import LATE_ORDERS, at_risk_count, late_counts
from mohea.left_out import left_out_note
from mohea.report.page import markup
from mohea.report.text import punctuality, wording
from mohea.report.text.headlines import headline

_SPREAD_POINTS = 7  # a result's table has this many evenly spread plans, besides the named ones


def shop_html(instance: Instance) -> str:
    """A shop's sizes and constraints, and a table of its first options."""
    summary = instance.size_text()
    features = constraint_names(instance)
    if instance.orders.has_due:
        features = ["due dates", *features]
    if features:
        summary += f"; with {', '.join(features)}"

    headings = ["job", "operation", "machine", wording.heading("time", instance.time_scale.unit)]
    if instance.has_costs:
        headings.append(wording.heading("cost", instance.cost_scale.unit))
    option_count = len(instance.option_time)
    rows = [_option_row(instance, option) for option in range(min(option_count, markup.MOST_ROWS))]
    return markup.paragraph(summary, lead=instance.name) + markup.table(headings, rows, option_count)


def _option_row(instance: Instance, option: int) -> list[str]:
    job, label = instance.operations[instance.option_operation[option]]
    machine = instance.machines[instance.option_machine[option]]
    row = [job, label, machine, instance.time_scale.text(instance.option_time[option])]
    if instance.has_costs:
        row.append(instance.cost_scale.text(instance.option_cost[option]))
    return row


def result_html(result: RunResult) -> str:
    """A result's headline, and a table of its named plans and a spread of the others."""
    instance = result.instance
    headings = ["point", *(wording.title(instance, name).lower() for name in result.objectives)]
    if instance.orders.has_due:
        headings += [LATE_ORDERS, punctuality.AT_RISK]
    headings.append("")

    names = landmarks(result)
    late = late_counts(result)
    rows = []
    for index in telling_points(result, _SPREAD_POINTS):
        row: list[object] = [index + 1]
        for objective, ticks in zip(result.objectives, result.plans[index].ticks, strict=True):
            row.append(amounts.amount(instance, objective, ticks))
        if instance.orders.has_due:
            row += [late[index], at_risk_count(result.plans[index])]
        row.append(", ".join(names.get(index, ())))
        rows.append(row)

    lead = f"{instance.name}: {wording.counted(len(result.plans), 'plan')}."
    words = f"{headline(result)} {left_out_note(instance)}".rstrip()
    return markup.paragraph(words, lead) + markup.table(headings, rows, len(result.plans))


def plan_html(result: RunResult, index: int) -> str:
    """A plan's values, its late orders and its Gantt chart."""
    from mohea.report.charts.figure import write_figure  # matplotlib is slow to import, and only a plan needs it

    with TemporaryDirectory() as folder:
        chart = Path(folder, "plan.svg")
        write_figure(result, index, chart)
        image = b64encode(chart.read_bytes()).decode()
    plan = result.plans[index]
    summary = markup.paragraph(wording.plan_summary(plan), lead=f"{wording.plan_title(result, index)}:")
    late_orders = markup.paragraph(punctuality.late_orders(plan.schedule))
    at_risk = markup.paragraph(punctuality.orders_at_risk(plan.schedule))
    picture = f'<img alt="Gantt chart" style="max-width: 100%" src="data:image/svg+xml;base64,{image}">'
    return summary + late_orders + at_risk + picture
