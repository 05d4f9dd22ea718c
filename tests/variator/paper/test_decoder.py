from math import factorial

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

import mohea
from fjsp.generate.plain_shop import generate
from fjsp.model.schedule import Schedule
from fjsp.timing.checker import violations
from fjsp.timing.objectives import OBJECTIVES, measure
from tests.support import instances
from variator.paper.chromosomes import from_paper, random_genes, to_paper
from variator.paper.decoder import decode, evaluate, new_decoder
from variator.search.front import EMPTY_FRONT
from variator.search.new_points import empty_new_points
from variator.search.shop import COST, MAKESPAN, shop_of


def decoded(shop, genes, decoder=None):
    decoder = decoder or new_decoder(shop)
    values = np.zeros((1, len(OBJECTIVES)), np.int64)
    evaluate(shop, decoder, genes[None], values, empty_new_points(shop.operations, EMPTY_FRONT, 1))
    return decoder.timeline.start.tolist(), values[0].tolist()


def naive_starts(instance, genes):
    """The decoding of docs/method.md, with plain lists."""
    operations = range(len(instance.operations))
    options, permutations = np.split(genes, [len(operations)])
    job_of = instance.operation_job
    machine_of = instance.option_machine[options]
    queues = [
        [op for job in jobs for op in operations if job_of[op] == job and machine_of[op] == machine]
        for machine, jobs in enumerate(permutations.reshape(-1, len(instance.jobs)))
    ]
    start = {}
    job_free = [0] * len(instance.jobs)
    machine_free = [0] * len(queues)
    while len(start) < len(operations):
        next_of_job = {job_of[op]: op for op in reversed(operations) if op not in start}
        startable = [queue[0] for queue in queues if queue and queue[0] in next_of_job.values()]
        longest_idle = min((machine for machine, queue in enumerate(queues) if queue), key=machine_free.__getitem__)
        awaited_job = job_of[queues[longest_idle][0]]
        op = startable[0] if startable else next_of_job[awaited_job]
        start[op] = max(job_free[job_of[op]], machine_free[machine_of[op]])
        job_free[job_of[op]] = machine_free[machine_of[op]] = start[op] + instance.option_time[options[op]]
        queues[machine_of[op]].remove(op)
    return [start[op] for op in operations]


def test_the_papers_worked_example():
    shop = shop_of(mohea.read("mf01"), ("makespan", "cost"))
    genes = from_paper(shop, [0, 3, 2, 2, 0, 1, 2, 3], [4, 0, 2, 1])
    assert genes[8:].tolist() == [2, 0, 1, 0, 1, 2, 1, 0, 2, 0, 2, 1]
    _, values = decoded(shop, genes)
    assert values[MAKESPAN] == 10
    assert values[COST] == 97


@given(instances(), st.integers(0, 2**32))
def test_every_chromosome_decodes_to_a_valid_schedule_compiled_plain_and_naive(instance, seed):
    shop = shop_of(instance, OBJECTIVES)
    decoder = new_decoder(shop)
    for genes in random_genes(shop, 4, np.random.default_rng(seed)):
        start, values = decoded(shop, genes, decoder)
        schedule = Schedule(instance, instance.option_machine[genes[: shop.operations]], np.array(start))
        assert violations(schedule) == []
        assert values == list(measure(schedule).values())
        assert values == list(decode(shop, decoder, genes))
        assert start == naive_starts(instance, genes)


def test_hundreds_of_jobs():
    instance = generate("many", [3] * 300, 5, seed=1, options=2)
    shop = shop_of(instance, OBJECTIVES)
    (genes,) = random_genes(shop, 1, np.random.default_rng(1))
    machines, ranks = to_paper(shop, genes)
    assert 2**64 < max(ranks) < factorial(300)
    assert (from_paper(shop, machines, ranks) == genes).all()
    start, _ = decoded(shop, genes)
    assert violations(Schedule(instance, np.array(machines), np.array(start))) == []
