"""Multi-objective simulated annealing."""

import math
from typing import NamedTuple

import numpy as np

from fjsp.model.scale import Integers
from variator.paper.decoder import Decoder, decode
from variator.paper.variation import Reach, draw, random_option, sequence
from variator.search.kernel import inner, kernel
from variator.search.new_points import Finds, offer
from variator.search.shop import WIDTH, Indices, Reals, Shop, Values
from variator.settings import Settings


class Cooling(NamedTuple):
    temperature: Reals  # by level
    steps: Integers


class Trial(NamedTuple):
    """Room for a neighbour."""

    genes: Indices
    operations: Indices  # in any order, to draw from
    machines: Indices


def cooling_of(settings: Settings) -> Cooling:
    levels = [settings.initial_temperature]
    while levels[-1] * settings.cooling_rate >= settings.final_temperature:
        levels.append(levels[-1] * settings.cooling_rate)
    temperature = np.array(levels)
    return Cooling(temperature, np.floor(1 / temperature).astype(np.int64) + settings.omega)


def new_trial(shop: Shop, genes: Indices) -> Trial:
    return Trial(genes.copy(), np.arange(shop.operations, dtype=np.uint32), np.arange(shop.machines, dtype=np.uint32))


@kernel
def anneal(
    shop: Shop,
    decoder: Decoder,
    genes: Indices,
    values: Integers,
    trial: Trial,
    cooling: Cooling,
    reach: Reach,
    finds: Finds,
    rng: np.random.Generator,
    halt: Integers,
) -> int:
    """Leave `genes` and `values` where the annealing ends, and give the number of evaluations."""
    evaluations = 0
    for level in range(len(cooling.steps)):
        for _ in range(cooling.steps[level]):
            if halt[0]:
                return evaluations
            _alter(shop, trial, reach, rng)
            measured = decode(shop, decoder, trial.genes)
            evaluations += 1
            offer(finds, measured, decoder.timeline.option, decoder.timeline.start)
            delta = worsening(values, measured)
            if delta <= 0 or rng.random() < math.exp(-delta / cooling.temperature[level]):
                _copy_altered(shop, trial, reach, trial.genes, genes)
                for objective in range(WIDTH):
                    values[objective] = measured[objective]
            else:
                _copy_altered(shop, trial, reach, genes, trial.genes)
    return evaluations


@inner
def worsening(before: Integers, after: Values) -> float:
    """The paper's delta: the largest relative worsening of any objective. One that was 0 counts as one tick."""
    delta = 0.0
    for objective in range(WIDTH):
        delta = max(delta, (after[objective] - before[objective]) / max(before[objective], 1))
    return delta


@inner
def _alter(shop: Shop, trial: Trial, reach: Reach, rng: np.random.Generator) -> None:
    """Give the drawn genes new random values."""
    for place in range(reach.allocation):
        operation = draw(trial.operations, place, rng)
        trial.genes[operation] = random_option(shop, operation, rng)
    for place in range(reach.sequencing):
        jobs = trial.genes[sequence(shop, draw(trial.machines, place, rng))]
        for job_place in range(shop.jobs - 1):
            draw(jobs, job_place, rng)


@inner
def _copy_altered(shop: Shop, trial: Trial, reach: Reach, source: Indices, target: Indices) -> None:
    for operation in trial.operations[: reach.allocation]:
        target[operation] = source[operation]
    for machine in trial.machines[: reach.sequencing]:
        jobs, copy = source[sequence(shop, machine)], target[sequence(shop, machine)]
        for place in range(shop.jobs):
            copy[place] = jobs[place]
