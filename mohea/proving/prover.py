"""The prover puts a result's open questions to CP-SAT, each for a short time at first and then for longer."""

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
from mohea.choosing.trade_off import useful
from mohea.proving.model import ShopModel, require_provable
from mohea.proving.questions import Question, open_questions
from mohea.results.result import Result
from mohea_system.signals import WAKE_SECONDS

_FIRST_TRY_SECONDS = 1.0  # the time limit of the first try at a question
_TIME_GROWTH = 4  # each further try gets so many times as long
_MOST_GROWTHS = 12  # the time limit grows no more often than this, so that it cannot overflow
_CALENDAR_REACH = 2  # calendars are modelled for so many times the length of the longest useful plan
_STOP_POLL_SECONDS = 0.02  # how often the solvers are told to stop, until all have

# The tries at a question take these CP-SAT parameters in turn.
_SEARCH_STYLES: tuple[dict[str, int], ...] = (
    {"linearization_level": 2},  # the linear relaxation at its strongest
    {},  # the default search
    {"optimize_with_core": True},  # raise the bound by unsatisfiable cores
)


class _SolverAnswer(NamedTuple):
    """What one try at a question found."""

    bound: int
    schedule: Schedule | None
    is_final: bool  # the model was solved to optimality


class _Attempt(NamedTuple):
    """A try at a question that is under way."""

    question: Question
    solver: cp_model.CpSolver


class Prover:
    """Tightens the bounds of a result, and adds any better plan that it meets. `result` holds all proved so far."""

    def __init__(self, result: Result) -> None:
        require_provable(result.instance, result.objectives)
        self.result = with_curves(result, relaxation_for(result.instance, result.objectives))
        self.model: ShopModel | None = None  # stays None if there is nothing to prove
        self._tries: Counter[Question] = Counter()
        self._exhausted: set[Question] = set()  # the model has no more to say, even if the shop's rules are stricter
        self._running: dict[Future[_SolverAnswer], _Attempt] = {}

        if any(open_questions(self.result)) and result.instance.has_open_work:
            longest_plan = max(int(result.front[index].schedule.completion.max()) for index in useful(result))
            self.model = ShopModel(result.instance, result.objectives, _CALENDAR_REACH * longest_plan)

    def run(self, deadline: float, on_change: Callable[[Result], None]) -> None:
        """Work, one question to a core, until all is proved or `time.monotonic()` has reached `deadline`."""
        if self.model is None:
            return
        cores = os.cpu_count() or 1
        with ThreadPoolExecutor(cores) as threads:
            try:
                while True:
                    question = self._next_question()
                    seconds_left = deadline - time.monotonic()
                    if question and len(self._running) < cores and seconds_left > 0:
                        solver = self._solver_for(question, seconds_left)
                        answer = threads.submit(_ask, self.model, solver, question, self.result)
                        self._running[answer] = _Attempt(question, solver)
                    elif self._running:
                        self._await_answers()
                        on_change(self.result)
                    else:
                        break
            finally:
                self._stop_solvers()

    def _next_question(self) -> Question | None:
        """The open question with the fewest tries, of those that no solver is working on."""
        taken = self._exhausted | {attempt.question for attempt in self._running.values()}
        waiting = [question for question in open_questions(self.result) if question not in taken]
        return min(waiting, key=lambda question: self._tries[question], default=None)

    def _solver_for(self, question: Question, seconds_left: float) -> cp_model.CpSolver:
        """A solver for the next try at a question, which this counts."""
        earlier_tries = self._tries[question]
        self._tries[question] += 1
        seconds = _FIRST_TRY_SECONDS * _TIME_GROWTH ** min(earlier_tries, _MOST_GROWTHS)

        solver = cp_model.CpSolver()
        for name, value in _SEARCH_STYLES[earlier_tries % len(_SEARCH_STYLES)].items():
            setattr(solver.parameters, name, value)
        solver.parameters.num_workers = 1
        solver.parameters.random_seed = earlier_tries
        solver.parameters.max_time_in_seconds = min(seconds_left, seconds)
        solver.parameters.catch_sigint_signal = False
        return solver

    def _await_answers(self) -> None:
        """Wait for at least one solver, and take in what has been found."""
        answers: set[Future[_SolverAnswer]] = set()
        while not answers:
            answers = wait(self._running, timeout=WAKE_SECONDS, return_when=FIRST_COMPLETED).done
        for answer in answers:
            attempt = self._running.pop(answer)
            self._learn(attempt.question, answer.result())

    def _learn(self, question: Question, answer: _SolverAnswer) -> None:
        result = self.result
        if answer.schedule:
            found = point_of(answer.schedule, result.objectives)
            result = joined(result, result_of_point(found))
        best = question.best_known(result)
        if best and answer.bound > question.value_of(best):
            raise RuntimeError(f"CP-SAT's bound of {answer.bound} contradicts a checked plan: {best!r}")
        self.result = question.answered(result, answer.bound)
        if answer.is_final:
            self._exhausted.add(question)

    def _stop_solvers(self) -> None:
        # A solver that has not begun yet misses the request, so it is repeated.
        while wait(self._running, timeout=_STOP_POLL_SECONDS).not_done:
            for attempt in self._running.values():
                attempt.solver.stop_search()
        self._running.clear()


def _ask(shop: ShopModel, solver: cp_model.CpSolver, question: Question, result: Result) -> _SolverAnswer:
    """Put a question to a solver, which starts from the best plan that is known for it."""
    best = question.best_known(result)
    assert best
    known_bound = question.known_bound(result)

    model = shop.model.clone()
    for cap in question.caps:
        model.add(shop.objectives[cap.objective] <= cap.most)
    # The model is looser than the shop, so its sum may lie below the known bound. Hence `>=` rather than `==`.
    objective = model.new_int_var(known_bound, question.value_of(best), "")
    model.add(objective >= sum(shop.objectives[name] for name in question.summed))
    model.minimize(objective)
    shop.hint(model, best.schedule)

    status = solver.solve(model)
    if status in (cp_model.INFEASIBLE, cp_model.MODEL_INVALID):
        raise RuntimeError(f"CP-SAT finds no solution, though there is a checked plan: {best!r}")
    schedule = None
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        schedule = shop.schedule_of(np.array(list(solver.response_proto.solution)))
    bound = known_bound
    if math.isfinite(solver.best_objective_bound):
        nearest_whole = math.floor(solver.best_objective_bound + 0.5)
        bound = max(bound, nearest_whole)
    return _SolverAnswer(bound, schedule, is_final=status == cp_model.OPTIMAL)
