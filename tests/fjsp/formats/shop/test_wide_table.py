import pytest

from tests.fjsp.formats.shops import options, warns

WITH_COSTS = {
    "named pairs": "job,op,M1 time,M1 cost,M2 time,M2 cost\nA,1,1,10,3,8\nA,2,-,-,2,4\n",
    "kind first": "job,op,time_M1,time_M2,cost_M1,cost_M2\nA,1,1,3,10,8\nA,2,,2,,4\n",
    "units tell": "job,op,M1 (min),M1 (€),M2 (min),M2 (€)\nA,1,1,10,3,8\nA,2,,,2,4\n",
    "units row": "job,op,M1 time,M1 cost,M2 time,M2 cost\n,-,min,-,min,-\nA,1,1,10,3,8\nA,2,,,2,4\n",
    "two rows": "Job,Operation,M1,,M2,\n,,time,cost,time,cost\nA,1,1,10,3,8\n,2,,,2,4\n",
    "keys in the second row": ",,M1,,M2,\nJob,Operation,Time (h),Cost,Time (h),Cost\nA,1,1,10,3,8\n,2,,,2,4\n",
    "kinds above": ",,Time,,Cost,\nJob,Operation,M1,M2,M1,M2\nA,1,1,3,10,8\n,2,,2,,4\n",
    "the paper": "MF01\n$J_j$,$O_{jk}^i$,M1,,M2,\n,,\u03c4,\u03c5,\u03c4,\u03c5\nA,1,1,10,3,8\n,2,\u2013,-,2,4\n",
    "unheaded costs": "job,op,M1,,M2,\nA,1,1,10,3,8\nA,2,,,2,4\n",
    "slashes": "job,op,M1,M2\nA,1,1/10,3 / 8\nA,2,-,2/4\n",
    "an idle machine": "job,op,M1,M2,M3\nA,1,1/10,3/8,-\nA,2,-,2/4,-\n",
    "brackets": 'job,op,M1,M2\nA,1,"(1,10)","(3, 8)"\nA,2,,2 (4)\n',
}


@pytest.mark.parametrize("content", WITH_COSTS.values(), ids=WITH_COSTS)
def test_time_and_cost_pairs(read, content):
    reading = read(content)
    assert options(reading) == ["A|1|M1|1|10", "A|1|M2|3|8", "A|2|M2|2|4"]
    assert reading.details["layout"] == "wide"


def test_only_machines_are_read_as_machines(read):
    reading = read("ID,Job,Step,What,Saw,Lathe (S),Idle,Priority,Total\n1,A,1,cut,3,,-,40,3\n2,A,2,turn,x,4,,40,4\n")
    assert options(reading) == ["A|1|Saw|3", "A|2|Lathe (S)|4"]
    assert reading.ignored_columns == ("ID", "What", "Priority", "Total")
    assert warns(reading, "read as machines: Saw, Lathe (S), Idle")
    assert warns(reading, "Priority", "not applied")


@pytest.mark.parametrize("prefix", ["", "Machine "])
def test_machines_named_by_letter(read, prefix):
    names = tuple(prefix + letter for letter in "CDHJOPST")
    assert read(f"job,op,{','.join(names)}\nA,1,1,2,3,4,5,6,7,8\n").instance.machines == names


def test_a_row_of_totals_is_not_a_job(read):
    assert read("job,op,M1,M2\nA,1,1,2\nA,2,3,4\nTotal,3,4,6\n").instance.jobs == ("A",)


