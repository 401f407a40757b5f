"""Compares each running spell with its limit."""

from collections.abc import Iterable, Iterator

from hbp_engine.findings import Whereabouts
from hbp_engine.profile import PASSAGES, Profile
from hbp_engine.units import DAY, MINUTE, NEVER

from . import bounds
from .case import Case, Why, habit
from .limits import JUST_IN, OUT, Bounds, Limit
from .situation import Situation
from .watch import Watch

WALKING_OUT = MINUTE
"""The movement that takes a spell past its limit may be the start of the walk that ends it."""

_STILL_IN = {"bathroom": bounds.STILL_IN_BATHROOM, "hall": bounds.STILL_IN_HALL}
_SETTLING_DOWN = 15 * MINUTE
_SEEN_SHARE = 0.75
"""How much of its limit a spell must have been watched for, to be called inactivity."""
_HABIT_STRETCH = 1.3
"""What a repeated alert that ended well multiplies the limit by."""
_NEW_HABIT = 14 * DAY
"""From the second on, each like alert that ended well within this time stretches its limit."""


class Review:
    """One look at the spells: which are overdue at `now`, and when to look again."""

    def __init__(self, state: Situation, profile: Profile, patience: float, now: float) -> None:
        self.next_look = NEVER
        self._state, self._profile, self._patience, self._now = state, profile, patience, now

    def overdue(self) -> Iterator[Case]:
        """List the spells that have outlasted their limits."""
        state = self._state
        yield from self._in_passage()
        yield from self._after_an_impact()
        since = state.anyone.since
        if since is not None and self._is_past(since + bounds.SHORTEST_LIMIT * self._patience):
            yield from self._judge(state.anyone, since, "still", self._still_limit(since))
        if not state.out:
            yield from self._on_the_spot(state.walk, "one_room", self._walk_bounds())
            yield from self._on_the_spot(state.own, "not_up", self._own_bounds())

    def _in_passage(self) -> Iterable[Case]:
        state, passage = self._state, self._state.passage
        if not (passage.length and self._is_past(passage.seen + WALKING_OUT)):
            return ()
        passage.stays.watched = state.anyone.silences.watched
        bathroom = self._profile.room_kind(passage.room) == "bathroom"
        within = bounds.MOVING_IN_BATHROOM if bathroom else bounds.MOVING_IN_HALL
        clock = self._profile.clock(passage.since)
        limit = passage.stays.wall_limit(clock, passage.room, within, bounds.MOVING_PRECEDENTS)
        if passage.length < (seconds := self._stretched(limit)):
            return ()
        passage.limit = seconds
        return (Case("inactivity", "passage", passage.since, passage.room, limit.usual),)

    def _after_an_impact(self) -> Iterable[Case]:
        state, kind = self._state, self._profile.room_kind(self._state.room)
        if state.impact is None or state.out or state.asleep or not state.sees:
            return ()
        wait = bounds.AFTER_IMPACT_IN_PASSAGE if kind in PASSAGES else bounds.AFTER_IMPACT
        if not self._is_past(state.impact + wait * self._patience):
            return ()
        return (Case("inactivity", "impact", state.impact, state.room),)

    def _on_the_spot(self, watch: Watch, why: Why, within: Bounds | None) -> Iterable[Case]:
        state, since = self._state, watch.since
        if within is None or since is None:
            return ()
        if not self._is_past(since + within.least * self._patience):
            return ()
        if (state.anyone.since or 0.0) < since + _SETTLING_DOWN:
            return ()  # Nothing has moved since, so it is a silence, and has a limit as one.
        few_walks = within in (bounds.FEW_WALKS, bounds.BY_HAND_ONLY)
        if few_walks and watch.silences.outlast(within.most):
            return ()
        limit = watch.silences.limit(self._profile.clock(since), watch.place, within)
        if within is bounds.IN_BEDROOM:
            clock = self._profile.clock(since)
            morning = watch.silences.morning_limit(clock, watch.place, within)
            limit = morning if morning and morning.seconds < limit.seconds else limit
        if within is not bounds.AMONG_OTHERS and not few_walks:
            by_day = bounds.is_daytime(self._profile.clock(since))
            limit = limit._replace(most=min(limit.most, bounds.MOST_BY_DAY if by_day else NEVER))
        return self._judge(watch, since, why, limit)

    def _judge(self, watch: Watch, since: float, why: Why, limit: Limit) -> Iterable[Case]:
        state = self._state
        if not state.night_bounds(self._profile) and (why != "still" or watch.place == OUT):
            # Alerts that ended well show a new habit before the limits can. One bad day is none.
            needless = sum(
                self._now - moment < _NEW_HABIT
                for moment in state.ended_well.get(habit(why, watch.place), ())
            )
            limit = limit._replace(seconds=limit.seconds * _HABIT_STRETCH ** max(needless - 1, 0))
        seconds = self._stretched(limit)
        if not self._is_past(since + seconds):
            return ()
        watched_by = since + watch.unseen + seconds * _SEEN_SHARE
        seen_enough = self._is_past(watched_by) if state.sees else self._now >= watched_by
        if state.night_bounds(self._profile) and (seen_enough or state.gone_with_phone):
            kind = "night_exit"
        elif seen_enough and self._proves_stillness(watch):
            kind = "inactivity"
        elif why == "still" or (why == "not_up" and state.among_others(self._profile)):
            kind = "no_data"
        else:
            return ()
        watch.limit = seconds
        return (Case(kind, why, since, watch.place, limit.usual),)

    def _still_limit(self, since: float) -> Limit:
        state, clock = self._state, self._profile.clock(since)
        silences, place = state.anyone.silences, state.anyone.place
        if state.out and not state.located_only:
            return self._outing_limit(state.out, clock)
        kind = self._profile.room_kind(place)
        if state.located_only:
            within = bounds.LOCATED_ONLY
        elif not state.has_sensors:
            within = bounds.ASLEEP if state.sees else bounds.CARRIED_ONLY
        elif state.dark_rooms:
            within = bounds.PARTLY_DARK
        elif state.asleep and kind != "bathroom":
            within = bounds.ASLEEP
        else:
            within = bounds.AT_HOME
        limit = silences.limit(clock, place, within)
        sooner = _STILL_IN[kind] if state.sure_of_room and state.is_a_passage(kind) else None
        if place == JUST_IN and state.is_a_passage("hall"):
            sooner = bounds.JUST_IN
        if sooner and within is bounds.AT_HOME:
            short = silences.wall_limit(clock, place, sooner, bounds.STILL_PRECEDENTS)
            return short if short.seconds < limit.seconds else limit
        return limit

    def _outing_limit(self, out: Whereabouts, clock: float) -> Limit:
        state, silences = self._state, self._state.anyone.silences
        if night := state.night_bounds(self._profile):
            return silences.wall_limit(clock, OUT, night, bounds.LIKE_NIGHT_OUTINGS)
        if state.gone_with_phone or state.accounted_for:
            return silences.wall_limit(clock, OUT, bounds.OUT_WITH_PHONE, bounds.ANY_OUTING)
        within = bounds.DOUBTFULLY_OUT if out.doubted else bounds.OUT_BY_DOOR
        return silences.wall_limit(clock, OUT, within, bounds.LIKE_OUTINGS)

    def _walk_bounds(self) -> Bounds | None:
        """Give the bounds of a stay in one room, if the home can show its end."""
        state, profile = self._state, self._profile
        if state.places <= 2:
            return bounds.FEW_WALKS if state.places == 2 else None
        if profile.others:
            return bounds.AMONG_PETS
        if self._in_bedroom():
            return bounds.IN_BEDROOM
        return bounds.ONE_ROOM if state.shows_walks else bounds.UNSEEN_WALKS

    def _own_bounds(self) -> Bounds | None:
        """Give the bounds of a spell without clear evidence, if anything can give that."""
        state = self._state
        if state.among_others(self._profile):
            return bounds.AMONG_OTHERS
        if state.places > 2:
            by_day = bounds.is_daytime(self._profile.clock(state.own.since or 0.0))
            return bounds.NOT_UP_FROM_BED if self._in_bedroom() and not by_day else bounds.NOT_UP
        return bounds.BY_HAND_ONLY if state.places and state.by_hand else None

    def _in_bedroom(self) -> bool:
        return self._state.asleep or self._profile.room_kind(self._state.walk.place) == "bedroom"

    def _proves_stillness(self, watch: Watch) -> bool:
        state = self._state
        if state.coverage and state.coverage.worn:
            return True
        return state.sees and not (state.gone_with_phone or (watch is state.own and state.shared))

    def _stretched(self, limit: Limit) -> float:
        return min(limit.seconds * self._state.leniency, limit.most) * self._patience

    def _is_past(self, moment: float) -> bool:
        """Say whether a moment has come, and if it has not, plan to look again then."""
        if self._now < moment < self.next_look:
            self.next_look = moment
        return self._now >= moment
