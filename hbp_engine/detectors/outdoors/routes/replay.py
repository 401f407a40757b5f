"""Walks the remembered stretches again, to see what they would have raised."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import ceil

import numpy as np

from hbp_engine.findings.outdoors import Point, Position
from hbp_engine.numerics.geo import distance, to_degrees, to_metres

from .limits import WalkingDay
from .paths import unpack
from .streets import Stretch
from .wayfinding import Wayfinding

_PACE = 1.2
"""In m/s. A stretch keeps its path, but not its times."""
_ACCURACY = 15.0
"""In metres, assumed of a remembered position."""
_LONGEST_LEG = 200.0
"""In metres. A shorter leg may cut a corner between two fixes, so no point is put on it."""
_SAME_SPOT = 100.0
"""A stretch that begins within so many metres of the last one's end carries on from it."""


@dataclass(frozen=True, slots=True)
class Replayed:
    """The days of the stretches, the oldest first."""

    days: list[WalkingDay]


def replay(
    stretches: Sequence[Stretch], homes: Sequence[Point], places: Sequence[Point]
) -> Replayed:
    """Judge each day's stretches by the streets of all the other days."""
    days = []
    for date in sorted({each.day for each in stretches}):
        own = [each for each in stretches if each.day == date]
        others = [each for each in stretches if each.day != date]
        day = WalkingDay(date, false_alarm=any(each.accepted for each in own), replayed=True)
        way = Wayfinding(others)
        for stretch in own:
            positions = list(_positions(stretch))
            if way.track.points and distance(way.track.here, positions[0].point) > _SAME_SPOT:
                way.lose_track()
            way.track.seen = stretch.start
            for at in positions:
                way.step(at, homes, places)
                day.note(way.signs())
            way.rest()
        days.append(day)
    return Replayed(days)


def _positions(stretch: Stretch) -> Iterator[Position]:
    corners: list[Point] = [(north, east) for north, east in unpack(stretch.path).tolist()]
    time, accuracy = stretch.start, _ACCURACY + stretch.slack
    yield Position(time, time, *corners[0], accuracy)
    for start, end in pairwise(corners):
        length = distance(start, end)
        count = ceil(length / _LONGEST_LEG)
        metres = np.linspace((0, 0), to_metres(end, start)[0], count + 1)[1:]
        for north, east in to_degrees(metres, start).tolist():
            time += length / count / _PACE
            yield Position(time, time, north, east, accuracy)
