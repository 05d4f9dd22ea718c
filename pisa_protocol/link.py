"""One side's connection to the other: taking turns, and noticing when no turn will come."""

import os
import time
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from pisa_protocol.errors import ParameterError, PeerDied, ProtocolError
from pisa_protocol.files import Exchange, State
from pisa_protocol.presence import claim, is_claimed

if TYPE_CHECKING:
    from pisa_protocol.waiting import Alarm

Role = Literal["variator", "selector"]

_LONGEST_SLEEP = 0.25  # so that a signal or a dead peer is noticed soon
_FIRST_NOTICE = 2.0
_PROMPT = 0.1


class NotReady(Exception):
    """It is our turn, but a file is not yet as the protocol requires. The message says what is awaited."""


@dataclass
class Link:
    role: Role
    exchange: Exchange
    poll: float
    say: Callable[[str], None]
    timeout: float | None = None  # seconds that the peer may take over one turn
    on_wait: Callable[[], None] = lambda: None
    interrupted: bool = False  # set by a signal
    peer_is_ours: bool = False  # it has been seen holding its lock
    patience: float = 2.5  # seconds in which a foreign peer should notice that we have left early
    has_served: bool = False  # the run came to its end by the protocol
    _turn: State | None = None

    @property
    def peer(self) -> Role:
        return "selector" if self.role == "variator" else "variator"

    @property
    def peer_is_alive(self) -> bool:
        """Known only of one of ours."""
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
            os.close(lock)

    def still_our_turn(self) -> bool:
        return self.exchange.read_state() == self._turn

    def hand_over(self, state: State) -> None:
        """Write the next state, unless an outsider has asked for a stop or a reset while we worked."""
        if self.still_our_turn():
            self.exchange.write_state(state)

    def serve(self, ours: Collection[State], act: Callable[[State], None], last: State, farewell: State) -> None:
        """Call `act` on each of our states up to `last`, or until interrupted. Then write `farewell`."""
        from pisa_protocol.waiting import Alarm  # only a program that waits pays for importing watchdog

        try:
            with Alarm(self.exchange.path("sta")) as alarm:
                while (state := self._take_turn(ours, act, alarm)) not in (last, None):
                    pass
            self.has_served = state == last
        except BaseException as error:
            if not self.peer_is_ours:  # ETH's programs would wait forever; ours see the lock go, and fail too
                self.exchange.write_state(farewell)
            if isinstance(error, ProtocolError):
                raise type(error)(f"the {self.peer} {error}") from None
            raise
        self.exchange.write_state(farewell)

    def _take_turn(self, ours: Collection[State], act: Callable[[State], None], alarm: "Alarm") -> State | None:
        began, notice = time.monotonic(), _FIRST_NOTICE
        alarm.begin_turn()
        while not self.interrupted:
            waited = time.monotonic() - began
            # Before the look, so that its last word counts. A peer that answers promptly is plainly alive.
            alive = (self.peer_is_ours and waited < _PROMPT) or self.peer_is_alive
            self.peer_is_ours |= alive
            self._turn = state = self.exchange.read_state()
            awaited = f"its turn ({self.exchange.path('sta')} holds {'no state' if state is None else state.value})"
            if state is not None and state in ours:
                try:
                    act(state)
                    return state
                except NotReady as missing:
                    awaited = str(missing)
            if self.peer_is_ours and not alive:
                raise PeerDied(f"died while the {self.role} waited for {awaited}")
            if self.timeout and waited > self.timeout:
                raise ProtocolError(f"stalled: the {self.role} waited {self.timeout:g} s for {awaited}")
            if waited > notice:
                self.say(f"waiting for the {self.peer}: the {self.role} needs {awaited}")
                notice = 10 * waited
            self.on_wait()
            alarm.sleep(min(max(self.poll, waited / 10, 0.001), _LONGEST_SLEEP), waited)
        return None
