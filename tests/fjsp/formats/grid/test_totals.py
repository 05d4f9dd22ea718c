import pytest

from tests.fjsp.formats.shops import warns

LABELS = ["Grand Total", "Gesamtergebnis", "Ergebnis", "Totale", "Totaal", "Total général", "Итого", "总计", "All"]
FLOW_SHOP = "job,Saw,Lathe,Mill\nA,3,4,5\nB,2,2,2\n"


@pytest.mark.parametrize("label", [*LABELS, "Yhteensä"])
def test_a_column_of_totals_is_no_machine(read, label):
    reading = read(f"job,operation,M1,M2,{label}\nA,1,3,,3\nA,2,,4,4\nB,1,5,2,7\n")
    assert reading.instance.machines == ("M1", "M2")


def test_a_known_label_needs_no_sums(read):
    assert read("job,operation,M1,M2,Gesamtergebnis\nA,1,3,5,4\nA,2,,4,4\n").instance.machines == ("M1", "M2")


def test_totals_of_times_and_of_costs(read):
    head = "job,operation,M1,,M2,,Összesen,\n,,time,cost,time,cost,time,cost\n"
    reading = read(head + "A,1,3,10,1,20,4,30\nA,2,2,5,4,6,6,11\n")
    assert reading.instance.machines == ("M1", "M2")
    assert warns(reading, "Összesen time", "sums of the others")


@pytest.mark.parametrize("machines", ["M1,M2,M3", "Saw,Lathe,Mill"])
def test_a_machine_may_hold_sums_by_chance(read, machines):
    assert len(read(f"job,{machines}\nA,1,2,3\nB,2,2,4\n").instance.machines) == 3


@pytest.mark.parametrize("label", [*LABELS, "Yhteensä", ""])
def test_a_row_of_totals_is_no_job(read, label):
    reading = read(f"{FLOW_SHOP}{label},5,6,7\n")
    assert len(reading.instance.operations) == 6
    assert warns(reading, "skipped as totals", "line 4")


def test_a_pivot_table_with_totals_both_ways(read):
    reading = read("job,operation,M1,M2,Kokku\nA,1,3,,3\nA,2,,4.5,4.5\nB,1,5,2,7\nKokku,,8,6.5,14.5\n")
    assert reading.instance.jobs == ("A", "B")
    assert reading.instance.machines == ("M1", "M2")


def test_subtotals_are_skipped(read):
    reading = read("job,operation,M1,M2\nA,1,3,\nA,2,,4\nA Ergebnis,,3,4\nB,1,5,2\nB Ergebnis,,5,2\n")
    assert reading.instance.jobs == ("A", "B")


@pytest.mark.parametrize("last", ["C,5,6,7", "Gear,5,6,8"])
def test_a_last_job_stays_unless_both_its_name_and_its_times_stand_out(read, last):
    assert len(read(FLOW_SHOP + last).instance.jobs) == 3


def test_an_order_may_hold_sums_by_chance(read):
    routings = [["product", "operation", "machine", "time per piece"], *([name, 1, "Saw", 1] for name in "PQ")]
    orders = [["order", "product", "quantity", "due"], ["Lid", "P", 1, 10], ["Box", "P", 2, 20], ["Gear", "Q", 3, 30]]
    assert len(read({"routings": routings, "orders": orders}).instance.jobs) == 3


def test_two_sums_of_two_jobs_are_chance(read):
    assert len(read("job,Saw,Lathe\nLid,1,2\nBox,2,2\nGear,3,4\n").instance.jobs) == 3


def test_totals_with_a_unit_and_averages_below_them(read):
    assert read(FLOW_SHOP + "Total (min),5,6,7\nAverage,2.5,3,3.5\n").instance.jobs == ("A", "B")
