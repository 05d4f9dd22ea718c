"""A selector that answers twice in good faith and then misbehaves as its first argument says."""

import itertools
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

# The states of PISA's protocol in which a selector is to act, and the one with which it answers.
FIRST_POPULATION_READY = "1"
OFFSPRING_READY = "3"
VARIATOR_ENDED = "5"
PARENTS_READY = 2

FAULTY_TURN = 2  # counted from 0

fault, _parameter_file, base, _poll_seconds = sys.argv[1:]


def read(suffix):
    path = Path(base + suffix)
    return path.read_text().split() if path.exists() else []


def write(suffix, *tokens):
    Path(base + suffix).write_text("\n".join(map(str, tokens)))


def wait_for_turn():
    while True:
        state = "".join(read("sta"))
        if state in (FIRST_POPULATION_READY, OFFSPRING_READY, VARIATOR_ENDED):
            return state
        time.sleep(0.002)


print("my last words", flush=True)
if fault == "leave at once":
    sys.exit(0)
if fault == "fork":
    subprocess.Popen([sys.executable, "-c", "import time; time.sleep(300)"])

alpha, mu, _lambda, dim = map(int, read("cfg")[1::2])  # each line is a key and its value
archive_size = 3 if fault == "keep few" else alpha
archive = []
for turn in itertools.count():
    state = wait_for_turn()
    if state == VARIATOR_ENDED:
        break
    source = "ini" if state == FIRST_POPULATION_READY else "var"
    _count, *individuals, _end = read(source)
    pool = archive + individuals[:: dim + 1]  # each individual is an id and its objective values
    write(source, 0)

    archive = pool[-archive_size:]
    parents = [archive[0]] * mu
    arc = [len(archive), *archive, "END"]
    sel = [len(parents), *parents, "END"]
    next_state = PARENTS_READY
    match fault if turn == FAULTY_TURN else None:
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
            next_state = 42
        case "stop":
            next_state = 7
        case "restart":
            next_state = 0
    write("arc", *arc)
    write("sel", *sel)
    write("sta", next_state)
