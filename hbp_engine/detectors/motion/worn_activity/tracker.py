"""Follows one stream's activity from second to second."""

from collections import deque
from math import cos, radians
from typing import NamedTuple

import numpy as np

from hbp_engine.findings import MotionBlock
from hbp_engine.numerics.arrays import Array
from hbp_engine.numerics.vectors import unit
from hbp_engine.units import NEVER

from .adaptation import CorrectionLearner, ModelInput
from .description import SECONDS, describe, thinned
from .model import AFOOT, AT_REST, CHANGES, MOVEMENTS, POSTURES, STATES, Model
from .posture import Upright
from .smoothing import Smoother

QUIET = 0.5
"""In m/s². If no second of a window spreads more, it is rest, and the network is not asked."""

_BATCH = 2
"""Windows that are classified together, which costs little more than one."""
_CONFIRMED = 2
_CONFIRMED_AT_WRIST = 4
"""Seconds that a state has to last before it is shown. A hand is often briefly rhythmic."""
_TO_MIDDLE = (SECONDS - 1) / 2
"""A window speaks for its middle second."""
_UNSETTLED = 0.6
"""The weight of the lean of a body that is moving, and may just be bending."""
_FADING = 0.8
"""A body that has not moved shows the same lean again, which is less and less news."""
_SAME_LEAN = cos(radians(5))
"""The cosine of the angle within which a resting posture has not changed."""
_THIGH_UPRIGHT = radians(35)
"""A pocket that leans less than this is on somebody who stands."""
_METRES_A_HECTOPASCAL = 8.3
"""The standard atmosphere, near sea level."""
_WALKING = MOVEMENTS.index("walking")
_TRUNK = ("waist", "chest")
_START = np.log([0.1 if state in ("sitting", "lying", *CHANGES) else 1.0 for state in STATES])


class View(NamedTuple):
    """An activity, and when it began on the stream's clock."""

    value: str
    since: float


class _Second(NamedTuple):
    block: MotionBlock
    samples: Array
    spread: float


class Tracker:
    """Classifies a window a second, and smooths the results. It runs about 4 s behind."""

    def __init__(self, model: Model, personal: CorrectionLearner) -> None:
        self._model, self._personal = model, personal
        self._seconds: deque[_Second] = deque(maxlen=SECONDS)
        self._waiting: list[tuple[_Second, ...]] = []
        self._smoother = Smoother(model.log_transitions, _START)
        self._quiet_for = 0
        self._settled: Array = np.zeros(3)
        self._spell, self._posture = NEVER, View("still", NEVER)

    def add(self, block: MotionBlock, spread: float, upright: Upright) -> list[View]:
        """Take a second, and give the views that it confirms, whether or not they are new."""
        if block.fresh:
            self._seconds.clear()
        if not self._seconds:
            self._smoother.redate(block.start)
        self._seconds.append(_Second(block, thinned(block.acceleration), spread))
        if len(self._seconds) == SECONDS:
            self._waiting.append(tuple(self._seconds))
        return self.flush(upright) if len(self._waiting) >= _BATCH else []

    def flush(self, upright: Upright) -> list[View]:
        """Classify the windows that are waiting."""
        windows, self._waiting = self._waiting, []
        if not windows:
            return []
        samples = np.array([[second.samples for second in window] for window in windows])
        samples = samples.reshape(len(windows), -1, 3)
        moving = [any(second.spread > QUIET for second in window) for window in windows]
        if any(moving):
            features, ups, forwards = describe(samples, windows[0][0].block.placement)
            movements = self._model.network.probabilities(features)
        else:
            ups = unit(samples.sum(axis=1))
        views = []
        for row, window in enumerate(windows):
            self._quiet_for += 1
            if moving[row] or ups[row] @ self._settled < _SAME_LEAN:
                self._quiet_for, self._settled = 0, ups[row]
            movement = movements[row] if moving[row] else AT_REST
            described = features[row] if moving[row] else None
            view = self._step(window, movement, described, ups[row], upright)
            if view is None:
                continue
            # The network knows nothing of the lean, so a wrong "upright" cannot keep itself.
            if view.value in AFOOT and movement[_WALKING] > 0.5:
                upright.learn(ups[row], forwards[row])
            views.append(view)
        return views

    def _step(
        self,
        window: tuple[_Second, ...],
        movement: Array,
        features: Array | None,
        up: Array,
        upright: Upright,
    ) -> View | None:
        first, last = window[0].block, window[-1].block
        upright.notice(up)
        lean = upright.lean(up) if upright.known else None
        climb = None
        if first.pressure is not None and last.pressure is not None:
            climb = (first.pressure - last.pressure) * _METRES_A_HECTOPASCAL / (SECONDS - 1)
        on_trunk = first.placement in _TRUNK
        novelty = _FADING ** (self._quiet_for - 1) if self._quiet_for else _UNSETTLED
        evidence = self._model.log_evidence(movement, lean if on_trunk else None, novelty, climb)
        moment = first.start + _TO_MIDDLE
        glimpse = ModelInput(
            moment + first.offset, first.placement, features, lean if on_trunk else None
        )
        evidence = self._personal.weigh(glimpse, evidence, novelty)
        index, since = self._smoother.step(evidence, moment)
        state = STATES[index]
        needed = _CONFIRMED_AT_WRIST if first.placement == "wrist" else _CONFIRMED
        if state in CHANGES or round(moment + 1 - since) < needed:
            return None
        if state not in POSTURES:
            return View(state, since)
        if not (on_trunk and lean):
            # A level thigh may be sitting or lying, and a wrist may be anywhere.
            stands = first.placement == "pocket" and lean and lean[0] < _THIGH_UPRIGHT
            state = "standing" if stands else "still"
        # One spell in a hidden state can go by several names, each from when it first fits.
        if since != self._spell:
            self._spell, self._posture = since, View(state, since)
        elif state != self._posture.value:
            self._posture = View(state, moment)
        return self._posture
