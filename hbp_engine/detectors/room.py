"""Which room the person is in."""

from collections.abc import Iterable
from dataclasses import dataclass

from ..detector import Detector, Event, NoOptions
from ..findings import UNKNOWN, Coverage, Finding, Room, SignOfLife, Whereabouts
from ..observations import Role
from ..units import MINUTE, NEVER

_PLACED_BY = frozenset({Role.MOTION, Role.PRESENCE, Role.DOOR, Role.BED})
_HOLD = 10 * MINUTE
"""The room outlasts a restart or a router reboot, but not a longer loss of its sensors."""


@dataclass(slots=True)
class _State:
    room: str = UNKNOWN
    last: str = UNKNOWN
    """Where a sensor last fired, even while the person was thought to be out."""
    out: bool = False


class RoomDetector(Detector[NoOptions, _State]):
    """Keeps the room of the last sensor that the person set off, while they are at home."""

    name = "room"
    watches = "the room"
    consumes = (SignOfLife, Whereabouts, Coverage)
    produces = (Room,)

    def observe(self, event: Event) -> Iterable[Finding]:
        state = self.state
        if isinstance(event, SignOfLife):
            if event.room and event.role in _PLACED_BY:
                self.deadline = NEVER
                state.last = event.room
                if not state.out:
                    return self._move(event.time, event.room)
        elif isinstance(event, Whereabouts):
            state.out = event.value == "out"
            if state.out:
                state.last = UNKNOWN
            return self._move(event.time, state.last)
        elif isinstance(event, Coverage):
            lost = state.room in event.dark_rooms
            self.deadline = min(self.deadline, event.time + _HOLD) if lost else NEVER
        return ()

    def advance(self, now: float) -> Iterable[Finding]:
        self.state.last = UNKNOWN
        return self._move(now, UNKNOWN)

    def _move(self, now: float, room: str) -> Iterable[Finding]:
        if room == self.state.room:
            return ()
        self.state.room = room
        return (Room(now, room),)
