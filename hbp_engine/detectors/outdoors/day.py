"""Day features from outdoors: walking, range and places."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from hbp_engine.detector import Detector, Event, NoOptions
from hbp_engine.findings import DayEnded, DayFeature, Feature, Finding
from hbp_engine.findings.outdoors import KnownPlace, KnownPlaces, Position, Walk
from hbp_engine.numerics.geo import distance
from hbp_engine.units import DAY, MINUTE

WALKED = Feature(
    "walked_outdoors", "distance walked outdoors", "m", "down", 0.6, "outings", least_change=400
)
WALKING_TIME = Feature(
    "walking_outdoors", "time walking outdoors", "minutes", "down", 0.4, "outings", least_change=10
)
RANGE = Feature("range", "farthest from home", "m", "down", 0.4, "outings", least_change=300)
VISITED = Feature(
    "places_visited", "familiar places visited", "a day", "down", 0.4, "outings", 0.5, counted=True
)
_WALKS_SEEN = 28 * DAY
"""With no walk for longer, the fixes are taken to be too far apart to show one."""


@dataclass(slots=True)
class State:
    """Today so far."""

    places: tuple[KnownPlace, ...] = ()
    last: Position | None = None
    last_walk: float | None = None
    metres: float = 0.0
    seconds: float = 0.0
    farthest: float = 0.0
    visited: set[str] = field(default_factory=set)


class OutdoorDay(Detector[NoOptions, State]):
    """Gives the routine each day's outdoor walking, range from home and places visited.

    It adds up the day's walks and positions. A day without a position gives no features, and a
    single position is not believed. A phone left at home shows nothing. It follows no paper.
    """

    name = "outdoor_day"
    watches = "daily walking and range outdoors"
    consumes = (Position, Walk, KnownPlaces, DayEnded)
    context = (DayEnded,)
    produces = (DayFeature,)

    def observe(self, event: Event) -> Iterator[Finding]:
        """Add up the day."""
        state = self.state
        match event:
            case Position():
                both, state.last = (state.last or event, event), event
                for place in state.places:
                    apart = [distance(place.point, each.point) for each in both]
                    if place.home:
                        state.farthest = max(state.farthest, min(apart))
                    elif max(apart) <= place.radius:
                        state.visited.add(place.id)
            case Walk():
                state.last_walk = event.end
                state.metres += event.value
                state.seconds += event.end - event.start
            case KnownPlaces():
                state.places = event.value
            case DayEnded() if state.last:
                if event.usable and state.last.taken >= event.start:
                    for feature, value in self._describe(event):
                        yield DayFeature(event.time, event.date, feature, round(value))
                self.state = State(state.places, state.last, state.last_walk)

    def _describe(self, day: DayEnded) -> Iterator[tuple[Feature, float]]:
        state = self.state
        if state.last_walk is not None and day.start - state.last_walk < _WALKS_SEEN:
            yield WALKED, state.metres
            yield WALKING_TIME, state.seconds / MINUTE
        if any(place.home for place in state.places):
            yield RANGE, state.farthest
        if any(place.days and not place.home for place in state.places):
            yield VISITED, len(state.visited)
