"""Follows what is done where, and says how likely the present is."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from math import prod

from hbp_engine.detector import Detector, Event
from hbp_engine.findings import (
    UNKNOWN,
    Activity,
    AllClear,
    Away,
    Concern,
    DayEnded,
    DayMarked,
    Finding,
    Level,
    Room,
    WornActivity,
)
from hbp_engine.findings.gait import GaitMeasure
from hbp_engine.findings.mobility import MacroDay, Present
from hbp_engine.findings.outdoors import CurrentPlace
from hbp_engine.observations import ReportedActivity, Started
from hbp_engine.units import MINUTE

from .graph import Shares
from .macro import Episodes, place_name
from .options import MethodOptions

UNUSUAL_MOVE = "unusual_move"
IMPROBABLE = 0.01
"""Below this probability the published method raises `unusual_move`."""

_RESTART = 2 * MINUTE
"""A shorter break in monitoring ends no episode."""
_FEWEST_DAYS = 7
"""Days that are learned before a probability is given."""
_FEWEST_MOVES = 5
_FEWEST_MINUTES = 30


@dataclass(slots=True)
class MovesState:
    """All that the detector saves."""

    awake: bool = False
    activity: str = UNKNOWN
    room: str = UNKNOWN
    outdoors: str = UNKNOWN
    origin: str = ""
    place: str = ""
    """The last that was known."""
    episodes: Episodes = field(default_factory=Episodes)
    moves_today: Shares = field(default_factory=Shares)
    moves: Shares = field(default_factory=Shares)
    minutes: Shares = field(default_factory=Shares)
    """Of each activity."""
    days: int = 0
    excused: set[str] = field(default_factory=set)
    raised: bool = False


class MovesDetector(Detector[MethodOptions, MovesState]):
    """Keeps statistics of what is done where, and says how likely the present is.

    They are the episodes and the graph of moves of Luštrek et al. (2009, 3.4.2).

    It sleeps until something carried reports, since a home's sensors alone only guess at the
    activity. Every day holds improbable moments, so only the published method gives notice of one.
    """

    name = "moves"
    watches = "moves between places"
    consumes = (
        Activity,
        Room,
        CurrentPlace,
        WornActivity,
        ReportedActivity,
        GaitMeasure,
        Away,
        Started,
        DayEnded,
        DayMarked,
    )
    produces = (MacroDay, Present, Concern, AllClear)

    def observe(self, event: Event) -> Iterable[Finding]:
        state = self.state
        if isinstance(event, Activity):
            state.activity = event.value
        elif isinstance(event, Room):
            state.room = event.value
        elif isinstance(event, DayEnded):
            return self._end_day(event) if state.awake else ()
        elif not self._react(event):
            return ()
        return self._follow(event.time) if state.awake else ()

    def _react(self, event: Event) -> bool:
        """Take one of the rarer events, and say whether the present may have changed."""
        state = self.state
        match event:
            case CurrentPlace():
                state.outdoors = event.value
                state.awake |= event.value != UNKNOWN
            case Away():
                state.origin, state.place = "", ""
            case Started(since=since):
                if since is None or event.time - since < _RESTART:
                    return False
                state.episodes.switch(since)
                state.origin = state.place = ""
            case DayMarked():
                (state.excused.discard if event.value is None else state.excused.add)(event.date)
                return False
            case _ if state.awake:
                return False
            case _:
                state.awake = True
        return True

    def _now(self) -> tuple[str, str]:
        """Give the activity and the place, each empty if it is not known."""
        state = self.state
        if self.away_mode:
            return "", ""
        activity = "" if state.activity == UNKNOWN else state.activity
        if state.room != UNKNOWN:
            return activity, f"room:{state.room}"
        return activity, "" if state.outdoors == UNKNOWN else f"place:{state.outdoors}"

    def _follow(self, now: float) -> Iterator[Finding]:
        state = self.state
        activity, place = self._now()
        state.episodes.switch(now, activity, place)
        if place and place != state.place:
            state.origin, state.place = state.place, place
            if state.origin:
                state.moves_today.add(state.origin, place)
        present = self._present(now, activity, place)
        yield present
        improbable = present.value is not None and present.value < IMPROBABLE
        if improbable and self.options.method == "published":
            state.raised = True
            yield Concern(now, UNUSUAL_MOVE, Level.NOTICE, self._message(present), ask=False)
        elif state.raised:
            state.raised = False
            yield AllClear(now, UNUSUAL_MOVE)

    def _present(self, now: float, activity: str, place: str) -> Present:
        state = self.state
        if not place or state.days < _FEWEST_DAYS:
            return Present(now, None, place)
        move = state.moves.probability(state.origin, place, _FEWEST_MOVES)
        doing = state.minutes.probability(place, activity, _FEWEST_MINUTES) if activity else None
        known = [each for each in (move, doing) if each is not None]
        value = round(prod(known), 4) if known else None
        return Present(now, value, place, state.origin, activity, move, doing)

    def _message(self, present: Present) -> str:
        parts = [place_name(self.profile, present.place), present.activity.replace("_", " ")]
        return (
            f"{self.profile.name} is doing something rare ({', '.join(filter(None, parts))}): "
            f"it usually happens less than once in {1 / IMPROBABLE:.0f} times."
        )

    def _end_day(self, day: DayEnded) -> Iterator[Finding]:
        state = self.state
        state.episodes.switch(day.end)
        totals, moves = state.episodes.totals, state.moves_today
        state.episodes, state.moves_today = Episodes(), Shares()
        state.episodes.switch(day.time, *self._now())
        if day.usable and totals:
            yield MacroDay(day.time, totals, day.date)
        if day.learnable and totals and day.date not in state.excused:
            minutes = Shares()
            for key, (seconds, _, _) in totals.items():
                doing, _, place = key.partition("|")
                if place and doing not in ("", "moving", "resting"):
                    minutes.add(place, doing, seconds / MINUTE)
            state.moves.learn(moves)
            state.minutes.learn(minutes)
            state.days += 1
        state.excused = {each for each in state.excused if each > day.date}
