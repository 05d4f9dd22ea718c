import csv
import json

import pytest

from fjsp.errors import InputError
from fjsp.formats import read_instance
from tests.fjsp.formats.shops import options, warns
from tests.support import SHARED, needs_shared

FJS = "2 3 1.33\n2 2 1 5 3 0 1 2 7\n1 1 1 4\n"
NESTED = [[[(0, 5), (2, 0)], [(1, 7)]], [[(0, 4)]]]
JOBS = [[[{"machine": machine, "processing": time} for machine, time in step] for step in job] for job in NESTED]
FLEXIBLE = {
    "from 1": ("fjs", FJS),
    "from 0": ("fjs", "2 3 1\n2 2 0 5 2 0 1 1 7\n1 1 0 4"),
    "two header numbers": ("fjs", FJS.replace(" 1.33", "").replace(" ", "\t")),
    "wrapped": ("fjs", "# a comment\r\n2 3\r\n2\r\n2 1 5 3 0\r\n1 2 7\r\n\r\n1\r\n1 1 4\r\n"),
    "chains": ("dag", "3 1 3\n0 1\n2 0 5 2 0\n1 1 7\n1 0 4\n"),
    "nested": ("json", json.dumps({"machines": 3, "jobs": JOBS})),
}
PLAIN = {
    "or-library": ("jsp", "+++\n instance x\n+++\nA 2x3 shop\n2 3\n0 5 2 6 1 7\n1 8 0 9 2 4 # last\n+++\n"),
    "taillard": ("taillard", "2 3\n5 6 7\n8 9 4\n1 3 2\n2 1 3\n"),
    "taillard's captions": (
        "taillard",
        "Nb of jobs, Nb of Machines, Time seed, Machine seed, Upper bound, Lower bound\n"
        "2 3 840612802 398197754 30 20\nTimes\n5 6 7\n8 9 4\nMachines\n1 3 2\n2 1 3\n",
    ),
    "json matrices": ("json", '{"machines": [[0, 2, 1], [1, 0, 2]], "durations": [[5, 6, 7], [8, 9, 4]]}'),
    "matrix": ("matrix", "2\n3\n3 3\n5 0 0\n0 0 6\n0 7 0\n0 8 0\n9 0 0\n0 0 4\n"),
}


@pytest.mark.parametrize(("format", "content"), FLEXIBLE.values(), ids=FLEXIBLE)
def test_flexible_formats(read, format, content):
    reading = read(content, "shop.txt")
    assert reading.format == format
    assert options(reading) == ["J1|1|M1|5", "J1|1|M3|0", "J1|2|M2|7", "J2|1|M1|4"]


@pytest.mark.parametrize(("format", "content"), PLAIN.values(), ids=PLAIN)
def test_job_shop_formats(read, format, content):
    reading = read(content, "shop")
    assert reading.format == format
    assert options(reading) == ["J1|1|M1|5", "J1|2|M3|6", "J1|3|M2|7", "J2|1|M2|8", "J2|2|M1|9", "J2|3|M3|4"]


def test_a_file_with_two_readings_needs_its_suffix_or_the_option(read, refusal):
    content = "1 3\n1 2 1 3 2 4\n"
    assert "fjs and as jsp; say which with --format" in refusal(content, "shop.txt")
    assert options(read(content, "shop.fjs")) == ["J1|1|M1|3", "J1|1|M2|4"]
    assert len(read(content, "shop.fjs", format="jsp").instance.operations) == 3


