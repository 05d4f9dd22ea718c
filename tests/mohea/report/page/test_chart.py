"""The chart and the table of loads, mounted in a real Chromium by a host that only notes what it is told."""

from datetime import date, datetime

import pytest

from fjsp.timing.repair import right_shift_repair
from mohea import ShopBuilder
from mohea.replanning.preparing import prepared
from mohea.report.page.chart import chart_payload, chart_script, chart_styles
from tests.mohea.report.shops import AWKWARD_NAMES

expect = pytest.importorskip("playwright.sync_api", reason="the browser tests need the package playwright").expect

REASON = AWKWARD_NAMES[0]
MOUNT = """
  window.remount = (mayMove) => {
    document.querySelector(".gantt-tooltip")?.remove();
    const [chartRoot, loadRoot] = [0, 1].map(() => document.createElement("div"));
    document.querySelector("main").replaceChildren(chartRoot, loadRoot);
    Object.assign(window, { moves: [], selections: [] });
    const host = { onMove: async (wish) => moves.push(wish), onSelect: (chosen) => selections.push(chosen) };
    window.chart = mountChart(chartRoot, mayMove ? host : undefined);
    window.load = mountLoad(loadRoot, { onDay: chart.showDay });
  };
"""


def at(day, hour):
    return datetime(2027, 1, day, hour)


def brake_shop():
    """Open from 8 to 16 on weekdays. The plan begins on Thursday the 7th."""
    builder = ShopBuilder(time_unit="min", start=at(7, 8))
    builder.add_shift("Days", "Mon-Fri", "08:00", "16:00")
    for machine in ("Saw", "Brake 1", "Brake 2"):
        builder.add_machine(machine, calendar="Days")
    builder.add_machine("Plater", count="any")
    builder.add_downtime(at(8, 8), at(8, 14), machine="Brake 2", reason=REASON)
    builder.add_operation("Door", 10, "Saw", 120)
    builder.add_operation("Door", 20, "Brake 1", 120)
    builder.add_operation("Door", 20, "Brake 2", 120)
    builder.add_operation("Door", 30, "Plater", 240)
    builder.add_order("SO-101", "Door", due=date(2027, 1, 20))
    builder.add_order("SO-102", "Door", due=at(8, 12))
    return builder.build()


def payload(second_fold=None):
    """Friday at 9: the first order is sawn, and its fold is pinned to its machine."""
    shop = brake_shop()
    places = [
        ("SO-101", 10, "Saw", at(7, 8), ""),
        ("SO-101", 20, "Brake 1", at(8, 10), "machine"),
        ("SO-101", 30, "Plater", at(11, 10), ""),
        ("SO-102", 10, "Saw", at(8, 12), ""),
        ("SO-102", 20, *(second_fold or ("Brake 1", at(11, 9))), ""),
        ("SO-102", 30, "Plater", at(11, 12), ""),
    ]
    rows = [dict(zip(("job", "operation", "machine", "start", "pin"), place, strict=True)) for place in places]
    return chart_payload(right_shift_repair(prepared(shop, rows, at(8, 9)).instance), shop=shop)


@pytest.fixture(scope="module")
def host(browser):
    page = browser.new_page(viewport={"width": 1200, "height": 800}, has_touch=True)
    incidents = []
    for event in ("console", "pageerror", "dialog"):
        page.on(event, lambda incident: incidents.append(incident))
    page.set_content("<!doctype html><body style='font-family: sans-serif'><main></main>")
    page.add_style_tag(content=chart_styles())
    page.add_script_tag(content=chart_script() + MOUNT, type="module")
    page.wait_for_function("() => window.remount")
    yield page
    page.close()
    assert incidents == []


def show(page, data):
    page.evaluate("data => Promise.all([chart.show(data), load.show(data)])", data)


@pytest.fixture
def page(host):
    host.evaluate("remount(true)")
    show(host, payload())
    return host


