"""Measures walks and changes of posture from the positions of body tags."""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from hbp_engine.detector import Detector, Event, NoOptions
from hbp_engine.findings import Feature, Finding, StreamEnded, WornActivity
from hbp_engine.findings.gait import GaitMeasure, Movement, Transition
from hbp_engine.observations import BodyPlace, TagPosition
from hbp_engine.observations.anatomy import STREAM, is_plausible
from hbp_engine.units import NEVER

from .activities import Activities
from .measures import GET_UP_TIME, LIE_DOWN_TIME, MOVEMENT_SPEED, SIT_DOWN_TIME, STAND_UP_TIME
from .strides import Tracks, measure_strides, movement_speed, time_rise, trunk_of

SOURCE = "tags"

_KEPT, _CLOSEST = 400, 0.05
"""So many readings of each tag are kept, at least so many seconds apart."""
_STRETCH = 4.0
"""Seconds of walking that are measured together: three strides, which fit into a room."""
_SETTLED = 4.0
"""By this age, the activity of a moment is known."""
_AROUND, _LONGEST_CHANGE = 2.5, 12.0
"""Seconds on either side of a change of posture that show the heights, and its most."""
_AFOOT = ("walking", "standing")
_CHANGING = ("standing_up", "going_down")
_CHANGES: dict[tuple[str, str], tuple[Feature, Movement | None]] = {
    ("sitting", "afoot"): (STAND_UP_TIME, "stand_up"),
    ("afoot", "sitting"): (SIT_DOWN_TIME, "sit_down"),
    ("lying", "afoot"): (GET_UP_TIME, None),
    ("afoot", "lying"): (LIE_DOWN_TIME, None),
}


@dataclass(slots=True)
class _State:
    """Positions are kept in memory only."""


@dataclass(slots=True)
class _Live:
    readings: defaultdict[BodyPlace, deque[tuple[float, float, float, float]]] = field(
        default_factory=lambda: defaultdict(lambda: deque(maxlen=_KEPT))
    )
    activities: Activities = field(default_factory=Activities)
    measured: float = 0.0
    """Where the next stretch begins."""
    posture: str = ""
    since: float = 0.0
    left: float | None = None
    """When the posture began to change."""
    change: tuple[tuple[str, str], float, float] | None = None
    """A change of posture that is yet to be timed, and the span that holds it."""

    def tracks(self, since: float, until: float) -> Tracks:
        whole = {tag: np.array(readings) for tag, readings in self.readings.items()}
        return {
            tag: each[(each[:, 0] >= since) & (each[:, 0] < until)] for tag, each in whole.items()
        }


class TagGaitDetector(Detector[NoOptions, _State]):
    """Measures walks and changes of posture from the positions of body tags.

    It fits strides and rises to the tags' tracks, for the measures of Luštrek et al. (2009, 3.4.1).
    It needs a tag on the belt or the chest, and its strides are tested in simulation only. See
    docs/how/walking.md.
    """

    name = "tag_gait"
    watches = "walking and standing up, by the body tags"
    consumes = (TagPosition, WornActivity, StreamEnded)
    produces = (GaitMeasure, Transition)

    @cached_property
    def _live(self) -> _Live:
        return _Live()

    def observe(self, event: Event) -> Iterable[Finding]:
        match event:
            case TagPosition() if is_plausible(event):
                return self._take(event)
            case WornActivity() if event.stream == STREAM:
                return self._follow(event)
            case StreamEnded() if event.stream == STREAM:
                return self._time_change(event.time)
        return ()

    def _take(self, reading: TagPosition) -> Iterator[Finding]:
        live, now = self._live, reading.time
        readings = live.readings[reading.tag]
        if not readings or now - readings[-1][0] >= _CLOSEST:
            readings.append((now, reading.x, reading.y, reading.z))
        if live.change and now >= live.change[2] + _SETTLED:
            yield from self._time_change(now)
        until = now - _SETTLED
        if until - _STRETCH < live.measured:
            return
        moments = np.linspace(until - _STRETCH, until, 9)
        if not live.activities.among(moments, *_AFOOT, *_CHANGING).all():
            live.measured = until - _STRETCH + 1
            return
        live.measured, tracks = until, live.tracks(until - _STRETCH, until)
        if (speed := movement_speed(tracks)) is not None:
            yield GaitMeasure(now, MOVEMENT_SPEED, speed, SOURCE)
        if live.activities.among(moments, "walking").all():
            yield from (GaitMeasure(now, *each, SOURCE) for each in measure_strides(tracks))

    def _follow(self, event: WornActivity) -> Iterator[Finding]:
        live = self._live
        live.activities.add(event)
        posture = "afoot" if event.value in _AFOOT else event.value
        if posture == live.posture:
            live.left = None
            return
        yield from self._time_change(event.time, event.since)
        left = event.since if live.left is None else live.left
        if posture in _CHANGING:
            live.left = left
            return
        if (
            postures := (live.posture, posture)
        ) in _CHANGES and event.since - left <= _LONGEST_CHANGE:
            live.change = (postures, max(left - _AROUND, live.since), event.since + _AROUND)
        live.posture, live.since, live.left = posture, event.since, None

    def _time_change(self, now: float, next_change: float = NEVER) -> Iterator[Finding]:
        change, self._live.change = self._live.change, None
        if change is None:
            return
        postures, since, until = change
        trunk = trunk_of(self._live.tracks(since, min(until, next_change)))
        if trunk is not None and (span := time_rise(trunk, upwards=postures[1] == "afoot")):
            feature, movement = _CHANGES[postures]
            if movement:
                yield Transition(now, movement, round(span[0], 2), round(span[1], 2), SOURCE)
            yield GaitMeasure(now, feature, span[1] - span[0], SOURCE)
