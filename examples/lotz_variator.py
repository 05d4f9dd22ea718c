"""A PISA variator for a toy problem: bit strings with many leading ones and many trailing zeros."""

import random
from dataclasses import dataclass

from pisa_protocol import Individual, parameter, read_parameters, run_variator


@dataclass
class Parameters:
    """The keys of this variator's parameter file."""

    seed: int = 1
    length: int = parameter(6, minimum=1)
    maxgen: int = 100


class Lotz:
    """One run. Its objectives are the bits after the leading ones, and the bits before the trailing zeros."""

    def __init__(self, parameter_file, config):
        self.parameters = read_parameters(parameter_file, Parameters)
        self.config = config
        self.rng = random.Random(self.parameters.seed)
        self.generation = 0

    def mutant(self, parent_bits):
        """An individual that has two of its parent's bits drawn anew, on average."""
        rate = 2 / len(parent_bits)
        bits = "".join(self.rng.choice("01") if self.rng.random() < rate else bit for bit in parent_bits)
        return Individual(bits, objectives=(len(bits.lstrip("1")), len(bits.rstrip("0"))))

    def first_population(self):
        return [self.mutant("0" * self.parameters.length) for _ in range(self.config.alpha)]

    def offspring(self, parents, archive):
        self.generation += 1
        if self.generation > self.parameters.maxgen:
            return None
        return [self.mutant(parents[index % len(parents)].genome) for index in range(self.config.lambda_)]

    def finish(self, archive):
        print(*sorted({member.genome for member in archive}), sep="\n")


run_variator(Lotz)
