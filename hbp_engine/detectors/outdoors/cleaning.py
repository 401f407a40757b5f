"""Fixes into positions that can be believed (Fernandes 2019, 3.1.1.1)."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from math import hypot, isfinite
from operator import attrgetter
from typing import Literal

from hbp_engine.detector import Detector, Event
from hbp_engine.findings import Finding
from hbp_engine.findings.outdoors import DroppedFixes, Position
from hbp_engine.numerics.geo import distance
from hbp_engine.observations import EndOfInput, Fix
from hbp_engine.units import HOUR, MINUTE, NEVER

_TYPICAL_ACCURACY = 15.0
"""In metres, for a fix that states none."""
_BEST_ACCURACY = 3.0
"""In metres. No fix is taken to be better, whatever it claims."""
_ON_FOOT = 2.5
"""In m/s. Anything faster that comes out of the blue waits for the next fix to bear it out."""
_PUBLISHED_SPEED = 400 / MINUTE
"""In m/s. Fernandes (2019, 3.1.1.1) drops whatever is faster."""
_PATIENCE = 5 * MINUTE
"""After this, a possible jump is believed alone: a phone at rest may send no other."""
_LATE = 10.0
"""Seconds after which a fix counts as delivered late, and waits for the rest of its batch."""
_SORTING = 2.0
"""Late fixes wait this long for others of their batch, to be put in order."""
_MOST_WAITING = 200
_MOST_DEVICES = 8
_MOVED = 60.0
"""A device that has gone this many metres, beyond its accuracy, is being carried."""
_TURN = 2 * MINUTE
"""Another device may stand in once the followed one has been silent or still for this long."""
_GONE = 12 * HOUR
"""The silence after which the followed device gives way to another."""


@dataclass(frozen=True)
class Options:
    """What is too poor, or too fast, to be believed."""

    method: Literal["default", "published"] = "default"
    """As published, whatever is faster than 400 m a minute is dropped, and so is every ride."""
    worst_accuracy: float = 200.0
    """In metres."""
    top_speed: float = 70.0
    """In m/s. Anything faster is dropped, unless the next two fixes bear it out."""

    def __post_init__(self) -> None:
        if not (self.worst_accuracy > 0 and self.top_speed > _ON_FOOT):
            raise ValueError(f"worst_accuracy must be above 0, and top_speed above {_ON_FOOT}")


@dataclass(slots=True)
class Track:
    """What one device has said."""

    last: Position
    anchor: Position
    """Where it last came to."""
    moved: float = 0.0
    speed: float = 0.0
    held: list[Position] = field(default_factory=list)
    """Fixes that agree with each other, but not yet with `last`."""


@dataclass(slots=True)
class State:
    """Each device's track, and which of them the person is taken to carry."""

    tracks: dict[str, Track] = field(default_factory=dict)
    followed: str = ""
    last: Position | None = None
    waiting: list[Fix] = field(default_factory=list)
    dropped: int = 0


def beyond_error(a: Position, b: Position) -> float:
    """Give the metres between two positions that their accuracies cannot explain."""
    return max(0.0, distance(a.point, b.point) - hypot(a.accuracy, b.accuracy))


def _speed(a: Position, b: Position) -> float:
    return beyond_error(a, b) / max(b.taken - a.taken, 1.0)


