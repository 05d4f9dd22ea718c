import json
import re
from dataclasses import replace

from tests.mohea.report.shops import mohea, one_operation, random_shop, solved


def test_report_rebuilds_the_same_page_from_result_json_alone(tmp_path):
    solved(random_shop(), seed=3, settings={"algorithm": "tuned"}, counts={"generations": 1200}).save(tmp_path / "run")
    original = (tmp_path / "run" / "report.html").read_bytes()
    (tmp_path / "run" / "result.json").rename(tmp_path / "result.json")
    assert mohea("report", tmp_path).exit_code == 0
    assert mohea("report", tmp_path / "result.json", "--out", tmp_path / "new" / "page.html").exit_code == 0
    assert (tmp_path / "report.html").read_bytes() == original
    assert (tmp_path / "new" / "page.html").read_bytes() == original
    assert b"<dt>Generations</dt><dd>1,200</dd>" in original


def test_report_never_replaces_the_result(tmp_path):
    one_operation([(1, 1)]).save(tmp_path)
    assert mohea("report", tmp_path, "--out", tmp_path / "result.json").exit_code == 2
    assert json.loads((tmp_path / "result.json").read_text())["format"] == 1


def test_the_gap_to_a_bound_is_never_understated(tmp_path):
    replace(one_operation([(3000, 7)]), bound_ticks=(2999, 7)).save(tmp_path)
    page = (tmp_path / "report.html").read_text("utf-8")
    assert re.findall(r"<td>([^<]*)</td></tr>", page) == ["At most 0.1% to gain", "Proved optimal"]
