"""Says during a walk that the person seems lost, and keeps the usual routes."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from hbp_engine import wording
from hbp_engine.detector import Detector, Event
from hbp_engine.findings import (
    Alert,
    AlertEnded,
    AllClear,
    Away,
    BackgroundJob,
    Concern,
    DayEnded,
    DayFeature,
    Feature,
    Finding,
    Level,
)
from hbp_engine.findings.outdoors import Doubt, KnownPlaces, OutAtNight, Point, Position, Walk
from hbp_engine.findings.routes import FINISHED_WALK, UNUSUAL_ROUTE, RouteStatus, Trail, UsualRoutes
from hbp_engine.observations import JobResult
from hbp_engine.units import DAY, HOUR, MINUTE

from ..unusual_place import KIND as UNUSUAL_PLACE
from ..unusual_place import URGENT_AFTER
from .clusters import Comparison, PastWalk, compare
from .limits import Metres, fit, today
from .paths import corners, pack, unpack
from .replay import Replayed, replay
from .state import Options, RouteIncident, State
from .status import in_doubt, is_judging, status
from .track import GAP

OFF_ROUTE = Feature(
    "off_route", "time off the usual routes", "minutes", "up", 0.5, "routes", least_change=15
)
_WORST_ACCURACY = 60.0
"""A vaguer position does not tell one street from the next."""
_MOST_WALKS = 90
"""The latest walks that are kept for clustering."""
_LEAST_WALKING_DAYS = 5
"""Days with a walk that are needed to finish learning."""
_AFTERWARDS = HOUR
"""How long an alert about a finished walk stays open."""


@dataclass(frozen=True, slots=True)
class _Strayed(Finding):
    """Comes back to the detector after what the others have made of the same position."""

    how: str
    point: Point
    first: bool


class RouteDetector(Detector[Options, State]):
    """Raises `unusual_route` during a walk on which the person seems lost.

    It follows the walk along the known streets, and looks for straying, circling and doubling back.
    Afterwards it clusters the walk with the others (Fernandes 2019, 3.2.2.1); the `published`
    method judges only by those clusters (3.3.2).

    It needs a position every few minutes, and its limits loosen for somebody who explores. It has
    been tried on simulated lost walks only.
    """

    name = "routes"
    watches = "getting lost on a walk"
    consumes = (
        Position,
        Walk,
        KnownPlaces,
        Away,
        OutAtNight,
        _Strayed,
        Alert,
        AlertEnded,
        DayEnded,
    )
    context = (Away, DayEnded)
    produces = (
        Concern,
        AllClear,
        Doubt,
        RouteStatus,
        Trail,
        UsualRoutes,
        DayFeature,
        BackgroundJob,
        _Strayed,
    )

    _compared = Comparison()
    """Only saves work, so it need not survive a restart."""
    _fitted: Metres | None = None
    _replaying = False

    def observe(self, event: Event) -> Iterator[Finding]:
        """Follow the person, and hear what the family says."""
        state, now = self.state, event.time
        match event:
            case Position(accuracy=accuracy) if accuracy <= _WORST_ACCURACY and not state.away:
                yield from self._follow(event)
            case Walk() if not state.away:
                walk = PastWalk(event.start, pack(np.array(event.path)))
                state.walks = [*state.walks[1 - _MOST_WALKS :], walk]
                yield BackgroundJob(
                    now, self.name, partial(compare, tuple(state.walks), self._compared)
                )
            case JobResult():
                yield from self._take_result(event)
            case KnownPlaces(value=places):
                state.places = [(place.latitude, place.longitude) for place in places]
                state.home = next(((p.latitude, p.longitude) for p in places if p.home), None)
            case Away():
                yield from self._set_away(event)
            case _Strayed() if state.episode:
                yield from self._tell(event, state.episode)
            case OutAtNight():
                state.night = event.value
            case Alert(value=kind) | AlertEnded(value=kind) if kind == UNUSUAL_PLACE:
                self._defer(event)
            case AlertEnded(value=kind) if kind == UNUSUAL_ROUTE and event.outcome != "cleared":
                self._settle(event.outcome)
            case DayEnded() if state.off_today is not None:
                yield DayFeature(now, event.date, OFF_ROUTE, state.off_today / MINUTE)
                state.off_today = None
        if state.shown or state.way.track.points:
            yield from self._show(now)

    def advance(self, now: float) -> Iterator[Finding]:
        """End a walk after which the phone fell silent. Far from home, its alert stays open."""
        state = self.state
        yield from self._close(now)
        if self._live and state.way.track.points and state.way.is_back(self._homes, state.places):
            yield from self._end(now)
        elif state.episode and (until := state.episode.until):
            if now < until:
                self.deadline = until
            else:
                yield from self._end(now)
        yield from self._show(now)

    @property
    def _live(self) -> bool:
        return self.options.method == "default"

    @property
    def _homes(self) -> list[Point]:
        zones = [(zone.latitude, zone.longitude) for zone in self.profile.zones if zone.home]
        return zones or ([self.state.home] if self.state.home else [])

    @property
    def _limits(self) -> Metres:
        """Leave out the present day, or straying would loosen its own limit."""
        if self._fitted is None:
            self._fitted = fit(self.state.days[:-1] if self._live else [], self.options.tightest)
        return self._fitted

    def _date(self, time: float) -> str:
        return str(self.profile.local(time).date())

    def _replay(self, now: float) -> Iterator[BackgroundJob]:
        """Ask once for the replay of what was learned, which the first limits come from."""
        state = self.state
        if self._live and state.learned == 100 and not (state.days or self._replaying):
            self._replaying = True
            stretches = [replace(each) for each in state.way.stretches]
            yield BackgroundJob(
                now, self.name, partial(replay, stretches, self._homes, [*state.places])
            )

    def _take_result(self, outcome: JobResult) -> Iterator[Finding]:
        match outcome.result:
            case Comparison() as compared:
                yield from self._judge_afterwards(outcome.time, compared)
            case Replayed(days=days):
                self.state.days, self._fitted = days, None
                today(days, self._date(outcome.time))

    def _follow(self, at: Position) -> Iterator[Finding]:
        state, way, now = self.state, self.state.way, at.time
        move = way.track.sees(at)
        if move in ("rest", "restart", "leap"):
            yield from self._close(now)
        if move == "leap":
            way.lose_track()
        if state.learned == 100 and state.off_today is None:
            state.off_today = 0.0
        moved = move not in ("none", "rest")
        if moved:
            seconds = way.step(at, self._homes, state.places)
            if state.off_today is not None and move == "step":
                state.off_today += seconds
            if way.walking:
                yield Trail(now, corners(way.track.path()), way.track.points[0][0])
        if len(way.track.points) > 1:
            self.deadline = now + GAP
        if not self._live:
            return
        trouble = self._weigh(at) if moved and state.days else ""
        if state.episode and way.is_back(self._homes, state.places):
            yield from self._end(now)
        elif trouble and now - at.taken < GAP:
            yield _Strayed(now, trouble, at.point, first=state.episode is None)
            state.episode = state.episode or RouteIncident(way.track.points[0][0])

    def _weigh(self, at: Position) -> str:
        """Add a step's signs to the day's, and say what is wrong if one passes its limit."""
        state = self.state
        if state.way.walking:
            if (date := self._date(at.taken)) != state.days[-1].date:
                self._fitted = None
            today(state.days, date).note(state.way.signs())
        return state.way.trouble(self._limits)

    def _set_away(self, away: Away) -> Iterator[Finding]:
        self.state.away = away.value
        if away.value and self.state.way.track.points:
            yield from self._close(away.time)
            yield from self._end(away.time)
            self.state.way.lose_track()

    def _tell(self, strayed: _Strayed, episode: RouteIncident) -> Iterator[Concern]:
        state = self.state
        if strayed.first and state.night and not state.covered:
            episode.kind = UNUSUAL_PLACE
        at_night = episode.kind == UNUSUAL_PLACE
        if not episode.outcome and (at_night or not state.covered):
            what = f"{'is out at night, and ' * at_night}{strayed.how}. They may be lost"
            yield self._concern(strayed.time, what, strayed.point, episode.kind)

    def _concern(self, now: float, what: str, point: Point, kind: str = UNUSUAL_ROUTE) -> Concern:
        message = f"{self.profile.name} {what}."
        cause, link = "" if self._live else FINISHED_WALK, wording.map_link(*point)
        wait = URGENT_AFTER if self._live else None
        return Concern(now, kind, Level.WARNING, message, cause, link=link, urgent_after=wait)

    def _defer(self, event: Alert | AlertEnded) -> None:
        """Keep quiet behind an alert about the place, and take its answer for the route too."""
        state, points = self.state, self.state.way.track.points
        state.covered = isinstance(event, Alert)
        if isinstance(event, AlertEnded) and event.found_well:
            if self._live and points and not state.way.is_back(self._homes, state.places):
                state.episode = state.episode or RouteIncident(points[0][0])
            self._settle(event.outcome)

    def _close(self, now: float) -> Iterator[Trail]:
        """Learn the stretch that has been walked."""
        state, way = self.state, self.state.way
        if way.walking:
            yield Trail(now, (), now)
        if stretch := way.close(self._date(way.track.seen) if way.walking else ""):
            if state.first is None:
                state.first = stretch.start
            if state.episode and self._live:
                stretch.flagged, stretch.accepted = True, state.episode.outcome == "false_alarm"
        if state.first is not None and state.learned < 100:
            days = self.options.learning_days
            walked = len({each.day for each in way.stretches}) / min(_LEAST_WALKING_DAYS, days)
            state.learned = int(100 * min((now - state.first) / (days * DAY), walked, 1))

    def _end(self, now: float) -> Iterator[Finding]:
        if self.state.episode:
            if self._live:
                yield from self._close(now)
            if self.state.episode.until:
                yield AllClear(now, UNUSUAL_ROUTE, FINISHED_WALK)
            yield AllClear(now, self.state.episode.kind)
            self.state.episode, self.state.way.astray = None, 0.0

    def _settle(self, outcome: str) -> None:
        state = self.state
        if episode := state.episode:
            episode.outcome = outcome
            if outcome == "false_alarm":
                for day in state.days:
                    day.false_alarm |= day.date == self._date(episode.start)
                for stretch in state.way.stretches:
                    stretch.accepted |= stretch.start >= episode.start
                state.walks = [
                    replace(walk, flagged=False, accepted=True)
                    if walk.start == episode.start
                    else walk
                    for walk in state.walks
                ]

    def _judge_afterwards(self, now: float, compared: Comparison) -> Iterator[Finding]:
        state, walk = self.state, compared.walks[-1]
        self._compared = compared
        yield UsualRoutes(now, compared.routes)
        if compared.fault and not (self._live or state.away) and state.learned == 100:
            state.walks = [replace(w, flagged=True) if w == walk else w for w in state.walks]
            state.episode = RouteIncident(walk.start, until=now + _AFTERWARDS)
            self.deadline = min(self.deadline, now + _AFTERWARDS)
            north, east = unpack(walk.path)[-1]
            if not state.covered:
                yield self._concern(now, f"has taken a walk that {compared.fault}", (north, east))

    def _show(self, now: float) -> Iterator[Finding]:
        yield from self._replay(now)
        state, options, limits = self.state, self.options, self._limits
        whole = options.whole_walk and is_judging(state, options, limits)
        asking = in_doubt(state, options, limits) or (whole and state.way.is_out(self._homes))
        if asking != state.doubt:
            state.doubt = asking
            yield Doubt(now, asking, self.name)
        new, old = status(now, state, options, limits), state.shown
        if not old or (old.value, old.learned, old.watch) != (new.value, new.learned, new.watch):
            state.shown = new
            yield new
