"""Files that are open elsewhere, and names and patterns that mean something else to Windows."""

import sys
import threading
from pathlib import Path

import pytest
from click.testing import CliRunner

from fjsp.storage import write_text
from mohea.cli import main
from mohea.results.result import load
from mohea_system import files
from mohea_system.files import allowed_name
from mohea_system.locks import claim, is_claimed, release
from mohea_system.shell import with_patterns_expanded
from tests.signalling import windows_only
from tests.support import ROOT, run_mohea

pytestmark = pytest.mark.windows
RESULT = ROOT / "tests/fixtures/format1/result.json"


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(files, "_PATIENCE_SECONDS", 0)


def pick(point, file):
    return CliRunner().invoke(main, ["pick", str(RESULT), "--point", str(point), "--out", str(file)])


def test_a_lock_has_one_holder_and_looking_at_it_takes_nothing(tmp_path):
    path = tmp_path / "lock"
    assert not is_claimed(path)
    lock = claim(path)
    assert is_claimed(path)
    assert claim(path, patience=0) is None
    assert is_claimed(path)
    release(lock)
    assert not is_claimed(path)
    release(claim(path, patience=0))


def test_a_file_is_replaced_although_somebody_is_just_reading_it(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "_PATIENCE_SECONDS", 120)
    path = tmp_path / "checkpoint"
    path.write_text("old")
    reader = threading.Timer(0.05, path.open().close)
    reader.start()
    write_text(path, "new")
    reader.join()
    assert [file.read_text() for file in tmp_path.iterdir()] == ["new"]


@pytest.mark.parametrize("rename", [files.replace_file, files.rename_folder])
def test_a_draft_gets_its_name_although_a_virus_scanner_is_just_reading_it(tmp_path, monkeypatch, rename):
    monkeypatch.setattr(files, "_PATIENCE_SECONDS", 120)
    draft = tmp_path / "draft/plan.csv"
    draft.parent.mkdir()
    scanner = threading.Timer(0.05, draft.open("w").close)
    scanner.start()
    rename(draft if rename is files.replace_file else draft.parent, tmp_path / "done")
    scanner.join()
    assert (tmp_path / "done").exists()
    assert not draft.exists()


@windows_only
def test_a_plan_that_is_open_in_excel_stays_and_the_new_one_is_kept_beside_it(tmp_path, impatient):
    pick(2, tmp_path / "expected.csv")
    plan = tmp_path / "plans/plan.csv"
    pick(1, plan)
    old = plan.read_bytes()
    with plan.open():
        outcome = pick(2, plan)
    assert outcome.exit_code == 1
    assert "plan.csv: is open in another program, such as Excel" in outcome.stderr
    assert "plan-2.csv" in outcome.stderr
    contents = {file.name: file.read_bytes() for file in plan.parent.iterdir()}
    assert contents == {"plan.csv": old, "plan-2.csv": (tmp_path / "expected.csv").read_bytes()}


@windows_only
def test_a_file_that_its_program_lets_nobody_read_gets_advice(tmp_path):
    import win32file

    plan = tmp_path / "plan.csv"
    pick(1, plan)
    old = plan.read_bytes()
    unshared = win32file.CreateFile(str(plan), win32file.GENERIC_READ, 0, None, win32file.OPEN_EXISTING, 0, None)
    outcomes = [pick(2, plan), CliRunner().invoke(main, ["info", str(plan)])]
    unshared.Close()
    assert all("such as Excel, close it there" in outcome.stderr for outcome in outcomes)
    assert plan.read_bytes() == old


@windows_only
def test_an_open_front_keeps_no_result_from_being_saved(tmp_path, impatient):
    with (tmp_path / "front.csv").open("w"), pytest.raises(PermissionError, match=r"front-2\.csv"):
        load(RESULT).save(tmp_path)
    assert {file.name for file in tmp_path.iterdir()} == {"result.json", "report.html", "front.csv", "front-2.csv"}


@pytest.mark.parametrize(
    ("name", "allowed"),
    [("CON", "_CON"), ("nul.csv", "_nul.csv"), ("C:x.csv", "C-x.csv"), ("why?.csv", "why-.csv"), ("cone", "cone")],
)
def test_windows_gets_no_name_of_a_device_or_a_drive(monkeypatch, name, allowed):
    monkeypatch.setattr(sys, "platform", "win32")
    assert allowed_name(name) == allowed


def test_on_windows_stars_are_patterns_and_brackets_are_not(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("a1.txt", "b1.txt"):
        Path(name).touch()
    monkeypatch.setattr(sys, "platform", "win32")
    expanded = with_patterns_expanded([Path("*.txt"), Path("a[1].txt")])
    assert [path.name for path in expanded] == ["a1.txt", "b1.txt", "a[1].txt"]


@windows_only
def test_a_name_with_brackets_reads_that_very_file(tmp_path):
    (tmp_path / "shop[1].csv").write_text("job,operation,machine,time\nA,1,Wanted,2\n")
    (tmp_path / "shop1.csv").write_text("job,operation,machine,time\nA,1,Other,2\n")
    assert "Wanted" in run_mohea("info", "shop[1].csv", cwd=tmp_path).stdout
