"""The backward pass: a deadline for each job, and the latest times that follow from those.

A pass cannot price lateness, but only keep deadlines. So each job's is drawn as the Metropolis rule draws a threshold:
it may get later by a delay whose energy is exponential, with the temperature for its mean. Whatever the job gains in a
pass is kept by the next deadline. This is slice sampling (Neal, 2003), with one slice for each job.
"""

import numpy as np

from fjsp.model.orders import NEVER
from variator.evaluation.clocks import ends_at
from variator.evaluation.latest_times import set_latest_times
from variator.evaluation.layout import Node
from variator.evaluation.problem_arrays import ProblemArrays
from variator.evaluation.solution_state import SolutionState
from variator.search.kernel import inner
from variator.tuned.annealing.energy import EnergyWeights

_LONGEST_DELAY = 1e14  # ticks; a job of next to no weight gets no longer one, so that no sum overflows


@inner
def draw_deadlines(
    problem: ProblemArrays, state: SolutionState, weights: EnergyWeights, temperature: float, rng: np.random.Generator
) -> None:
    """Give every operation of a timed state its `job_deadline`, `latest_open_end` and `latest_start`."""
    nodes = state.nodes
    for position in range(problem.operations - 1, -1, -1):
        node = nodes[state.order[position]]
        deadline = nodes[node.successor].latest_start
        for index in range(node.more_successors, node.more_end):
            deadline = min(deadline, nodes[problem.more_arcs[index]].latest_start)
        if node.is_last:
            deadline = min(deadline, _deadline_of_job(problem, node, weights, temperature, rng))
        node.job_deadline = deadline
        set_latest_times(problem.clocks, node, nodes[node.after])


@inner
def _deadline_of_job(
    problem: ProblemArrays, node: Node, weights: EnergyWeights, temperature: float, rng: np.random.Generator
) -> int:
    """When an operation that ends a job must be done, for the job's due date and for the cap on the makespan."""
    deadline = NEVER
    tardiness_rate = weights.tardiness * node.weight
    if tardiness_rate > 0 and node.due < NEVER:
        deadline = max(node.due, node.done) + _random_delay(temperature / tardiness_rate, rng)
    if weights.excess:
        delay = _random_delay(temperature / weights.excess, rng)
        for_cap = weights.cap + delay
        if node.done > weights.cap:  # the excess counts in open time
            for_cap = max(node.done, ends_at(problem.clocks, node.calendar, max(1, node.open_end + delay)) + node.wait)
        deadline = min(deadline, for_cap)
    return deadline


@inner
def _random_delay(mean: float, rng: np.random.Generator) -> int:
    return int(min(_LONGEST_DELAY, -mean * np.log(1 - rng.random())))
