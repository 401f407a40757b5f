"""Gives each finished hour its verdict, and follows spells of unusual ones to their end."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from hbp_engine.findings import AllClear, Finding, Level
from hbp_engine.findings.sparse import ComparedHour, Scores, Verdict
from hbp_engine.profile import Profile
from hbp_engine.units import DAY, HOUR

from .device import Hour
from .excuses import Excuses
from .habits import Habits, Usual, row
from .pattern import PUBLISHED
from .spells import ABNORMAL, ABSENT, Spell

_CARRIED_SHARE = 0.75
"""The share of an hour's seen time for which the device must have been carried."""
_STILL_RESTLESS = 25
"""Minutes over the usual that keep an open alert from ending."""
_STALE = 2 * HOUR
"""An hour that arrives later than this raises nothing."""
_LENIENCY_STEP, _MOST_LENIENCY = 0.1, 1.3
"""What a false alarm adds to the multiple of the limits, and the largest multiple."""
_RECENT = 7 * DAY
_KINDS = {"absent": ABSENT, "abnormal": ABNORMAL}


@dataclass(slots=True)
class Judge:
    """Turns unusual hours into spells, and spells into alerts.

    At most one spell runs at a time: an idle hour ends a restless spell, and the reverse.
    """

    excuses: Excuses = field(default_factory=Excuses)
    spell: Spell | None = None
    leniency: float = 1.0
    roamed: float = 0.0
    """When the person last went to another room."""
    graver: set[str] = field(default_factory=set)
    """The open alerts that already say that the person is not moving."""
    alerted: set[int] = field(default_factory=set)
    """The hours of the day in the last spell that raised an alert."""
    alerted_at: float = 0.0

    def by_habit(self, hour: Hour, scores: Scores | None, habits: Habits) -> ComparedHour:
        """Compare an hour with the same time of other days."""
        start, usual = hour.number * HOUR, habits.usual(hour.clock, self.leniency)
        verdict: Verdict = "usual"
        if self.excuses.held("out", start):
            verdict = "paused"
        elif usual and scores and self._restless(hour, scores, usual):
            verdict = "abnormal"
        elif not _carried(hour):
            verdict = "not_carried"
        elif usual is None:
            verdict = "learning"
        elif not hour.moving and usual.surprise and not self._may_rest(start):
            verdict = "absent"
        if usual is None:
            return ComparedHour(start, verdict, hour.moving, None, scores)
        return ComparedHour(start, verdict, hour.moving, usual.moving, scores, usual.thresholds)

    def as_published(self, hour: Hour, scores: Scores | None, habits: Habits) -> ComparedHour:
        """Compare an hour by the paper's thresholds, any of which is enough."""
        start, usual = hour.number * HOUR, habits.usual(hour.clock, self.leniency)
        if scores is None:
            return ComparedHour(start, "learning", hour.moving)
        verdict: Verdict = "abnormal" if _over(scores, PUBLISHED) else "usual"
        return ComparedHour(start, verdict, hour.moving, usual and usual.moving, scores, PUBLISHED)

    def follow(
        self, now: float, hour: Hour, compared: ComparedHour, habits: Habits
    ) -> Iterator[Finding]:
        """Let the hour begin, extend or end a spell, and learn it if it is in none."""
        kind, spell = _KINDS.get(compared.verdict), self.spell
        if compared.verdict == "paused":
            return
        # Only movement ends an alert of its absence: neither the night nor a dead battery does.
        waiting = spell and spell.kind == ABSENT and spell.raised and not spell.answered
        if waiting and kind is None:
            return
        if spell and (spell.kind != kind or (not spell.raised and compared.start > spell.end)):
            yield from self.end(now, habits)
        learned = compared.scores and row(compared.scores, hour.moving, carried=_carried(hour))
        if kind and learned:
            spell = self.spell = self.spell or Spell(kind, compared.start)
            spell.extend(compared.start, hour.moving, habits.usual(hour.clock, self.leniency))
            spell.hold(hour.clock, learned)
        elif learned:
            habits.learn(hour.clock, learned)

    def tell(self, now: float, profile: Profile, *, at_once: bool) -> Iterator[Finding]:
        """Raise or renew the spell's concern, if it has come to one."""
        spell = self.spell
        if spell is None or spell.answered or now - spell.end > _STALE:
            return
        if level := Level.WARNING if at_once else spell.level(self.leniency):
            self.alerted, self.alerted_at = {clock for clock, _ in spell.held}, now
            if spell.kind == ABSENT and self.graver and not spell.raised:
                spell.raised = spell.answered = True
            else:
                spell.raised = True
                yield spell.concern(now, level, profile)

    def end(self, now: float, habits: Habits) -> Iterator[Finding]:
        """End the spell. One that came to nothing was part of ordinary life."""
        spell, self.spell = self.spell, None
        if spell and not spell.raised:
            for clock, hour in spell.held:
                habits.learn(clock, hour)
        elif spell and not spell.answered:
            yield AllClear(now, spell.kind)

    def answer(self, habits: Habits, *, false_alarm: bool) -> None:
        """Say no more of this spell. After a false alarm, learn it and be slower to speak."""
        if (spell := self.spell) is None:
            return
        spell.answered = True
        if false_alarm:
            self.leniency = min(self.leniency + _LENIENCY_STEP, _MOST_LENIENCY)
            for clock, hour in spell.held:
                habits.learn(clock, hour)
            spell.held = []

    def accept(self, now: float, habits: Habits) -> Iterator[Finding]:
        """Learn anew the times of day of the last alert, if it is recent."""
        yield from self.end(now, habits)
        while self.alerted and now - self.alerted_at < _RECENT:
            habits.forget(self.alerted.pop())

    def _restless(self, hour: Hour, scores: Scores, usual: Usual) -> bool:
        if self.spell and self.spell.kind == ABNORMAL:
            return hour.moving >= min(usual.most_moving, usual.moving + _STILL_RESTLESS)
        return hour.moving >= usual.most_moving and _over(scores, usual.thresholds) >= 2

    def _may_rest(self, start: float) -> bool:
        held = self.excuses.held
        return held("asleep", start) or held("charging", start) or self.roamed >= start


def _carried(hour: Hour) -> bool:
    return hour.carried >= _CARRIED_SHARE * hour.seen


def _over(scores: Scores, thresholds: Scores) -> int:
    return sum(score > limit for score, limit in zip(scores, thresholds, strict=True))
