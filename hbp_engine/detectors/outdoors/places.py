"""The places that the person knows, and which of them they are at."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from hbp_engine.care.night import SMALL_HOURS
from hbp_engine.detector import Detector, Event, NoOptions
from hbp_engine.findings import UNKNOWN, Activity, DayEnded, Finding, SignOfLife
from hbp_engine.findings.outdoors import (
    ELSEWHERE,
    AtHome,
    CurrentPlace,
    KnownPlace,
    KnownPlaces,
    Position,
)
from hbp_engine.numerics.geo import distance
from hbp_engine.observations import NamePlace, Role, Started
from hbp_engine.units import HOUR, MINUTE

from .cleaning import beyond_error
from .gazetteer import Gazetteer
from .stays import RADIUS, Stay, Visits

_VIGOROUS = ("running", "stairs_up", "stairs_down")
_FRESH = 2 * MINUTE
"""How recent a position must be to place vigorous movement."""
_STALE = 6 * HOUR
"""How long the place stays known without a position, away from home."""
_STALE_AT_HOME = 24 * HOUR
_MOVED = 100.0
"""Metres, beyond the accuracy, that a phone does not go by itself."""
_LONGEST_NAME = 60


@dataclass(slots=True)
class State:
    """What has been visited, and where the person is."""

    stays: Visits = field(default_factory=Visits)
    exertions: Visits = field(default_factory=Visits)
    gazetteer: Gazetteer = field(default_factory=Gazetteer)
    known: tuple[KnownPlace, ...] = ()
    stay: Stay | None = None
    last: Position | None = None
    anchor: Position | None = None
    """Where the last sign of life was."""
    place: str = ""
    """The id of the current place."""
    shown: str = UNKNOWN
    at_home: bool | None = None
    vigorous: bool = False


class Places(Detector[NoOptions, State]):
    """Learns the places that the person knows, and says which of them they are at.

    A place is a DBSCAN cluster of stays on different days (Fernandes 2019, 3.2.2.2). The home is
    learned from the nights if no zone gives it.

    One position shows an arrival, since a phone at rest may send no other. Leaving takes two.
    """

    name = "places"
    watches = "the places that are visited"
    consumes = (Position, Activity, DayEnded, NamePlace, Started)
    context = (Activity, DayEnded, Started)
    produces = (KnownPlaces, CurrentPlace, AtHome, SignOfLife)

    def observe(self, event: Event) -> Iterator[Finding]:
        """Follow the positions, and learn at the end of each day."""
        state = self.state
        match event:
            case Position():
                yield from self._follow(event)
            case Activity():
                state.vigorous = event.value in _VIGOROUS
                if state.vigorous and state.last and event.time - state.last.taken <= _FRESH:
                    self._exert(state.last)
            case DayEnded() if state.last:
                self._relearn(event)
                yield from self._publish(event.time)
            case NamePlace() if any(place.id == event.place for place in state.known):
                state.gazetteer.names.pop(event.place, None)
                if name := " ".join(event.name.split())[:_LONGEST_NAME]:
                    state.gazetteer.names[event.place] = name
                yield from self._publish(event.time)
            case Started() if state.last:
                yield from self._publish(event.time)

    def advance(self, now: float) -> Iterator[Finding]:
        """Stop claiming a place on a position that is too old."""
        return self._show(now, UNKNOWN)

    def _follow(self, at: Position) -> Iterator[Finding]:
        state = self.state
        if state.last is None:
            yield from self._publish(at.time)
        if not (state.stay and state.stay.take(at)):
            if state.stay:
                self._note(state.stay, at.taken, distance(state.stay.point, at.point))
            state.stay = Stay.at(at)
        if state.vigorous:
            self._exert(at)
        before, state.last = state.last or at, at
        yield from self._locate(before, at)
        state.anchor = anchor = state.anchor or at
        moved = beyond_error(anchor, at) > _MOVED and beyond_error(anchor, before) > _MOVED
        if moved and before.point != at.point:
            state.anchor = at
            if not state.at_home:
                yield SignOfLife(at.time, None, Role.TRACKER, at.time - at.taken <= _FRESH)
        self.deadline = max(at.time, at.taken + (_STALE_AT_HOME if state.at_home else _STALE))

    def _locate(self, before: Position, at: Position) -> Iterator[Finding]:
        state = self.state
        here = next((place for place in state.known if place.id == state.place), None)
        inside = [place for place in state.known if _outside(place, at) <= min(at.accuracy, RADIUS)]
        if here and (here.home or not inside) and not _left(here, before, at):
            inside.append(here)
        here = min(inside, key=lambda p: (not p.home, p is not here, p.radius), default=None)
        state.place = here.id if here else ""
        yield from self._show(at.time, here.name if here else ELSEWHERE)
        home = next((place for place in state.known if place.home), None)
        at_home = here is home
        if home and at_home != state.at_home and (at_home or _left(home, before, at)):
            state.at_home = at_home
            yield AtHome(at.time, at_home, at.taken if at_home else before.taken)

    def _show(self, now: float, name: str) -> Iterator[Finding]:
        if name != self.state.shown:
            self.state.shown = name
            yield CurrentPlace(now, name)

    def _exert(self, at: Position) -> None:
        if not self.away_mode:
            self.state.exertions.add(at.point, self.profile.local(at.taken).toordinal())

    def _note(self, stay: Stay, until: float, gone: float = 0.0) -> None:
        if (end := stay.lasted(until, gone)) is None or self.away_mode:
            return
        day = self.profile.local(stay.start).date()
        midnight = self.profile.midnight(day)
        night = max(0.0, min(end, midnight + SMALL_HOURS.end) - stay.start)
        self.state.stays.add(stay.point, day.toordinal(), round(night / MINUTE))

    def _relearn(self, day: DayEnded) -> None:
        state = self.state
        if (stay := state.stay) and state.last and state.last.taken >= day.start:
            self._note(stay, day.end)
            stay.start, stay.end = day.end, max(stay.end, day.end)
        today = self.profile.local(day.start).toordinal()
        if not self.away_mode:
            state.gazetteer.relearn(state.stays.clusters(today), state.exertions.clusters(today))

    def _publish(self, now: float) -> Iterator[Finding]:
        state = self.state
        if (known := state.gazetteer.places(self.profile.zones)) != state.known:
            state.known = known
            yield KnownPlaces(now, known)
            if state.last and state.shown != UNKNOWN:
                last = replace(state.last, time=now)
                yield from self._locate(last, last)


def _outside(place: KnownPlace, at: Position) -> float:
    return distance(place.point, at.point) - place.radius


def _left(place: KnownPlace, before: Position, at: Position) -> bool:
    """Say whether two different positions are outside a place, the later one surely."""
    outside = _outside(place, before) > 0 and _outside(place, at) > at.accuracy
    return outside and before.point != at.point
