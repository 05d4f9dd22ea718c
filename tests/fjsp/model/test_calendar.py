import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fjsp.model.calendar import calendar_of
from fjsp.timing.machine_clock import MachineClock
from variator.evaluation.clocks import clocks_of, ends_at, resumes_at, unbroken_from, worked_by

WEEK = 12
spans = st.tuples(st.integers(-15, 40), st.integers(1, 11)).map(lambda pair: (pair[0], sum(pair)))


@given(st.lists(spans, max_size=3), st.lists(spans, max_size=3))
def test_both_clocks_agree_with_counting_ticks_far_beyond_what_is_spelled_out(shifts, closures):
    calendar = calendar_of(WEEK, shifts, closures)
    ticks = np.arange(30 * WEEK)
    in_shift = [not shifts or any((tick - begin) % WEEK < end - begin for begin, end in shifts) for tick in ticks]
    is_open = np.array(in_shift) & [not any(begin <= tick < end for begin, end in closures) for tick in ticks]
    worked, opened = np.cumsum(is_open) - is_open, np.flatnonzero(is_open)
    assert calendar.worked(ticks).tolist() == worked.tolist()
    assert calendar.resumes(np.arange(len(opened))).tolist() == opened.tolist()
    assert [tick for span in calendar.stretches(5, len(ticks)) for tick in range(*span)] == opened[opened >= 5].tolist()

    clock = MachineClock(calendar)
    assert [clock.worked(tick) for tick in ticks.tolist()] == worked.tolist()
    assert [clock.resumes(amount) for amount in range(len(opened))] == opened.tolist()

    clocks = clocks_of([calendar_of(0, (), ()), calendar])
    assert [worked_by(clocks, 1, tick) for tick in ticks[::5]] == worked[::5].tolist()
    for amount in range(0, len(opened) - 12, 3):
        assert (resumes_at(clocks, 1, amount), ends_at(clocks, 1, amount + 1)) == (opened[amount], opened[amount] + 1)
        time = min(3, calendar.longest_stretch)
        fitting = next(at for at in range(amount, len(opened)) if opened[at + time - 1] == opened[at] + time - 1)
        assert unbroken_from(clocks, 1, amount, time) == fitting


@pytest.mark.parametrize(
    ("moment", "time", "end"),
    [(2, 4, 6), (2, 5, 15), (7, 9, 39), (7, 0, 7)],
    ids=["ends with the shift", "pauses", "longer than any shift", "time 0 needs no open time"],
)
def test_when_work_ends(moment, time, end):
    assert calendar_of(WEEK, [(2, 6)], []).finish(moment, time) == end
