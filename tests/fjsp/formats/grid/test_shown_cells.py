import io
import zipfile
from datetime import datetime, time, timedelta

import pytest
import xlsxwriter

from fjsp.formats.grid.xlsx.number_formats import EPOCH_1900, EPOCH_1904, NumberFormat
from tests.fjsp.formats.shops import options, times

HEAD = ["job", "operation", "machine", "time", "cost"]


def workbook(rows, merged=(), **settings):
    """As XlsxWriter, and so pandas, saves it. A pair is a value with its number format."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, settings) as book:
        sheet = book.add_worksheet("Shop")
        for cells in merged:
            sheet.merge_range(cells, "")
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                value, code = cell if isinstance(cell, tuple) else (cell, "General")
                sheet.write(row, column, value, book.add_format({"num_format": code}))
    return file.getvalue()


def with_xml(content, changes):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as original, zipfile.ZipFile(file, "w") as copy:
        for name in original.namelist():
            text = original.read(name).decode()
            for old, new in changes.items():
                text = text.replace(old, new)
            copy.writestr(name, text)
    return file.getvalue()


@pytest.mark.parametrize(
    ("value", "code", "shown"),
    [
        (1.1, "0.00", "1.10"),
        (7, "000", "007"),
        (1.25, "0", "1.25"),
        (1234, "#,##0", "1234"),
        (10, '"OP"000', "OP010"),
        (12034, "00-000", "12-034"),
        (40, '_-* #,##0.00\\ "€"_-;[Red]\\-* #,##0.00\\ "€"_-', "40.00 €"),
        (3, "[$$-409]General", "$3"),
        (90, '[<60]0 "min";0 "s"', "90 s"),
        (0.5, "0%", "50%"),
        (1.5, "# ?/?", "1.5"),
        (1.5, "[h]:mm", "36:00:00"),
        (0.25, "h:mm AM/PM", "6:00:00"),
        (46418, "dd.mm.yyyy", "2027-01-31"),
        (46418, "m/d/yy h:mm", "2027-01-31 00:00:00"),
        (46418.6041666666, "[$-F800]dddd, mmmm dd, yyyy", "2027-01-31 14:30:00"),
        (46418.5, "mm:ss.0", "2027-01-31 12:00:00"),
    ],
)
def test_what_a_cell_shows(value, code, shown):
    assert str(NumberFormat(code, EPOCH_1900).cell(float(value))) == shown


def test_dates_and_durations_of_1904(read, refusal):
    assert NumberFormat("yyyy-mm-dd", EPOCH_1904).cell(44956.0) == "2027-01-31"
    cells = [(time(1, 30), "h:mm"), (26 / 24, "[h]:mm"), (26 / 24, "h:mm")]
    content = workbook([HEAD, *(["A", step, "M", cell, 1] for step, cell in enumerate(cells))], date_1904=True)
    assert times(read(content)) == ["90", "1560", "1560"]
    assert "2027-01-31" in refusal(
        workbook([HEAD, ["A", 1, "M", (datetime(2027, 1, 31), "d.m.yy"), 1]], date_1904=True)
    )


def test_units_currencies_and_digits_in_formats(read, refusal):
    rows = [HEAD, [(7, "000"), 1.1, "M", (2, '0 "h"'), (4, "[$€-407] 0")], [(7, "000"), 1.2, "M", (20, '0" min"'), 5]]
    rows.append([(7, "000"), (1.1, "0.00"), "M", (timedelta(minutes=5), "[mm]"), 6])
    reading = read(workbook(rows))
    assert options(reading) == ["007|1.1|M|120|4", "007|1.2|M|20|5", "007|1.10|M|5|6"]
    assert reading.instance.time_scale.unit == "min"
    assert reading.instance.cost_scale.unit == "€"
    rows[2][4] = (5, '"$"0')
    assert "is in $, but another is in €; use one unit throughout (cell E3)" in refusal(workbook(rows))


def test_a_merged_cell_holds_for_all_that_it_covers(read):
    rows = [
        ["Week 12"],
        ["job", "op", "M1", "M2", "M3"],
        ["A", 1, 12, "", 5],
        ["", 2, "", 3],
        [],
        ["Checked by the office"],
    ]
    content = workbook(rows, merged=["A1:E1", "A3:A4", "C3:D3", "E3:E4", "A6:E6"])
    assert options(read(content)) == ["A|1|M1|12", "A|1|M2|12", "A|1|M3|5", "A|2|M2|3", "A|2|M3|5"]


def test_merged_headings_and_job_titles(read):
    rows = [["job", "op", "M1", "", "M2"], ["", "", "time", "cost", "time", "cost"], ["A"], ["", 1, 1, 2, 3, 4]]
    content = workbook(rows, merged=["A1:A2", "B1:B2", "C1:D1", "E1:F1", "A3:F3"])
    assert options(read(content)) == ["A|1|M1|1|2", "A|1|M2|3|4"]


def test_the_zero_that_a_script_saves_for_a_formula_is_refused(read, refusal):
    content = workbook([HEAD, ["A", 1, "M", "=6*2", 1]])
    assert all(part in refusal(content) for part in ("never calculated", "cell D2"))
    assert times(read(with_xml(content, {' fullCalcOnLoad="1"': ""}))) == ["0"]
    assert times(read(with_xml(content, {"</f><v>0": "</f><v>12"}))) == ["12"]


def wide_table_with(cell):
    """A workbook that asks to be calculated, whose first time on M1 has some XML for its type and content."""
    content = workbook([["job", "operation", "M1", "M2"], ["A", 1, "=2+1", 9], ["A", 2, "", 4], ["B", 1, 5]])
    return with_xml(content, {"><f>2+1</f><v>0</v>": f" {cell}"})


@pytest.mark.parametrize(
    "cell",
    [
        't="n"><f>2+1</f><v>0.0</v>',
        't="str"><f>2+1</f><v>0</v>',
        't="str"><f>2+1</f>',
        't="b"><f>2+1</f>',
        't="e"><f>2+1</f><v/>',
        't="inlineStr"><f>2+1</f>',
    ],
)
def test_what_other_scripts_save_for_a_formula_is_refused(refusal, cell):
    assert "never calculated" in refusal(wide_table_with(cell))


def test_a_formula_may_give_an_empty_text(read):
    assert options(read(wide_table_with('t="str"><f>""</f><v></v>'))) == ["A|1|M2|9", "A|2|M2|4", "B|1|M1|5"]


def test_a_machine_with_nothing_but_uncalculated_formulas_is_not_dropped(refusal):
    rows = [["job", "operation", "M1", "M2", "M3"], ["A", 1, "=2+1", 9, 1], ["A", 2, "=3+1", 4, 2]]
    assert "never calculated" in refusal(workbook(rows))


def test_a_strict_workbook(read):
    strict = {
        "http://schemas.openxmlformats.org/spreadsheetml/2006/main": "http://purl.oclc.org/ooxml/spreadsheetml/main",
        "http://schemas.openxmlformats.org/officeDocument/2006/": "http://purl.oclc.org/ooxml/officeDocument/",
        "><v>0.0625</v>": ' t="d"><v>01:30:00</v>',
    }
    assert options(read(with_xml(workbook([HEAD, ["A", 1, "M", (0.0625, "h:mm"), 1]]), strict))) == ["A|1|M|90|1"]


def test_styled_runs_are_one_text(read):
    runs = {"<t>Saw</t>": '<r><t>Band </t></r><r><rPr><b/></rPr><t>saw</t></r><rPh sb="0" eb="1"><t>x</t></rPh>'}
    assert read(with_xml(workbook([HEAD, ["A", 1, "Saw", 1, 1]]), runs)).instance.machines == ("Band saw",)
