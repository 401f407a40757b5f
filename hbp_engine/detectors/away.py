"""Away mode, which ends by itself when the person comes back."""

from collections.abc import Iterable
from dataclasses import dataclass

from ..detector import Detector, Event, NoOptions
from ..findings import Away, Finding, SignOfLife, Whereabouts
from ..observations import HOME_ROLES, SetAway
from ..units import DAY, HOUR

_A_TRIP = 3 * HOUR
"""A shorter outing is the last errand before leaving."""
_STAYED = 2 * HOUR
"""Whoever waters the plants has gone again by then."""


@dataclass(slots=True)
class _State:
    away: bool = False
    out_since: float | None = None
    travelled: bool = False
    stirred: float = 0.0
    stay_began: float = 0.0


class AwayDetector(Detector[NoOptions, _State]):
    """Ends away mode when the phone comes home from a trip, or somebody comes in and stays."""

    name = "away"
    watches = "away mode"
    consumes = (SetAway, Whereabouts, SignOfLife)
    produces = (Away,)

    def observe(self, event: Event) -> Iterable[Finding]:
        state = self.state
        if isinstance(event, SignOfLife):
            if state.away and event.certain and event.role in HOME_ROLES:
                return self._stirred(event.time)
        elif isinstance(event, SetAway):
            return self._set(event.time, event.away)
        elif isinstance(event, Whereabouts):
            if event.value == "out":
                state.out_since = state.out_since or event.since
                return ()
            trip = event.time - (state.out_since or event.time)
            state.out_since = None
            state.travelled = state.away and (state.travelled or trip >= _A_TRIP)
            if state.travelled and event.by == "phone":
                return self._set(event.time, False)
        return ()

    def _stirred(self, now: float) -> Iterable[Finding]:
        state = self.state
        if now - state.stirred > _A_TRIP:
            state.stay_began = now
            # A day without anybody is a trip, even if no door or phone showed them leave.
            state.travelled |= now - state.stirred > DAY
        state.stirred = now
        if state.travelled and state.out_since is None and now - state.stay_began >= _STAYED:
            return self._set(now, False)
        return ()

    def _set(self, now: float, away: bool) -> Iterable[Finding]:
        if away == self.state.away:
            return ()
        self.state = _State(away, self.state.out_since, stirred=now, stay_began=now)
        return (Away(now, away),)
