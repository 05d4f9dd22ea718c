"""The example workbook, to fill in."""

from pathlib import Path

from fjsp.bundled import bundled_instances
from fjsp.formats import read_instance
from fjsp.formats.grid.writing import write_sheets
from fjsp.formats.shop.writing import tables_of
from fjsp.formats.shop_columns import SHOP_TABLES


def write_example(path: Path) -> None:
    """Write the bundled factory as a workbook, with each column's note on its heading."""
    spec = read_instance(bundled_instances()["factory"]).instance.spec
    assert spec
    notes = {
        table.name: {column.heading or column.role: column.note for column in table.columns} for table in SHOP_TABLES
    }
    write_sheets(tables_of(spec), path, notes)
