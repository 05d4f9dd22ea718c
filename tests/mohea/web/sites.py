"""What the tests of the served pages share."""

import os
from dataclasses import replace

import mohea
from benchmarks.peers.dispatcher import earliest_due_date
from fjsp.formats.conversion import write_instance
from fjsp.results.result import point_of, result_of_point
from mohea.results.result import as_result
from mohea.web.inputs import Choices
from mohea.web.runs import inputs_of

HOST = "127.0.0.1:5000"


def dispatched_run(folder, shop):
    """Make a run's folder as the page would, but with a dispatcher's plan in place of a search's."""
    inputs = inputs_of(folder)
    (inputs.folder / "shop").mkdir(parents=True)
    write_instance(shop, inputs.folder / "shop" / "shop.xlsx")
    inputs.save_choices(Choices(objectives="tardiness,cost", allowance="auto"))
    point = point_of(earliest_due_date(mohea.read(inputs.shop)), ("tardiness", "cost"))
    as_result(replace(result_of_point(point), is_given=False)).save(folder)


def seen(page, step):
    """Check that the page is no wider than its window, and take a picture of it if that is wanted."""
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    folder = os.environ.get("SCREENSHOTS")
    if folder:
        page.screenshot(path=f"{folder}/{step}.png", full_page=True)
