"""Raises `unusual_place`: far from familiar ground, or out at night."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import Literal, cast

from hbp_engine.detector import Detector, Event
from hbp_engine.findings import (
    Alert,
    AlertEnded,
    AllClear,
    Away,
    BackgroundJob,
    Concern,
    Finding,
    Level,
)
from hbp_engine.findings.outdoors import Doubt, KnownPlace, KnownPlaces, OutAtNight, Point, Position
from hbp_engine.numerics.geo import distance
from hbp_engine.observations import AcceptRoutine, JobResult, Started
from hbp_engine.units import HOUR, MINUTE, NEVER
from hbp_engine.wording import map_link

from . import messages
from .gauge import Gauge, Scale
from .ground import Survey
from .habits import Habits
from .hourly import REACH, Hourly, centroids
from .travel import Travel

KIND = "unusual_place"
URGENT_AFTER = 20 * MINUTE
"""From the warning, by day. Somebody who is lost has by then been so for about half an hour."""
_ROUTE = "unusual_route"
_SCALES = {
    "far": Scale(least=400, most=5000, wait=15 * MINUTE, calm=HOUR, learning_days=10),
    "night": Scale(least=100, most=600, wait=6 * MINUTE, calm=HOUR, learning_days=4),
    "hourly": Scale(least=REACH, most=REACH, wait=0, calm=0, learning_days=14),
}
_OUTAGE = 15 * MINUTE
_RETELL = MINUTE
"""The least time between updates of an open alert's message."""


@dataclass(frozen=True)
class Options:
    """The night is in local hours, and `reach` stretches or shortens the distances allowed."""

    method: Literal["default", "published"] = "default"
    night_start: int = 23
    night_end: int = 6
    reach: float = 1.0

    def __post_init__(self) -> None:
        if not (0 <= self.night_start < 24 and 0 <= self.night_end < 24):
            raise ValueError("night_start and night_end must be hours from 0 to 23")
        if not 0.5 <= self.reach <= 10:
            raise ValueError(f"reach must be between 0.5 and 10, not {self.reach}")


@dataclass(slots=True)
class State:
    """What is usual, and how the present compares."""

    habits: Habits = field(default_factory=Habits)
    hourly: Hourly = field(default_factory=Hourly)
    gauges: dict[str, Gauge] = field(default_factory=lambda: {key: Gauge() for key in _SCALES})
    places: tuple[KnownPlace, ...] = ()
    told: float = 0.0
    doubt: bool = False
    night: bool = False
    lost: bool = False
    """The family has been told of an unusual route, which is the same episode."""
    kind: str = KIND
    """The alert that the raised gauges belong to. Being out at night joins one about the route."""
    travel: Travel = field(default_factory=Travel)


