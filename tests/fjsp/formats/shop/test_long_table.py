import pytest

from tests.fjsp.formats.shops import HEAD, OPTIONS, SHOP, options, warns

ROWS = SHOP.removeprefix(HEAD)
SAME_SHOP = {
    "plain": SHOP,
    "utf-8 mark": SHOP.encode("utf-8-sig"),
    "utf-16": SHOP.encode("utf-16"),
    "utf-16 without a mark": SHOP.encode("utf-16-be"),
    "utf-32": SHOP.encode("utf-32"),
    "crlf": SHOP.replace("\n", "\r\n"),
    "cr": SHOP.replace("\n", "\r"),
    "doubled cr": SHOP.replace("\n", "\r\r\n"),
    "ctrl-z": SHOP + "\x1a",
    "tabs": SHOP.replace(",", "\t"),
    "decimal commas": SHOP.replace(",", ";").replace(".", ",").replace("1200", "1.200"),
    "sep line": "sep=^\n" + SHOP.replace(",", "^"),
    "thousands": SHOP.replace("1200", '"1,200"'),
    "currency": SHOP.replace("40.5", "$40.50").replace(",55", ",55 USD"),
    "titles": "Job list; week 12\nOrder:,4711\n,,,,\n\n" + SHOP,
    "padding": SHOP.replace(",", " ,\xa0").replace("Shaft ", ' "Shaft" '),
    "empty first column": "".join(f",{line},\n" for line in SHOP.splitlines()),
    "synonyms": "Order,STEP,Resource,Duration [min],Price (EUR)\n" + ROWS,
    "programmer's headings": "job_id,OperationNo,machine name,processing_time_min,Cost €\n" + ROWS,
    "german": "Auftrag,Arbeitsgang,Maschine,Dauer,Kosten\n" + ROWS,
    "order as the operation": "Job,Order,Machine,Time,Cost\n" + ROWS,
    "columns reversed": "".join(",".join(line.split(",")[::-1]) + "\n" for line in SHOP.splitlines()),
    "merged cells": SHOP.replace("Bracket,1,Lathe B", ",,Lathe B").replace("Bracket,2", ",2"),
    "job on its own line": HEAD + "Bracket\n" + ROWS.replace("Bracket", ""),
    "units row": HEAD + ",,,min,EUR\n" + ROWS,
    "headings again": SHOP.replace("Shaft", HEAD + "Shaft"),
}


@pytest.mark.parametrize("content", SAME_SHOP.values(), ids=SAME_SHOP)
def test_the_same_shop_however_it_was_saved(read, content):
    reading = read(content)
    assert options(reading) == OPTIONS
    assert not reading.warnings


@pytest.mark.parametrize("tail", ["Total,,,1223.5,105.5", "Total,5,,1223.5,105.5", "\nPrinted on Monday", "# the end"])
def test_totals_and_notes_are_skipped_aloud(read, tail):
    reading = read(SHOP + tail)
    assert options(reading) == OPTIONS
    assert warns(reading, "skipped", "line")


def test_a_job_may_be_called_total(read):
    assert read(HEAD + "Total,1,3,4,5\n").instance.jobs == ("Total",)


@pytest.mark.parametrize(
    ("name", "page"),
    [
        ("Fräse", "cp1252"),
        ("Taladro nº 2 años", "cp1252"),
        ("5 €, £4, m²", "cp1252"),
        ("Токарный станок", "cp1251"),
        ("Szlifierka płaska, wiertarka słupowa, piła taśmowa", "cp1250"),
        ("フライス盤", "cp932"),
    ],
)
def test_a_code_page_is_guessed_aloud(read, name, page):
    reading = read(SHOP.replace("Mill", f'"{name}"').encode(page))
    assert name in reading.instance.machines
    assert warns(reading, "line 4", page, "--encoding")


def test_the_encoding_option_settles_a_code_page_but_not_a_mark(read):
    text = SHOP.replace("Mill", "Řez")
    for content in (text.encode("cp1250"), text.encode("utf-8-sig")):
        reading = read(content, encoding="cp1250")
        assert "Řez" in reading.instance.machines
        assert not reading.warnings


def test_numeric_labels_run_in_numeric_order_and_others_as_listed(read):
    reading = read(HEAD + "A,10,M,1,1\nB,Op 2,M,1,1\nA,9,M,1,1\nB,Op 1,M,1,1\n")
    assert reading.instance.operations == (("A", "9"), ("A", "10"), ("B", "Op 2"), ("B", "Op 1"))
    assert warns(reading, "B", "order listed")


