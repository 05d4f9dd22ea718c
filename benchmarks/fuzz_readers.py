"""Damage small files at random and read them: python benchmarks/fuzz_readers.py [CPU_SECONDS] [SEED]

A reader may accept a file or refuse it with an InputError. It may not crash or be slow, and an instance that it
accepts must come back from a CSV file unchanged. Each distinct failure is printed once, with its input.
"""

import io
import random
import re
import sys
import time
import traceback
import zipfile
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

from fjsp.bounds.ideal import lower_bounds
from fjsp.errors import InputError
from fjsp.formats import FORMATS, read_instance, read_schedule, write_instance
from fjsp.formats.shop.writing import long_rows
from fjsp.model.instance import Instance
from fjsp.model.routings import build_instance

# Schedules are read for this shop.
SHOP = build_instance("shop", {"A": {"1": {"M1": (3, 4), "M2": (2, 9)}, "2": {"M2": (5, 1)}}})
# Files that are whole, in every format, before they are damaged.
SAMPLES = (
    "job,operation,machine,time,cost\nA,1,M1,3,4.5\nA,1,M2,2,9\nB,1,M2,5,1\n",
    "sep=;\nPlan\nOrder;Part;Step;Task;Resource;Time (h);Due\n7;A;1;Cut;Säge;1,5;3\n;;;;M2;0:20;\nTotal;;;;;2;\n",
    "Job,Op,M1,,M2,\n,,time,cost,time,cost\nA,1,1,10,3,8\n,2,-,-,2,4\n",
    "job\top\tSaw\tMill (min)\nA\t1\t1/2\t3/4\nA\t2\t\t5/6\n",
    "job,operation,machine,start,end,cost\nA,1,M1,0,3,4\nA,2,M2,3,8,1\n",
    "2 3 1.5\n2 2 1 5 3 0 1 2 7\n1 1 1 4\n",
    "# shop\n2 2\n0 5 1 6\n1 8 0 9\n",
    "2 2\nTimes\n5 6\n8 9\nMachines\n1 2\n2 1\n",
    "2\n2\n1 1\n5 0\n0 6\n",
    "2 1 2\n0 1\n1 0 5\n2 0 1 1 7\n",
    '{"machines": 2, "jobs": [[[{"machine": 0, "processing": 4}], {"machine": 1, "time": 2.5}]]}',
    '{"jobs": 1, "data": [{"job": 0, "operation": 0, "machine": 1, "duration": 2}]}',
    '{"operations": [{"operation": 0, "machine": 0, "duration": 2}], "precedences": [{"before": 0, "after": 0}]}',
)
# Damage puts in one of these words.
NUMBERS = "0 1 2 -1 -0 1.250 1,250 0.1e-8 1e308 1e999999999 999999999999 0.000000001 nan 1:30 0:00:01 5min 2h €3 $4"
NAMES = "job op machine time cost start end order Total M1 A (s) (d) (h:mm) null true [] {} ² ٣ = # - / ( ) ' \" , ;"
ODDITIES = ("", " ", "\t", "\n", "\r", "\n\n", "\0", "\ufeff", "9" * 400, "1," * 300, " " * 3000, "(" * 300)
WORDS = (*NUMBERS.split(), *NAMES.split(), *ODDITIES)

# Each of these is drawn from evenly, so an entry that stands more often is likelier.
EDIT_COUNTS = (1, 1, 2, 4)  # in one damaged text
REMOVED_PIECES = (0, 1, 1, 1, 2, 12)  # in one edit
ENCODINGS = (*["utf-8"] * 8, "cp1252", "utf-16-le")
DECIMAL_MARKS = (None, None, "point", "comma")
FORMAT_CHOICES = (*FORMATS, *[None] * 60)

MOST_COPIED_PIECES = 12  # an edit may repeat so many earlier pieces
WORKBOOK_CHANCE = 0.02  # that the input is a workbook
CELL_DAMAGE_CHANCE = 0.1  # for each text between a worksheet's tags
XML_DAMAGE_CHANCE = 0.03  # for each part of a workbook; more often, and nothing would get past the XML parser
SCHEDULE_CHANCE = 0.05  # that a file with no start column is read as a schedule all the same
SLOW_SECONDS = 2  # of CPU time for one input; more is a failure
SHOWN_BYTES = 600  # of a failure's input
GOOD_OUTCOMES = {"read", "refused"}


