"""A PISA variator for a toy problem: bit strings with many leading ones and many trailing zeros."""

import random
from dataclasses import dataclass

from pisa_protocol import Individual, parameter, read_parameters, run_variator


@dataclass
class Parameters:
    seed: int = 1
    length: int = parameter(6, minimum=1)
    maxgen: int = 100


class Lotz:
    def __init__(self, parameter_file, config):
        self.parameters, self.config = read_parameters(parameter_file, Parameters), config
        self.rng, self.generation = random.Random(self.parameters.seed), 0

    def mutant(self, bits):
        bits = "".join(self.rng.choice("01") if self.rng.random() < 2 / len(bits) else bit for bit in bits)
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
