"""Seeded, synthetic instances."""

from collections.abc import Sequence

import numpy as np

from fjsp.model.instance import Instance, build_instance


def generate(
    name: str, operations_per_job: Sequence[int], machines: int, seed: int, *, options: int, max_time: int = 20
) -> Instance:
    """A random shop in which each operation has `options` machines. Fast machines cost more for the same work."""
    rng = np.random.default_rng(seed)
    names = [f"M{number}" for number in range(1, machines + 1)]
    speed = rng.uniform(1, 2, machines)
    count = min(options, machines)

    def operation() -> dict[str, tuple[int, int]]:
        able = np.sort(rng.choice(machines, count, replace=False))
        work = rng.uniform(0.2, 1) * max_time
        time = np.ceil(work * rng.uniform(0.5, 1, count) / speed[able])
        cost = np.ceil(work**2 / time * rng.uniform(0.4, 0.8, count))
        return {names[able[index]]: (int(time[index]), int(cost[index])) for index in range(count)}

    routings = {
        f"J{job}": {str(step): operation() for step in range(1, length + 1)}
        for job, length in enumerate(operations_per_job, start=1)
    }
    return build_instance(name, routings, machines=names)