def bar(page, job, operation):
    return page.locator(f'.bar[data-job="{job}"][data-operation="{operation}"]')


def box_of(locator):
    locator.page.evaluate("new Promise(requestAnimationFrame)")
    expect(locator.page.locator(".sliding")).to_have_count(0)
    return locator.bounding_box()


def middle(locator):
    box = box_of(locator)
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def target(page, machine, hours_later):
    """Where the middle of the first order's fold goes, for it to start so much later on a machine."""
    fold = bar(page, "SO-101", 20)
    _, y = middle(page.locator(f'.gantt-row[data-name="{machine}"]'))
    return middle(fold)[0] + hours_later * box_of(fold)["width"] / 2, y


def drag(page, source, to):
    page.mouse.move(*source)
    page.mouse.down()
    page.mouse.move(*to, steps=3)


def touch(page, *steps):
    """Put fingers down on the first of some lists of points, move them through the others, and lift them."""
    session = page.context.new_cdp_session(page)
    for number, points in enumerate(steps):
        fingers = [{"x": x, "y": y, "id": finger} for finger, (x, y) in enumerate(points)]
        kind = "touchMove" if number else "touchStart"
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
        page.evaluate("new Promise(requestAnimationFrame)")
    session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def moves(page):
    return [tuple(wish.values()) for wish in page.evaluate("moves")]


def test_it_opens_on_today_and_the_next_working_day_with_the_weekend_squeezed(page):
    expect(page.locator(".ruler .day")).to_have_text(["Today, Fri 8 Jan", "Mon 11 Jan"])
    hour = box_of(bar(page, "SO-101", 20))["width"] / 2
    from_friday_10_to_monday_9 = box_of(bar(page, "SO-102", 20))["x"] - box_of(bar(page, "SO-101", 20))["x"]
    assert from_friday_10_to_monday_9 / hour == pytest.approx(6 + 1 / 3 + 1, abs=0.1)
    assert box_of(bar(page, "SO-101", 20))["x"] - box_of(page.locator(".ruler .now"))["x"] == pytest.approx(hour, abs=2)


def test_bars_say_their_order_its_lateness_and_their_pin_and_a_breakdown_says_why(page):
    expect(page.locator(".bar.late")).to_contain_text(["SO-102"] * 3)
    expect(page.locator(".bar.pinned")).to_have_text("SO-101 Door · op. 20")
    expect(page.locator('[data-name="Brake 2"] .downtime')).to_have_text(REASON)
    assert page.locator("img").count() == 0
    first, second = (box_of(bar(page, job, 30)) for job in ("SO-101", "SO-102"))
    assert second["x"] < first["x"] + first["width"]
    assert second["y"] >= first["y"] + first["height"]


def test_the_wheel_zooms_about_the_pointer_and_a_new_plan_keeps_the_view(page):
    fold = bar(page, "SO-101", 20)
    x, y = middle(fold)
    width = box_of(fold)["width"]
    page.mouse.click(x, y)
    page.keyboard.down("Control")
    page.mouse.wheel(0, -120)
    page.keyboard.up("Control")
    expect(page.get_by_role("button", name="Today")).to_have_attribute("aria-pressed", "false")
    zoomed = box_of(fold)
    assert zoomed["width"] == pytest.approx(width * 2**0.5, abs=2)
    assert middle(fold)[0] == pytest.approx(x, abs=2)

    show(page, payload(second_fold=("Brake 2", at(8, 14))))
    assert box_of(page.locator(".bar.selected")) == zoomed
    expect(page.locator('[data-name="Brake 2"] .bar')).to_have_count(1)
    (chosen,) = page.evaluate("selections")
    assert (chosen["job"], chosen["start"], chosen["pin"]) == ("SO-101", "2027-01-08 10:00", "machine")


