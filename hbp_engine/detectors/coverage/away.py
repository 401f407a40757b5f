"""Away mode, which ends by itself when the person comes back."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from hbp_engine.detector import Detector, Event, NoOptions
from hbp_engine.findings import Away, Evidence, Finding, SignOfLife, Whereabouts
from hbp_engine.observations import HOME_ROLES, Located, SetAway
from hbp_engine.units import DAY, HOUR

_A_TRIP = 3 * HOUR
"""A shorter outing is the last errand before leaving."""
_HOURS_AFTER_A_TRIP = 3
"""Hours in a row with somebody about. Whoever waters the plants has gone by then."""
_HOURS_OF_LIVING = 6
"""Hours of one day with somebody about that show a return nothing saw, or a trip called off."""


@dataclass(slots=True)
class _State:
    away: bool = False
    since: float = 0.0
    left: float | None = None
    """When the home was left, if it is empty."""
    phone_left: float | None = None
    travelled: bool = False
    hours: list[int] = field(default_factory=list)
    """The epoch hours of the last day in which somebody, and not just a pet, was about."""
    phone_back: bool = False
    """The phone says that it is back from a trip, which `Whereabouts` has yet to bear out."""


class AwayDetector(Detector[NoOptions, _State]):
    """Keeps away mode, and ends it when the person is back.

    It ends when the phone comes home from a trip, or the sensors show somebody about for several
    hours. Lone triggers do not count as living there, and a phone's zone counts once it is borne
    out. It cannot tell the person from a house-sitter. It follows no paper.
    """

    name = "away"
    watches = "away mode"
    consumes = (SetAway, Whereabouts, Located, SignOfLife)
    produces = (Away,)

    def observe(self, event: Event) -> Iterable[Finding]:
        state, now = self.state, event.time
        if isinstance(event, SignOfLife):
            about = state.away and event.certain and event.shows >= Evidence.BUSY
            return self._stirred(now) if about and event.role in HOME_ROLES else ()
        if isinstance(event, SetAway):
            return self._set(now, event.away)
        if isinstance(event, Located):
            left = state.phone_left
            state.phone_left = None if event.home else left or now
            if left is not None:
                state.phone_back = event.home and now - left >= _A_TRIP
        elif isinstance(event, Whereabouts) and event.value == "out":
            state.left = state.left or event.since
        elif isinstance(event, Whereabouts):
            state.travelled |= now - (state.left or now) >= _A_TRIP and not event.doubted
            state.left = None
        if state.phone_back and state.left is None:
            state.phone_back = False
            return self._set(now, False) if state.travelled else ()
        return ()

    def _stirred(self, now: float) -> Iterable[Finding]:
        state, hour = self.state, int(now // HOUR)
        state.hours = [each for each in state.hours if 0 < hour - each < DAY / HOUR] + [hour]
        stayed = state.travelled and state.hours[-_HOURS_AFTER_A_TRIP:] == list(
            range(hour + 1 - _HOURS_AFTER_A_TRIP, hour + 1)
        )
        lived = now - state.since >= DAY and len(state.hours) >= _HOURS_OF_LIVING
        return self._set(now, False) if (stayed or lived) and state.left is None else ()

    def _set(self, now: float, away: bool) -> Iterable[Finding]:
        state = self.state
        if away == state.away:
            return ()
        self.state = _State(away, now, state.left, state.phone_left)
        return (Away(now, away),)
