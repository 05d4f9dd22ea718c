import csv
import re
from datetime import date, datetime, time
from itertools import count

import pytest

from fjsp.formats import read_instance

START = "2027-03-01 06:00"  # a Monday


def typed(text):
    """A cell as a spreadsheet would store it."""
    for pattern, convert in (
        (r"0|[1-9]\d*", int),
        (r"\d+\.\d+", float),
        (r"\d{4}-\d\d-\d\d", date.fromisoformat),
        (r"\d{4}-\d\d-\d\d \d\d:\d\d", datetime.fromisoformat),
        (r"(?:[01]\d|2[0-3]):\d\d", time.fromisoformat),
        (r"true|false", "true".__eq__),
    ):
        if re.fullmatch(pattern, text):
            return convert(text)
    return text or None


@pytest.fixture(params=["folder", "workbook"])
def export(request, tmp_path, saved):
    """Read invented tables, each given by its name as a text with " / " between its lines."""
    numbers = count()

    def read(tables, **options):
        name = f"shop{next(numbers)}"
        lines = {title: [line.strip() for line in text.split(" / ")] for title, text in tables.items()}
        if request.param == "folder":
            (tmp_path / name).mkdir()
            for title, rows in lines.items():
                (tmp_path / name / f"{title}.csv").write_text("\n".join(rows) + "\n", encoding="utf-8")
            return read_instance(tmp_path / name, **{"start": START, **options})
        sheets = {}
        for title, rows in lines.items():
            cells = csv.reader(rows, delimiter=";" if ";" in rows[0] else ",")
            sheets[title] = [list(map(typed, row)) for row in cells]
        return read_instance(saved(sheets, name), **{"start": START, **options})

    return read