class UnusualPlace(Detector[Options, State]):
    """Raises `unusual_place` when the person is far from familiar ground, or out at night.

    Compares each position with all familiar ground, and at night with that of the hour. The limits
    are learned from the person's own range. It takes two positions, so a phone that seldom reports
    delays it.

    The `published` method is the hourly centroids of Figueiredo et al. (III.B and IV.B).
    """

    name = KIND
    watches = "unusual places, and going out at night"
    consumes = (Position, KnownPlaces, Alert, AlertEnded, Away, AcceptRoutine, Started, JobResult)
    context = (Alert, AlertEnded, Away, AcceptRoutine, Started)
    produces = (Concern, AllClear, Doubt, OutAtNight, BackgroundJob)

    _survey: Survey | None = None

    def observe(self, event: Event) -> Iterator[Finding]:
        """Weigh a position. An alert waits for `advance`, by when a late batch is all in."""
        state = self.state
        match event:
            case Position() if not self.away_mode:
                yield from self._follow(event)
                if self._is_calm():
                    return
            case KnownPlaces():
                state.places = event.value
            case JobResult():
                state.hourly.centres = cast("dict[str, list[Point]]", event.result)
            case Alert() if event.value == _ROUTE and event.level is not Level.NOTICE:
                state.lost = state.habits.suspect = True
            case AlertEnded() if event.value in (KIND, _ROUTE):
                self._answered(event)
            case AcceptRoutine():
                state.habits.accept()
                self._survey = None
                yield from self._end(event.time, *_SCALES)
            case Away():
                state.habits.interrupt()
                yield from self._end(event.time, *_SCALES)
            case Started() if event.time - (event.since or event.time) > _OUTAGE:
                for gauge in state.gauges.values():
                    if gauge.stage == "quiet":
                        gauge.reset()
        yield from self._schedule(event.time)

    def advance(self, now: float) -> Iterator[Finding]:
        """Raise the alert."""
        state = self.state
        if not any(gauge.stage == "raised" for gauge in state.gauges.values()):
            state.kind = _ROUTE if state.lost else KIND
        for cause, gauge in state.gauges.items():
            if self._due(cause) <= now:
                gauge.stage, state.habits.suspect = "raised", True
        yield from self._tell(now)
        yield from self._schedule(now)

    def _is_calm(self) -> bool:
        """Whether nothing is planned, and there is nothing to plan."""
        state = self.state
        return self.deadline == NEVER and not (state.doubt or state.night) and self._settled()

    def _settled(self) -> bool:
        return not any(
            gauge.count or gauge.stage != "quiet" for gauge in self.state.gauges.values()
        )

    def _due(self, cause: str) -> float:
        state, scale = self.state, _SCALES[cause]
        if state.habits.days <= scale.learning_days or (state.lost and cause == "far"):
            return NEVER
        gauge = state.gauges[cause]
        return gauge.seen if cause == "hourly" and gauge.pending else gauge.due(scale)

    def _schedule(self, now: float) -> Iterator[Finding]:
        state = self.state
        self.deadline = max(now, min(map(self._due, _SCALES)))
        pending = [
            cause
            for cause, gauge in state.gauges.items()
            if gauge.pending and state.habits.days > _SCALES[cause].learning_days
        ]
        if ("night" in pending) != state.night:
            state.night = not state.night
            yield OutAtNight(now, state.night)
        doubt = bool(pending) or any(gauge.stage == "raised" for gauge in state.gauges.values())
        if doubt != state.doubt:
            state.doubt = doubt
            yield Doubt(now, doubt, self.name)

    def _limit(self, cause: str) -> float:
        gauge, scale = self.state.gauges[cause], _SCALES[cause]
        ridden = self.state.travel.allowance(gauge, scale) if cause == "far" else 0.0
        return (gauge.limit(scale) + ridden) * self.options.reach

    def _follow(self, at: Position) -> Iterator[Finding]:
        state, local = self.state, self.profile.local(at.taken)
        habits = state.habits
        step = distance(habits.last.point, at.point) if habits.last else 0.0
        if habits.turn_day(local.toordinal()):
            for gauge in state.gauges.values():
                gauge.next_day()
            if self.options.method == "published":
                cells = {hour: dict(each) for hour, each in state.hourly.cells.items()}
                yield BackgroundJob(at.time, self.name, partial(centroids, cells))
        home = any(
            place.home and distance(place.point, at.point) <= place.radius for place in state.places
        )
        for cause, strayed in self._strayed(at, local.hour, home=home).items():
            gauge, scale = state.gauges[cause], _SCALES[cause]
            if cause == "far":
                state.travel.take(gauge, at.taken, strayed, step)
            least = scale.least * self.options.reach
            gauge.take(at.taken, strayed, step, self._limit(cause) if strayed > least else least)
            calm = home or at.taken - gauge.last_beyond >= scale.calm
            if gauge.stage != "quiet" and not gauge.count and calm:
                yield from self._end(at.time, cause)
        settled = self._settled()
        if habits.take(at, local.hour, state.places, home=home, settled=settled and not state.lost):
            self._survey = None
        if not settled and at.time - state.told >= _RETELL:
            yield from self._tell(at.time)

    def _strayed(self, at: Position, hour: int, *, home: bool) -> dict[str, float]:
        """Give the metres by which each gauge finds a position surely out of the ordinary."""
        state, options = self.state, self.options
        if options.method == "published":
            state.hourly.add(at.point, hour)
            return {"hourly": state.hourly.strayed(at.point, hour)}
        if home or not state.habits.ground.spots:
            return {"far": 0.0, "night": 0.0}
        self._survey = self._survey or Survey(state.habits.ground)
        far, night = self._survey.distances(at.point, hour)
        for place in state.places:
            beyond = distance(place.point, at.point)
            # Lying somewhere for three days makes a known place of it, but ends no alert.
            far = far if state.gauges["far"].stage == "raised" else min(far, beyond - place.radius)
            night = min(night, beyond - place.radius / 2) if place.home else night
        if state.gauges["night"].stage != "raised":
            hours = (options.night_end - options.night_start) % 24
            if (hour - options.night_start) % 24 >= hours or night == NEVER:
                night = 0.0
            elif state.habits.lodging:
                night = min(night, distance(state.habits.lodging, at.point))
        night = far if night == NEVER else night
        return {"far": max(far - at.accuracy, 0.0), "night": max(night - at.accuracy, 0.0)}

    def _tell(self, now: float) -> Iterator[Finding]:
        """Raise or renew the concerns, so that the map follows the person."""
        state, at = self.state, self.state.habits.last
        raised = [cause for cause, gauge in state.gauges.items() if gauge.stage == "raised"]
        if not raised or at is None:
            return
        state.told = now
        gauge, limit = state.gauges[raised[-1]], self._limit(raised[-1])
        since = gauge.since or now
        if raised[-1] == "night":
            fact = messages.night(self.profile, since, limit)
        elif raised[-1] == "hourly":
            fact = messages.hourly(self.profile, gauge.strayed, limit)
        elif gauge.count:
            fact = messages.far(self.profile, now - since, gauge.strayed, limit)
        else:
            fact = f"{self.profile.name} was somewhere unfamiliar, and is nearer again."
        home = next((place for place in state.places if place.home), None)
        message = f"{fact} {messages.whereabouts(self.profile, now, at, home)}".strip()
        link = map_link(*at.point)
        for cause in raised:
            yield Concern(
                now, state.kind, Level.WARNING, message, cause, link=link, urgent_after=URGENT_AFTER
            )

    def _answered(self, ended: AlertEnded) -> None:
        state = self.state
        if ended.outcome == "replaced":
            return
        state.lost = state.lost and ended.value != _ROUTE
        if ended.outcome == "cleared":
            return
        # "I'm OK" vouches for an errand by day, but makes no habit of being out at night.
        night = state.gauges["night"]
        if ended.false_alarm or (night.stage == "quiet" and not night.count):
            state.habits.accept()
            self._survey = None
        for gauge in state.gauges.values():
            if ended.value == state.kind if gauge.stage == "raised" else gauge.count:
                gauge.stage = "answered"

    def _end(self, now: float, *causes: str) -> Iterator[Finding]:
        for cause in causes:
            if self.state.gauges[cause].stage == "raised":
                yield AllClear(now, self.state.kind, cause)
            self.state.gauges[cause].reset()
