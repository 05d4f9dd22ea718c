"""The multi-objective simulated annealing of Frutos, Tohmé, Delbianco and Miguel (2016)."""

import math
from typing import NamedTuple

import numpy as np

from fjsp.model.scale import Integers
from variator.paper.decoder import Decoder, decode, new_decoder
from variator.paper.variation import GeneCounts, draw, random_option, sequence
from variator.search.kernel import inner, kernel
from variator.search.new_points import NewPoints, offer
from variator.search.shop import WIDTH, Indices, Reals, Shop, Values
from variator.settings import Settings


class Cooling(NamedTuple):
    """The cooling schedule."""

    temperature: Reals  # by level
    steps: Integers  # by level


class Annealer(NamedTuple):
    """One individual that is being annealed, and the room to try its neighbours in."""

    genes: Indices  # the individual's, which change in place
    values: Integers  # the individual's, likewise
    neighbour: Indices  # the same genes, but for those of the step in hand
    altered: GeneCounts  # how many genes a step alters
    operations: Indices  # all, in any order; a step draws its own to the front
    machines: Indices  # all, likewise
    decoder: Decoder


def cooling_of(settings: Settings) -> Cooling:
    """Geometric cooling, with 1/T + omega steps at each temperature T."""
    levels = [settings.initial_temperature]
    while levels[-1] * settings.cooling_rate >= settings.final_temperature:
        levels.append(levels[-1] * settings.cooling_rate)
    temperature = np.array(levels)
    return Cooling(temperature, steps=np.floor(1 / temperature).astype(np.int64) + settings.omega)


def new_annealer(shop: Shop, genes: Indices, values: Integers, altered: GeneCounts) -> Annealer:
    return Annealer(
        genes=genes,
        values=values,
        neighbour=genes.copy(),
        altered=altered,
        operations=np.arange(shop.operations, dtype=np.uint32),
        machines=np.arange(shop.machines, dtype=np.uint32),
        decoder=new_decoder(shop),
    )


@kernel
def anneal(
    shop: Shop, annealer: Annealer, cooling: Cooling, new_points: NewPoints, rng: np.random.Generator, halt: Integers
) -> int:
    """Leave the individual where the annealing ends, and give the number of evaluations."""
    timeline = annealer.decoder.timeline
    evaluations = 0
    for level in range(len(cooling.steps)):
        for _ in range(cooling.steps[level]):
            if halt[0]:
                return evaluations
            _alter_neighbour(shop, annealer, rng)
            values = decode(shop, annealer.decoder, annealer.neighbour)
            evaluations += 1
            offer(new_points, values, timeline.option, timeline.start)
            delta = worsening(annealer.values, values)
            if delta <= 0 or rng.random() < math.exp(-delta / cooling.temperature[level]):
                _copy_altered(shop, annealer, annealer.neighbour, annealer.genes)
                for objective in range(WIDTH):
                    annealer.values[objective] = values[objective]
            else:
                _copy_altered(shop, annealer, annealer.genes, annealer.neighbour)
    return evaluations


@inner
def worsening(before: Integers, after: Values) -> float:
    """The paper's delta: the largest relative worsening of any objective. One that was 0 counts as one tick."""
    delta = 0.0
    for objective in range(WIDTH):
        delta = max(delta, (after[objective] - before[objective]) / max(before[objective], 1))
    return delta


@inner
def _alter_neighbour(shop: Shop, annealer: Annealer, rng: np.random.Generator) -> None:
    """Draw some genes of each chromosome, and give them new random values."""
    for place in range(annealer.altered.allocation):
        operation = draw(annealer.operations, place, rng)
        annealer.neighbour[operation] = random_option(shop, operation, rng)
    for place in range(annealer.altered.sequencing):
        machine = draw(annealer.machines, place, rng)
        jobs = annealer.neighbour[sequence(shop, machine)]
        for job_place in range(shop.jobs - 1):  # a whole shuffle
            draw(jobs, job_place, rng)


@inner
def _copy_altered(shop: Shop, annealer: Annealer, source: Indices, target: Indices) -> None:
    """Copy just the genes that the step in hand has drawn."""
    for operation in annealer.operations[: annealer.altered.allocation]:
        target[operation] = source[operation]
    for machine in annealer.machines[: annealer.altered.sequencing]:
        source_jobs = source[sequence(shop, machine)]
        target_jobs = target[sequence(shop, machine)]
        for place in range(shop.jobs):
            target_jobs[place] = source_jobs[place]
