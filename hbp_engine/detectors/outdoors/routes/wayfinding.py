"""Whether the person is finding their way, judged at every step of a walk."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import inf

import numpy as np
from numpy.typing import NDArray

from hbp_engine import wording
from hbp_engine.findings.outdoors import Point, Position
from hbp_engine.numerics.geo import distance, to_metres
from hbp_engine.units import MINUTE

from .heading import is_heading_for
from .limits import Metres, Sign
from .paths import along, pack
from .shapes import AT_A_PLACE, shape_of, winding
from .streets import Stretch, metres_off, metres_to_ends, often_restless, remember
from .track import Track

_OFF = 20.0
"""Further than this from a known street, beyond a fix's accuracy, is another street."""
_RECENT = 15 * MINUTE
"""How much of the track is searched for circling and doubling back."""
_TURNS = 3
"""One turn is for home, and two are for something dropped."""
_LATELY = 10 * MINUTE
"""How much of the track is measured for winding."""
_WINDING = 3.0
"""Two turns are enough if they have lately walked so many times the ground that they covered."""
_AFTER_TURN = 350.0
"""Metres after the last turn at which the turns stop counting."""
_TURN = 50.0
"""Each recent turn counts as so many metres astray."""
_TRIFLE = 60.0
"""Fewer metres astray are a corner cut between two fixes."""
_BACK = 500.0
"""So many calm metres on known streets show that they have found their way."""
_SWITCH = 220.0
"""Changing from one usual route to another on the way counts as so many metres astray."""
_FORGIVEN = 0.3
"""Each metre along a usual route takes this much off the metres astray."""
_LONGEST_LEG = 150.0
"""No single fix adds more metres astray than this."""
_LEAST_TIME = 2 * MINUTE
"""Off the routes for less, they were carried there or the phone missed the way. A judgement."""
_FAR = 1e6
"""Metres that stand for the distance to a place when none is known."""
_AT_HOME = 40.0
"""Metres from the home within which somebody who still walks is back."""
_NEAR_HOME = 120.0
"""A phone may give its last fix as it enters the zone of the home."""
_LEAST_STRETCH = 120.0
"""Shorter stretches, in metres, are not remembered."""
_SURE_LEG = 150.0
"""Positions further apart than this, in metres, may have cut a corner."""
_CORNER_CUT = 0.4
"""The way between two fixes strays from the straight line by up to this share of its length."""