def test_a_drag_shows_the_machines_that_can_do_it_and_asks_the_host(page):
    drag(page, middle(bar(page, "SO-101", 20)), target(page, "Brake 2", hours_later=4.5))
    expect(page.locator(".able .name")).to_have_text(["Brake 1", "Brake 2"])
    expect(page.get_by_role("tooltip")).to_have_text("Brake 2, Fri 8 Jan 14:30")
    page.mouse.up()
    expect(page.locator(".outline, .lifted, .able")).to_have_count(0)
    assert moves(page) == [("SO-101", "20", "Brake 2", "2027-01-08 14:30")]


def test_the_host_hears_of_no_move_that_cannot_be_and_of_no_time_before_now(page):
    fold = middle(bar(page, "SO-101", 20))
    drag(page, fold, target(page, "Saw", hours_later=0))
    page.mouse.up()
    expect(page.locator(".refusal")).to_have_text("Saw cannot do operation 20 of SO-101; it needs Brake 1 or Brake 2.")
    drag(page, fold, target(page, "Brake 2", hours_later=1))
    page.keyboard.press("Escape")
    page.mouse.up()
    drag(page, fold, target(page, "Brake 1", hours_later=-2))
    page.mouse.up()
    assert moves(page) == [("SO-101", "20", "Brake 1", "2027-01-08 09:00")]

    page.get_by_role("button", name="Whole plan").click()
    drag(page, middle(bar(page, "SO-101", 10)), fold)
    page.mouse.up()
    expect(page.locator(".refusal")).to_contain_text("has started")
    assert len(moves(page)) == 1


def test_keys_move_a_bar_across_the_weekend(page):
    page.locator(".gantt-frame").focus()
    for key in ("ArrowRight", "ArrowDown", "ArrowLeft", "Space", "ArrowDown", "ArrowDown"):
        page.keyboard.press(key)
    for key in (*["Shift+ArrowRight"] * 3, "ArrowRight", "Enter"):
        page.keyboard.press(key)
    assert moves(page) == [("SO-101", "20", "Brake 2", "2027-01-11 08:15")]


def test_a_finger_drags_only_the_bar_that_it_has_tapped_and_two_fingers_zoom(page):
    fold = bar(page, "SO-101", 20)
    x, y = middle(fold)
    touch(page, [(x, y)], [(x - 30, y)], [(x - 60, y)])
    assert middle(fold)[0] == pytest.approx(x - 60, abs=2)
    page.touchscreen.tap(*middle(fold))
    touch(page, [middle(fold)], [target(page, "Brake 2", hours_later=1)], [target(page, "Brake 2", hours_later=2)])
    assert moves(page) == [("SO-101", "20", "Brake 2", "2027-01-08 12:00")]

    width = box_of(fold)["width"]
    x = box_of(fold)["x"]
    touch(page, [(x, y), (x + 200, y)], [(x, y), (x + 300, y)], [(x, y), (x + 400, y)])
    assert box_of(fold)["width"] == pytest.approx(2 * width, abs=3)


def test_without_callbacks_a_drag_only_pans(host):
    host.evaluate("remount(false)")
    show(host, payload())
    x, y = middle(bar(host, "SO-101", 20))
    drag(host, (x, y), (x + 50, y))
    expect(host.locator(".outline")).to_have_count(0)
    host.mouse.up()
    assert middle(bar(host, "SO-101", 20))[0] == pytest.approx(x + 50, abs=1)


def test_the_load_counts_from_now_and_leads_to_its_day(page):
    expect(page.locator(".load thead button")).to_have_text(["Fri 8 Jan", "Mon 11 Jan"])
    expect(page.locator(".load tbody .name")).to_have_text(["Saw", "Brake 1", "Brake 2"])
    expect(page.locator(".load tbody tr").nth(1).locator("td")).to_have_text(["27%", "29%", "25%", "4 h"])
    page.get_by_role("button", name="Mon 11 Jan").click()
    expect(page.locator(".ruler .day")).to_have_text(["Mon 11 Jan"])
