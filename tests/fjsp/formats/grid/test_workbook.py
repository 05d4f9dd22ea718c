import zipfile
from datetime import date, datetime, time, timedelta

import pytest

from fjsp.formats import limits
from tests.fjsp.formats.shops import options, times, warns

HEAD = ["Job", "Operation", "Machine", "Time"]
ROUTING = [["Week 12"], [], HEAD, [7, 1, "Saw", 1.125], [None, 2.0, " Mill ", "2"]]


def sheet_of(*cells):
    return {"Shop": [HEAD, *(["A", row, "M", cell] for row, cell in enumerate(cells))]}


def rewritten(path, old, new):
    """The workbook with a change to its first sheet's XML, for what openpyxl cannot write."""
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert old in parts["xl/worksheets/sheet1.xml"]
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in parts.items():
            archive.writestr(name, data.replace(old, new) if name.endswith("sheet1.xml") else data)
    return path.read_bytes()


def test_the_sheet_with_the_table_is_found(read):
    reading = read({"Cover": [["Plan"]], "Hours": [["Job", "Time"], ["A", 3]], "Routing": ROUTING, "Blank": []})
    assert options(reading) == ["7|1|Saw|1.125", "7|2|Mill|2"]
    assert warns(reading, 'read the sheet "Routing", and not "Cover", "Hours";')


def test_two_fitting_sheets_need_the_option(read, refusal):
    book = {"Old": ROUTING, "New": ROUTING[:4]}
    assert '"Old", "New"; choose one with --sheet' in refusal(book)
    assert times(read(book, sheet="new")) == ["1.125"]
    assert "did you mean New?" in refusal(book, sheet="Neww")


def test_cells_formatted_as_times(read):
    cells = (time(1, 30), timedelta(hours=26, minutes=5), datetime(1900, 1, 1, 1, 0))
    assert times(read(sheet_of(*cells))) == ["90", "1565", "1500"]


def test_a_stored_number_says_nothing_of_the_mark_in_text(refusal):
    assert "--decimal" in refusal(sheet_of(2.5, "1,250"))


def test_a_formula_counts_by_its_saved_value(read, saved):
    content = rewritten(saved(sheet_of("=1/3")), b"<v />", b"<v>0.33333333333333331</v>")
    reading = read(content)
    assert times(reading) == ["0.333333"]
    assert warns(reading, "sheet Shop, line 2", "rounded")


def test_an_uncalculated_formula_is_not_an_empty_cell(refusal):
    assert "never calculated" in refusal({"Wide": [["job", "op", "M1", "M2"], ["A", 1, 3, "=C2*2"]]})


@pytest.mark.parametrize(
    ("cell", "fault"), [("#REF!", "the error #REF!"), (date(2024, 5, 1), "2024-05"), (True, "True")]
)
def test_cells_that_are_no_number(refusal, cell, fault):
    message = refusal(sheet_of(1, cell))
    assert "sheet Shop, line 3" in message
    assert fault in message


def test_a_wrong_declared_size_loses_no_rows(read, saved):
    assert times(read(rewritten(saved(sheet_of(1, 2)), b'ref="A1:D3"', b'ref="A1:B2"'))) == ["1", "2"]


def test_damage_is_refused(refusal, saved):
    assert "damaged" in refusal(saved(sheet_of(1)).read_bytes()[:-300])
    assert "damaged" in refusal(rewritten(saved(sheet_of(1)), b"</sheetData>", b""))
    assert "damaged" in refusal(
        rewritten(saved(sheet_of(1)), b"<worksheet", b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet')
    )


def test_sizes_are_bounded(refusal, saved, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 2**20)
    monkeypatch.setattr(limits, "CELLS", 1000)
    assert "when unpacked" in refusal(rewritten(saved(sheet_of(1)), b"<sheetData>", b"<sheetData>" + b" " * 2**20))
    assert "1,000 cells" in refusal(rewritten(saved(sheet_of(1)), b'<c r="D2"', b'<c r="XFD2"'))
    huge = b'</sheetData><mergeCells><mergeCell ref="A1:XFD9"/></mergeCells>'
    assert "1,000 cells" in refusal(rewritten(saved(sheet_of(1)), b"</sheetData>", huge))
