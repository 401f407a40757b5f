"""What the person is doing, from the best source that has a view."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from hbp_engine.detector import Detector, Event, NoOptions
from hbp_engine.findings import UNKNOWN, Activity, Coverage, Finding, Room, Sleep, WornActivity
from hbp_engine.observations import ReportedActivity
from hbp_engine.units import HOUR, MINUTE, NEVER

_WALK = 3 * MINUTE
"""How long a change of room shows as walking."""
_REPORT_HOLDS = HOUR
"""A phone reports only changes, but nobody walks on for hours without one."""
_BEST_PLACED = ("chest", "waist", "pocket", "wrist")
_UNSEEN_ON_THE_BODY = ("vehicle", "cycling")
_AT_REST = ("still", "sitting", "standing", "lying")


@dataclass(slots=True)
class _State:
    shown: str = UNKNOWN
    reported: str = UNKNOWN
    reported_until: float = 0.0
    in_room: bool = False
    walking_until: float = 0.0
    asleep: bool = False
    worn: dict[str, WornActivity] = field(default_factory=dict)
    since: float = 0.0


class ActivityDetector(Detector[NoOptions, _State]):
    """Says what the person is doing, from the best source that has a view.

    Merges the views of worn streams, the companion app and the home, in that order. The app's
    vehicle or bicycle outranks a stream, which does not know them. Otherwise the app's movement
    wins over the home's stillness, and the home's over a phone that may be on a table. The home
    sees only walking from room to room, and staying in one. It follows no paper.
    """

    name = "activity"
    watches = "activity"
    consumes = (WornActivity, ReportedActivity, Room, Sleep, Coverage)
    produces = (Activity,)

    def observe(self, event: Event) -> Iterable[Finding]:
        state = self.state
        if isinstance(event, Room):
            state.in_room = event.value != UNKNOWN
            state.walking_until = event.time + _WALK if state.in_room else 0.0
        elif isinstance(event, WornActivity):
            state.worn[event.stream] = event
            if event.value == UNKNOWN:
                del state.worn[event.stream]
        elif isinstance(event, ReportedActivity):
            state.reported, state.reported_until = event.activity, event.time + _REPORT_HOLDS
        elif isinstance(event, Sleep):
            state.asleep = event.value
        elif isinstance(event, Coverage) and not event.carried:
            state.reported = UNKNOWN
        return self.advance(event.time)

    def advance(self, now: float) -> Iterable[Finding]:
        state = self.state
        activity, since = self._merge(now)
        if activity == state.shown:
            return ()
        state.shown, state.since = activity, max(since, state.since)
        return (Activity(now, activity, state.since),)

    def _merge(self, now: float) -> tuple[str, float]:
        state = self.state
        moving = state.reported not in (UNKNOWN, "still") and now < state.reported_until
        self.deadline = state.reported_until if moving else NEVER
        if state.worn:
            best = min(state.worn.values(), key=lambda view: _BEST_PLACED.index(view.placement))
            if best.value == "still" and state.asleep:
                return "lying", now
            # A stream that sees walking has seen the person get out of the car.
            riding = state.reported == "cycling" or best.value in _AT_REST
            if not (moving and state.reported in _UNSEEN_ON_THE_BODY and riding):
                return best.value, best.since if best.time == now else now
        if moving:
            return state.reported, now
        if state.asleep:
            return "lying", now
        if now < state.walking_until:
            self.deadline = state.walking_until
            return "walking", now
        return "still" if state.in_room or state.reported == "still" else UNKNOWN, now
