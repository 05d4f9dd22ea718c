"""What the chart costs a browser: the main thread's CPU time for each frame of a gesture, and for a new plan.

    python -m benchmarks.chart RESULT

It needs Chromium on PATH, and the package playwright. CPU time is measured since it depends little on other load.
"""

import shutil
import sys
from typing import Any

from playwright.sync_api import CDPSession, Page, sync_playwright

import mohea
from mohea.report.page.chart import chart_payload, chart_script, chart_styles

_FRAMES = 60
_REDRAWS = 5
_REST_MILLISECONDS = 500  # in which the chart paints in full after a gesture; that counts too
_VIEWS = {"two days": (), "whole plan": ("Whole plan",), "whole plan, by order": ("Whole plan", "Orders")}
_MOUNT = "window.chart = mountChart(document.querySelector('main'), { onMove: () => {} });"
# The wheel turns one way for ten frames, and then back.
_GESTURE = """async ([gesture, frames]) => {
  const frame = document.querySelector(".gantt-frame");
  for (let count = 0; count < frames; count++) {
    const way = count % 20 < 10 ? 1 : -1;
    const turn = gesture === "zoom" ? { ctrlKey: true, deltaY: -10 * way } : { deltaX: 15 * way };
    if (gesture === "scroll") frame.scrollTop += 60 * way;
    else frame.dispatchEvent(new WheelEvent("wheel", { clientX: 700, ...turn }));
    await new Promise(requestAnimationFrame);
  }
}"""


def _milliseconds(page: Page, session: CDPSession, script: str, argument: Any) -> float:
    """The main thread's CPU time for a script, and for all the drawing that it causes."""

    def used() -> float:
        metrics = session.send("Performance.getMetrics")["metrics"]
        return float(next(metric["value"] for metric in metrics if metric["name"] == "TaskDuration"))

    before = used()
    page.evaluate(script, argument)
    page.wait_for_timeout(_REST_MILLISECONDS)
    return 1000 * (used() - before)


def main(result: str) -> None:
    schedule = mohea.load(result).pick(recommended=True).schedule
    print(schedule.instance.size_text())
    print("| view | bars drawn | pan, ms | zoom, ms | scroll, ms | a new plan, ms |")
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1400, "height": 900})
        page.set_content("<!doctype html><body style='font-family: sans-serif'><main></main>")
        page.add_style_tag(content=chart_styles())
        page.add_script_tag(content=chart_script() + _MOUNT, type="module")
        page.wait_for_function("() => window.chart")
        page.evaluate("payload => chart.show(window.payload = payload)", chart_payload(schedule))
        session = page.context.new_cdp_session(page)
        session.send("Performance.enable", {"timeDomain": "threadTicks"})
        for view, buttons in _VIEWS.items():
            for button in buttons:
                page.get_by_role("button", name=button, exact=True).click()
            page.wait_for_timeout(_REST_MILLISECONDS)
            bars = page.locator(".bar").count()
            gestures = ("pan", "zoom", "scroll")
            times = [_milliseconds(page, session, _GESTURE, [gesture, _FRAMES]) / _FRAMES for gesture in gestures]
            redraws = [_milliseconds(page, session, "() => chart.show(payload)", None) for _ in range(_REDRAWS)]
            cells = [view, f"{bars:,}", *(f"{time:.0f}" for time in (*times, sum(redraws) / _REDRAWS))]
            print(f"| {' | '.join(cells)} |")
        browser.close()


if __name__ == "__main__":
    main(*sys.argv[1:])
