"""Finds the sensor that has died without saying so, from the triggers that it has missed."""

from dataclasses import dataclass, field
from math import log

from hbp_engine.observations import Source
from hbp_engine.units import DAY, MINUTE

# The constants of evidence were chosen on half of the TIHM homes: see docs/how/coverage.md.
_LEAST_CHANCE = 0.35
"""A step counts against a sensor only if it fired during at least this share of those before."""
_PRIOR_MISSES = 2.0
"""Misses added to each count, so that a step seen a few times proves little."""
_MOST_AN_HOUR = 3.0
"""The most evidence, in nats, that one hour gives: an odd hour's steps are not independent."""
_MOST_AN_HOUR_IN_ROOM = 6.0
"""The same again for steps to or from another sensor in its room, such as a fridge's door."""
_ENOUGH = 24.0
"""The evidence at which a sensor is named..."""
_OVER_WORST = 2.0
"""...unless it has come back from nearly as much before: then this many times that."""
_BRISK, _UNHURRIED, _SPELL = 3 * MINUTE, 15 * MINUTE, 90 * MINUTE
"""The bounds between the lengths of step that are counted apart. A judgement."""
_MATE_IN_USE = 2 * DAY
"""Another sensor in the room that has been quiet for this much longer says nothing. A judgement."""
_FADE_EVERY, _FADE, _FORGOTTEN = 7 * DAY, 0.8, 0.5
"""Counts shrink to this share each week, a half-life of three weeks, and small ones go."""


@dataclass(slots=True)
class _Step:
    """How often one sensor's trigger has been followed by another's, after some length of time."""

    direct: float = 0.0
    """With no trigger in between."""
    via: dict[str, float] = field(default_factory=dict)
    """With only this third sensor's triggers in between."""


@dataclass(slots=True)
class _Absence:
    """What has been seen since a sensor last fired."""

    since: float
    evidence: float = 0.0
    missed: dict[str, float] = field(default_factory=dict)
    """How often each step was taken without it."""
    worst: float = 0.0
    """The most evidence that it has come back from."""

    @property
    def enough(self) -> float:
        return max(_ENOUGH, _OVER_WORST * self.worst)


@dataclass(slots=True)
class QuietSensors:
    """Learns which sensor fires between which others, and counts the times that it did not.

    Only steps that the person is seen to take are evidence, so somebody who is out, has stopped
    or keeps to one room gives none. A trigger costs a few look-ups; the sums are done hourly.
    """

    steps: dict[str, _Step] = field(default_factory=dict)
    """By "first sensor|second sensor|length"."""
    absences: dict[str, _Absence] = field(default_factory=dict)
    recent: dict[str, int] = field(default_factory=dict)
    """The steps since the last review that may be evidence."""
    last: str = ""
    last_at: float = 0.0
    before: str = ""
    """The sensor that fired before the last one began to."""
    before_at: float = 0.0
    paused: bool = False
    """The last sensor has already fired twice with a long pause between."""
    faded: float = 0.0

    def trigger(self, key: str, now: float) -> None:
        """Take in that a sensor fired."""
        last, gap = self.last, now - self.last_at
        if last and (key != last or (gap >= _BRISK and not self.paused)):
            name = f"{last}|{key}|{_length(gap)}"
            self._step(name).direct += 1
            self.recent[name] = self.recent.get(name, 0) + 1
            # Somebody on the floor sets off one sensor again and again, so only one pause counts.
            self.paused = key == last
        if key != last:
            if self.before:
                via = self._step(f"{self.before}|{key}|{_length(now - self.before_at)}").via
                via[last] = via.get(last, 0.0) + 1
            self.before, self.before_at, self.last = last, self.last_at, key
        self.last_at = now
        if (absence := self.absences.get(key)) is None:
            self.absences[key] = _Absence(now)
        elif absence.missed or absence.evidence:
            self._come_back(key, absence)
        self.absences[key].since = now

    def interrupt(self) -> None:
        """Forget the step under way, as some triggers may have been lost."""
        self.last = self.before = ""

    def review(self, now: float, since: float, sources: dict[str, Source]) -> None:
        """Weigh the steps taken after `since` against each of `sources` that has not fired."""
        for key, absence in self.absences.items():
            if absence.since < since and key in sources:
                self._weigh(key, absence, sources)
        self.recent = {}
        if now >= self.faded + _FADE_EVERY:
            self.faded = now
            self._fade()

    def fired(self, since: float) -> list[str]:
        """List the sensors that have fired from this time on."""
        return [key for key, absence in self.absences.items() if absence.since >= since]

    def dead(self) -> dict[str, float]:
        """Give the sensors that have missed too much, and when each last fired."""
        return {key: a.since for key, a in self.absences.items() if a.evidence >= a.enough}

    def _step(self, name: str) -> _Step:
        return self.steps.get(name) or self.steps.setdefault(name, _Step())

    def _chance(self, key: str, name: str, missed: float) -> float:
        """Give the share of such steps during which the sensor fired, before this absence."""
        step = self._step(name)
        via = step.via.get(key, 0.0)
        return via / (via + max(step.direct - missed, 0.0) + _PRIOR_MISSES)

    def _weigh(self, key: str, absence: _Absence, sources: dict[str, Source]) -> None:
        room = sources[key].room
        mates = [other for other, source in sources.items() if room and source.room == room]
        fired = [self.absences[m].since for m in mates if m != key and m in self.absences]
        # If the room's other sensors fell quiet with it, the room is not being used.
        unused = bool(fired) and -_MATE_IN_USE < max(fired) - absence.since < _UNHURRIED
        near = far = 0.0
        for name, count in self.recent.items():
            if key in self._step(name).via:
                missed = absence.missed[name] = absence.missed.get(name, 0.0) + count
                if (chance := self._chance(key, name, missed)) >= _LEAST_CHANCE:
                    if any(f"{mate}|" in name for mate in mates):
                        near -= count * log(1 - chance)
                    else:
                        far -= count * log(1 - chance)
        if not unused:
            absence.evidence += min(far, _MOST_AN_HOUR) + min(near, _MOST_AN_HOUR_IN_ROOM)

    def _come_back(self, key: str, absence: _Absence) -> None:
        if absence.evidence >= absence.enough:
            # What it missed while it was dead must not be learned as usual.
            for name, missed in absence.missed.items():
                via, chance = self._step(name).via, self._chance(key, name, missed)
                via[key] = via.get(key, 0.0) + missed * chance / (1 - chance)
        absence.worst = max(absence.worst, min(absence.evidence, absence.enough))
        absence.evidence, absence.missed = 0.0, {}

    def _fade(self) -> None:
        for step in self.steps.values():
            step.direct = round(step.direct * _FADE, 2)
            step.via = _faded(step.via)
        self.steps = {n: s for n, s in self.steps.items() if s.via or s.direct >= _FORGOTTEN}
        for absence in self.absences.values():
            absence.missed = _faded(absence.missed)
            if absence.evidence < absence.enough:
                absence.worst *= _FADE


def _length(seconds: float) -> int:
    return 0 if seconds < _BRISK else 1 if seconds < _UNHURRIED else 2 if seconds < _SPELL else 3


def _faded(counts: dict[str, float]) -> dict[str, float]:
    return {key: round(n * _FADE, 2) for key, n in counts.items() if n * _FADE >= _FORGOTTEN}
