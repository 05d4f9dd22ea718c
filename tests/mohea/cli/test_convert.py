import pytest
from click.testing import CliRunner

from fjsp.bundled import locate_instance
from fjsp.formats import read_instance
from mohea.cli import main

UNBROKEN_SHOP = "job,operation,machine,time,unbroken\nA,1,M1,5,yes\n"


def convert(source, target):
    return CliRunner().invoke(main, ["convert", str(source), str(target)])


def test_a_table_comes_back_from_a_workbook(tmp_path):
    assert convert("mf01", tmp_path / "a.xlsx").exit_code == 0
    assert convert(tmp_path / "a.xlsx", tmp_path / "b.csv").exit_code == 0
    assert (tmp_path / "b.csv").read_text() == locate_instance("mf01").read_text()


def test_it_says_what_fjs_cannot_hold(tmp_path):
    assert "cannot hold costs" in convert("mf01", tmp_path / "a.fjs").stderr
    assert (tmp_path / "a.fjs").read_text().startswith("3 4 4\n3  4 1 1 2 3 3 4 4 1  ")


@pytest.mark.parametrize("target", ["b.csv", "b.tsv", "b.xlsx", "b"])
def test_tables_keep_unbroken_operations(tmp_path, target):
    (tmp_path / "a.csv").write_text(UNBROKEN_SHOP)
    assert "cannot hold" not in convert(tmp_path / "a.csv", tmp_path / target).stderr
    assert read_instance(tmp_path / target).instance.unbroken.tolist() == [True]


def test_it_says_that_fjs_cannot_hold_unbroken_operations(tmp_path):
    (tmp_path / "a.csv").write_text(UNBROKEN_SHOP)
    assert ".fjs cannot hold unbroken operations" in convert(tmp_path / "a.csv", tmp_path / "b.fjs").stderr


@pytest.mark.parametrize(
    ("target", "message"),
    [("b.xls", "did you mean .xlsx?"), ("a.csv", "is the file being read"), ("absent/b.csv", "no such folder")],
)
def test_a_bad_target_writes_nothing(tmp_path, target, message):
    text = "job,operation,machine,time,note\nA,1,M,2,keep me\n"
    (tmp_path / "a.csv").write_text(text)
    run = convert(tmp_path / "a.csv", tmp_path / target)
    assert run.exit_code == 2
    assert message in run.stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == [text]
