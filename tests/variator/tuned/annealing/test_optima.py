"""Shops too large to enumerate, against optima that CP-SAT proves from the naive rules."""

from itertools import permutations

import pytest
from ortools.sat.python import cp_model

from fjsp.model.build.builder import build_shop
from fjsp.results.result import problems
from tests.real_shops import Naive, random_records
from tests.variator.tuned.tabu.test_search import searched


def proved_optimum(naive, objective, horizon):
    model, start, end, chosen = cp_model.CpModel(), {}, {}, {}

    def table(index, values):
        entry = model.new_int_var(0, max(values), "")
        model.add_element(index, values, entry)
        return entry

    worked = {
        name: [sum(naive.is_open(name, hour) for hour in range(until)) for until in range(horizon + 1)]
        for name in naive.machines
    }
    begins = {}  # in the machine's open time
    for key, step in naive.steps.items():
        start[key], end[key] = (
            model.new_int_var(max(0, naive.orders[key[0]].release or 0), horizon, "") for _ in range(2)
        )
        for name, machine in naive.machines.items():
            if any(option.machine in (name, machine.group) for option in step.options):
                time, chosen[key, name] = naive.option(key, name)[0], model.new_bool_var("")
                ends = [naive.finish(name, hour, time) for hour in range(horizon + 1)]
                valid = [
                    at if naive.is_open(name, hour) and (at == hour + time or not step.unbroken) else horizon + 1
                    for hour, at in enumerate(ends)
                ]
                model.add(end[key] == table(start[key], valid)).only_enforce_if(chosen[key, name])
                begins[key, name] = table(start[key], worked[name])
        model.add_exactly_one(literal for (each, _), literal in chosen.items() if each == key)
    done = {key: end[key] + step.wait for key, step in naive.steps.items()}
    for key in naive.steps:
        for leader in naive.leaders(*key):
            model.add(start[key] >= done[leader])
    for name, machine in naive.machines.items():
        keys = [key for key, each in chosen if each == name]
        arcs = [(0, 0, model.new_bool_var(""))] + [
            (number, number, ~chosen[key, name]) for number, key in enumerate(keys, 1)
        ]
        for (first, before), (second, after) in permutations(enumerate([None, *keys]), 2):
            arcs.append((first, second, literal := model.new_bool_var("")))
            if after:
                free = begins[before, name] + naive.option(before, name)[0] if before else 0
                changing = naive.changeover(
                    name, naive.family(before) if before else machine.family, naive.family(after)
                )[0]
                model.add(begins[after, name] >= free + changing).only_enforce_if(literal)
        for key in keys:
            model.add_implication(chosen[key, name], ~arcs[0][2])
        model.add_circuit(arcs)
    excess = {
        job: model.new_int_var(0, 2 * horizon, "") for job in (naive.orders if objective == "tardiness" else ["all"])
    }
    for key in naive.steps:
        model.add(
            excess[key[0]] >= done[key] - naive.orders[key[0]].due
            if objective == "tardiness"
            else excess["all"] >= done[key]
        )
    model.minimize(sum(late * (naive.orders[job].weight if job in naive.orders else 1) for job, late in excess.items()))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    assert solver.solve(model) == cp_model.OPTIMAL
    return round(solver.objective_value)


@pytest.mark.parametrize(("seed", "objective"), [(seed, ("makespan", "tardiness")[seed % 2]) for seed in range(8)])
def test_the_search_reaches_the_proved_optimum(seed, objective):
    records = next(
        each
        for each in (random_records(100 * seed + more, jobs=5, least_time=1) for more in range(100))
        if 8 <= sum(map(len, each.routings.values())) <= 10
    )
    result = searched(build_shop("shop", records), (objective,), 12)
    assert problems(result) == []
    horizon = int(result.front[0].schedule.completion.max()) + 48
    assert result.front[0].values == (proved_optimum(Naive(records), objective, horizon),)
