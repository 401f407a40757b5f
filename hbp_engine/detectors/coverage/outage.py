"""How long every motion sensor has been out, and the alert that this calls for."""

from collections.abc import Iterator
from dataclasses import dataclass

from hbp_engine.findings import AllClear, Concern, Coverage, Finding, Level
from hbp_engine.units import NEVER
from hbp_engine.wording import duration

from .faults import GRACE
from .naming import NAME

_KIND = "no_data"


@dataclass(slots=True)
class Outage:
    """Decides when sensors that have all gone missing raise `no_data`."""

    failing: str | None = None
    """The kind of alert that the sensors' state calls for."""
    failing_since: float = 0.0
    raised: Level | None = None
    over: float = 0.0
    """When the last outage ended."""

    @property
    def deadline(self) -> float:
        """The moment at which the alert may be due with no news."""
        return self.failing_since + GRACE if self.failing else NEVER

    def report(self, coverage: Coverage, person: str, *, blind: bool) -> Iterator[Finding]:
        """Raise the alert once the home has been `blind` for too long, and end it."""
        now = coverage.time
        if not blind:
            if self.failing:
                if self.raised:
                    yield AllClear(now, _KIND, NAME)
                self.failing, self.raised, self.over = None, None, now
        elif not self.failing:
            self.failing, self.failing_since = _KIND, now
        elif not self.raised and now >= self.deadline:
            self.raised = Level.WARNING
            message = (
                f"{coverage.reason} That has lasted {duration(now - self.failing_since)}, "
                f"so a problem of {person}'s could go unnoticed."
            )
            yield Concern(now, _KIND, Level.WARNING, message, NAME, lasting=True, ask=False)
