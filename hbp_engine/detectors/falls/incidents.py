"""One fall, one concern, however many devices felt it."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from hbp_engine.findings import (
    UNKNOWN,
    AllClear,
    Concern,
    Fall,
    FallSettled,
    Finding,
    Level,
    UnexplainedImpact,
)
from hbp_engine.profile import Profile

from .suspicion import GOT_UP, NOT_DOWN, SILENT, STAYED_DOWN, UNSEEN, Suspicion, Verdict

KIND = "fall"
SAME_FALL = 5.0
"""Impacts within so many seconds are one fall: a bounce, or another device's view of it."""


@dataclass(slots=True)
class Incidents:
    """The suspicions that are open, and the alarms that nobody has ended."""

    open: list[Suspicion] = field(default_factory=list)
    alarmed: list[Suspicion] = field(default_factory=list)
    last_alarm: float | None = None
    """The impact of the latest alarm, even if that has ended."""
    raised_at: float | None = None

    def cause_for(self, now: float, impact: float) -> str:
        """Name the incident to which a new impact belongs."""
        for suspicion in self.alarmed:
            if abs(suspicion.impact - impact) <= SAME_FALL:
                return suspicion.cause
        return self.open[0].cause if self.open else f"worn {now}"

    def settle(
        self, now: float, suspicion: Suspicion, verdict: Verdict, profile: Profile, room: str
    ) -> Iterator[Finding]:
        """Close a suspicion. An alarm closes the others of its incident too."""
        if verdict.value == "cancelled":
            yield from self._close(now, suspicion, verdict)
            if verdict == GOT_UP and (suspicion.walked_for or suspicion.sure):
                yield from self.walked(now, suspicion)
            elif verdict in (NOT_DOWN, UNSEEN) and suspicion.reported and suspicion.felt < 1:
                yield UnexplainedImpact(now, suspicion.impact)
            return
        told = self.last_alarm is not None and abs(suspicion.impact - self.last_alarm) <= SAME_FALL
        told |= any(each.cause == suspicion.cause for each in self.alarmed)
        if not suspicion.reported:
            suspicion.reported, chance = True, round(suspicion.probability, 2)
            yield Fall(now, "suspected", suspicion.stream, suspicion.impact, chance)
        for each in [each for each in self.open if each.cause == suspicion.cause]:
            yield from self._close(now, each, verdict)
            each.walked_for = 0
            self.alarmed.append(each)
        if not told:
            self.last_alarm, self.raised_at = suspicion.impact, now
            where = "" if room == UNKNOWN else f" in the {profile.room_name(room)}"
            when = f"{profile.local(suspicion.impact):%H:%M}"
            message = f"{profile.name} may have fallen{where} at {when}, {_sequel(verdict)}."
            yield Concern(now, KIND, Level.URGENT, message, suspicion.cause)

    def walked(self, now: float, witness: Suspicion) -> Iterator[Finding]:
        """End what a walk disproves. An arm can wave on the floor, so it speaks only for itself."""

        def disproved(other: Suspicion) -> bool:
            if other.impact > witness.impact + SAME_FALL:
                return False  # Only its own landing can tell a walk from shaking on the floor.
            return witness.placement != "wrist" or other.stream == witness.stream

        for suspicion in [each for each in self.open if disproved(each)]:
            yield from self._close(now, suspicion, GOT_UP)
        causes = {each.cause for each in self.alarmed}
        self.alarmed = [each for each in self.alarmed if not disproved(each)]
        for cause in sorted(causes - {each.cause for each in self.alarmed}):
            yield AllClear(now, KIND, cause)

    def forget_alarms(self, now: float, *, replaced: bool) -> None:
        """Let go of an alert that has ended, but not of the concern that has just replaced it."""
        newest = self.alarmed[-1].cause if self.alarmed else None
        kept = newest if replaced and self.raised_at == now else None
        self.alarmed = [each for each in self.alarmed if each.cause == kept]

    def _close(self, now: float, suspicion: Suspicion, verdict: Verdict) -> Iterator[Finding]:
        self.open.remove(suspicion)
        if suspicion.reported:
            value, reason = verdict
            yield FallSettled(now, value, suspicion.stream, suspicion.impact, reason)


def _sequel(verdict: Verdict) -> str:
    if verdict == SILENT:
        return "and the device that felt it has gone silent"
    if verdict == STAYED_DOWN:
        return "when their device felt a jolt. Nothing has shown since that they are up"
    return "and does not seem to have got up"
