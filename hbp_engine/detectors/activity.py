"""What the person is doing, from the best source that has a view."""

from collections.abc import Iterable
from dataclasses import dataclass

from ..detector import Detector, Event, NoOptions
from ..findings import UNKNOWN, Activity, Coverage, Finding, Room, Sleep
from ..observations import ReportedActivity
from ..units import HOUR, MINUTE, NEVER

_WALK = 3 * MINUTE
"""How long a change of room shows as walking."""
_REPORT_HOLDS = HOUR
"""A phone reports only changes, but nobody walks on for hours without one."""


@dataclass(slots=True)
class _State:
    shown: str = UNKNOWN
    reported: str = UNKNOWN
    reported_until: float = 0.0
    in_room: bool = False
    walking_until: float = 0.0
    asleep: bool = False


class ActivityDetector(Detector[NoOptions, _State]):
    """Merges the companion app's view with the home's.

    Movement wins over stillness, since a phone on a table is still whatever its owner does.
    The home sees only walking from room to room, and staying in one.
    """

    name = "activity"
    watches = "activity"
    consumes = (ReportedActivity, Room, Sleep, Coverage)
    produces = (Activity,)

    def observe(self, event: Event) -> Iterable[Finding]:
        state = self.state
        if isinstance(event, Room):
            state.in_room = event.value != UNKNOWN
            state.walking_until = event.time + _WALK if state.in_room else 0.0
        elif isinstance(event, ReportedActivity):
            state.reported, state.reported_until = event.activity, event.time + _REPORT_HOLDS
        elif isinstance(event, Sleep):
            state.asleep = event.value
        elif isinstance(event, Coverage) and not event.carried:
            state.reported = UNKNOWN
        return self.advance(event.time)

    def advance(self, now: float) -> Iterable[Finding]:
        state = self.state
        if state.reported not in (UNKNOWN, "still") and now < state.reported_until:
            activity, self.deadline = state.reported, state.reported_until
        elif now < state.walking_until and not state.asleep:
            activity, self.deadline = "walking", state.walking_until
        else:
            at_rest = state.in_room or state.reported == "still"
            activity = "lying" if state.asleep else "still" if at_rest else UNKNOWN
            self.deadline = NEVER
        if activity == state.shown:
            return ()
        state.shown = activity
        return (Activity(now, activity, now),)
