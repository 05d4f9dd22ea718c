"""Seeded, synthetic shops of the paper's kind: jobs, machines, times and costs.

A seed must always give the same shop, so the order of the random draws must not change.
"""

from collections.abc import Sequence

import numpy as np

from fjsp.model.instance import Instance
from fjsp.model.routings import build_instance

# Each of these is a range that is drawn from uniformly.
_SPEED = (1, 2)  # of a machine; it divides the time of all its options
_WORK_SHARE = (0.2, 1)  # an operation's work, as a share of the longest time
_TIME_FACTOR = (0.5, 1)  # an option's time as a share of the work, before its machine's speed
_COST_FACTOR = (0.4, 0.8)  # an option's cost as a share of work**2 / time


def generate(
    name: str, operations_per_job: Sequence[int], machines: int, seed: int, *, options: int, max_time: int = 20
) -> Instance:
    """A random shop in which each operation has `options` machines. Fast machines cost more for the same work."""
    rng = np.random.default_rng(seed)
    machine_names = [f"M{number}" for number in range(1, machines + 1)]
    speed = rng.uniform(*_SPEED, machines)
    option_count = min(options, machines)

    def random_options() -> dict[str, tuple[int, int]]:
        eligible = np.sort(rng.choice(machines, option_count, replace=False))
        work = rng.uniform(*_WORK_SHARE) * max_time
        times = np.ceil(work * rng.uniform(*_TIME_FACTOR, option_count) / speed[eligible])
        costs = np.ceil(work**2 / times * rng.uniform(*_COST_FACTOR, option_count))
        return {
            machine_names[machine]: (int(time), int(cost))
            for machine, time, cost in zip(eligible, times, costs, strict=True)
        }

    routings = {
        f"J{job}": {str(step): random_options() for step in range(1, length + 1)}
        for job, length in enumerate(operations_per_job, start=1)
    }
    return build_instance(name, routings, machines=machine_names)
