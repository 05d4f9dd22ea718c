"""report.html: one file that works offline, put together from the template, styles and scripts in assets/."""

import json
from functools import cache
from importlib.util import find_spec
from math import ceil
from pathlib import Path
from typing import Any, NamedTuple

from jinja2 import Environment, StrictUndefined, Template

from fjsp.model.instance import Instance
from fjsp.results.result import RunResult
from fjsp.storage import replacing
from mohea import amounts
from mohea.choosing.landmarks import landmarks
from mohea.choosing.values import at_risk_count
from mohea.left_out import left_out_note, optimal
from mohea.report.page.bundle import bundle
from mohea.report.page.chart import chart_styles
from mohea.report.page.payload import payload
from mohea.report.text import guarantees, punctuality, wording
from mohea.report.text.changes import COMPARED_PLANS
from mohea.report.text.headlines import headline
from mohea.report.text.verdict import disturbance

_ASSETS = Path(__file__).parent / "assets"
_STYLE_SHEETS = ("page.css", "orders.css", "changes.css", "print.css")  # a later one overrides
_COUNT_FORMATS = {"generations": ",", "evaluations": ",", "seconds": ",.1f"}  # the counts that the page shows


class SiteLinks(NamedTuple):
    """Where a served report leads, and the markup that ties it to its site."""

    workbook: str  # a point's number is added to it
    navigation: str
    use: str = ""  # to which a form sends the number of the point to put in use; empty if none can be


class _CardFigure(NamedTuple):
    """One objective's value on a card."""

    title: str
    figure: str
    unit: str


class _Card(NamedTuple):
    """The button for a named plan."""

    point: int  # its index among the result's plans
    name: str
    late_orders: str
    figures: list[_CardFigure]
    comparison: str


def write_page(result: RunResult, path: Path, first: int | None = None) -> None:
    """Write a page that opens on the plan `first`, or on the recommended one."""
    with replacing(path) as file:
        file.writelines(page_parts(result, first))


def page_parts(result: RunResult, first: int | None = None, links: SiteLinks | None = None) -> list[bytes]:
    """The page's bytes, in pieces. Its megabytes of script go round the template, which would copy them often."""
    data = payload(result, first)
    html = _render(result, data, links).encode(errors="replace")  # a file's name may not be valid Unicode
    before_scripts, closing_tag, after_body = html.rpartition(b"</body>")
    data_json = json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")  # so that no name can end the script
    return [
        before_scripts,
        *_script('type="application/json" id="data"', data_json.encode()),
        *_script('id="plotly"', plotly_script()),
        *_script('type="module"', bundle(_ASSETS / "main.js").encode()),
        closing_tag + after_body,
    ]


@cache
def template() -> Template:
    """The compiled page. Whoever has time to spare before a save can call this early."""
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    return environment.from_string(_asset("page.html"))


def plotly_script() -> bytes:
    """plotly.js, from the Python package but without the time it takes to import it."""
    package = find_spec("plotly")
    if package is None or package.origin is None:
        raise ModuleNotFoundError("the report needs the package plotly", name="plotly")
    return (Path(package.origin).parent / "package_data" / "plotly.min.js").read_bytes()


def _asset(name: str) -> str:
    return (_ASSETS / name).read_text(encoding="utf-8")


def _script(attributes: str, content: bytes) -> list[bytes]:
    return [f"<script {attributes}>".encode(), content, b"</script>\n"]


def _render(result: RunResult, data: dict[str, Any], links: SiteLinks | None) -> str:
    """The page's markup and styles, without its scripts."""
    instance = result.instance
    far_count = len(result.front) - len(data["useful"])
    return template().render(
        shop=instance,
        result=result,
        links=links,
        sizes=_sizes(result),
        headline=headline(result),
        cards=[_card(result, data, point, names) for point, names in landmarks(result).items()],
        schedule_count=len(data["plans"]["points"]),
        far_plans=f"{wording.counted(far_count, 'plan')} off the chart" if far_count else "",
        replan=None if result.is_given else instance.progress,
        allowance_note="" if result.is_given else punctuality.allowance_note(instance, is_served=links is not None),
        padded_title=punctuality.padded_title(instance),
        change_columns=COMPARED_PLANS,
        bound_rows=_bound_rows(result),
        left_out_note=left_out_note(instance),
        optimal=optimal(instance),
        has_optimal=bool(data["optimal"]),
        promise=guarantees.summary(result),
        run_facts=_run_facts(result),
        styles="\n".join([chart_styles(), *map(_asset, _STYLE_SHEETS)]),
    )


def _sizes(result: RunResult) -> list[str]:
    instance = result.instance
    return [
        wording.counted(len(instance.jobs), "job"),
        wording.counted(len(instance.machines), "machine"),
        wording.counted(len(instance.operations), "operation"),
        wording.counted(len(result.plans), "plan"),
    ]


def _card(result: RunResult, data: dict[str, Any], point: int, names: list[str]) -> _Card:
    instance = result.instance
    plan = result.plans[point]
    late_orders = _late_and_at_risk(data["lateCounts"][point], at_risk_count(plan)) if instance.orders.has_due else ""
    figures = [
        _CardFigure(wording.title(instance, name), amounts.figure(instance, name, ticks), amounts.unit(instance, name))
        for name, ticks in wording.objective_ticks(plan).items()
    ]
    words = f"It {disturbance(plan.schedule)}." if instance.progress else data["comparisons"][point]
    return _Card(point, ", ".join(names).capitalize(), late_orders, figures, words)


def _late_and_at_risk(late: int, at_risk: int) -> str:
    words = f"{wording.counted(late, 'order')} late" if late else "no order late"
    return f"{words}, {at_risk:,} at risk" if at_risk else words


def _bound_rows(result: RunResult) -> list[list[str]]:
    """For each objective: its title, the best value found, its lower bound, and the gap between the two."""
    instance = result.instance
    rows = []
    for objective, best, bound in zip(result.objectives, result.best_ticks, result.bound_ticks, strict=True):
        values = [amounts.amount(instance, objective, ticks) for ticks in (best, bound)]
        rows.append([wording.title(instance, objective), *values, _gap_text(instance, best, bound)])
    return rows


def _gap_text(instance: Instance, best: int, bound: int) -> str:
    if best <= bound:
        return f"Proved {optimal(instance)}"
    tenths_of_percent = ceil(1000 * (best - bound) / best)  # rounded up, so that it stays true
    return f"At most {tenths_of_percent / 10:g}% to gain"


def _run_facts(result: RunResult) -> dict[str, object]:
    facts: dict[str, object] = {"Seed": result.seed}
    for name, number_format in _COUNT_FORMATS.items():
        count = result.counts.get(name)
        if isinstance(count, int | float):
            facts[name.capitalize()] = format(count, number_format)
    if result.stopped:
        facts["Stopped"] = wording.STOPPED.get(result.stopped, result.stopped)
    return facts
