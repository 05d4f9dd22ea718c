"""The example workbook, to fill in."""

import tomllib
from pathlib import Path

from fjsp.bundled import bundled_instances
from fjsp.formats import read_instance
from fjsp.formats.conversion import write_workbook
from fjsp.formats.shop.writing import tables_of

_NOTES = Path(__file__).with_name("example_notes.toml")


def write_example(path: Path) -> None:
    records = read_instance(bundled_instances()["factory"]).instance.spec
    assert records
    write_workbook(tables_of(records), path, tomllib.loads(_NOTES.read_text(encoding="utf-8")))