def damaged(text: str, rng: random.Random) -> str:
    """A text with a few of its words and signs removed, replaced or repeated."""
    pieces = re.findall(r"[\w.]+|.", text, re.DOTALL)
    for _ in range(rng.choice(EDIT_COUNTS)):
        at = rng.randrange(len(pieces) + 1)
        one_word = [rng.choice(WORDS)]
        another_word = [rng.choice(WORDS)]
        copied_from = rng.randrange(at + 1)
        copied = pieces[copied_from:at][:MOST_COPIED_PIECES]
        inserted = rng.choice([[], one_word, another_word, copied])
        pieces[at : at + rng.choice(REMOVED_PIECES)] = inserted
    return "".join(pieces)


def damaged_workbook(book: bytes, rng: random.Random) -> bytes:
    """A workbook with damage in some of its cells, and seldom in its XML."""

    def maybe_damaged(text: str, chance: float) -> str:
        return damaged(text, rng) if rng.random() < chance else text

    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(book)) as original, zipfile.ZipFile(output, "w") as copy:
        for name in original.namelist():
            xml = original.read(name).decode()
            if "worksheets/" in name:
                xml = re.sub(r"(?<=>)[^<]+", lambda cell: maybe_damaged(cell[0], CELL_DAMAGE_CHANCE), xml)
            copy.writestr(name, maybe_damaged(xml, XML_DAMAGE_CHANCE))
    return output.getvalue()


def random_input(book: bytes, rng: random.Random) -> bytes:
    encoding = rng.choice(ENCODINGS)
    text_file = damaged(rng.choice(SAMPLES), rng).encode(encoding, "replace")
    return damaged_workbook(book, rng) if rng.random() < WORKBOOK_CHANCE else text_file


def read_or_refuse(path: Path, rng: random.Random) -> str:
    """Read a file with random options, and give one of `GOOD_OUTCOMES`. Any exception is a fault."""
    decimal = rng.choice(DECIMAL_MARKS)
    try:
        if b"start" in path.read_bytes() or rng.random() < SCHEDULE_CHANCE:
            read_schedule(path, SHOP, decimal=decimal)
            return "read"
        instance = read_instance(path, decimal=decimal, format=rng.choice(FORMAT_CHOICES)).instance
    except InputError:
        return "refused"
    lower_bounds(instance)
    require_round_trip(instance, path.with_name("copy.csv"))
    return "read"


def require_round_trip(instance: Instance, copy: Path) -> None:
    write_instance(instance, copy)
    _headings, *rows = long_rows(instance)
    _headings, *rows_read_back = long_rows(read_instance(copy).instance)
    if rows_read_back != rows:
        raise AssertionError("the instance changed on its way through a CSV file")


def outcome_of(path: Path, rng: random.Random) -> str:
    """How reading a file ends: well, slowly, or with an exception that is named by its type and place."""
    started = time.process_time()
    try:
        outcome = read_or_refuse(path, rng)
    except Exception as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        outcome = f"{type(error).__name__} at {Path(frame.filename).name}:{frame.lineno}"
    return "slow" if time.process_time() - started > SLOW_SECONDS else outcome


def main(seconds: float = 60, seed: int = 1) -> int:
    """Read damaged files until the process has used so much CPU time. The exit status is 1 after any failure."""
    rng = random.Random(seed)
    counts: Counter[str] = Counter()
    with TemporaryDirectory() as folder:
        book_path = Path(folder, "shop.xlsx")
        write_instance(SHOP, book_path)
        book = book_path.read_bytes()
        path = Path(folder, "input")
        while time.process_time() < seconds:
            data = random_input(book, rng)
            path.write_bytes(data)
            outcome = outcome_of(path, rng)
            if outcome not in GOOD_OUTCOMES and outcome not in counts:
                print(outcome, data[:SHOWN_BYTES], flush=True)
            counts[outcome] += 1
    print(dict(counts))
    return 0 if counts.keys() <= GOOD_OUTCOMES else 1


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
