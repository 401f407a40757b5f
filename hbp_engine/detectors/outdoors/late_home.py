"""Raises `late_home` when an outing outlasts those that began at about the same hour."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from statistics import quantiles

from hbp_engine.detector import Detector, Event
from hbp_engine.findings import (
    Alert,
    AlertEnded,
    AllClear,
    Away,
    Concern,
    Finding,
    Level,
    SignOfLife,
    Whereabouts,
)
from hbp_engine.findings.outdoors import AtHome, Doubt, KnownPlace, KnownPlaces, Position
from hbp_engine.numerics.clock import clock_distance
from hbp_engine.numerics.ranks import kth_largest
from hbp_engine.observations import HOME_ROLES, Role, Started
from hbp_engine.units import DAY, HOUR, MINUTE, NEVER
from hbp_engine.wording import duration, map_link

from .messages import whereabouts

KIND = "late_home"
_SAME_EPISODE = ("unusual_place", "unusual_route", "no_data")
_ALIKE_WITHIN = 3 * HOUR
"""Outings that began within this of the same time of day are compared."""
_FEWEST_ALIKE = 8
"""With fewer such outings, this many of the nearest in time of day are taken."""
_FEWEST_OUTINGS = 10
"""Outings that are learned before any is judged."""
_OUTINGS_KEPT = 150
_SHORTEST_OUTING = 10 * MINUTE
"""Shorter outings are not learned."""
_AFTER_OUTAGE = 10 * MINUTE
"""The least time that the phone is given to report after a restart."""
_ASKING = 10 * MINUTE
"""Before the alert, the phone is asked where it is: its news of coming home may have been lost."""
_URGENT_AFTER = HOUR
"""From the warning, by day. A judgement."""
_RETELL = 5 * MINUTE
"""The least time between updates of an open alert's message."""
_LEAVING = 10 * MINUTE
"""A sign of life in the home this soon after the first position outside can be part of leaving."""
_BY_HAND = HOME_ROLES - {Role.APPLIANCE}


@dataclass(frozen=True)
class Options:
    """`grace_minutes` is the least that is allowed on top of the long outings."""

    grace_minutes: float = 60

    def __post_init__(self) -> None:
        if not 0 <= self.grace_minutes <= DAY / MINUTE:
            raise ValueError(f"grace_minutes must be from 0 to 1440, not {self.grace_minutes}")


@dataclass(slots=True)
class State:
    """Past outings, and the present one."""

    outings: list[tuple[int, int]] = field(default_factory=list)
    """The time of day at which each began, and its length, in seconds."""
    left: float | None = None
    due: float | None = None
    usual: float = 0.0
    told: float | None = None
    doubt: bool = False
    seen: bool = True
    """No outage has hidden a return."""
    others: set[str] = field(default_factory=set)
    """Open alerts that already tell of this outing."""
    last: Position | None = None
    before: float = 0.0
    """When the last position that differs from `last` was taken."""
    indoors: float = 0.0
    """When they were last known to be in the home."""
    inside: bool = False
    """`Whereabouts` has them at home."""
    home: KnownPlace | None = None


