"""How long the server takes to answer a change on the board."""

import statistics
import time
from collections.abc import Sequence
from datetime import timedelta
from pathlib import Path

import numpy as np

from benchmarks.page import Figures, table
from benchmarks.peers.dispatcher import earliest_due_date
from benchmarks.setup import Setup
from fjsp.generate.plain_shop import generate
from fjsp.generate.real_shop import PARTS, with_parts
from fjsp.model.instance import Instance
from mohea.board.history import StepNotes
from mohea.board.moves import machines_for
from mohea.board.proposals import board_for
from mohea.board.reports import went_to_plan
from mohea.results.result import RESULT_FILE
from mohea.web.app import create_app
from mohea.web.desk import version_of
from mohea.web.site import Site

_SHOPS = {  # orders of five operations, machines, and parts
    "250 operations": (50, 12, PARTS),
    "3,000 operations": (600, 60, PARTS),
    "1,000 operations, with people": (200, 30, (*PARTS, "people")),
}
_MOVES = 10
_SHIFTS = (
    timedelta(hours=3),
    timedelta(hours=-1),
)  # by which operations are moved in turn; many earlier ones cannot be


def changes(setup: Setup) -> Figures:
    rows = []
    for number, (title, (orders, machines, parts)) in enumerate(_SHOPS.items()):
        shop = with_parts(generate("shop", [5] * orders, machines, seed=1, options=3), parts, seed=1)
        moves, breakdown = _seconds_of_changes(shop, setup.scratch / f"board {number}")
        rows.append([title, f"{statistics.median(moves):.2f}", f"{max(moves):.2f}", f"{breakdown:.2f}"])
    yield "board", table(["shop", "a move, median, s", "slowest, s", "a breakdown, s"], rows)


def _seconds_of_changes(shop: Instance, folder: Path) -> tuple[Sequence[float], float]:
    """The CPU time of some moves and of a breakdown, on the second morning of a dispatcher's plan."""
    board = board_for(shop, earliest_due_date(shop))
    board = went_to_plan(board, board.now + timedelta(days=1))
    with Site(folder, port=80) as site:
        run = site.folder / "run"
        run.mkdir()
        (run / RESULT_FILE).touch()  # by which a folder is a run's
        site.desk.wall_clock = lambda: board.now
        site.desk.put_in_use(run, board, StepNotes(""))
        client = create_app(site).test_client()

        def seconds_of(route: str, **fields: object) -> float:
            fields["version"] = version_of(site.desk.latest())
            began = time.process_time()
            answer = client.post(f"/board/{route}?token={site.token}", data=fields)
            assert answer.is_json, answer.text
            return time.process_time() - began

        coming = [one for one in np.argsort(board.schedule.start).tolist() if not board.progress.has_started[one]]
        moves = []
        for number, operation in enumerate(coming[10::10][:_MOVES]):
            job, label = board.instance.operations[operation]
            start = board.start_of(operation) + _SHIFTS[number % len(_SHIFTS)]
            machine = machines_for(board, operation)[-1]
            moves.append(seconds_of("move", job=job, operation=label, machine=machine, start=start))
        return moves, seconds_of("outage", who=shop.machines[0], begin=board.now, end=board.now + timedelta(hours=5))
