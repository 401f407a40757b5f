"""Day features from the order of rooms and of activities."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from string import ascii_letters
from typing import Literal

import numpy as np

from hbp_engine.detector import Detector, Event
from hbp_engine.findings import (
    UNKNOWN,
    Activity,
    BackgroundJob,
    DayEnded,
    DayFeature,
    DayScore,
    Feature,
    Finding,
    Room,
)
from hbp_engine.numerics import hmm
from hbp_engine.observations import JobResult
from hbp_engine.units import MINUTE

ROOM_ORDER = Feature("room_order", "familiarity of the order of rooms", "%", "down", 0.6)
ACTIVITY_ORDER = Feature(
    "activity_order", "familiarity of the order of activities", "%", "down", 0.6
)

_PAUSE = 30 * MINUTE
"""Staying this long in one room or activity ends an episode."""
_LONGEST_EPISODE = 6
"""Enough for a trip there and back. Fitting takes time in proportion to it."""
_MOST_TODAY = 300
"""Symbols that are kept of one day, which bounds the state."""
_KEPT_A_DAY = 25
_MOST_KEPT = 350
"""Episodes: a sample of two busy weeks, or all of a longer and quieter time."""
_FEWEST_STEPS = 6
"""A day with fewer changes has no order to speak of."""
_FEWEST_LETTERS = 3
"""Two rooms, or two activities, can only alternate."""
_FIRST_FIT_DAYS = 7
"""Days that are gathered before the first model is fitted."""
_REFIT_DAYS = 56
"""Rare, since the likelihoods that the routine has learned belong to the model that gave them."""
_FIT_STEPS = 25
"""Iterations of each fit."""
_SMOOTHING = 0.02
"""The share of probability kept for what has never been seen."""
_MOST_STATES = 10
"""The most that the thesis tries."""


@dataclass(frozen=True)
class SequenceOptions:
    """`published` counts a model's parameters for the BIC as the thesis does."""

    method: Literal["default", "published"] = "default"
    most_states: int = 5

    def __post_init__(self) -> None:
        if not 1 <= self.most_states <= _MOST_STATES:
            raise ValueError(f"most_states must be from 1 to {_MOST_STATES}")


@dataclass(slots=True)
class _Track:
    """The episodes of rooms, or of activities. Each is a word, with a letter a step."""

    letters: dict[str, str] = field(default_factory=dict)
    last: float = 0.0
    today: list[str] = field(default_factory=list)
    on_trial: list[str] = field(default_factory=list)
    """Yesterday's, which are kept unless the routine objects."""
    kept: list[str] = field(default_factory=list)
    days_to_fit: int = _FIRST_FIT_DAYS
    model: list[list[list[float]]] = field(default_factory=list)
    """The start (as one row), transition and emission probabilities, once fitted."""

    def step(self, now: float, value: str) -> None:
        if value == UNKNOWN:
            self.last = 0.0
            return
        letter = self.letters.get(value)
        if letter is None:
            letter = ascii_letters[min(len(self.letters), len(ascii_letters) - 1)]
            if len(self.letters) < len(ascii_letters):
                self.letters[value] = letter
        today = self.today
        if today and now - self.last < _PAUSE and len(today[-1]) < _LONGEST_EPISODE:
            today[-1] += letter
        elif len(today) < _MOST_TODAY:
            today.append(letter)
        self.last = now

    def familiarity(self) -> float | None:
        """Give today's likelihood a step, in percent, so that busy and quiet days compare."""
        steps = sum(map(len, self.today))
        if not self.model or steps < _FEWEST_STEPS:
            return None
        start, transition, emission = map(np.array, self.model)
        model = hmm.Hmm(start[0], transition, emission)
        likelihood = model.log_likelihood(_numbered(self.today, emission.shape[1])).sum()
        return 100 * float(np.exp(likelihood / steps))

    def end_day(self, *, learnable: bool) -> None:
        if self.on_trial:
            self.kept = [*self.kept, *self.on_trial][-_MOST_KEPT:]
            self.days_to_fit -= 1
        stride = len(self.today) // _KEPT_A_DAY + 1
        self.on_trial, self.today = self.today[::stride] if learnable else [], []


@dataclass(slots=True)
class _State:
    rooms: _Track = field(default_factory=_Track)
    activities: _Track = field(default_factory=_Track)


@dataclass(frozen=True, slots=True)
class _Fitted:
    feature: Feature
    model: hmm.Hmm


class SequenceDetector(Detector[SequenceOptions, _State]):
    """Scores each day's order of rooms, and of activities, with a hidden Markov model.

    The model is categorical and its size is chosen by BIC, as in Fernandes (2019, 3.1.2.3).
    It is fitted to earlier days only, so the features begin after about a week.
    """

    name = "sequence"
    watches = "the order of rooms and activities"
    consumes = (Room, Activity, DayEnded, DayScore, JobResult)
    produces = (DayFeature, BackgroundJob)

    def observe(self, event: Event) -> Iterable[Finding]:
        if isinstance(event, Room):
            self.state.rooms.step(event.time, event.value)
        elif isinstance(event, Activity):
            self.state.activities.step(event.time, event.value)
        elif isinstance(event, DayEnded):
            return self._end(event)
        elif isinstance(event, DayScore) and event.value > event.threshold:
            for track in self._tracks().values():
                track.on_trial = []
        elif isinstance(event, JobResult) and isinstance(event.result, _Fitted):
            track, model = self._tracks()[event.result.feature], event.result.model
            track.model = [
                each.tolist() for each in (model.start[None], model.transition, model.emission)
            ]
            track.days_to_fit = _REFIT_DAYS
        return ()

    def _tracks(self) -> dict[Feature, _Track]:
        return {ROOM_ORDER: self.state.rooms, ACTIVITY_ORDER: self.state.activities}

    def _end(self, day: DayEnded) -> Iterator[Finding]:
        for feature, track in self._tracks().items():
            if day.usable and (value := track.familiarity()) is not None:
                yield DayFeature(day.time, day.date, feature, value)
            track.end_day(learnable=day.learnable)
            # A job that is lost in a restart is asked for again the next night.
            if track.days_to_fit <= 0 and len(track.letters) >= _FEWEST_LETTERS:
                symbols = len(track.letters) + 1
                work = partial(_fit, feature, tuple(track.kept), symbols, self.options)
                yield BackgroundJob(day.time, self.name, work)


def _fit(feature: Feature, words: Sequence[str], symbols: int, options: SequenceOptions) -> _Fitted:
    episodes = _numbered(words, symbols)
    models = hmm.fit(episodes, symbols, range(1, options.most_states + 1), steps=_FIT_STEPS)
    published = options.method == "published"
    best = max(models, key=lambda model: hmm.bic(model, episodes, transitions_only=published))
    return _Fitted(feature, best.smoothed(_SMOOTHING))


def _numbered(words: Sequence[str], symbols: int) -> list[list[int]]:
    """Turn letters into symbols. The last symbol stands for all that the model has not seen."""
    return [[min(ascii_letters.index(letter), symbols - 1) for letter in word] for word in words]
