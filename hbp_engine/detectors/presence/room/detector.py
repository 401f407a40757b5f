"""The one room that the person is taken to be in."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from math import isfinite
from typing import Any

from hbp_engine.detector import Detector, Event, NoOptions
from hbp_engine.findings import (
    UNKNOWN,
    Coverage,
    Evidence,
    Finding,
    Room,
    RoomConfidence,
    RoomLesson,
    RoomQuality,
    SignOfLife,
    Whereabouts,
)
from hbp_engine.observations import (
    EndOfInput,
    ForgetRooms,
    ReceiverHealth,
    Role,
    RoomHint,
    SignalStrength,
    Started,
    TeachRoom,
)
from hbp_engine.profile import Profile
from hbp_engine.units import MINUTE

from .fusion import Fusion, Opinion
from .hints import Hint
from .radio import Radio, RadioState
from .steadiness import Gauge

_PLACED_BY = frozenset({Role.MOTION, Role.PRESENCE, Role.DOOR, Role.BED})
_HOLD = 10 * MINUTE
"""The room outlasts a restart or a router reboot, but not a longer loss of its sensors."""


@dataclass(slots=True)
class RoomState:
    """All that the detector saves."""

    room: str = UNKNOWN
    out: bool = False
    dark_at: float | None = None
    """When the sensors' room will be given up, since they have dropped out."""
    fusion: Fusion = field(default_factory=Fusion)
    radio: RadioState = field(default_factory=RadioState)
    hints: dict[str, Hint] = field(default_factory=dict)
    gauge: Gauge = field(default_factory=Gauge)


class RoomDetector(Detector[NoOptions, RoomState]):
    """Says which room the person is in.

    Fuses the home's sensors, signal strength and other integrations, while the person is home.
    Without the last two, it is the room of the last sensor that the person set off.

    Signal strength is matched with fingerprints of our own design, where Fernandes (2019, 3.1.2.1)
    also tells rooms by radio. Rooms that share their nearest receiver are confused.
    """

    name = "room"
    watches = "the room"
    consumes = (
        SignOfLife,
        Whereabouts,
        Coverage,
        SignalStrength,
        ReceiverHealth,
        RoomHint,
        TeachRoom,
        ForgetRooms,
        Started,
        EndOfInput,
    )
    produces = (Room, RoomConfidence, RoomLesson, RoomQuality, SignOfLife)

    def __init__(self, profile: Profile, options: Mapping[str, Any] | None = None) -> None:
        super().__init__(profile, options)
        self._radio = Radio(self.state.radio)

    def restore(self, saved: Mapping[str, Any]) -> None:
        super().restore(saved)
        self._radio = Radio(self.state.radio)

    def observe(self, event: Event) -> Iterable[Finding]:
        if isinstance(event, SignOfLife):
            if event.room and event.role in _PLACED_BY:
                return self._sense(event, event.room)
            return ()
        if isinstance(event, SignalStrength):
            if isfinite(event.rssi):
                self._radio.hear(event)
                self.deadline = min(self.deadline, self._radio.deadline)
            return ()
        return self._conclude(event.time, list(self._react(event)))

    def advance(self, now: float) -> Iterable[Finding]:
        state = self.state
        if state.dark_at is not None and now >= state.dark_at:
            state.dark_at, state.fusion.sensed = None, UNKNOWN
        for hint in state.hints.values():
            hint.advance(now)
        return self._conclude(now, list(self._radio.advance(now)))

    def _sense(self, sign: SignOfLife, room: str) -> Iterable[Finding]:
        state, now = self.state, sign.time
        state.dark_at, state.fusion.sensed, state.fusion.sensed_at = None, room, now
        if not (state.radio.devices or state.hints):
            return () if state.out or room == state.room else (self._move(now, room),)
        if sign.role is Role.MOTION and sign.certain and not state.out:
            self._radio.sense(now, room)
        return self._conclude(now, [])

    def _react(self, event: Event) -> Iterator[Finding]:
        state, now = self.state, event.time
        match event:
            case Whereabouts():
                state.out = event.value == "out"
                if state.out:
                    state.fusion.sensed = UNKNOWN
            case Coverage() if state.fusion.sensed not in event.dark_rooms:
                state.dark_at = None
            case Coverage() if state.dark_at is None:
                state.dark_at = now + _HOLD
            case ReceiverHealth():
                self._radio.set_health(event)
            case RoomHint():
                state.hints.setdefault(event.source.id, Hint()).update(now, event.room)
            case TeachRoom():
                yield from self._radio.teach(now, event.room)
            case ForgetRooms():
                yield from self._radio.forget(now, event.room)
            case Started():
                for hint in state.hints.values():
                    hint.expire(now + _HOLD)
            case EndOfInput():
                yield from self._radio.advance(now, flush=True)

    def _conclude(self, now: float, found: list[Finding]) -> list[Finding]:
        state, radio = self.state, self._radio
        room, confidence = state.fusion.choose(now, self._opinions(), others=self.profile.others)
        if state.out:
            room, confidence = UNKNOWN, None
        if room != state.room:
            found.append(self._move(now, room))
        if state.gauge.update(now, room, confidence):
            found.append(RoomConfidence(now, state.gauge.value))
        if radio.walked and room != UNKNOWN:
            found.append(SignOfLife(now, room, Role.SIGNAL_STRENGTH, False, Evidence.WALKED, room))
        radio.walked = False
        times = (radio.deadline, state.dark_at, *(hint.deadline for hint in state.hints.values()))
        self.deadline = min(time for time in times if time is not None)
        return found

    def _opinions(self) -> Iterator[Opinion]:
        for name, device in self.state.radio.devices.items():
            verdict = device.verdict
            yield Opinion(
                name, verdict.room, device.arrived, verdict.confidence, device.belief.rooms
            )
        for name, hint in self.state.hints.items():
            yield Opinion(name, hint.room, hint.arrived)

    def _move(self, now: float, room: str) -> Room:
        self.state.room = room
        return Room(now, room)
