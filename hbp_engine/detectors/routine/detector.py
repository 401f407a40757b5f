"""Learns days, compares the latest with them, and keeps the alert."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from math import isfinite

import numpy as np

from hbp_engine.detector import Detector, Event
from hbp_engine.findings import (
    AlertEnded,
    AllClear,
    Concern,
    DayEnded,
    DayFeature,
    DayMarked,
    DayScore,
    Feature,
    Finding,
    Learning,
    Level,
    Routine,
)
from hbp_engine.observations import AcceptRoutine, MarkDay, Started

from . import messages, published, readiness, tails
from .comparison import Change, Comparison, Days, Verdict
from .history import Day, History
from .options import RoutineOptions

ROUTINE_CHANGE = "routine_change"

_METHODS = {"default": tails.compare, "published": published.compare}
_CLEAR_BELOW = 0.8
"""The share of the threshold at which an alert ends, so that a score near it raises only one."""
_STALE_WINDOWS = 2
"""A day leaves the window after this many of its lengths, even if no usable day has followed."""


@dataclass(slots=True)
class _OpenAlert:
    """An open alert."""

    days: int = 0
    """Days over the threshold since the family was last alerted."""
    told: set[str] = field(default_factory=set)
    """The keys of the features that moved in the first window after an alert: its story."""
    changed: set[str] = field(default_factory=set)
    """The keys of all that have moved."""


@dataclass(slots=True)
class _State:
    history: History = field(default_factory=History)
    ended: Day | None = None
    """The day whose features are being gathered."""
    gathered: list[tuple[Feature, float]] = field(default_factory=list)
    method: str = ""
    normal_scores: list[float] = field(default_factory=list)
    """On the scale of `method`."""
    episode: _OpenAlert | None = None


class RoutineDetector(Detector[RoutineOptions, _State]):
    """Raises `routine_change` when the last few days are unlike the learned ones.

    It follows Fernandes (2019), figure 3.6, on whatever `DayFeature`s other detectors give.
    A day is learned only once every window that held it has proved normal. A change so slow
    that no window stands out is learned too, and so goes unnoticed.
    """

    name = "routine"
    watches = "the daily routine"
    consumes = (DayEnded, DayFeature, AcceptRoutine, MarkDay, AlertEnded, Started)
    produces = (DayScore, DayMarked, Learning, Routine, Concern, AllClear)

    def observe(self, event: Event) -> Iterable[Finding]:
        state = self.state
        match event:
            case DayEnded(usable=True):
                state.ended, state.gathered = Day(event.date, event.learnable), []
                # The day is judged once every detector has answered with its features.
                self.deadline = event.time
            case DayFeature() if state.ended and state.ended.date == event.date:
                if isfinite(event.value):
                    state.gathered.append((event.feature, float(f"{event.value:.5g}")))
            case Started():
                return (self._routine(event.time),)
            case MarkDay():
                return self._mark(event)
            case AcceptRoutine() if state.episode:
                return self._accept(event.time, state.episode)
            case AlertEnded(false_alarm=True) if event.value == ROUTINE_CHANGE and state.episode:
                return self._accept(event.time, state.episode)
        return ()

    def advance(self, now: float) -> Iterator[Finding]:
        state, history = self.state, self.state.history
        day, values = state.ended, state.gathered
        state.ended, state.gathered = None, []
        if day is None or not values:
            return
        history.record(day, values)
        if history.settled or history.window:
            self._slide(day)
            if verdict := self._compare():
                yield from self._judge(now, day, verdict)
        else:
            history.learn([day], self.options.memory_days)
        history.prune()
        self._settle()
        yield self._learning(now)
        yield self._routine(now)

    def _mark(self, mark: MarkDay) -> Iterator[Finding]:
        """Leave a day out, or take it back in. An alert that rested on it ends, or returns."""
        state, history, now = self.state, self.state.history, mark.time
        if mark.reason is None:
            history.excused.discard(mark.date)
        else:
            history.excused.add(mark.date)
        yield DayMarked(now, mark.reason, mark.date)
        yield self._routine(now)
        if not any(day.date == mark.date for day in history.window):
            return
        verdict = self._compare()
        if verdict and history.window[-1].date not in history.excused:
            yield _score(now, history.window[-1], verdict)
        if state.episode is None:
            if verdict and verdict.score > verdict.threshold:
                yield from self._raise(now, verdict.changes)
        elif verdict is None or verdict.score < _CLEAR_BELOW * verdict.threshold:
            state.episode = None
            yield AllClear(now, ROUTINE_CHANGE)

    def _slide(self, day: Day) -> None:
        history, length = self.state.history, self.options.window_days
        window = history.window
        window.append(day)
        while len(window) > length or window[0].days_before(day) >= _STALE_WINDOWS * length:
            history.learn([window.pop(0)], self.options.memory_days)

    def _compare(self) -> Verdict | None:
        state, history, options = self.state, self.state.history, self.options
        if state.method != options.method:
            state.method, state.normal_scores = options.method, []
        learned, recent = history.table(history.learned), history.table(history.window)
        weights = np.array([self._weight(feature) for feature in history.features])
        chosen = np.array([feature.key in history.settled for feature in history.features])
        chosen &= (weights > 0) & np.isfinite(recent).any(axis=0)
        chosen &= np.isfinite(learned).sum(axis=0) >= options.learning_days / 2
        if not chosen.any():
            return None
        comparison = Comparison(
            [history.features[at] for at in np.flatnonzero(chosen)],
            weights[chosen],
            Days(learned[:, chosen], np.array([day.weekend for day in history.learned])),
            Days(recent[:, chosen], np.array([day.weekend for day in history.window])),
            options.window_days,
            state.normal_scores,
        )
        return _METHODS[options.method](comparison)

    def _weight(self, feature: Feature) -> float:
        own = 1.0 if self.options.method == "published" else feature.weight
        weights = self.options.weights
        return weights.get(feature.key, weights.get(feature.group, own))

    def _judge(self, now: float, day: Day, verdict: Verdict) -> Iterator[Finding]:
        state, window = self.state, self.state.history.window
        score, threshold = verdict.score, verdict.threshold
        yield _score(now, day, verdict)
        if score > threshold:
            yield from self._raise(now, verdict.changes)
        elif state.episode is None:
            scores = [*verdict.normal_scores, round(score, 4)]
            state.normal_scores = scores[-self.options.memory_days :]
        elif len(window) == self.options.window_days and (
            score < _CLEAR_BELOW * threshold or self.options.method == "published"
        ):
            state.episode = None
            yield AllClear(now, ROUTINE_CHANGE)

    def _raise(self, now: float, changes: Sequence[Change]) -> Iterator[Finding]:
        """Raise the alert or renew its message. A different change, later on, is a new alert."""
        window = self.state.history.window
        for day in window:
            day.normal = False
        episode = self.state.episode = self.state.episode or _OpenAlert()
        keys = {change.feature.key for change in changes}
        news = [c for c in changes if c.alarming and c.feature.key not in episode.told]
        if news and episode.days >= self.options.window_days:
            yield AllClear(now, ROUTINE_CHANGE)
            episode.days, changes = 0, [*news, *changes]
        if episode.days < self.options.window_days:
            episode.told |= keys
        episode.days += 1
        episode.changed |= keys
        days = window[0].days_before(window[-1]) + 1
        message = messages.alert(self.profile.name, days, messages.reasons(changes))
        yield Concern(now, ROUTINE_CHANGE, Level.WARNING, message, lasting=True)

    def _accept(self, now: float, episode: _OpenAlert) -> Sequence[Finding]:
        """Learn the changed features afresh, from the window on. The others stay watched."""
        history = self.state.history
        history.unlearn(episode.changed)
        for day in history.window:
            day.normal = True
        history.learn(history.window, self.options.memory_days)
        history.window = []
        self.state.episode, self.state.normal_scores = None, []
        return AllClear(now, ROUTINE_CHANGE), self._learning(now), self._routine(now)

    def _settle(self) -> None:
        history, options = self.state.history, self.options
        if len(history.learned) < options.learning_days or len(history.settled) == len(
            history.features
        ):
            return
        for feature, values in zip(history.features, history.table(history.learned).T, strict=True):
            if feature.key not in history.settled and (
                options.method == "published"
                or readiness.has_settled(feature, values, options.learning_days)
            ):
                history.settled.add(feature.key)

    def _learning(self, now: float) -> Learning:
        history = self.state.history
        days = len(history.learned)
        share = 100 if history.settled else min(100 * days // self.options.learning_days, 99)
        return Learning(now, share, days)

    def _routine(self, now: float) -> Routine:
        return Routine(now, self.state.history.ranges(), self.options.learning_days)


def _score(now: float, day: Day, verdict: Verdict) -> DayScore:
    score, threshold = (round(100 * min(each, 1), 1) for each in (verdict.score, verdict.threshold))
    return DayScore(now, score, day.date, threshold, messages.reasons(verdict.changes))
