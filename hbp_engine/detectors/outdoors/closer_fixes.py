"""Asks the phone for closer fixes while a detector is in doubt, within a budget."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from hbp_engine.detector import Detector, Event
from hbp_engine.findings import Finding
from hbp_engine.findings.outdoors import CloserFixes, Doubt
from hbp_engine.units import DAY, MINUTE, NEVER

_LINGER = 2 * MINUTE
"""A doubt that comes and goes does not switch the phone each time."""


@dataclass(frozen=True)
class Options:
    """The most minutes of closer fixes at a stretch, and in any 24 hours. 0 never asks."""

    minutes: float = 45
    minutes_a_day: float = 120

    def __post_init__(self) -> None:
        if not (0 <= self.minutes <= DAY / MINUTE and 0 <= self.minutes_a_day <= DAY / MINUTE):
            raise ValueError("minutes and minutes_a_day must be from 0 to 1440")


@dataclass(slots=True)
class State:
    """Who is in doubt, and what has been spent."""

    causes: set[str] = field(default_factory=set)
    since: float | None = None
    until: float = 0.0
    spent: list[tuple[float, float]] = field(default_factory=list)
    """The end and the length of each stretch of the last day."""


class CloserFixesDetector(Detector[Options, State]):
    """Requests faster GPS updates for a limited time when the location looks unusual.

    A request lasts while a detector is in `Doubt`, within a limit for each stretch and each day.
    Once a stretch has run out, only a new doubt begins another. The phone may ignore the request.
    It follows no paper.
    """

    name = "closer_fixes"
    watches = "asking the phone for closer fixes"
    consumes = (Doubt,)
    produces = (CloserFixes,)

    def observe(self, event: Event) -> Iterator[Finding]:
        """Merge the doubts."""
        assert isinstance(event, Doubt)
        state, now = self.state, event.time
        if event.value == (event.cause in state.causes):
            return
        state.causes ^= {event.cause}
        if event.value and state.since is None:
            state.spent = [(end, length) for end, length in state.spent if now - end < DAY]
            left = self.options.minutes_a_day * MINUTE - sum(length for _, length in state.spent)
            if (allowed := min(left, self.options.minutes * MINUTE)) >= MINUTE:
                state.since, state.until = now, now + allowed
                yield CloserFixes(now, True)
        if state.since is not None:
            self.deadline = min(state.until, NEVER if state.causes else now + _LINGER)

    def advance(self, now: float) -> Iterator[Finding]:
        """Stop asking."""
        state = self.state
        if state.since is not None:
            state.spent.append((now, now - state.since))
            state.since = None
            yield CloserFixes(now, False)
