"""A calendar as the CP-SAT model sees it: a short table that relates a machine's open time to the shop's clock."""

from dataclasses import dataclass
from itertools import islice

from fjsp.model.calendar import Calendar

_MOST_STRETCHES = 120  # after so many of a calendar's open stretches, its machines are taken to be always open


@dataclass(frozen=True)
class OpenStretches:
    """Lists by stretch. A moment within a stretch is the open time so far plus the stretch's `closed_before`."""

    open_before: list[int]  # the machine's open time when the stretch begins
    open_after: list[int]  # its open time when the stretch ends
    closed_before: list[int]  # its closed time when the stretch begins

    @classmethod
    def of(cls, calendar: Calendar, until: int, horizon: int) -> "OpenStretches":
        """The calendar's stretches up to `until`, after which the machine stays open up to `horizon`."""
        stretches = list(islice(calendar.stretches(0, until), _MOST_STRETCHES))
        always_open_from = until
        if stretches:
            last_opens, last_closes = stretches[-1]
            if len(stretches) == _MOST_STRETCHES or last_closes == until:
                stretches.pop()
                always_open_from = last_opens

        table = cls(open_before=[], open_after=[], closed_before=[])
        open_time = 0
        # The empty first stretch gives `worked` its value before the machine first opens.
        for opens, closes in [(0, 0), *stretches, (always_open_from, horizon)]:
            table.open_before.append(open_time)
            table.closed_before.append(opens - open_time)
            open_time += closes - opens
            table.open_after.append(open_time)
        return table

    def __len__(self) -> int:
        return len(self.open_before)

    def worked(self, moment: int) -> int:
        """The open time up to a moment."""
        stretches = zip(self.open_after, self.closed_before, strict=True)
        return max(min(open_after, moment - closed_before) for open_after, closed_before in stretches)
