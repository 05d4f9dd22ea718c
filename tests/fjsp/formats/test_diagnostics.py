import pickle
from pathlib import Path

import pytest

from fjsp.errors import InputError
from fjsp.formats import read_instance, source
from fjsp.formats.diagnostics import diagnose


def test_every_mistake_is_named_but_none_that_leaving_out_a_row_causes(tmp_path):
    (tmp_path / "routings.csv").write_text(
        "product,operation,machine,time (h)\nA,1,Saw,1\nA,2,Mill,soon\nB,1,Mll,2\nB,2,Mill,1\n"
    )
    (tmp_path / "machines.csv").write_text("machine,rate\nSaw,dear\nMill,3\n")
    found = diagnose(tmp_path)
    places = sorted((Path(mistake.path).name, mistake.line) for mistake in found.mistakes)
    assert places == [("machines.csv", 2), ("routings.csv", 3), ("routings.csv", 4)]


def test_columns_are_offered_even_if_no_table_can_be_read(tmp_path):
    (tmp_path / "routings.csv").write_text("product,operation,Qqq,Zzz\nA,1,Saw,1\n")
    (tmp_path / "orders.csv").write_text("order,product\nX,A\n")
    found = diagnose(tmp_path)
    assert found.reading is None
    assert [(choice.heading, choice.role) for choice in found.choices if choice.heading in ("Qqq", "order")] == [
        ("Qqq", "ignore"),
        ("order", "order"),
    ]


TABLES = {
    "routings": "product,operation,machine,time per piece (h),after,unbroken\n"
    "A,1,Saw,1,,\nA,2,Mill,2,1,\nB,1,Saw,3,,\n",
    "orders": "order,product,quantity,due,after\nX,A,1,2027-01-08,\nY,B,2,2027-01-09,X\n",
    "machines": "machine,rate,calendar\nSaw,10,day\nMill,20,day\n",
    "shifts": "calendar,days,from,to\nday,Mon-Fri,07:00,15:00\n",
    "downtime": "machine,from,to\nSaw,2027-01-05,2027-01-05\n",
    "changeovers": "machine,from,to,time (h)\nSaw,A,B,1\n",
    "settings": "setting,value\nstart,2027-01-04 06:00\n",
}
# Each is (table, old text, new text, the line that it spoils).
MISTAKES = {
    "no number": ("routings", "Mill,2", "Mill,soon", 3),
    "a negative time": ("routings", "Saw,3", "Saw,-3", 4),
    "another unit": ("routings", "Saw,3", "Saw,3 d", 4),
    "no product": ("routings", "A,1,", ",1,", 2),
    "no operation": ("routings", "A,1,", "A,,", 2),
    "no machine": ("routings", "B,1,Saw", "B,1,", 4),
    "an unknown machine": ("routings", "A,1,Saw", "A,1,Sw", 2),
    "an unknown predecessor": ("routings", "2,1,", "2,7,", 3),
    "a cycle": ("routings", "Saw,1,,", "Saw,1,2,", 2),
    "no flag": ("routings", "3,,", "3,,maybe", 4),
    "never fits": ("routings", "3,,", "30,,yes", 4),
    "an unknown product": ("orders", "X,A", "X,C", 2),
    "an unnamed order": ("orders", "X,A", ",A", 2),
    "a quantity of 0": ("orders", "B,2", "B,0", 3),
    "no date": ("orders", "01-08", "01-38", 2),
    "an unnamed machine": ("machines", "Saw,10", ",10", 2),
    "a stray delimiter": ("machines", "Saw,10", "Saw, large,10", 2),
    "a repeated machine": ("machines", "Mill,20,day\n", "Mill,20,day\nMill,30,night\n", 4),
    "no rate": ("machines", "20", "dear", 3),
    "an unknown calendar": ("machines", "10,day", "10,dya", 2),
    "an unnamed calendar": ("shifts", "day,Mon", ",Mon", 2),
    "no days": ("shifts", "Mon-Fri", "Mon-Fry", 2),
    "no time of day": ("shifts", "15:00", "late", 2),
    "a closure backwards": ("downtime", "05,2027-01-05", "07,2027-01-05", 2),
    "an empty time": ("changeovers", "B,1", "B,", 2),
    "no start": ("settings", "2027-01-04 06:00", "soon", 2),
}


@pytest.fixture
def spoiled(tmp_path):
    """The shop as a folder, with some of the mistakes."""

    def write(*names):
        tables = dict(TABLES)
        for name in names:
            table, old, new, _ = MISTAKES[name]
            assert tables[table].count(old) == 1
            tables[table] = tables[table].replace(old, new)
        for table, text in tables.items():
            (tmp_path / f"{table}.csv").write_text(text)
        return tmp_path

    return write


def found_places(folder):
    return sorted((Path(mistake.path).stem, mistake.line) for mistake in diagnose(folder).mistakes)


def spoiled_places(*names):
    return sorted((table, line) for table, _, _, line in map(MISTAKES.get, names))


def test_a_sound_shop_is_read(spoiled):
    found = diagnose(spoiled())
    assert found.mistakes == []
    assert found.reading.instance.jobs == ("X", "Y")


@pytest.mark.parametrize("name", MISTAKES)
def test_one_mistake_causes_no_other_and_is_what_an_ordinary_reading_raises(spoiled, name):
    folder = spoiled(name)
    with pytest.raises(InputError) as caught:
        read_instance(folder)
    assert found_places(folder) == spoiled_places(name)
    assert str(diagnose(folder).mistakes[0]) == str(caught.value)
    assert diagnose(folder).reading is None


def test_mistakes_of_every_stage_are_found_together(spoiled):
    names = ["no number", "an unknown machine", "no flag", "no date", "a quantity of 0", "no rate"]
    names += ["an unknown calendar", "no days", "a closure backwards", "an empty time"]
    assert found_places(spoiled(*names)) == spoiled_places(*names)


def test_the_file_is_read_once_and_25_mistakes_are_enough(saved, monkeypatch):
    path = saved("job,operation,machine,time\n" + "".join(f"A,{step},M,soon\n" for step in range(40)))
    reads = []
    monkeypatch.setattr(source, "read_bytes", lambda path: reads.append(path) or path.read_bytes())
    assert [mistake.line for mistake in diagnose(path).mistakes] == list(range(2, 27))
    assert reads == [path]


def test_a_row_is_not_blamed_for_disagreeing_with_a_faulty_one(saved):
    path = saved("job,operation,machine,time\nA,1,M,soon\nA,1,M,5\nA,2,M,1\nA,2,M,2\n")
    assert [mistake.line for mistake in diagnose(path).mistakes] == [2, 5]


def test_each_table_that_lacks_a_column_is_named(tmp_path):
    (tmp_path / "routings.csv").write_text("product,operation,machine\nA,1,Saw\n")
    (tmp_path / "shifts.csv").write_text("calendar,days,from\nday,Mon,07:00\n")
    assert found_places(tmp_path) == [("routings", 1), ("shifts", 1)]


def test_a_mistake_has_its_column_and_its_advice(saved):
    [mistake] = diagnose(saved({"Shop": [["job", "op", "machine", "Dauer"], ["A", 1, "M", -2]]})).mistakes
    for copy in (mistake, pickle.loads(pickle.dumps(mistake))):
        assert copy.path.endswith("shop.xlsx, sheet Shop")
        assert copy.line == 2
        assert copy.column == "Dauer"
        assert copy.advice == "expected 0 or more"
        assert copy.cause == 'the time "-2" is negative; expected 0 or more (cell D2)'