def test_step_numbers_outrank_operation_names(read):
    reading = read("job,operation,step,machine,time\nA,Drill,30,M,1\nA,Mill,20,M,2\nA,Drill,10,N,3\n")
    assert options(reading) == ["A|10|N|3|Drill", "A|20|M|2|Mill", "A|30|M|1|Drill"]


def test_a_row_counter_does_not_make_each_option_an_operation(read):
    assert options(read("seq,job,operation,machine,time\n1,A,Cut,M,1\n2,A,Cut,N,2\n")) == ["A|Cut|M|1", "A|Cut|N|2"]


def test_case_and_spacing_make_one_name(read):
    reading = read(HEAD + "A,Cut,Lathe A,1,1\na,cut,Saw,2,2\nA,Turn,lathe  a,3,3\nB,CUT,LatheA,4,4\n")
    assert options(reading) == ["A|Cut|Lathe A|1|1", "A|Cut|Saw|2|2", "A|Turn|Lathe A|3|3", "B|CUT|Lathe A|4|4"]
    assert warns(reading, '"lathe  a" as "Lathe A"')


@pytest.mark.parametrize(
    ("rows", "warning"),
    [
        ("A,1,M1,1,1\nA,2,M-01,1,1\n", "look alike"),
        ("A,1,M1,1,1\nA,2,M1/spare,1,1\n", "read as one machine"),
        ("A,1,M1,1,1\nA,1,M1,1,1\n", "line 3: repeats an earlier row"),
        ("A,1,M1,1,1\nA,2,M1,1,1\n,3,M1,1,1\n", "line 4: the job is missing"),
        ("A,1,M1,1,\n", "no costs"),
    ],
)
def test_a_doubt_is_reported(read, rows, warning):
    assert warns(read(HEAD + rows), warning)


@pytest.mark.parametrize("heading", ["Customer due week", "Priority", "Operator", "Qty", "Cost (€/h)", "Batch size"])
def test_a_constraint_is_said_not_to_be_applied(read, heading):
    reading = read(f"job,operation,machine,time,{heading}\nA,1,M,2,5\n")
    assert options(reading) == ["A|1|M|2"]
    assert warns(reading, heading, "not applied")


def test_other_columns_are_listed_once(read):
    reading = read("job,operation,machine,time,Notes,cots\nA,1,M,2,x,3\nA,2,M,2,y,3\n")
    assert reading.ignored_columns == ("Notes", "cots")
    assert len(reading.warnings) == 1
    assert warns(reading, "Notes", "did you mean cost?")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (HEAD, "line 1: has headings but no rows"),
        (HEAD + ",1,M,1,1\n", "line 2: the job is missing"),
        (HEAD + "A,1,M,1,1\nB,,M,1,1\n", "line 3: the operation is missing"),
        (HEAD + "A,1,,1,1\n", "line 2: operation 1 of A has no machine"),
        (HEAD + "A,1,M,1,1\nA,1,m,2,1\n", "line 3: operation 1 of A on M has another time on line 2"),
        (HEAD + "A,1.1,M,1,1\nA,1.10,M,2,1\n", "line 3: A has both"),
        (HEAD + "A,1,M,1,5,10\n", "line 2: has 6 cells under 5 headings"),
        (HEAD + 'A,1,"M,1,1\nA,2,M,1,1\n', "line 2: a quote is not closed"),
        (SHOP + "Shaft,2,Mill,4", "line 6: the cost is missing"),
        (SHOP + "Sha", "line 6: the operation is missing"),
        (HEAD + f"A,1,{'M' * 1001},1,1\n", "line 2: a name is over"),
        ("job,operation,machin,time\nA,1,2,3\n", "Try: --column machine=machin"),
        ("job,operation,machine,time,Time\nA,1,M,2,3\n", "same heading"),
        ("job,operation,machine,start,end\nA,1,M,2,3\n", "is a schedule"),
        ("order,part,step,machine,time\n7,Lid,1,M,1\n7,Box,1,N,1\n", 'line 3: "order" does not tell jobs apart'),
        (ROWS, "line 1: expected the headings"),
        (HEAD.encode() + "A,1,Säge,1,1\n".encode() + "A,2,Säge,1,1\n".encode("cp1252"), "line 3: mixes UTF-8"),
    ],
)
def test_a_fault_is_named_with_its_line(refusal, content, message):
    assert message in refusal(content)
