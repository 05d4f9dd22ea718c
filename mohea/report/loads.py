"""What a plan asks of each machine."""

import numpy as np

from fjsp.formats.writing import Value
from fjsp.model.schedule import Schedule
from mohea.report.wording import heading


def machine_table(schedule: Schedule) -> list[list[Value]]:
    """A header, then a row for each machine. Busy is the machine's load as a share of the makespan."""
    instance = schedule.instance
    clock, money = instance.time_scale, instance.cost_scale
    loads, makespan = schedule.by_machine(schedule.time).tolist(), max(1, int(schedule.end.max()))
    columns: dict[str, list[Value]] = {
        "Machine": list(instance.machines),
        "Operations": np.bincount(schedule.machine, minlength=len(instance.machines)).tolist(),
        heading("Load", clock.unit): [clock.number(load) for load in loads],
        "Busy (%)": [int(100 * load / makespan + 0.5) for load in loads],
    }
    if instance.has_costs:
        columns[heading("Cost", money.unit)] = [money.number(cost) for cost in schedule.by_machine(schedule.cost)]
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]
