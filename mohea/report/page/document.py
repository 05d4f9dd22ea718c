"""report.html: one file that works offline, put together from the template, styles and scripts in web/."""

import json
import re
from functools import cache
from importlib.util import find_spec
from math import ceil
from pathlib import Path
from typing import Any, NamedTuple

from jinja2 import Environment, StrictUndefined, Template

from fjsp.results.result import RunResult
from fjsp.storage import replacing
from mohea import amounts
from mohea.choosing.choice import landmarks, late_counts
from mohea.report.page.payload import payload
from mohea.report.text import guarantees, wording
from mohea.report.text.changes import COLUMNS, Changes

_WEB = Path(__file__).parent / "assets"
_STYLES = ("page", "gantt", "orders", "changes", "print")
# Each comes after those it imports: they are joined into one module, as a page that is one file can import nothing.
_SCRIPTS = (
    *("dom", "calendar", "plans", "dates", "format"),
    *("charts", "tradeoff", "convergence"),
    *("critical", "changes", "tooltip", "legend", "orders", "surroundings", "gantt"),
    *("download", "typed", "limits", "main"),
)
_IMPORT = re.compile(r"^import .*;\n", re.MULTILINE)


class Links(NamedTuple):
    """Where a served report leads, and the markup that ties it to its site."""

    workbook: str  # a point's number is added to it
    navigation: str


def write_page(result: RunResult, path: Path, first: int | None = None) -> None:
    with replacing(path) as file:
        file.writelines(page_parts(result, first))


def page_parts(result: RunResult, first: int | None = None, links: Links | None = None) -> list[bytes]:
    """It opens on the plan `first`, or on the balanced one."""
    data = payload(result, first)
    markup = template().render(
        shop=result.instance,
        result=result,
        links=links,
        sizes=_sizes(result),
        headline=wording.headline(result),
        cards=_cards(result, data["comparisons"]),
        shown=len(data["schedules"]["points"]),
        far_plans=(far := len(result.front) - len(data["useful"])) and f"{wording.counted(far, 'plan')} off the chart",
        replan=result.instance.progress if not result.is_given else None,
        gain=Changes(result.instance).gain(result) if result.instance.progress else "",
        change_columns=COLUMNS,
        bounds=_bounds(result),
        has_optimal=bool(data["optimal"]),
        promise=guarantees.summary(result),
        run=_run(result),
        styles="\n".join(_source(f"{name}.css") for name in _STYLES),
    )
    body, _, end = markup.encode(errors="replace").rpartition(b"</body>")  # a file's name may not be valid Unicode
    scripts = {
        'type="application/json" id="data"': json.dumps(data, separators=(",", ":")).replace("<", "\\u003c").encode(),
        'id="plotly"': plotly_script(),
        'type="module"': "\n".join(_IMPORT.sub("", _source(f"{name}.js")) for name in _SCRIPTS).encode(),
    }
    parts = [body]  # megabytes of script go round the template, which would copy them several times
    for attributes, script in scripts.items():
        parts += (f"<script {attributes}>".encode(), script, b"</script>\n")
    return [*parts, b"</body>" + end]


@cache
def template() -> Template:
    """The compiled page. Whoever has time to spare before a save can call this early."""
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    return environment.from_string(_source("page.html"))


def _source(name: str) -> str:
    return (_WEB / name).read_text(encoding="utf-8")


def plotly_script() -> bytes:
    """plotly.js, from the Python package but without the time it takes to import it."""
    package = find_spec("plotly")
    if package is None or package.origin is None:
        raise ModuleNotFoundError("the report needs the package plotly", name="plotly")
    return (Path(package.origin).parent / "package_data" / "plotly.min.js").read_bytes()


def _sizes(result: RunResult) -> list[str]:
    shop = result.instance
    parts = {"job": shop.jobs, "machine": shop.machines, "operation": shop.operations, "plan": result.front}
    return [wording.counted(len(members), noun) for noun, members in parts.items()]


def _cards(result: RunResult, comparisons: list[str]) -> list[dict[str, Any]]:
    shop, late = result.instance, late_counts(result)
    return [
        {
            "index": index,
            "name": ", ".join(names).capitalize(),
            "figures": [
                (wording.title(shop, name), amounts.figure(shop, name, ticks), amounts.unit(shop, name))
                for name, ticks in zip(result.objectives, result.front[index].ticks, strict=True)
            ],
            "late": wording.counted(late[index], "order") + " late"
            if late[index]
            else "No order late" * shop.orders.has_due,
            "comparison": comparisons[index],
        }
        for index, names in landmarks(result).items()
    ]


def _bounds(result: RunResult) -> list[tuple[str, ...]]:
    rows: list[tuple[str, ...]] = []
    for name, best, bound in zip(result.objectives, result.best_ticks, result.bound_ticks, strict=True):
        gap = "Proved optimal" if best <= bound else f"At most {ceil(1000 * (best - bound) / best) / 10:g}% to gain"
        figures = (amounts.amount(result.instance, name, ticks) for ticks in (best, bound))
        rows.append((wording.title(result.instance, name), *figures, gap))
    return rows


def _run(result: RunResult) -> dict[str, object]:
    facts: dict[str, object] = {"Seed": result.seed}
    for key, layout in {"generations": "{:,}", "evaluations": "{:,}", "seconds": "{:,.1f}"}.items():
        if isinstance(count := result.counts.get(key), int | float):
            facts[key.capitalize()] = layout.format(count)
    if result.stopped:
        facts["Stopped"] = wording.STOPPED.get(result.stopped, result.stopped)
    return facts
