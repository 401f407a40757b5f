"""Times how long each kind of evidence has been missing, and raises the concern."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from hbp_engine.detector import Detector, Event
from hbp_engine.findings import (
    AlertEnded,
    AllClear,
    Away,
    Concern,
    Coverage,
    DoubtfulMotion,
    Evidence,
    Finding,
    HomeLayout,
    HouseholdMotion,
    Level,
    SignOfLife,
    Sleep,
    StillPresent,
    UnexplainedImpact,
    Whereabouts,
)
from hbp_engine.findings.outdoors import Position
from hbp_engine.observations import HOME_ROLES, Role, Started
from hbp_engine.profile import PASSAGES
from hbp_engine.units import DAY, MINUTE, NEVER

from . import bounds
from .case import Case, Sign, habit
from .earlier import upgraded
from .limits import JUST_IN, OUT
from .messages import explain, homecoming, recovery
from .review import WALKING_OUT, Review
from .situation import Situation

_URGENT_AFTER = 30 * MINUTE
"""How long a warning stands before it becomes urgent."""
_AFTER_OUTAGE = 5 * MINUTE
"""Time for the sensors to come back, and for the person to set one off."""
_GETTING_UP = 3 * MINUTE
"""The time that a first movement is given to become a walk."""
_LENIENCY_STEP = 0.1
"""The share by which each false alarm stretches the limits."""
_MOST_LENIENCY = 1.3
"""How far false alarms can stretch the limits, which still stay within their bounds."""


@dataclass(frozen=True)
class SilenceOptions:
    """`patience` stretches or shortens every limit."""

    patience: float = 1.0

    def __post_init__(self) -> None:
        if not 0.5 <= self.patience <= 2:
            raise ValueError(f"patience must be between 0.5 and 2, not {self.patience}")


class SilenceDetector(Detector[SilenceOptions, Situation]):
    """Raises `inactivity` when evidence of being well is missing for longer than is usual.

    It times the spells without any sign, without a change of room and without being up and about,
    and a stay in a bathroom or hall. Whichever first outlasts its learned limit opens the one case,
    which only clear recovery ends. An outing that begins in the night raises `night_exit`.

    A spell is seen while the motion sensors work or a watch is worn. The deadline holds through an
    outage, but what the family is told then is `no_data`. It follows no paper.
    """

    name = "silence"
    watches = "unusual silence"
    consumes = (
        SignOfLife,
        HouseholdMotion,
        DoubtfulMotion,
        StillPresent,
        HomeLayout,
        UnexplainedImpact,
        Whereabouts,
        Sleep,
        Coverage,
        Away,
        AlertEnded,
        Started,
        Position,
    )
    produces = (Concern, AllClear)

    def observe(self, event: Event) -> Iterable[Finding]:
        state, now = self.state, event.time
        if isinstance(event, SignOfLife | HouseholdMotion):
            return self._sign(event)
        if isinstance(event, Position):
            return self._locate(now)
        self._note(event)
        self._look_at(now)
        match event:
            case Whereabouts():
                return self._went(event)
            case Away():
                state.away = event.value
                state.forget(now, self.profile)
                return self._close(now, "Away mode was turned on.")
            case AlertEnded(found_well=True):
                return self._answered(event)
        return ()

    def advance(self, now: float) -> Iterator[Finding]:
        state = self.state
        if state.away:
            return
        if now < state.held_until:
            self.deadline = state.held_until
            return
        state.count_unseen(now)
        if state.case is None or state.case.kind == "no_data":
            review = Review(state, self.profile, self.options.patience, now)
            for case in review.overdue():
                # Knowing that something is wrong outranks not knowing, and nothing else does.
                if state.case is None or state.case.kind == "no_data" != case.kind:
                    yield from self._open(now, case)
            self._look_at(review.next_look)
        if state.case:
            yield from self._follow_up(now, state.case)

    def restore(self, saved: Mapping[str, Any]) -> None:
        """Also read the earlier state, whose learned silences give the new watches a start."""
        super().restore({**saved, "state": upgraded(saved["state"])})
        state = self.state
        if "walk" not in saved["state"]:
            state.walk.inherit(state.anyone)
            if not state.among_others(self.profile):
                state.own.inherit(state.anyone)

    def _note(self, event: Event) -> None:
        state, now = self.state, event.time
        match event:
            case StillPresent():
                state.sight(now, event.room, self.profile)
            case DoubtfulMotion() if not (state.out or state.away):
                state.sure_of_room = False
                state.anyone.restart(now, state.room, self.profile)
            case UnexplainedImpact():
                state.impact = state.impact or event.impact
            case HomeLayout():
                state.places, state.shows_walks = event.places, event.shows_walks
            case Sleep():
                state.asleep = event.value
            case Coverage():
                state.cover(event)
            case Started():
                if state.anyone.since is None:
                    state.anyone.since = now
                if event.since is not None:
                    state.miss_outage(event.since, now)
                    state.held_until = now + _AFTER_OUTAGE * (self.deadline <= now)

    def _sign(self, sign: Sign) -> Iterable[Finding]:
        state, now, patience = self.state, sign.time, self.options.patience
        if isinstance(sign, HouseholdMotion) and not state.shared:
            state.shared = True
            state.own.forget(now)
        if sign.role in HOME_ROLES and state.gone_with_phone:
            return ()
        if sign.role is Role.TRACKER and state.has_sensors and not state.gone_with_phone:
            return ()  # The phone has not been seen to leave, so its position is drifting.
        state.sensed = state.sensed or sign.role is not Role.TRACKER
        if state.blind_since is not None:
            state.count_unseen(now)
        found = self._weigh(state.case, sign) if state.case else ()
        state.take(sign, self.profile)
        if state.passage.length >= bounds.MOVING_IN_BATHROOM.least * patience:
            self._look_at(now + WALKING_OUT)
        elif now - (state.walk.since or now) >= bounds.ONE_ROOM.least * patience:
            self._look_at(now + _GETTING_UP)
        else:
            self._look_at(now + bounds.STILL_IN_BATHROOM.least * patience)
        return found

    def _weigh(self, case: Case, sign: Sign) -> Iterable[Finding]:
        state, now = self.state, sign.time
        if case.is_ended_by(sign, self.profile, places=state.places, shared=state.shared):
            if case.kind != "no_data" and sign.shows < Evidence.UP:
                state.forget_stays(now)
            return self._close(now, recovery(self.profile, case, sign, places=state.places))
        if sign.shows >= Evidence.WALKED and sign.role is not Role.ENTRANCE:
            case.urgent_at = now + _URGENT_AFTER
        self._look_at(case.home_at or NEVER)
        return ()

    def _went(self, event: Whereabouts) -> Iterable[Finding]:
        state, case = self.state, self.state.case
        if event.by == "phone" and event.doubted and not state.has_sensors:
            return ()  # A zone that has not held yet.
        state.come_or_go(event, self.profile)
        by_phone = event.by == "phone" and not event.doubted
        if case and by_phone and (case.kind == "no_data" or (case.place == OUT and not state.out)):
            went = "gone out" if state.out else "come home"
            return self._close(event.time, f"Their phone shows that they have {went}.")
        return ()

    def _locate(self, now: float) -> Iterable[Finding]:
        state = self.state
        state.located = True
        if not state.located_only:
            return ()
        for watch in state.watches:
            watch.restart(now, OUT if state.out else "", self.profile)
        self._look_at(now + bounds.AT_HOME.least)
        return self._close(now, "Their phone has reported its position.")

    def _answered(self, event: AlertEnded) -> Iterable[Finding]:
        """Somebody knows that all is well, so a long stay was this person's own way."""
        state = self.state
        if state.case is None or event.value != state.case.kind:
            return ()
        if event.false_alarm:
            state.leniency = min(state.leniency + _LENIENCY_STEP, _MOST_LENIENCY)
        for watch in (state.walk, state.own):
            if watch.limit:
                watch.restart(event.time, watch.place, self.profile)
        state.accounted_for = state.out is not None and state.case.place == OUT
        state.forget(event.time, self.profile)
        return self._close(event.time, "")

    def _open(self, now: float, case: Case) -> Iterator[Finding]:
        yield from self._close(now, "")
        self.state.case = case
        case.told_at, case.urgent_at = now, now + _URGENT_AFTER
        if case.why == "still" and self.state.could_leave_unseen:
            case.urgent_at = max(case.urgent_at, case.since + bounds.OUT_BY_DOOR.least)
        if case.kind == "night_exit":
            case.level = Level.URGENT
        yield self._concern(now, case)

    def _follow_up(self, now: float, case: Case) -> Iterator[Finding]:
        """Keep the message up to date, and make a case at home urgent."""
        out = self.state.out
        if case.home_at is not None and now >= case.home_at:
            self.state.forget_stays(now)
            yield from self._close(now, homecoming(self.profile, case))
            return
        self._look_at(case.home_at or NEVER)
        if now >= case.told_at + _URGENT_AFTER:
            surely_out = case.place == OUT and out is not None and not out.doubted
            if case.kind == "inactivity" and now >= case.urgent_at and not surely_out:
                case.level = Level.URGENT
            case.told_at = now
            yield self._concern(now, case)
        # After two days the message counts in days.
        self._look_at(
            case.told_at + (_URGENT_AFTER if case.told_at - case.since < 2 * DAY else DAY)
        )

    def _close(self, now: float, note: str) -> Iterable[Finding]:
        state = self.state
        case, state.case = state.case, None
        if case is None:
            return ()
        if case.why == "impact":
            state.impact = None
        if case.kind == "inactivity" and case.why != "passage":
            like = habit(case.why, case.place)
            state.ended_well[like] = [*state.ended_well.get(like, ())[-2:], now]
        self._look_at(now + MINUTE)
        # Formats 1 and 2 gave the wait among others a cause of its own.
        return [AllClear(now, case.kind, cause, note) for cause in ("own silence", "silence")]

    def _concern(self, now: float, case: Case) -> Concern:
        message = explain(self.profile, case, self.state, now)
        in_passage = (
            case.why in ("passage", "impact") or self.profile.room_kind(case.place) in PASSAGES
        )
        pressing = case.kind == "inactivity" and (in_passage or case.place in (JUST_IN, OUT))
        return Concern(now, case.kind, case.level, message, "silence", pressing=pressing)

    def _look_at(self, moment: float) -> None:
        if moment < self.deadline:
            self.deadline = moment
