"""A board that is small enough to work out by hand. Its shop never closes, and starts on Monday at 06:00."""

from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np

from fjsp.model.build.builder import build_shop
from fjsp.model.specs import ChangeoverSpec, MachineSpec, OperationSpec, OptionSpec, OrderSpec, ShopSpec
from fjsp.timing.overruns import with_allowance
from fjsp.timing.timetable import retimed
from mohea.board.proposals import board_for

MONDAY = datetime(2027, 1, 4, 6)
SHOP = ShopSpec(
    routings={
        "Gear": {
            "10": OperationSpec([OptionSpec("Saw", 2)]),
            "20": OperationSpec([OptionSpec("Mill", 3), OptionSpec("Lathe", 4)]),
        },
        "Axle": {"10": OperationSpec([OptionSpec("Saw", 1)]), "20": OperationSpec([OptionSpec("Mill", 2)])},
        "Pin": {"10": OperationSpec([OptionSpec("Saw", 1)])},
    },
    orders=[OrderSpec("A", "Gear", due=7), OrderSpec("B", "Axle", due=10), OrderSpec("C", "Pin", due=30)],
    machines=[MachineSpec("Saw", rate=10), MachineSpec("Mill", rate=10), MachineSpec("Lathe", rate=20)],
    changeovers=[ChangeoverSpec("Mill", "*", "*", 1)],
    start=MONDAY,
    time_unit="h",
    cost_unit="€",
)
A10, A20, B10, B20, C10 = range(5)


def at(hours):
    return MONDAY + timedelta(hours=hours)


def shop_with(**changes):
    return build_shop("shop", replace(SHOP, **changes))


def small_board(crew=None, **changes):
    """The saw has A from 0 to 2, B to 3 and C to 4. The mill has A from 2 to 5, and B from 6 to 8."""
    shop = shop_with(**changes)
    return board_for(shop, retimed(with_allowance(shop, "auto"), shop.first_machine, np.arange(5), crew))


def outline(board):
    """Each operation's status, start and end, in hours."""

    def hours(moment):
        return (moment - MONDAY) / timedelta(hours=1)

    operations = range(len(board.instance.operations))
    return [(board.progress.status(one), hours(board.start_of(one)), hours(board.end_of(one))) for one in operations]
