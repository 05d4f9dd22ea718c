from datetime import datetime

from openpyxl import Workbook

from mohea.report.tables.sheets import SheetWriter

NAME = "Rush order for the firm with a very long name"
MOMENT = datetime(2027, 1, 4, 14, 37, 42)


def widths_of(*tables):
    sheet = SheetWriter(Workbook().active, with_seconds=True)
    for table in tables:
        sheet.table(table)
    sheet.finish()
    return [column.width for column in sheet.worksheet.column_dimensions.values()]


def test_dates_that_fill_the_page_leave_names_and_headings_legible():
    job, operation, *_ = widths_of([["job", "operation", *"abcdefg"], [NAME, "10", *[MOMENT] * 7]])
    assert job >= len(NAME) / 3
    assert operation > len("operation")


def test_a_date_under_another_tables_text_keeps_its_room():
    widths = widths_of([list("abcdefghi"), [NAME] * 9], [["when"], [MOMENT]])
    assert widths[0] > len("Mon 4 Jan 2027 14:37:42") > widths[1]
