"""Positions into walks, and what each measured (Fernandes 2019, 3.1.1.1)."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from math import hypot

import numpy as np

from hbp_engine.detector import Detector, Event, NoOptions
from hbp_engine.findings import Finding
from hbp_engine.findings.outdoors import Point, Position, Walk
from hbp_engine.numerics.arrays import Array
from hbp_engine.numerics.geo import distance, simplify, to_degrees, to_metres
from hbp_engine.observations import EndOfInput
from hbp_engine.units import MINUTE, NEVER

_STRIDE = 20.0
"""The fewest metres between the points of a walk. Closer ones would add up their jitter."""
_PAUSE = 5 * MINUTE
"""Standing for this long ends a walk."""
_GAP = 12 * MINUTE
"""So does this long without a position: the way between is not known."""
_SLOWEST_WALK = 0.2
"""In m/s. Slower progress is a pause."""
_RIDE = 3.5
"""In m/s."""
_RIDE_LENGTH = 150.0
"""Metres at a ride's speed that end a walk. Fewer are a dash, or a poor fix."""
_LEAST_REACH = 80.0
"""In metres. A track that stays well within this is jitter, not a walk."""
_LEAST_POINTS = 4
_LEAST_RISE = 8.0
"""Altitude wanders by this many metres on level ground."""
_TOLERANCE = 8.0
"""How far a walk's simplified path may lie from its positions, in metres."""
_MOST_POINTS = 400


@dataclass(slots=True)
class State:
    """The walk so far. With one point, the person is at rest there."""

    points: list[tuple[float, float, float, float | None]] = field(default_factory=list)
    """Time, latitude, longitude and altitude."""
    accuracy: float = 0.0
    """The worst of those at the last two points."""
    seen: float = 0.0
    nearest: float = 0.0
    """The last time at which the person was well within a stride of the last point."""
    fast: int = 0
    """How many of the last legs were at a ride's speed."""


class Walks(Detector[NoOptions, State]):
    """Finds the walks among the positions, and measures their length and speed.

    It cuts the track at rests, gaps and rides, after Fernandes (2019, 3.1.1.1). Sparse fixes cut
    corners, so their walks measure short.
    """

    name = "walks"
    watches = "walks outdoors"
    consumes = (Position, EndOfInput)
    context = (EndOfInput,)
    produces = (Walk,)

    def observe(self, event: Event) -> Iterator[Finding]:
        """Add a point to the walk for each stride."""
        if isinstance(event, Position):
            yield from self._follow(event)
            if len(self.state.points) > 1:
                self.deadline = event.time + _GAP
        else:
            yield from self._finish(event.time)

    def advance(self, now: float) -> Iterator[Finding]:
        """End a walk after which the phone fell silent."""
        return self._finish(now)

    def _follow(self, at: Position) -> Iterator[Walk]:
        state = self.state
        point = (at.taken, round(at.latitude, 6), round(at.longitude, 6), at.altitude)
        silent, state.seen = at.taken - state.seen, at.taken
        if not state.points or silent > _GAP:
            yield from self._finish(at.time)
            state.points, state.accuracy, state.nearest = [point], at.accuracy, at.taken
            return
        last = state.points[-1]
        gone = distance(last[1:3], at.point)
        stride = max(_STRIDE, 2 * hypot(at.accuracy, state.accuracy))
        if gone < stride:
            if gone < stride / 3:
                state.nearest = at.taken
            if at.taken - last[0] > _PAUSE:
                yield from self._finish(at.time)
            if len(state.points) == 1 and at.accuracy < state.accuracy / 2:
                state.points, state.accuracy, state.nearest = [point], at.accuracy, at.taken
            return
        if len(state.points) == 1:
            last = state.points[0] = (state.nearest, *last[1:])
        speed = gone / (at.taken - last[0])
        state.accuracy, state.nearest = at.accuracy, at.taken
        if speed < _SLOWEST_WALK and at.taken - last[0] > _PAUSE:
            yield from self._finish(at.time)
            state.points = [point]
            return
        state.points.append(point)
        state.fast = state.fast + 1 if speed > _RIDE else 0
        if distance(state.points[-1 - state.fast][1:3], at.point) > _RIDE_LENGTH:
            yield from self._finish(at.time)
        elif len(state.points) > _MOST_POINTS and not state.fast:
            state.points = [*state.points[:-1:2], point]

    def _finish(self, now: float) -> Iterator[Walk]:
        state = self.state
        points = state.points[: len(state.points) - state.fast]
        state.points, state.fast, self.deadline = state.points[-1:], 0, NEVER
        if len(points) >= _LEAST_POINTS and (walk := _measure(now, np.array(points, dtype=float))):
            yield walk


def _measure(now: float, points: Array) -> Walk | None:
    times, origin = points[:, 0], (points[0, 1], points[0, 2])
    metres = to_metres(points[:, 1:3], origin)
    legs = np.hypot(*np.diff(metres, axis=0).T)
    # The middle one of the points' distances: a stray point or two make no walk.
    if np.median(np.hypot(*(metres - np.median(metres, axis=0)).T)) < _LEAST_REACH / 4:
        return None
    seconds = np.diff(times)
    speeds = (legs[1:] + legs[:-1]) / (seconds[1:] + seconds[:-1])
    mean = legs.sum() / seconds.sum()
    if mean > _RIDE or np.hypot(*np.ptp(metres, axis=0)) < _LEAST_REACH:
        return None
    fast = np.percentile(speeds, 95, weights=seconds[1:] + seconds[:-1], method="inverted_cdf")
    corners = to_degrees(metres[simplify(metres, _TOLERANCE)], origin).round(5)
    path: tuple[Point, ...] = tuple((north, east) for north, east in corners.tolist())
    return Walk(
        now,
        value=round(float(legs.sum())),
        start=float(times[0]),
        end=float(times[-1]),
        mean_speed=round(float(mean), 2),
        fast_speed=round(float(max(fast, mean)), 2),
        climb=_climb(points[:, 3]),
        path=path,
    )


def _climb(altitudes: Array) -> float | None:
    """Add up the rises, leaving out the wiggles."""
    known = altitudes[~np.isnan(altitudes)]
    if len(known) < _LEAST_POINTS:
        return None
    smooth = np.median([known[:-2], known[1:-1], known[2:]], axis=0).tolist()
    total, low, high = 0.0, smooth[0], smooth[0]
    for height in [*smooth, -NEVER]:
        if height <= high - _LEAST_RISE or height < low:
            total += high - low if high - low >= _LEAST_RISE else 0
            low = high = height
        high = max(high, height)
    return round(total)
