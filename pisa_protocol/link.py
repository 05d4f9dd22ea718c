"""One side's connection to the other: taking turns, and noticing when no turn will come."""

import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, TypeAlias

from mohea_system.locks import claim, is_claimed, release
from pisa_protocol.errors import ParameterError, PeerDied, ProtocolError
from pisa_protocol.files import Exchange, State

if TYPE_CHECKING:
    from pisa_protocol.waiting import Alarm

Role = Literal["variator", "selector"]
Actions: TypeAlias = Mapping[State, Callable[[], None]]  # what a side does in each state in which it has the turn

_SHORTEST_SLEEP = 0.001  # seconds between two looks at the state, even if POLL is less
_LONGEST_SLEEP = 0.25  # seconds between two looks at most, so that a signal or a dead peer is noticed soon
_BACK_OFF = 10  # between those limits, a sleep is at least one part in so many of the wait so far
_FIRST_NOTICE = 2.0  # seconds of waiting after which the user is told what for
_NOTICE_GROWTH = 10  # the next notice comes when the wait has grown so many times as long
_PROMPT_ANSWER = 0.1  # for so many seconds of a turn, a peer of ours is taken to be alive without a look at its lock


class NotReady(Exception):
    """It is our turn, but a file is not yet as the protocol requires. The message says what is awaited."""


@dataclass
class Link:
    """One side's end of an exchange. A peer "of ours" is built on this package, and so holds a lock while it lives."""

    role: Role
    exchange: Exchange
    poll: float  # seconds between looks at the state
    say: Callable[[str], None]  # gives the user a message
    timeout: float | None = None  # seconds that the peer may take over one turn
    on_wait: Callable[[], None] = lambda: None  # is called before every sleep
    interrupted: bool = False  # set by a signal, or by another thread
    peer_is_ours: bool = False  # the peer has been seen holding its lock
    patience: float = 2.5  # seconds in which a foreign peer should notice that we have left early
    has_served: bool = False  # the run came to its end by the protocol
    _last_state: State | None = None  # the state at the latest look, on which an action is then at work

    @property
    def peer(self) -> Role:
        return "selector" if self.role == "variator" else "variator"

    @property
    def peer_is_alive(self) -> bool:
        """Whether the peer holds its lock. A foreign peer never does."""
        return is_claimed(self.exchange.path(f"{self.peer}.lock"))

    @contextmanager
    def claimed(self) -> Iterator[None]:
        """Be the only program in this role at this BASE."""
        try:
            lock = claim(self.exchange.path(f"{self.role}.lock"))
        except OSError as error:
            raise ParameterError(f"cannot write files at the base {self.exchange.base}: {error.strerror}") from None
        if lock is None:
            raise ParameterError(f"another {self.role} is running at the base {self.exchange.base}")
        try:
            yield
        finally:
            release(lock)

    def still_our_turn(self) -> bool:
        """False if an outsider has asked for a stop or a reset while we worked."""
        return self.exchange.read_state() == self._last_state

    def hand_over(self, state: State) -> None:
        """Write the next state, unless that would overwrite an outsider's request."""
        if self.still_our_turn():
            self.exchange.write_state(state)

    def serve(self, actions: Actions, last: State, farewell: State) -> None:
        """Do the action of each of our turns, up to that of `last` or until interrupted. Then write `farewell`."""
        from pisa_protocol.waiting import Alarm  # only a program that waits pays for importing watchdog

        try:
            with Alarm(self.exchange.path("sta")) as alarm:
                state = self._take_turn(actions, alarm)
                while state is not None and state != last:
                    state = self._take_turn(actions, alarm)
            self.has_served = state == last
        except BaseException as error:
            if not self.peer_is_ours:  # ETH's programs would wait forever; ours see the lock go, and fail too
                self.exchange.write_state(farewell)
            if isinstance(error, ProtocolError):
                raise type(error)(f"the {self.peer} {error}") from None
            raise
        self.exchange.write_state(farewell)

    def _take_turn(self, actions: Actions, alarm: "Alarm") -> State | None:
        """Wait for one of our states, do its action, and return it. None means that a signal came first."""
        began = time.monotonic()
        next_notice = _FIRST_NOTICE
        alarm.begin_turn()
        while not self.interrupted:
            waited = time.monotonic() - began
            # The lock is looked at before the state, so that what a peer wrote just before it died still counts.
            peer_has_died = self._peer_has_died(waited)
            state = self.exchange.read_state()
            self._last_state = state
            if state is not None and state in actions:
                try:
                    actions[state]()
                    return state
                except NotReady as missing:
                    awaited = str(missing)
            else:
                held = "no state" if state is None else state.value
                awaited = f"its turn ({self.exchange.path('sta')} holds {held})"

            if peer_has_died:
                raise PeerDied(f"died while the {self.role} waited for {awaited}")
            if self.timeout and waited > self.timeout:
                raise ProtocolError(f"stalled: the {self.role} waited {self.timeout:g} s for {awaited}")
            if waited > next_notice:
                self.say(f"waiting for the {self.peer}: the {self.role} needs {awaited}")
                next_notice = _NOTICE_GROWTH * waited
            self.on_wait()
            seconds = max(self.poll, waited / _BACK_OFF, _SHORTEST_SLEEP)
            alarm.sleep(min(seconds, _LONGEST_SLEEP), waited)
        return None

    def _peer_has_died(self, waited: float) -> bool:
        """Whether the peer once held its lock and no longer does. This is also where it is first seen to be ours."""
        if not self.peer_is_ours:
            self.peer_is_ours = self.peer_is_alive
            return False
        return waited >= _PROMPT_ANSWER and not self.peer_is_alive
