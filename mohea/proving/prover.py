"""Putting a result's open questions to CP-SAT, each for a short time at first and then for longer."""

import math
import os
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from typing import NamedTuple

import numpy as np
from ortools.sat.python import cp_model

from fjsp.model.schedule import Schedule
from fjsp.results.proofs import joined, relaxation_for, with_curves
from fjsp.results.result import point_of, result_of_point
from mohea.choosing.choice import useful
from mohea.proving.model import ShopModel
from mohea.proving.questions import Question, open_questions
from mohea.results.result import Result

_FIRST_SECONDS, _GROWTH = 1.0, 4
# How each try at a question searches: with the linear program at its strongest, as usual, or by unsatisfiable cores.
_STYLES = ("linearization_level: 2", "", "optimize_with_core: true")


class _Answer(NamedTuple):
    bound: int
    schedule: Schedule | None
    is_final: bool


class Prover:
    def __init__(self, result: Result) -> None:
        self.result = with_curves(result, relaxation_for(result.instance, result.objectives))
        self._tries: Counter[Question] = Counter()
        self._closed: set[Question] = set()  # the model has no more to say, even if the shop's rules are stricter
        self.model = None
        if any(open_questions(self.result)) and result.instance.has_open_work:
            until = max(int(result.front[index].schedule.completion.max()) for index in useful(result))
            self.model = ShopModel(result.instance, result.objectives, 2 * until)

    def run(self, deadline: float, on_change: Callable[[Result], None]) -> None:
        """Until all is proved or `deadline` has come. After a KeyboardInterrupt, `result` holds what was proved."""
        cores, running = os.cpu_count() or 1, dict[Future[_Answer], tuple[Question, cp_model.CpSolver]]()
        with ThreadPoolExecutor(cores) as threads:
            try:
                while self.model:
                    asked = self._closed | {question for question, _ in running.values()}
                    waiting = [each for each in open_questions(self.result) if each not in asked]
                    if waiting and len(running) < cores and (left := deadline - time.monotonic()) > 0:
                        question = min(waiting, key=self._tries.__getitem__)
                        solver = self._solver_for(question, left)
                        running[threads.submit(_ask, self.model, solver, question, self.result)] = question, solver
                    elif running:
                        for done in wait(running, return_when=FIRST_COMPLETED).done:
                            self._learn(running.pop(done)[0], done.result())
                        on_change(self.result)
                    else:
                        break
            finally:
                while wait(running, timeout=0.02).not_done:  # again and again, as one may not have begun yet
                    for _, solver in running.values():
                        solver.stop_search()

    def _solver_for(self, question: Question, seconds_left: float) -> cp_model.CpSolver:
        solver, tries = cp_model.CpSolver(), self._tries[question]
        self._tries[question] += 1
        solver.parameters.merge_text_format(_STYLES[tries % len(_STYLES)])
        solver.parameters.num_workers, solver.parameters.random_seed = 1, tries
        solver.parameters.max_time_in_seconds = min(seconds_left, _FIRST_SECONDS * _GROWTH ** min(tries, 12))
        solver.parameters.catch_sigint_signal = False
        return solver

    def _learn(self, question: Question, answer: _Answer) -> None:
        result = self.result
        if answer.schedule:
            result = joined(result, result_of_point(point_of(answer.schedule, result.objectives)))
        best = question.best_known(result)
        if best and answer.bound > question.value_of(best):
            raise RuntimeError(f"CP-SAT's bound of {answer.bound} contradicts a checked plan: {best!r}")
        self.result = question.answered(result, answer.bound)
        if answer.is_final:
            self._closed.add(question)


def _ask(shop: ShopModel, solver: cp_model.CpSolver, question: Question, result: Result) -> _Answer:
    model, best = shop.model.clone(), question.best_known(result)
    assert best
    least, total = question.known_bound(result), sum(shop.values[name] for name in question.summed)
    for name, most in question.limits:
        model.add(shop.values[name] <= most)
    # The model may allow less than a known bound, as it is looser than the shop. So only the upper side is held.
    objective = model.new_int_var(least, question.value_of(best), "")
    model.add(objective >= total)
    model.minimize(objective)
    shop.hint(model, best.schedule)
    status = solver.solve(model)
    if status in (cp_model.INFEASIBLE, cp_model.MODEL_INVALID):
        raise RuntimeError(f"CP-SAT finds no solution, though there is a checked plan: {best!r}")
    has_solution = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    schedule = shop.schedule_of(np.array(list(solver.response_proto.solution))) if has_solution else None
    bound = solver.best_objective_bound
    return _Answer(
        max(least, math.floor(bound + 0.5)) if math.isfinite(bound) else least, schedule, status == cp_model.OPTIMAL
    )