def test_zero_is_a_time_and_is_pointed_out(read):
    reading = read("job,op,M1,M2\nA,1,0,2\n")
    assert options(reading) == ["A|1|M1|0", "A|1|M2|2"]
    assert warns(reading, "line 2", "time of 0")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("job,op,M1,M2\nA,1,1,2\nA,2,-,\n", "line 3: operation 2 of A has no machine"),
        ("job,op,M1,M2\nA,1,1,2\nA,2,soon,3\n", 'line 3: the time "soon" under "M1" is not a number'),
        ("job,op,M1,M2\nA,1,1,\nA,1,,2\n", "line 3: operation 1 of A is also on line 2"),
        ("job,op,M1,m1\nA,1,1,2\n", "two columns give the time"),
        ("job,op,M1 time,M1 cost\nA,1,1,2\nA,2,3,\n", 'line 3: "M1" has a time but no cost'),
        ("job,op,M1 time,M2 cost\nA,1,1,2\n", "M2 has a column of costs but none of times"),
        ("job,op,M1,M2\nA,1,1/2,3\n", '"M2" has a time but no cost'),
        ("job,op,M1,M2\nA,1,1,2\nA,2,3", "line 3: has 3 cells under 4 headings"),
        ("job,op,Device,time\nA,1,2,3\n", "no machine column"),
    ],
)
def test_a_fault_is_named_with_its_line(refusal, content, message):
    assert message in refusal(content)


def test_zeros_in_most_rows_mean_cannot_run(read):
    reading = read("job,op,Saw,Mill\nA,1,0,2\nA,2,3,0\nA,3,4,5\n")
    assert options(reading) == ["A|1|Mill|2", "A|2|Saw|3", "A|3|Saw|4", "A|3|Mill|5"]
    assert warns(reading, "line 2", "cannot do")


@pytest.mark.parametrize("name", ["Tool grinder", "Transfer press", "Release oven", "Tooling", "Finish", "Setup"])
def test_a_machine_is_not_dropped_for_its_name(read, name):
    assert read(f"job,op,Saw,{name},Mill\nA,1,1,,2\nA,2,,3,\n").instance.machines == ("Saw", name, "Mill")


def test_where_the_cells_cannot_tell_the_user_must(read, refusal):
    content = "job,op,Saw,Tooling,Mill\nA,1,1,4,2\nA,2,5,3,6\n"
    assert "no machine (1 job, 2 machines, 2 operations, work of 6): --column ignore=Tooling" in refusal(content)
    assert refusal(content).endswith("a machine (1 job, 3 machines, 2 operations, work of 4): --column time-on=Tooling")
    for choice in ("time-on=Tooling", "machine=Tooling"):
        assert read(content, columns=choice).instance.machines == ("Saw", "Tooling", "Mill")


def test_facts_about_a_row_are_no_machines(read):
    rows = "".join(
        f"{job},{step},{step},{len(job)},{step % 3},{step + 4},\n" for job in ("A", "BB") for step in (1, 2, 3)
    )
    assert read(f"job,op,op_type,Kunde,Operator,M1,M2\n{rows}").instance.machines == ("M1", "M2")


@pytest.mark.parametrize("corner", ["job", "", "Name"])
def test_a_row_for_each_job_is_a_flow_shop(read, corner):
    reading = read(f"{corner},Cut,Weld,Finish\nA,1,2,3\nB,4,5,6\n")
    assert options(reading) == ["A|1|Cut|1", "A|2|Weld|2", "A|3|Finish|3", "B|1|Cut|4", "B|2|Weld|5", "B|3|Finish|6"]
    assert warns(reading, "flow shop", "Cut, Weld, Finish")


@pytest.mark.parametrize("labels", [("j0101", "j0102", "j0201"), ("O11", "O12", "O21"), ("J1-1", "J1-2", "J2-1")])
def test_labels_that_hold_job_and_step_make_no_flow_shop(read, refusal, labels):
    content = "job,M1,M2\n" + "".join(f"{label},1,2\n" for label in labels)
    assert "both a job and a step" in refusal(content)
    assert read(content, columns="job=job").instance.jobs == labels


def test_the_advice_for_a_wide_table_is_not_to_read_it_as_a_long_one(refusal):
    assert refusal("Dossier,Rang,Saw,Mill\nA,1,3,\nA,2,,4\n").endswith(
        "Try: --column job=Dossier --column operation=Rang"
    )
