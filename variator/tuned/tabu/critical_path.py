"""Drawing one of a schedule's critical paths."""

import numpy as np

from variator.search.kernel import below, inner
from variator.search.shop import Indices, Shop
from variator.tuned.tabu.graph import Graph, last_on


@inner
def critical_path(shop: Shop, graph: Graph, makespan: int, path: Indices, rng: np.random.Generator) -> int:
    """Write a random longest path into `path`, from its last operation to its first, and give their number."""
    operation = last_on(graph, 0)
    ties = 0
    for machine in range(shop.machines):  # reservoir sampling, among the operations that end last
        last = last_on(graph, machine)
        if last != shop.operations and graph.end[last] == makespan:
            ties += 1
            if ties == 1 or below(rng, ties) == 0:
                operation = last
    length = 0
    while True:
        path[length] = operation
        length += 1
        head = graph.head[operation]
        if head == 0:
            return length
        in_job = shop.job_predecessor[operation]
        on_machine = graph.machine_predecessor[operation]
        job_binds = graph.end[in_job] == head
        machine_binds = graph.end[on_machine] == head
        if job_binds & machine_binds:
            job_binds = rng.random() < 0.5
        operation = in_job if job_binds else on_machine
