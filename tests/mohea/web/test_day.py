"""A planner's two mornings, in Chromium. SCREENSHOTS may name a folder for a picture of each step."""

import os
import re
from datetime import datetime

import openpyxl
import psutil
import pytest

import mohea
from mohea.web.drafts import MOST_UPLOAD_BYTES
from tests.mohea.web.sites import seen
from tests.signalling import gone
from tests.support import ROOT, run_mohea, wait_for

NAME = "Werk <img src=x onerror=alert(1)> & Söhne"


def downloaded(page, label, path):
    with page.expect_download() as download:
        page.get_by_text(label).press("Enter")
    download.value.save_as(path)
    return openpyxl.load_workbook(path)


def solve_briefly(page, button, step):
    page.select_option("[name=time_limit]", "600")
    page.get_by_role("button", name=button, exact=True).press("Enter")
    page.wait_for_selector("#front .point")
    page.get_by_text(re.compile(r"plans? after [1-9]")).wait_for()
    seen(page, step)
    page.get_by_role("button", name="stop").press("Enter")
    page.wait_for_selector(".bar")


def test_two_mornings(page, serve, tmp_path):
    server, address = serve()
    page.goto(address)
    shop = tmp_path / f"{NAME}.xlsx"
    book = downloaded(page, "Download the example workbook", shop)
    orders = book["orders"]
    due = next(cell for cell in orders[1] if cell.value == "due")
    due.value = "Zieltag X"
    products = (orders["B3"].value, orders["B6"].value)
    orders["B3"], orders["B6"] = "No such part", "Nor this"
    book.save(shop)

    page.set_input_files("#new input", shop)
    page.wait_for_selector("#mistakes")
    places = [text.partition(":")[0] for text in page.locator("#mistakes li").all_inner_texts()]
    assert places == [f"{shop.name}, sheet orders, line {line}" for line in (3, 6)]
    seen(page, "1-mistakes")
    orders["B3"], orders["B6"] = products
    book.save(shop)
    page.set_input_files("#again input[name=shop]", shop)
    page.get_by_text("has no due dates").wait_for()
    page.get_by_label("Zieltag X").select_option("due")
    page.get_by_role("button", name="Apply corrections").press("Enter")
    page.get_by_text("Due dates", exact=True).wait_for()
    seen(page, "1-understood")

    page.fill("[name=label]", "Monday")
    solve_briefly(page, "Solve", "2-live")
    page.locator(".card").first.press("Enter")
    seen(page, "3-report")
    plan = downloaded(page, "Download workbook", tmp_path / "plan.xlsx")
    (run,) = (tmp_path / "runs").glob("Monday-*")
    assert run_mohea("check", run / "input/shop" / shop.name, run).returncode == 0
    as_read = mohea.read(shop, columns="due=Zieltag X")
    assert mohea.check(as_read, tmp_path / "plan.xlsx").plan.rows() == mohea.load(run).pick(recommended=True).rows()
    assert "The allowance is 20%" in page.inner_text("#allowance")

    server.terminate()
    _, address = serve()
    page.goto(address)
    now = datetime(2027, 1, 4, 12)
    for _, _, _, start, end, _, began, ended, *_ in plan["Schedule"].iter_rows(min_row=2):
        began.value = start.value if start.value < now else None
        ended.value = end.value if end.value < now else None
    plan.save(tmp_path / "plan.xlsx")
    orders.append(["Rush", products[0], 5, None, datetime(2027, 1, 5, 12), 3])
    book.save(shop)
    page.set_input_files("#replan [name=plan]", tmp_path / "plan.xlsx")
    page.set_input_files("#replan [name=shop]", shop)
    page.get_by_role("button", name="Read both").press("Enter")
    page.fill("[name=now]", "2027-01-04T12:00")
    assert page.get_by_label("Zieltag X").input_value() == "due"
    page.get_by_role("button", name="Show what has happened").press("Enter")
    page.get_by_text("New orders: Rush.").wait_for()
    seen(page, "4-replan")
    solve_briefly(page, "Replan", "4-live")
    assert page.is_visible("#changes")
    assert page.inner_text("h1") == NAME
    seen(page, "4-report")

    page.goto(address)
    for box in page.get_by_role("checkbox").all():
        box.press("Space")
    seen(page, "5-runs")
    page.get_by_role("button", name="Compare").press("Enter")
    page.wait_for_selector(".legendtext")
    assert page.locator(".legendtext").all_text_contents() == ["Monday", NAME]
    assert "Fewest late orders" in page.inner_text("#comparison")
    seen(page, "5-compare")


@pytest.mark.parametrize("closed", ["tab", "server", "server, by force"])
def test_nothing_is_left_running_and_nothing_is_lost(page, serve, tmp_path, closed):
    server, address = serve()
    page.goto(address)
    page.set_input_files("#new input", sorted(mohea.read("factory").origin.path.glob("*.csv")))
    page.select_option("[name=time_limit]", "600")
    page.get_by_role("button", name="Solve").click()
    page.wait_for_selector("#front .point")
    children = psutil.Process(server.pid).children(recursive=True)
    assert len(children) == 3
    ways_to_close = {"tab": page.close, "server": server.terminate, "server, by force": server.kill}
    ways_to_close[closed]()
    wait_for(lambda: gone(children))
    (run,) = (tmp_path / "runs").glob("shop-*")
    if closed == "server, by force":
        _, address = serve()
        page.goto(address)
        page.locator("#runs a").click()
        page.get_by_role("button", name="Go on").click()
        page.wait_for_selector("#front .point")
        page.get_by_role("button", name="stop").click()
    wait_for((run / "report.html").exists)
    assert mohea.load(run).stopped == "stopped"


def test_too_large_a_file_is_not_sent(page, serve, tmp_path):
    _, address = serve()
    page.goto(address)
    home = page.url
    large = tmp_path / "large.csv"
    large.touch()
    os.truncate(large, 3 * MOST_UPLOAD_BYTES)
    page.set_input_files("#new input", large)
    page.get_by_text("That is too much to upload").wait_for()
    assert page.url == home
    page.set_input_files("#new input", ROOT / "instances/mf01.csv")
    page.get_by_role("button", name="Solve", exact=True).wait_for()
