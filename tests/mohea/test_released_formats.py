"""What version 0.2 stored opens whole, and can be worked on.

That version wrote the fixtures, from small invented shops. They stand for users' files, so they are never made anew.
"""

import csv
import json
import shutil
from datetime import datetime
from io import BytesIO

import openpyxl
import pytest

import mohea
from fjsp.model.progress import Stage
from fjsp.results.stored_shop import fingerprint_of
from mohea.web.app import create_app
from mohea.web.site import Site
from tests.mohea.runs import essence, stored
from tests.support import ROOT, run_mohea, wait_for

FIXTURES = ROOT / "tests/fixtures/released-0.2"
SERVED_RUN = "Monday-20261224-120637"
SERVED_SHOP = f"served/{SERVED_RUN}/input/shop/shop.csv"

# For the folder of each run, the shop that it was solved from.
SHOPS = {
    "plain": "plain/shop.csv",
    "real": "real/shop",
    "proved": "proved/shop.csv",
    "export": "export/shop",  # with a break, a status, efficiencies and more that version 0.2 left out
    "replan": "replan/shop",
    f"served/{SERVED_RUN}": SERVED_SHOP,
}
every_run = pytest.mark.parametrize("run", SHOPS)


@pytest.fixture(autouse=True)
def in_a_copy_of_the_fixtures(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(FIXTURES, tmp_path / "copy"))


def replan(**options):
    """The call that made the stored replan."""
    return mohea.replan("replan/shop", "replan/plan.xlsx", now="2027-01-04 10:00", freeze="2h", **options)


def resume(run, **options):
    if run == "replan":
        return replan(out=run, resume=True, **options)
    return mohea.solve(SHOPS[run], out=run, resume=True, **options)


def csv_rows(path):
    with path.open(encoding="utf-8-sig") as file:
        return list(csv.reader(file))


@every_run
def test_a_result_that_is_loaded_and_saved_again_loses_nothing(run, tmp_path):
    mohea.load(run).save(tmp_path / "again")
    expected = stored(run)
    if run == "replan":  # its curve overlooked the gaps before frozen work, so it may be no bound
        del expected["tardiness_bound_curve"]
    assert stored(tmp_path / "again") == expected
    assert csv_rows(tmp_path / "again/front.csv") == csv_rows(FIXTURES / run / "front.csv")


@every_run
def test_a_result_passes_its_check_against_the_shop(run):
    checked = run_mohea("check", SHOPS[run], run)
    assert checked.returncode == 0, checked.stdout + checked.stderr
    assert checked.stdout.endswith("\nvalid\n")


@every_run
def test_a_plan_can_be_picked_and_written(run, tmp_path):
    picked = run_mohea("pick", run, "--point", 2, "--out", tmp_path / "plan.csv")
    assert picked.returncode == 0, picked.stderr
    headings, *rows = csv_rows(tmp_path / "plan.csv")
    machines = [row[headings.index("machine")] for row in rows]
    assert machines == stored(run)["front"][1]["machine"]


@every_run
def test_a_result_can_be_reported(run, tmp_path):
    reported = run_mohea("report", run, "--out", tmp_path / "page.html")
    assert reported.returncode == 0, reported.stderr
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert all(machine in page for machine in stored(run)["instance"]["machines"])


@pytest.mark.parametrize("run", ["plain", "real", "proved", "replan", "export"])
@pytest.mark.filterwarnings("ignore:export/shop")
def test_the_checkpoint_of_a_finished_run_gives_its_result(run):
    before = mohea.load(run)
    assert essence(resume(run)) == essence(before)


@every_run
@pytest.mark.filterwarnings("ignore:.*Zieltag X", "ignore:export/shop")
def test_a_run_is_extended_and_keeps_its_history_and_its_best_values(run):
    before = mohea.load(run)
    generations = before.counts["generations"] + 2
    after = resume(run, generations=generations)
    assert after.counts["generations"] == generations
    assert after.history[: len(before.history)] == before.history
    assert all(new <= old for new, old in zip(after.best_ticks, before.best_ticks, strict=True))


@pytest.mark.filterwarnings("ignore:.*export/shop")
def test_an_export_resumes_as_it_was_read_even_from_an_instance_that_is_read_as_today():
    today = mohea.read("export/shop")
    assert today.machines == ("Mill 1", "Mill 2")
    assert mohea.solve(today, out="export", resume=True, generations=3).instance.machines == ("Saw", "Mill")
    assert run_mohea("check", "export/shop", "export").returncode == 0


