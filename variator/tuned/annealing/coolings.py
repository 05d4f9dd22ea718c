"""What each chain aims at in a generation, where it starts, and how far it cools."""

from typing import NamedTuple

from fjsp.model.scale import Integers
from variator.search.algorithm import Generation, Population
from variator.search.front import Front, Solution
from variator.settings import Settings
from variator.tuned.annealing.chain import EFFORT_OF_STEP, UPDATE_GAP
from variator.tuned.annealing.chain_target import ChainTarget
from variator.tuned.annealing.cycles import CyclePart, Phase, phase_of
from variator.tuned.annealing.energy import EnergyWeights
from variator.tuned.annealing.scalarisation import AnnealingScalarisation
from variator.tuned.annealing.steering import Steering

_USUAL_EFFORT = 4_000_000  # of a stretch in most shops: long enough to hide PISA's handshake
_MOST_EFFORT = 20_000_000  # of a stretch in the largest shops
_MOST_EFFORT_PER_OPERATION = 20_000  # which shortens a tiny shop's stretches
_LEAST_EFFORT_PER_OPERATION = 1000  # which lengthens a large shop's
_CYCLE_EFFORT_PER_OPERATION = 3_000_000  # beyond this, another cycle is worth more than a longer one
_LEAST_LONGEST_CYCLE = 4  # cycles grow to at least so many generations
_FROM_PARENT_SHARE = 0.1  # of the polishes, those that start from the selector's choice


class ChainCooling(NamedTuple):
    """The part of a chain's cooling that falls into one generation. With the defaults, a chain takes no step."""

    weights: EnergyWeights = EnergyWeights()  # before any steering
    first_temperature: float = 1.0  # in units of energy
    last_temperature: float = 1.0  # the temperature falls geometrically to this
    effort: int = 0  # after which it ends
    steering: Steering = Steering()


class Coolings:
    """The course of a run's chains. It reads `targets` and `chains` from a generation's memory."""

    def __init__(self, settings: Settings, scalarisation: AnnealingScalarisation, operations: int) -> None:
        self._scalarisation = scalarisation
        self._operations = operations
        usual_effort = _usual_effort(operations)
        self.effort = EFFORT_OF_STEP * settings.walk_steps if settings.walk_steps else usual_effort  # of a stretch
        self._longest_cycle = max(_LEAST_LONGEST_CYCLE, _CYCLE_EFFORT_PER_OPERATION * operations // usual_effort)

    def phase_of(self, generation: Generation) -> Phase:
        return phase_of(generation.number, self._longest_cycle, self._scalarisation.regime)

    def target_and_start(
        self, chain: int, role: int, phase: Phase, parents: Population, generation: Generation
    ) -> tuple[ChainTarget, Solution | Integers]:
        """A chain goes on where it stands until its cooling ends. Then it gets a new target, and a start near that.

        The start is a solution of the archive, or else an individual's genes. Role 0 pushes the end of the front.
        """
        archive = generation.archive
        rng = generation.rng
        if phase.done:
            memory = generation.memory
            return ChainTarget.from_row(memory["targets"][chain]), memory["chains"][chain]
        if phase.part is not CyclePart.LONG_COOLING:
            target, row = self._scalarisation.for_polish(archive.values, rng)
            if rng.random() < _FROM_PARENT_SHARE:
                return target, parents.genes[chain % len(parents)]
        else:
            target, row = self._scalarisation.for_cycle(archive.values, role, phase.cycle, rng)
        return target, archive.solutions[row]

    def cooling_for(self, target: ChainTarget, phase: Phase, archive: Front) -> ChainCooling:
        """The part of a target's cooling that falls into this generation."""
        cooled_before = 1 - target.warmth * (1 - phase.done / phase.length)
        cooled_after = 1 - target.warmth * (1 - (phase.done + 1) / phase.length)
        hot, cold = self._scalarisation.temperatures(target)
        updates = self.effort / (UPDATE_GAP * self._operations)
        return ChainCooling(
            weights=self._scalarisation.weights(archive.values, target, cooled_after),
            first_temperature=hot * (cold / hot) ** cooled_before,
            last_temperature=hot * (cold / hot) ** cooled_after,
            effort=self.effort,
            steering=self._scalarisation.steering(archive.values, target, updates),
        )


def _usual_effort(operations: int) -> int:
    """The effort of one stretch, unless the settings give another."""
    enough = max(_USUAL_EFFORT, _LEAST_EFFORT_PER_OPERATION * operations)
    return min(enough, _MOST_EFFORT_PER_OPERATION * operations, _MOST_EFFORT)