@dataclass(slots=True)
class Wayfinding:
    """The streets that are known, and the evidence of the walk under way."""

    stretches: list[Stretch] = field(default_factory=list)
    track: Track = field(default_factory=Track)
    anchored: bool = False
    """They came here on foot from a known street. Where a ride ends, no route is expected."""
    off: float = 0.0
    """How far the last point is from a known street, or 0 if it is on one."""
    far: float = 0.0
    """The lesser `off` of the last two points, so that no single fix counts."""
    astray: float = 0.0
    """Metres of this walk that the best fitting usual route leaves unexplained."""
    behind: list[int] = field(default_factory=list)
    """For each stretch, how many more metres it leaves unexplained."""
    missed: list[bool] = field(default_factory=list)
    """For each stretch, whether the last point was off it."""
    left: float = 0.0
    """When they left the route."""
    calm: float = 0.0
    """Metres walked since anything was amiss."""
    pattern: str = ""
    turns: int = 0
    """How often they have lately turned back, if the last time was just now."""
    restless: Point | None = None
    circling: bool = False
    """The `pattern` is one of circles, and not of turns."""
    in_pattern: float = 0.0
    """Metres of this stretch that were walked in a pattern."""
    heading: bool = False
    """They are off the routes, but making steadily for the home or a known place."""

    @property
    def walking(self) -> bool:
        """Whether a walk is under way. One point away from a rest may be a poor fix."""
        return len(self.track.points) > 2

    def unsure(self, limits: Metres, tightest: Metres) -> bool:
        """Say whether closer fixes would help. A looser limit puts that off by as much."""
        strayed = (
            self.off > limits["far"] - tightest["far"]
            or self.astray > _TRIFLE + limits["astray"] - tightest["astray"]
        )
        turned = self.turns > 0 and limits["turning"] < inf
        return len(self.track.points) > 1 and (turned or (self.anchored and strayed))

    def step(self, at: Position, homes: Sequence[Point], others: Sequence[Point]) -> float:
        """Take a step, and give the seconds of it that were off known streets."""
        track, before, places = self.track, self.off, [*homes, *others]
        leg = distance(track.here, at.point) if track.points else 0.0
        seconds = at.taken - track.seen
        track.add(at)
        apart = metres_off(self.stretches, at.point)
        to_place = min((distance(place, at.point) for place in places), default=_FAR)
        off = float(apart.min(initial=min(to_place, _FAR)))
        self.off = off if off > _OFF + at.accuracy and to_place > AT_A_PLACE else 0.0
        self.far = min(before, self.off)
        fits = self._match(at, leg, apart > _OFF + at.accuracy, free=to_place < AT_A_PLACE)
        self.anchored |= not self.off
        self._look_back(at, places)
        self.in_pattern += leg if self.pattern else 0.0
        self.heading = bool(self.far or self.astray) and is_heading_for(track.path(), homes, others)
        self.calm = self.calm + leg if fits and not self.pattern and self.turns < 2 else 0.0
        return seconds if self.far and self.anchored else 0.0

    def _match(self, at: Position, leg: float, missed: NDArray[np.bool_], *, free: bool) -> bool:
        """Take a step of the Viterbi algorithm over the stretches. Say whether the best fits it.

        Streets that are each known, but in an order that no walk has had, thus count as astray.
        At a known place, and where a stretch ended, any other may be taken up for free.
        """
        if self.astray < _TRIFLE / 2:
            self.left = at.taken
        if len(self.behind) != len(missed):
            self.behind, self.missed = [0] * len(missed), missed.tolist()
        if not (self.anchored and self.stretches):
            self.behind = []
            return not self.off
        share = (missed.astype(float) + self.missed) / 2
        costs = np.minimum(self.behind, _SWITCH) + min(leg, _LONGEST_LEG) * share
        ended = metres_to_ends(self.stretches, at.point) < AT_A_PLACE
        costs = np.minimum(costs, costs[ended | free].min(initial=np.inf))
        least = float(costs.min())
        fits = free or not share[costs == least].min()
        self.astray = max(self.astray + (-_FORGIVEN * leg if fits and not least else least), 0.0)
        self.behind, self.missed = np.rint(costs - least).astype(int).tolist(), missed.tolist()
        return fits

    def signs(self) -> Metres:
        """Give the signs of being lost that there are at this step."""
        signs: dict[Sign, float] = {}
        if self.pattern:
            signs["circling" if self.circling else "turning"] = self.in_pattern
        lasting = self.track.seen - self.left >= _LEAST_TIME
        if self.anchored and lasting and not (self.calm or self.heading):
            signs |= {"far": self.far, "astray": self.astray + _TURN * self.turns}
        return signs

    def trouble(self, limits: Metres) -> str:
        """Complete "Ann ...", if she seems lost."""
        passed = {sign for sign, metres in self.signs().items() if metres > limits[sign]}
        if passed & {"circling", "turning"}:
            return self.pattern
        if passed:
            lasted = wording.duration(self.track.seen - self.left)
            where = f", and is about {round(self.off, -1):,.0f} m from the nearest"
            return f"has kept to none of the usual routes for {lasted}{where if self.far else ''}"
        return ""

    def is_out(self, homes: Sequence[Point]) -> bool:
        """Say whether they are on the move, and clear of the home."""
        track = self.track
        return len(track.points) > 1 and all(distance(h, track.here) > _NEAR_HOME for h in homes)

    def is_back(self, homes: Sequence[Point], places: Sequence[Point]) -> bool:
        """Say whether they are home, stopped at a known place, or well on their way again."""
        here, stopped = self.track.here, len(self.track.points) == 1
        return (
            self.calm > _BACK
            or any(distance(home, here) < (_NEAR_HOME if stopped else _AT_HOME) for home in homes)
            or (stopped and any(distance(place, here) < AT_A_PLACE for place in places))
        )

    def close(self, day: str) -> Stretch | None:
        """End the stretch. If it was long enough to be learned, give it."""
        track, stretch = self.track, None
        if self.walking:
            path = track.path()
            reach = along(to_metres(path, track.here))
            if reach[-1] > _LEAST_STRETCH:
                slack = round(_CORNER_CUT * max(float(np.median(np.diff(reach))) - _SURE_LEG, 0))
                stretch = Stretch(track.points[0][0], day, pack(path), slack, self.restless)
                remember(self.stretches, stretch)
        self.rest()
        return stretch

    def rest(self) -> None:
        """End the stretch without learning it."""
        self.track.points, self.behind = self.track.points[-1:], []
        if not self.off:
            self.astray = 0.0
        self.pattern, self.turns, self.restless, self.in_pattern = "", 0, None, 0.0

    def lose_track(self) -> None:
        """Start afresh, as the way to the next position is not known."""
        self.track = Track()
        self.anchored, self.off, self.far, self.astray = False, 0.0, 0.0, 0.0

    def _look_back(self, at: Position, places: Sequence[Point]) -> None:
        recent = to_metres(self.track.path(at.taken - _RECENT), at.point)
        shape = shape_of(recent, list(to_metres(places, at.point)))
        self.pattern, self.turns = "", shape.turns if shape.since_turn < _AFTER_TURN else 0
        self.circling = shape.circled
        if (self.turns or shape.circled) and often_restless(self.stretches, at.point):
            self.turns = 0
        elif shape.circled:
            self.pattern = "is walking in circles, which is not usual there"
        elif self.turns >= _TURNS or (self.turns == _TURNS - 1 and self._going_nowhere(at)):
            self.pattern = (
                f"has turned back {shape.turns} times within {wording.duration(_RECENT)}, "
                "where once is usual"
            )
        if self.pattern or shape.circled or shape.turns >= _TURNS:
            self.restless = self.track.here

    def _going_nowhere(self, at: Position) -> bool:
        return winding(to_metres(self.track.path(at.taken - _LATELY), at.point)) > _WINDING