def test_proofs_are_kept_through_a_resume():
    before = stored("proved")
    assert [point["optimal"] for point in before["front"]] == [True] * 5
    resume("proved", generations=2)
    after = stored("proved")
    assert [point["values"] for point in after["front"]] == [point["values"] for point in before["front"]]
    assert [point["optimal"] for point in after["front"]] == [True] * 5
    assert after["counts"]["proving_seconds"] == before["counts"]["proving_seconds"]


def test_the_workbook_is_replanned_with_the_same_work_done_running_and_frozen():
    before = mohea.load("replan")
    after = replan(generations=0)
    assert Stage.FROZEN in before.instance.progress.stage
    assert fingerprint_of(after.instance) == fingerprint_of(before.instance)


def test_the_workbook_is_the_balanced_plan_of_the_real_shop():
    verdict = mohea.check("real/shop", "replan/plan.xlsx")
    assert verdict.violations == []
    assert verdict.plan.rows() == mohea.load("real").pick().rows()


@pytest.fixture
def ask(tmp_path):
    """Send a request to a server on the stored folder. One with a form is a POST."""
    with Site(tmp_path / "copy/served", 5000) as site:
        client = create_app(site).test_client()

        def send(address, form=None):
            path = address.partition("?")[0]
            method = "GET" if form is None else "POST"
            return client.open(f"{path}?token={site.token}", "http://127.0.0.1:5000", method=method, data=form)

        yield send


def test_the_page_lists_a_served_run_and_gives_its_report_and_workbook(ask):
    assert ">Monday</a>" in ask("/").text
    assert "Change and solve again" in ask(f"/runs/{SERVED_RUN}").text
    workbook = openpyxl.load_workbook(BytesIO(ask(f"/runs/{SERVED_RUN}/plan.xlsx").data))
    assert workbook["Schedule"]["D2"].value >= datetime(2027, 1, 4, 6)


def test_a_served_runs_plan_can_be_put_in_use(ask, tmp_path):
    assert 'id="board"' in ask(ask(f"/runs/{SERVED_RUN}/use", {"point": "1"}).location).text
    step = tmp_path / "copy/served" / SERVED_RUN / "board/0001"
    assert (
        mohea.check(step / "shop", step / "plan.csv").plan.rows() == mohea.load(f"served/{SERVED_RUN}").front[0].rows()
    )


def test_the_page_takes_up_the_inputs_of_a_served_run_with_every_choice(ask, tmp_path):
    draft = ask("/shops", {"run": SERVED_RUN}).location
    assert "Tue 5 Jan 2027" in ask(draft).text
    (choices,) = (tmp_path / "copy/served/.drafts").glob("*/choices.json")
    stored_choices = FIXTURES / "served" / SERVED_RUN / "input/choices.json"
    assert json.loads(choices.read_text()) == json.loads(stored_choices.read_text())


def test_the_page_applies_the_stored_corrections_to_a_new_upload(ask):
    shop = BytesIO((FIXTURES / SERVED_SHOP).read_bytes())
    page = ask(ask("/shops", {"shop": (shop, "shop.csv")}).location).text
    assert "Your earlier corrections were applied." in page
    assert "Tue 5 Jan 2027" in page  # "Zieltag X" holds due dates, and 05/01/2027 has its day first


def test_the_page_resumes_a_served_run(ask):
    before = mohea.load(f"served/{SERVED_RUN}")
    ask(f"/runs/{SERVED_RUN}/continue", {})

    def has_searched_or_is_over():
        progress = ask(f"/runs/{SERVED_RUN}/progress").json
        return progress.get("isOver") or progress["share"] > 0.02  # of its 30 s

    wait_for(has_searched_or_is_over)
    ask(f"/runs/{SERVED_RUN}/stop", {})
    wait_for(lambda: not ask("/presence").json["active"])
    after = mohea.load(f"served/{SERVED_RUN}")
    assert "The search ended early" not in ask(f"/runs/{SERVED_RUN}").text
    assert after.counts["generations"] > before.counts["generations"]
    assert after.history[: len(before.history)] == before.history
