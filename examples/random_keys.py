"""An algorithm of your own: a genetic algorithm on random keys. PISA's selector chooses the parents."""

import numpy as np


class RandomKeys:
    def __init__(self, problem):
        self.problem = problem
        self.operations = len(problem.machines)

    def first_population(self, size, rng):
        return [self.decode(rng.random(2 * self.operations)) for _ in range(size)]

    def offspring(self, parents, size, rng):
        children = []
        for _ in range(size):
            mother, father = (parents[index].genes for index in rng.integers(len(parents), size=2))
            keys = np.where(rng.random(len(mother)) < 0.5, mother, father)
            mutated = rng.random(len(keys)) < 2 / len(keys)
            children.append(self.decode(np.where(mutated, rng.random(len(keys)), keys)))
        return children

    def decode(self, keys):
        choices, priorities = keys[: self.operations], keys[self.operations :]
        machines = [able[int(key * len(able))] for able, key in zip(self.problem.machines, choices, strict=True)]
        return self.problem.evaluate(machines, order=np.argsort(priorities), genes=keys)