def test_an_uneven_job_shop_may_be_cut_short_so_it_needs_the_option(read, refusal):
    content = "2 2\n0 5 1 6\n1 8\n"
    assert "line 3: job 2 has 1 operations" in refusal(content, "shop.txt")
    assert len(read(content, "shop.txt", format="jsp").instance.operations) == 3


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        (
            "a.fjs",
            FJS + "0 1\n1 0\n",
            "line 4: there is more data after the last job, but not a square matrix of setup",
        ),
        ("a.fjs", FJS.replace("2 7", "2 7 9"), "line 2: job 1, with 2 operations, is complete"),
        ("a.fjs", FJS.replace("2 7", "2"), "line 2: the line ends too soon: expected a time"),
        ("a.fjs", FJS.removesuffix("1 1 1 4\n"), "the file ends too soon: expected job 2 of 2"),
        ("a.fjs", FJS.replace("2 7", "2 -7"), 'line 2: the time "-7" is negative'),
        ("a.fjs", FJS.replace("2 7", "2 nan"), "line 2: expected a time"),
        ("a.fjs", FJS.replace("2 7", "2 1e30"), "too large"),
        ("a.fjs", FJS.replace("2 7", "2 1,250"), "--decimal"),
        ("a.fjs", FJS.replace("2 7", "4 7"), "line 2: expected a machine"),
        ("a.fjs", FJS.replace("1 1 1 4", "1 1 0 4"), "line 2: job 1 uses machine 3, but the 3 machines are 0 to 2"),
        ("a.fjs", FJS.replace("1 1 1 4", "1 0"), "line 3: expected an operation's number of machines"),
        ("a.fjs", FJS.replace("3 0", "1 6"), "two times on machine 1"),
        ("a.fjs", "1000000000 3\n1 1 1 1\n", "line 1: expected the number of jobs"),
        ("a.fjs", "1 1000000000\n1 1 1 1\n", "line 1: expected the number of machines"),
        ("a.txt", PLAIN["taillard's captions"][1] * 2, "is a collection of 2 instances"),
        ("a.txt", "2 2 1\n0 1\n1 0\n1 0 5\n1 0 5\n", "cycle"),
        ("a.json", '{"jobs": [\n[', "line 2: is not whole JSON"),
        ("a.json", '{"jobs": [[[]]]}', "jobs[0][0]: expected a list that is not empty"),
        ("a.json", '{"jobs": [[[{"machine": 0, "processing": NaN}]]]}', "jobs[0][0][0].processing: expected a time"),
        ("a.json", json.dumps({"jobs": JOBS, "setup_times": [[1]]}), "looks like a setup"),
        ("a.json", '{"format": 1, "front": []}', "is a result"),
        ("a.dzn", "% shop\nn = 2;\nd = [|\n1, 2 |\n3, 4 |];\n", "is MiniZinc data"),
        ("a.txt", "n_jobs = 2;\nd = [1, 2];\n", "MiniZinc"),
        ("a.txt", "job  machine\n---  -------\n1    2\n", "spaces and rules"),
        ("a.txt", "job, machine\n" + " instance x1\n1 1\n0 5\n instance y2\n1 1\n0 6\n", "2 instances: x1, y2"),
        ("a.json", '[{"name": "x1", "jobs": 2}, {"name": "y2", "jobs": 3}]', "2 instances: x1, y2"),
        ("a.txt", "2 3\n0 5 1 6\n1 8 0 9\n0 1 1 1\n", "line 1: is a job shop with its two counts swapped"),
        ("a.txt", "3 2\n5 6 7\n8 9 4\n1 3 2\n2 1 3\n", "make this line 2 3"),
        ("a.json", "[" * 5000, "not usable JSON"),
    ],
    ids=lambda value: value[:40],
)
def test_a_fault_is_named(refusal, name, content, message):
    assert message in refusal(content, name)


def test_unknown_json_keys_are_reported(read):
    assert warns(read('[[{"machine": 1, "time": 2, "energy": 3}]]'), "energy", "not applied")


def sizes(instance):
    return {"jobs": len(instance.jobs), "machines": len(instance.machines), "operations": len(instance.operations)}


def listed(path):
    with path.open() as file:
        return [
            (row, {key: int(row[key]) for key in ("jobs", "machines", "operations")}) for row in csv.DictReader(file)
        ]


@needs_shared
def test_each_published_dialect_has_its_outcome():
    for row, expected in listed(SHARED / "dialects/INDEX.csv"):
        path = SHARED / "dialects" / row["file"]
        if row["expect"] == "refuse":
            with pytest.raises(InputError):
                read_instance(path)
        else:
            assert sizes(read_instance(path).instance) == expected, path


@needs_shared
@pytest.mark.parametrize(
    "names",
    [
        ["classic_int_header.fjs", "dag_birgin.txt", "dag_birgin_job_labels.txt", "json_flat_precedences.json"],
        ["classic_float_header.fjs", "zero_based_two_number_header.txt", "json_nested.json"],
        ["tabs_trailing_blank.fjs", "matrix_naderi.txt"],
        ["jssp_plain.txt", "json_jssp.json"],
    ],
)
def test_dialects_of_one_instance_agree(names):
    assert len({frozenset(options(read_instance(SHARED / "dialects" / name))) for name in names}) == 1


@needs_shared
def test_every_published_instance_has_its_counts():
    for row, expected in listed(SHARED / "instances/best_known.csv"):
        path = SHARED / "instances" / row["family"] / f"{row['instance']}.fjs"
        assert sizes(read_instance(path).instance) == expected, path