class LateHome(Detector[Options, State]):
    """Raises `late_home` when an outing outlasts those that began at about the same hour.

    It allows the second longest of those, and more for somebody whose outings vary. It needs ten
    outings first. In a home without sensors, one wrong fix on coming home can raise it. It follows
    no paper.
    """

    name = KIND
    watches = "coming home at the usual time"
    consumes = (
        AtHome,
        Whereabouts,
        SignOfLife,
        Position,
        KnownPlaces,
        Alert,
        AlertEnded,
        Away,
        Started,
    )
    context = (Whereabouts, SignOfLife, Away, Started)
    produces = (Concern, AllClear, Doubt)

    def observe(self, event: Event) -> Iterable[Finding]:
        """Time each outing."""
        if not isinstance(event, SignOfLife):
            return self._react(event)
        if event.certain and event.role in _BY_HAND and event.room:
            self.state.indoors = event.time
        overruled = self.state.told is not None and self._overruled()
        return self._end(event.time, None) if overruled else ()

    def _react(self, event: Event) -> Iterator[Finding]:
        state, now = self.state, event.time
        self._note(event)
        match event:
            case AtHome(value=False) if not self.away_mode:
                self._leave(now, event.since)
            case AtHome(value=True) | Whereabouts(value="home"):
                yield from self._end(now, event.since)
            case Position() if state.told is not None and now - state.told >= _RETELL:
                self.deadline = now
            case KnownPlaces():
                state.home = next((place for place in event.value if place.home), None)
            case Alert() if event.value in _SAME_EPISODE and event.level is not Level.NOTICE:
                state.others.add(event.value)
            case AlertEnded() if event.value in _SAME_EPISODE and event.outcome != "replaced":
                state.others.discard(event.value)
                self._postpone(now + max(self.options.grace_minutes * MINUTE, _AFTER_OUTAGE))
            case AlertEnded(found_well=True) if event.value == KIND:
                state.told, state.due, self.deadline = None, None, NEVER
                yield from self._trust(now)
                if event.false_alarm and state.left is not None:
                    # With the outing itself that makes two, which is a habit.
                    self._learn(state.left, now)
            case Away():
                yield from self._end(now, None)
            case Started() if event.since is not None and state.left is not None:
                state.seen = state.seen and now - event.since < HOUR
                self._postpone(now + _AFTER_OUTAGE)

    def advance(self, now: float) -> Iterator[Finding]:
        """Raise the alert, or renew its map."""
        state = self.state
        if self._overruled():
            yield from self._end(now, None)
        if state.left is None or state.last is None or (state.others and state.told is None):
            yield from self._trust(now)
            return
        if not state.doubt:
            state.doubt, self.deadline = True, now + _ASKING
            yield Doubt(now, True, self.name)
            return
        state.told, local = now, self.profile.local
        message = (
            f"{self.profile.name} went out at {local(state.left):%H:%M} and is not back after "
            f"{duration(now - state.left)}. They are usually back by "
            f"{local(state.left + state.usual):%H:%M}. "
            f"{whereabouts(self.profile, now, state.last, state.home)}"
        )
        link = map_link(*state.last.point)
        yield Concern(
            now, KIND, Level.WARNING, message.strip(), link=link, urgent_after=_URGENT_AFTER
        )

    def _note(self, event: Event) -> None:
        state = self.state
        match event:
            case Whereabouts():
                state.inside = event.value == "home"
                state.indoors = event.since if state.inside else state.indoors
            case Position():
                if state.last and state.last.point != event.point:
                    state.before = state.last.taken
                state.last = event

    def _overruled(self) -> bool:
        """Say whether only the last position, which may be wrong, denies that they are back."""
        state = self.state
        if state.left is None:
            return False
        unconfirmed = state.inside and state.before <= state.left
        return unconfirmed or state.indoors > max(state.left + _LEAVING, state.before)

    def _leave(self, now: float, left: float) -> None:
        state, clock = self.state, self.profile.clock(left)
        state.left, state.seen = left, True
        if len(state.outings) < _FEWEST_OUTINGS:
            return
        by_likeness = sorted(
            (clock_distance(began, clock), length) for began, length in state.outings
        )
        alike = max(sum(apart <= _ALIKE_WITHIN for apart, _ in by_likeness), _FEWEST_ALIKE)
        state.usual = kth_largest((length for _, length in by_likeness[:alike]), 2)
        deciles = quantiles((length for _, length in state.outings), n=10, method="inclusive")
        spread = max(deciles[8], state.usual) - deciles[4]
        state.due = left + state.usual + max(self.options.grace_minutes * MINUTE, 2 * spread)
        self._postpone(now + _AFTER_OUTAGE)

    def _postpone(self, earliest: float) -> None:
        if self.state.due is not None and self.state.told is None:
            self.deadline = max(self.state.due - _ASKING, earliest)

    def _end(self, now: float, back: float | None) -> Iterator[Finding]:
        state = self.state
        if state.left is not None and back is not None and state.seen:
            self._learn(state.left, back)
        if state.told is not None:
            yield AllClear(now, KIND)
        state.left = state.due = state.told = None
        self.deadline = NEVER
        yield from self._trust(now)

    def _trust(self, now: float) -> Iterator[Finding]:
        if self.state.doubt:
            self.state.doubt = False
            yield Doubt(now, False, self.name)

    def _learn(self, left: float, back: float) -> None:
        if back - left >= _SHORTEST_OUTING:
            outing = (round(self.profile.clock(left)), round(back - left))
            self.state.outings = [*self.state.outings[1 - _OUTINGS_KEPT :], outing]
