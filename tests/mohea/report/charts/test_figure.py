from xml.etree import ElementTree

import numpy as np
from matplotlib.image import imread

from fjsp.model.routings import build_instance
from mohea.report.charts.figure import write_figure
from mohea.report.palette import BAR_STYLES
from tests.mohea.report.shops import awkward_shop, mohea, one_operation, solved


def texts_of(path):
    return [text.text for text in ElementTree.parse(path).iterfind(".//{*}text")]


def area_of(pixels, colour):
    channels = list(bytes.fromhex(colour.removeprefix("#")))
    return (pixels == channels).all(axis=2).sum()


def test_names_are_text_in_an_svg_and_the_file_is_reproducible(tmp_path):
    result = solved(awkward_shop())
    assert write_figure(result, 0, tmp_path / "one.svg") == []
    assert write_figure(result, 0, tmp_path / "two.svg") == []
    names = {"$\\frac{ and $5", "</script><img src=x onerror=alert(1)>", "Fräse 旋盤"}
    assert names <= set(texts_of(tmp_path / "one.svg"))
    assert (tmp_path / "one.svg").read_bytes() == (tmp_path / "two.svg").read_bytes()


def test_a_bar_has_a_label_only_if_it_fits(tmp_path):
    routings = {"Shaft": {"Turn": {"Lathe": (1000, 1)}, "Wipe": {"Lathe": (1, 1)}}}
    write_figure(solved(build_instance("shop", routings)), 0, tmp_path / "plan.svg")
    assert [text for text in texts_of(tmp_path / "plan.svg") if "·" in text] == ["Shaft · Turn"]


def test_a_png_shows_bars_in_proportion_and_warns_of_characters_that_it_cannot(tmp_path):
    solved(build_instance("旋盤", {"A": {"1": {"M": (30, 1)}}, "B": {"1": {"M": (10, 1)}}})).save(tmp_path)
    assert "an SVG file keeps them" in mohea("pick", tmp_path, "--out", tmp_path / "plan.png").stderr
    pixels = np.rint(imread(tmp_path / "plan.png")[..., :3] * 255)
    assert 2.8 < area_of(pixels, BAR_STYLES[0].fill) / area_of(pixels, BAR_STYLES[1].fill) < 3.2


def test_a_plan_that_takes_no_time_can_be_drawn(tmp_path):
    write_figure(one_operation([(0, 0)]), 0, tmp_path / "plan.svg")
    assert "Point 1 of 1: makespan 0, cost 0" in texts_of(tmp_path / "plan.svg")
