"""The five rules over the postures that body tags show, with or without a fall being seen."""

from collections.abc import Generator, Iterator
from dataclasses import dataclass, field

from hbp_engine.findings import Fall, Finding, Posture

from .incidents import Incidents
from .options import FallOptions
from .rules import Rules
from .suspicion import GOT_UP, NOT_DOWN, Suspicion, Verdict

_LANDED = 2
"""Seconds of being down that bear out a fall."""
_UP, _RECOVERED = 2, 5
"""Seconds upright, after which a new fall is looked for, and after which an alarm ends."""
_RESTED = 60
"""Seconds off the floor, after which a new fall is looked for in somebody who has not stood."""
_LIKELY = 0.5
"""The probability from which the person counts as down, once a fall is suspected."""
_TAKEN_OFF = Verdict("cancelled", "the tags were taken off")


@dataclass(slots=True)
class Postures:
    """What is remembered of the body tags' seconds."""

    rules: Rules = field(default_factory=Rules)
    spent: bool = False
    """There has been an alarm, and the person has not been off the floor since."""
    down_for: int = 0
    clear_for: int = 0
    up_for: int = 0

    def follow(
        self, posture: Posture, incidents: Incidents, options: FallOptions, threshold: float
    ) -> Iterator[Finding | tuple[Suspicion, Verdict]]:
        """Take a second. Give findings, and suspicions that are to be settled."""
        now, stream = posture.time, posture.stream
        suspicion = next((each for each in incidents.open if each.stream == stream), None)
        down = posture.down >= (_LIKELY if suspicion or self.spent else threshold)
        self.down_for = self.down_for + 1 if down else 0
        self.clear_for = 0 if down else self.clear_for + 1
        self.up_for = self.up_for + 1 if posture.upright else 0
        if self.up_for >= _RECOVERED:
            for witness in [each for each in incidents.alarmed if each.stream == stream][-1:]:
                yield from incidents.walked(now, witness)
        if self.spent:
            self.spent = self.up_for < _UP and self.clear_for < _RESTED
            return

        if not suspicion and posture.fell is not None and self.down_for >= _LANDED:
            suspicion = yield from _suspect(posture, incidents, options)
            self.rules.fell()
        if rule := self.rules.step(options.rules, down=down, still=posture.still):
            suspicion = suspicion or (yield from _suspect(posture, incidents, options))
            self.rules, self.spent, self.up_for = Rules(), True, 0
            yield suspicion, Verdict("alarm", rule.value)
        elif suspicion and (verdict := self._reprieve(posture, options)):
            self.rules = Rules()
            yield suspicion, verdict

    def _reprieve(self, posture: Posture, options: FallOptions) -> Verdict | None:
        if not posture.worn:
            return _TAKEN_OFF
        if self.up_for >= _UP:
            return GOT_UP
        return NOT_DOWN if self.clear_for >= options.rules.short_window else None


def _suspect(
    posture: Posture, incidents: Incidents, options: FallOptions
) -> Generator[Finding, None, Suspicion]:
    now = posture.time
    impact = now if posture.fell is None else posture.fell
    # Tags can take longer than a worn sensor, whose alarm is then about the same fall.
    others = [each for each in incidents.alarmed if each.stream != posture.stream]
    cause = others[-1].cause if others else incidents.cause_for(now, impact)
    suspicion = Suspicion(
        posture.stream, "chest", impact, cause, now + options.patience, landed=(0.0, 0.0, 0.0)
    )
    incidents.open.append(suspicion)
    yield Fall(now, "suspected", posture.stream, impact, round(posture.down, 2))
    return suspicion
