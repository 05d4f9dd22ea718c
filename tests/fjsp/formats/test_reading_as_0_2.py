"""What version 0.2 misread is read in the same way for its stored runs, or they could not be resumed."""

import openpyxl

from fjsp.formats import read_instance


def test_a_row_of_totals_stays_a_job(read):
    content = "job,Saw,Lathe,Mill\nA,3,4,5\nB,2,2,2\nErgebnis,5,6,7\n"
    assert read(content).instance.jobs == ("A", "B")
    assert read(content, as_0_2=True).instance.jobs == ("A", "B", "Ergebnis")


def test_a_column_of_totals_stays_a_machine(read):
    content = "job,operation,M1,M2,Grand Total\nA,1,3,,3\nA,2,,4,4\nB,1,5,2,7\n"
    assert read(content).instance.machines == ("M1", "M2")
    assert read(content, as_0_2=True).instance.machines == ("M1", "M2", "Grand Total")


def test_a_short_year_stays_last(read):
    content = "job,operation,machine,time (min),due\nA,1,Saw,60,27/01/15\nB,1,Saw,60,27/01/20\n"
    assert (read(content, start="2027-01-04 06:00").instance.orders.due > 0).all()
    assert (read(content, start="2027-01-04 06:00", as_0_2=True).instance.orders.due < 0).all()


def test_a_hidden_sheet_stays_unread(saved):
    routings = [["product", "operation", "machine", "time (min)"], ["P", 1, "Saw", 60]]
    path = saved({"routings": routings, "downtime": [["machine", "from", "to"], ["Saw", 0, 90]]})
    book = openpyxl.load_workbook(path)
    book["downtime"].sheet_state = "hidden"
    book.save(path)
    assert read_instance(path).instance.calendars
    assert not read_instance(path, as_0_2=True).instance.calendars