class Cleaning(Detector[Options, State]):
    """Turns raw fixes into positions that can be believed.

    Drops what is vague, stale or a spike, and follows the device that moves. A ride differs from a
    spike in that the next fix carries on from it. So a jump is reported one fix late.

    Fernandes (2019, 3.1.1.1), the `published` method, drops all that is fast, and so every ride.
    """

    name = "fixes"
    watches = "the position outdoors"
    consumes = (Fix, EndOfInput)
    context = (EndOfInput,)
    produces = (Position, DroppedFixes)

    def observe(self, event: Event) -> Iterator[Finding]:
        """Take a fix, at once unless it is late."""
        state, now = self.state, event.time
        if not isinstance(event, Fix):
            yield from self._settle(now, patience=0.0)
        elif not _sound(event):
            state.dropped += 1
            yield DroppedFixes(now, state.dropped)
        elif (event.accuracy or 0) <= self.options.worst_accuracy:
            state.waiting.append(event)
            if now - event.taken > _LATE and len(state.waiting) < _MOST_WAITING:
                self.deadline = min(self.deadline, now + _SORTING)
            else:
                yield from self._settle(now, _PATIENCE)

    def advance(self, now: float) -> Iterator[Finding]:
        """Take the fixes that have waited."""
        return self._settle(now, _PATIENCE)

    def _settle(self, now: float, patience: float) -> Iterator[Position]:
        waiting, self.state.waiting = self.state.waiting, []
        for fix in sorted(waiting, key=attrgetter("taken")):
            yield from self._take(now, fix)
        self.deadline = NEVER
        for device, track in self.state.tracks.items():
            if track.held and _speed(track.last, track.held[0]) <= self.options.top_speed:
                if (due := track.held[0].time + patience) <= now:
                    yield from self._believe(now, device, track)
                else:
                    self.deadline = min(self.deadline, due)

    def _take(self, now: float, fix: Fix) -> Iterator[Position]:
        accuracy = _TYPICAL_ACCURACY
        if fix.accuracy is not None and fix.accuracy > 0:
            accuracy = max(fix.accuracy, _BEST_ACCURACY)
        altitude = fix.altitude if fix.altitude is not None and isfinite(fix.altitude) else None
        new = Position(now, min(fix.taken, now), fix.latitude, fix.longitude, accuracy, altitude)
        tracks = self.state.tracks
        if (track := tracks.get(fix.device)) is None:
            if len(tracks) >= _MOST_DEVICES:
                del tracks[min(tracks, key=lambda device: tracks[device].last.taken)]
            track = tracks[fix.device] = Track(new, new, held=[new])
            yield from self._believe(now, fix.device, track)
        elif new.taken > (track.held[-1] if track.held else track.last).taken and self._judge(
            track, new
        ):
            yield from self._believe(now, fix.device, track)

    def _judge(self, track: Track, new: Position) -> bool:
        """Add a fix to those held, and say whether they can now be believed."""
        if self.options.method == "published":
            reach = _PUBLISHED_SPEED * (new.taken - track.last.taken)
            track.held = [new] if distance(track.last.point, new.point) <= reach else []
            return bool(track.held)
        top = self.options.top_speed
        if track.held:
            suspect = track.held[-1]
            onward = distance(suspect.point, new.point) < distance(track.last.point, new.point)
            if onward and _speed(suspect, new) <= top:
                track.held.append(new)
                return _speed(track.last, track.held[0]) <= top or len(track.held) > 2
        track.held = [new]
        return _speed(track.last, new) <= min(top, _ON_FOOT + 1.5 * track.speed)

    def _believe(self, now: float, device: str, track: Track) -> Iterator[Position]:
        held, track.held = track.held, []
        for position in held:
            track.speed, track.last = _speed(track.last, position), position
            if beyond_error(track.anchor, position) > _MOVED:
                track.anchor, track.moved = position, position.taken
            if self._follows(device, track):
                self.state.last = position if position.time == now else replace(position, time=now)
                yield self.state.last

    def _follows(self, device: str, track: Track) -> bool:
        """Say whether a device's newest position is the person's."""
        state, new = self.state, track.last
        followed = state.tracks.get(state.followed)
        if state.last and new.taken <= state.last.taken:
            return False
        if followed and followed is not track:
            silent = new.taken - followed.last.taken
            if track.moved < followed.moved + _TURN and silent < _GONE:
                return silent >= _TURN and beyond_error(followed.last, new) < _MOVED
        state.followed = device
        return True


def _sound(fix: Fix) -> bool:
    on_earth = abs(fix.latitude) <= 90 and abs(fix.longitude) <= 180
    known = isfinite(fix.taken) and isfinite(fix.accuracy or 0)
    return on_earth and known and (fix.latitude, fix.longitude) != (0, 0)
