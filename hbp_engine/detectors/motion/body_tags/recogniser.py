"""Follows the activity through a run of frames."""

from collections import deque
from typing import NamedTuple

import numpy as np

from hbp_engine.numerics.arrays import Array

from .attributes import AFTER, BEFORE, STRIDE, describe
from .cleaning import RATE, Frames, stacked
from .model import STATES, Model

_SPAN = BEFORE + RATE + AFTER


class Second(NamedTuple):
    """What was made of one second."""

    states: list[tuple[float, str]]
    """Each moment in it, with one of `STATES`."""
    probabilities: dict[str, float]
    frames: Frames
    """Those of this second, and of the second on either side."""


class Recogniser:
    """Judges a second at a time, and smooths by the forward-backward algorithm with a fixed lag.

    A second is decided about three seconds after its end.
    """

    def __init__(self, model: Model) -> None:
        self._model = model
        self._frames: deque[Frames] = deque(maxlen=_SPAN)
        self._times: deque[float] = deque(maxlen=_SPAN)
        self._missing = 0
        self._guesses = np.zeros((0, len(STATES)))
        self._belief = np.ones(len(STATES))
        self._waiting: tuple[list[float], Array] | None = None

    def add(self, time: float, frame: Frames, height: float) -> Second | None:
        """Take the next frame. The first is taken to have held for a while."""
        if not self._frames:
            self._frames.extend([frame] * BEFORE)
            self._times.extend([time] * BEFORE)
            self._missing = RATE + AFTER
        self._frames.append(frame)
        self._times.append(time)
        self._missing -= 1
        if self._missing:
            return None
        self._missing = RATE
        frames, moments = stacked(self._frames), np.arange(BEFORE, BEFORE + RATE, STRIDE)
        ahead, self._guesses = self._model.judge(describe(frames, height, moments), self._guesses)
        waiting, self._waiting = self._waiting, ([self._times[at] for at in moments], ahead)
        if waiting is None:
            return None
        times, probabilities = waiting
        return Second(
            list(zip(times, self._decide(probabilities, ahead), strict=True)),
            dict(zip(STATES, probabilities.mean(axis=0).tolist(), strict=True)),
            Frames(*(each[BEFORE - 2 * RATE : BEFORE + RATE] for each in frames)),
        )

    def finish(self, height: float) -> list[Second]:
        """Decide the seconds that still wait, as if the last frame had held."""
        if not self._frames:
            return []
        time, frame = self._times[-1], self._frames[-1]
        seconds = (self.add(time, frame, height) for _ in range(AFTER + 2 * RATE - 1))
        return [second for second in seconds if second]

    def _decide(self, present: Array, ahead: Array) -> list[str]:
        transitions = self._model.transitions
        evidence = self._model.evidence(np.concatenate([present, ahead]))
        hindsight = np.ones_like(evidence)
        for at in reversed(range(1, len(evidence))):
            hindsight[at - 1] = transitions @ (evidence[at] * hindsight[at])
        states = []
        for at in range(len(present)):
            belief = (self._belief @ transitions) * evidence[at]
            self._belief = belief / belief.sum()
            states.append(STATES[int((self._belief * hindsight[at]).argmax())])
        return states
