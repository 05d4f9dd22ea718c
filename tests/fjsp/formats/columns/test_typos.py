import pytest

from tests.fjsp.formats.shops import warns

SLIPS = [
    ("Tour 250 (hall Est)", "Tour 250 (hal Est)"),
    ("Scie à ruban", "Scie a ruban"),
    ("Grinder", "Grinder."),
    ("Mill 2", "\uff2d\uff49\uff4c\uff4c \uff12"),
    ("Turning", "Turnign"),
    ("Lathe", "Lathr"),
    ("M1", "M-01"),
]
NAMES = [
    ("Lathe 1", "Lathe 2"),
    ("Lathe A", "Lathe B"),
    ("Line II", "Line III"),
    ("Mill", "Drill"),
    ("数控车床", "数控铣床"),
]


def table(what, usual, rare):
    rows = [{"job": f"J{row}", "operation": f"{row}", "machine": f"M{row + 5}", what: usual} for row in range(4)]
    rows[2][what] = rare
    return "job,operation,machine,time\n" + "".join(f"{','.join(row.values())},1\n" for row in rows)


@pytest.mark.parametrize("what", ["job", "operation", "machine"])
@pytest.mark.parametrize(("usual", "rare"), SLIPS)
def test_a_slip_is_named_with_both_rows(read, what, usual, rare):
    assert warns(read(table(what, usual, rare)), "line 4", f'{what} "{rare}"', f'"{usual}" on line 2')


@pytest.mark.parametrize("what", ["job", "operation", "machine"])
@pytest.mark.parametrize(("usual", "rare"), NAMES)
def test_names_that_differ_on_purpose_pass(read, what, usual, rare):
    assert read(table(what, usual, rare)).warnings == ()


def test_two_common_names_are_no_slips(read):
    rows = "".join(f"J{row},1,{'Pick' if row % 3 else 'Pack'},1\n" for row in range(30))
    assert read(f"job,operation,machine,time\n{rows}").warnings == ()
