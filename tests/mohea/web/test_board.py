"""Monday to Wednesday on the board, in Chromium. The server runs in this process, so that its clock can be set."""

from datetime import datetime
from threading import Thread

import openpyxl
import pytest
from werkzeug.serving import make_server

import mohea
from fjsp.formats.conversion import write_instance
from mohea.web import board_changes
from mohea.web.app import create_app
from tests.mohea.web.sites import dispatched_run, seen

expect = pytest.importorskip("playwright.sync_api", reason="the browser tests need the package playwright").expect

RUSH = "=Rush <img src=x onerror=alert(1)>"


@pytest.fixture
def address(site):
    server = make_server("127.0.0.1", 0, create_app(site), threaded=True)
    site.port = server.port
    Thread(target=server.serve_forever, daemon=True).start()
    yield f"http://127.0.0.1:{site.port}/?token={site.token}"
    server.shutdown()


def set_clock(site, day, hour):
    site.desk.wall_clock = lambda: datetime(2027, 1, day, hour)


def press(page, name):
    page.get_by_role("button", name=name).first.click()


def told(page, words):
    expect(page.locator("#outcome")).to_contain_text(words)
    expect(page.locator("#board")).not_to_have_attribute("aria-busy", "true")


def drag_later(page, job, operation, pixels):
    bar = page.locator(f'.bar[data-job="{job}"][data-operation="{operation}"]').first
    bar.hover()
    box = bar.bounding_box()
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] / 2 + pixels, box["y"] + box["height"] / 2, steps=3)
    page.mouse.up()


def test_monday_to_wednesday(page, site, address, tmp_path, monkeypatch):
    monkeypatch.setattr(board_changes, "begin_search", lambda *_: None)  # the routes' own test has a search
    page.add_init_script("window.print = () => document.body.setAttribute('data-printed', '')")
    dispatched_run(site.folder / "monday", mohea.read("factory"))
    set_clock(site, day=4, hour=6)
    page.goto(address)
    page.locator("#runs a").click()
    page.wait_for_selector(".bar")
    press(page, "Put this plan in use")
    expect(page.locator("#decision")).to_contain_text("Nothing needs a decision")
    seen(page, "board-1-monday")

    set_clock(site, day=5, hour=7)
    press(page, "All, except")
    page.get_by_label("Find an order or a machine").fill("105 saw")
    expect(page.locator("dialog .line:visible")).to_have_count(1)
    press(page.locator("dialog"), "WO-105")
    seen(page, "board-2-operation")
    press(page, "It has not started")
    told(page, "WO-105 step 10 has not started.")

    press(page, "Machine down")
    page.get_by_label("Lathe 1").check()
    page.get_by_label("Until").fill("2027-01-05T06:00")
    press(page, "Save")
    expect(page.locator("dialog")).to_contain_text("It must end after it begins.")
    page.get_by_label("Until").fill("2027-01-06T12:00")
    page.get_by_label("Why").fill("Spindle")
    press(page, "Save")
    told(page, "Lathe 1 is down")
    expect(page.locator("#chart")).to_contain_text("Spindle")

    press(page, "When could it ship?")
    page.get_by_label("Product").select_option("Bracket")
    page.get_by_label("Quantity").fill("300")
    page.get_by_label("Order, as").fill(RUSH)
    press(page, "Work out the date")
    page.wait_for_selector(".promise")
    seen(page, "board-3-quote")
    press(page, "Accept")
    told(page, f"{RUSH} is a new order")

    before = site.desk.latest().board.schedule.rows()
    drag_later(page, "WO-105", "10", pixels=120)
    told(page, "WO-105 step 10 is moved and pinned")
    expect(page.locator("#in-force")).to_contain_text("Pinned to Saw")
    seen(page, "board-4-moved")
    press(page, "Undo")
    told(page, "Undone: WO-105 step 10 is moved")
    assert site.desk.latest().board.schedule.rows() == before

    press(page, "Print today's lists")
    expect(page.frame_locator("#printer").locator("body[data-printed]")).to_contain_text("Spindle")

    set_clock(site, day=6, hour=7)
    press(page, "All went to plan")
    told(page, "All went to plan up to Wed 6 Jan 07:00.")
    expect(page.locator(".ruler .today")).to_contain_text("Wed 6 Jan")
    write_instance(mohea.read("factory"), tmp_path / "export.xlsx")
    page.set_input_files("#export", tmp_path / "export.xlsx")
    told(page, "Today's export is in.")
    expect(page.locator("#in-force")).to_contain_text("Lathe 1 is down")
    expect(page.locator("#in-force")).to_contain_text(RUSH)
    seen(page, "board-5-wednesday")

    page.get_by_text("More", exact=True).click()
    with page.expect_download() as download:
        page.get_by_text("Download the workbook").click()
    download.value.save_as(tmp_path / "plan.xlsx")
    assert "Lathe 1" in openpyxl.load_workbook(tmp_path / "plan.xlsx").sheetnames
    step = site.desk.latest()
    assert mohea.check(step.folder / "shop", tmp_path / "plan.xlsx").plan.rows() == step.board.schedule.rows()
