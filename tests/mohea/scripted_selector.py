"""A selector that answers twice in good faith and then misbehaves as its first argument says."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

fault, _, base, _ = sys.argv[1:]


def read(suffix):
    path = Path(base + suffix)
    return path.read_text().split() if path.exists() else []


def write(suffix, *tokens):
    Path(base + suffix).write_text("\n".join(map(str, tokens)))


print("my last words", flush=True)
if fault == "leave at once":
    sys.exit(0)
if fault == "fork":
    subprocess.Popen([sys.executable, "-c", "import time; time.sleep(300)"])
alpha, mu, _, dim = map(int, read("cfg")[1::2])
archive = []
for turn in range(10**9):
    while (state := read("sta")) not in (["1"], ["3"], ["5"]):
        time.sleep(0.002)
    if state == ["5"]:
        break
    source = "ini" if state == ["1"] else "var"
    pool = archive + read(source)[1 : -1 : dim + 1]
    write(source, 0)
    archive = pool[-(3 if fault == "keep few" else alpha) :]
    arc, sel, after = [len(archive), *archive, "END"], [mu, *[archive[0]] * mu, "END"], 2
    match fault if turn == 2 else None:
        case "crash":
            os.kill(os.getpid(), signal.SIGKILL)
        case "exit":
            sys.exit(3)
        case "stall":
            time.sleep(300)
        case "unknown id":
            arc[1] = 99999
        case "repeated id":
            arc[1] = arc[2]
        case "wrong count":
            arc[0] += 1
        case "few parents":
            sel = [1, archive[0], "END"]
        case "outside parent":
            sel[1] = pool[0]
        case "no end":
            sel.pop()
        case "bad state":
            after = 42
        case "stop":
            after = 7
        case "restart":
            after = 0
    write("arc", *arc)
    write("sel", *sel)
    write("sta", after)
