"""How a result and a plan show in a notebook. Neither needs a script, so a saved notebook shows them too."""

from base64 import b64encode
from pathlib import Path
from tempfile import TemporaryDirectory

from fjsp import markup
from fjsp.results.result import RunResult
from mohea import amounts
from mohea.choosing.choice import LATE_ORDERS, landmarks, late_counts, telling_points
from mohea.report.charts.figure import write_figure
from mohea.report.text import wording


def result_html(result: RunResult) -> str:
    shop, names, late = result.instance, landmarks(result), late_counts(result)
    headings = [wording.title(shop, name).lower() for name in result.objectives] + [LATE_ORDERS] * shop.orders.has_due
    rows = [
        [index + 1]
        + [amounts.amount(shop, *pair) for pair in zip(result.objectives, result.front[index].ticks, strict=True)]
        + [late[index]] * shop.orders.has_due
        + [", ".join(names.get(index, ()))]
        for index in telling_points(result, 7)
    ]
    summary = markup.paragraph(wording.headline(result), f"{shop.name}: {wording.counted(len(result.front), 'plan')}.")
    return summary + markup.table(["point", *headings, ""], rows, len(result.front))


def plan_html(result: RunResult, index: int) -> str:
    with TemporaryDirectory() as folder:
        write_figure(result, index, chart := Path(folder, "plan.svg"))
        image = b64encode(chart.read_bytes()).decode()
    plan = result.front[index]
    summary = markup.paragraph(wording.plan_summary(plan), f"{wording.plan_title(result, index)}:")
    picture = f'<img alt="Gantt chart" style="max-width: 100%" src="data:image/svg+xml;base64,{image}">'
    return summary + markup.paragraph(wording.late_orders(plan.schedule)) + picture
