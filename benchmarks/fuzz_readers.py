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
from fjsp.model.instance import build_instance

SHOP = build_instance("shop", {"A": {"1": {"M1": (3, 4), "M2": (2, 9)}, "2": {"M2": (5, 1)}}})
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
NUMBERS = "0 1 2 -1 -0 1.250 1,250 0.1e-8 1e308 1e999999999 999999999999 0.000000001 nan 1:30 0:00:01 5min 2h €3 $4"
NAMES = "job op machine time cost start end order Total M1 A (s) (d) (h:mm) null true [] {} ² ٣ = # - / ( ) ' \" , ;"
ODDITIES = ("", " ", "\t", "\n", "\r", "\n\n", "\0", "\ufeff", "9" * 400, "1," * 300, " " * 3000, "(" * 300)
WORDS = (*NUMBERS.split(), *NAMES.split(), *ODDITIES)
SLOW_SECONDS = 2


def damaged(text: str, rng: random.Random) -> str:
    pieces = re.findall(r"[\w.]+|.", text, re.DOTALL)
    for _ in range(rng.choice([1, 1, 2, 4])):
        at = rng.randrange(len(pieces) + 1)
        new = rng.choice([[], [rng.choice(WORDS)], [rng.choice(WORDS)], pieces[rng.randrange(at + 1) : at][:12]])
        pieces[at : at + rng.choice([0, 1, 1, 1, 2, 12])] = new
    return "".join(pieces)


def damaged_workbook(book: bytes, rng: random.Random) -> bytes:
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(book)) as original, zipfile.ZipFile(output, "w") as copy:
        for name in original.namelist():
            text = original.read(name).decode()
            if "worksheets/" in name:  # mostly between the tags, or nothing would get past the XML parser
                text = re.sub(r"(?<=>)[^<]+", lambda m: damaged(m[0], rng) if rng.random() < 0.1 else m[0], text)
            copy.writestr(name, damaged(text, rng) if rng.random() < 0.03 else text)
    return output.getvalue()


def outcome(path: Path, rng: random.Random) -> str:
    decimal = rng.choice([None, None, "point", "comma"])
    try:
        if b"start" in path.read_bytes() or rng.random() < 0.05:
            read_schedule(path, SHOP, decimal=decimal)
            return "read"
        instance = read_instance(path, decimal=decimal, format=rng.choice([*FORMATS, *[None] * 60])).instance
    except InputError:
        return "refused"
    lower_bounds(instance)
    write_instance(instance, copy := path.with_name("copy.csv"))
    if list(long_rows(read_instance(copy).instance))[1:] != list(long_rows(instance))[1:]:
        raise AssertionError("the instance changed on its way through a CSV file")
    return "read"


def main(seconds: float = 60, seed: int = 1) -> int:
    rng = random.Random(seed)
    counts: Counter[str] = Counter()
    with TemporaryDirectory() as folder:
        write_instance(SHOP, Path(folder, "shop.xlsx"))
        book = Path(folder, "shop.xlsx").read_bytes()
        while (started := time.process_time()) < seconds:
            encoding = rng.choice(["utf-8"] * 8 + ["cp1252", "utf-16-le"])
            data = damaged(rng.choice(SAMPLES), rng).encode(encoding, "replace")
            (path := Path(folder, "input")).write_bytes(damaged_workbook(book, rng) if rng.random() < 0.02 else data)
            try:
                result = outcome(path, rng)
            except Exception as error:
                frame = traceback.extract_tb(error.__traceback__)[-1]
                result = f"{type(error).__name__} at {Path(frame.filename).name}:{frame.lineno}"
            result = "slow" if time.process_time() - started > SLOW_SECONDS else result
            if result not in ("read", "refused", *counts):
                print(result, path.read_bytes()[:600], flush=True)
            counts[result] += 1
    print(dict(counts))
    return int(bool(counts.keys() - {"read", "refused"}))


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
