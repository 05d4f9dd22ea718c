"""The example workbook, to fill in."""

from pathlib import Path

from fjsp.bundled import bundled_instances
from fjsp.formats import read_instance
from fjsp.formats.grid.writing import write_sheets
from fjsp.formats.shop.writing import tables_of
from fjsp.formats.shop_columns import NEED_COLUMNS, RESOURCES, SHOP_TABLES


def write_example(path: Path) -> None:
    """Write the bundled factory as a workbook, with each column's note on its heading.

    The factory needs no people or tools, so their table and their columns have only headings.
    """
    spec = read_instance(bundled_instances()["factory"]).instance.spec
    assert spec
    notes = {
        table.name: {column.heading or column.role: column.note for column in table.columns} for table in SHOP_TABLES
    }
    tables = tables_of(spec)
    headings, *rows = tables["routings"]
    needs = [column.role for column in NEED_COLUMNS]
    tables["routings"] = [[*headings, *needs], *([*row, *[""] * len(needs)] for row in rows)]
    tables[RESOURCES.name] = [[column.role for column in RESOURCES.columns if column.is_written]]
    write_sheets({table.name: tables[table.name] for table in SHOP_TABLES}, path, notes)
