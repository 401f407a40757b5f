"""Adapts the general model to one person, from the family's corrections (Luštrek et al. 2009).

The model itself never changes. A correction is a summary of the seconds that it names, and adds
limited evidence for its activity to seconds that are like them. So a wrong one reaches no further
than its likeness, and forgetting it undoes it.
"""

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import degrees, exp, radians
from typing import NamedTuple

import numpy as np

from hbp_engine.errors import InputError
from hbp_engine.numerics.arrays import Array
from hbp_engine.profile import Placement
from hbp_engine.units import MINUTE

from .model import AFOOT, POSTURES, STATES

MOST_HELD = 16
LONGEST = 10 * MINUTE
"""How far back a correction can reach."""

_MOVING = (*AFOOT, "running")
_RESTING = ("still", *POSTURES)
_FEWEST = 5
"""Seconds that make a correction."""
_MOST_DEVICES = 3
_MOVEMENT_WEIGHT = 2.0
"""In log odds. A network that is sure has 4.6, so no number of corrections overrules it."""
_POSTURE_WEIGHT = 5.0
"""In log odds, a little more than the general model ever gives for sitting or for standing."""
_LEAN_SPREAD = radians(3)
_FEATURE_SPREAD = 0.03
"""Added to each feature's own, which a few seconds understate."""
_REACH = 2.0
"""The mean squared distance, in spreads, up to which a second is fully like a correction."""
_LEANS = {"standing": (0, 25), "sitting": (12, 75), "lying": (55, 180)}
"""In degrees: where a correction can put each posture. Nearer upright, people also stand."""


class ModelInput(NamedTuple):
    """What the model was told of one second."""

    time: float
    placement: Placement
    features: Array | None
    """None if the device was quiet."""
    lean: tuple[float, float] | None
    """None unless the device is on the trunk, and upright is known."""


class _Judged(NamedTuple):
    glimpse: ModelInput
    state: str
    """The one that the general model found likeliest."""


@dataclass(frozen=True, slots=True)
class Correction:
    """Where an activity lies for this person: among the leans of a posture, or among features."""

    activity: str
    placement: Placement
    of_posture: bool
    centre: tuple[float, ...]
    spread: tuple[float, ...]

    def likeness(self, point: Sequence[float] | Array | None) -> float:
        """Give from 1, for a point among those corrected, down to 0."""
        if point is None or len(point) != len(self.centre):
            return 0.0
        away = np.subtract(point, self.centre) / self.spread
        return exp(min(_REACH - float(away @ away) / len(away), 0))


class CorrectionLearner:
    """Remembers the last minutes, so that they can be corrected, and applies the corrections."""

    def __init__(self, held: Callable[[], list[Correction]]) -> None:
        self._held = held
        self._recent: deque[_Judged] = deque(maxlen=int(LONGEST) * _MOST_DEVICES)

    def weigh(self, glimpse: ModelInput, log_evidence: Array, novelty: float) -> Array:
        """Take a second, and adjust its evidence for each of `STATES`."""
        recent = self._recent
        recent.append(_Judged(glimpse, STATES[log_evidence.argmax()]))
        while recent[0].glimpse.time < glimpse.time - LONGEST:
            recent.popleft()
        if not (held := self._held()):
            return log_evidence
        movements, postures = np.zeros(len(STATES)), np.zeros(len(POSTURES))
        for each in held:
            if each.placement != glimpse.placement:
                continue
            if not each.of_posture:
                resting = each.activity in _RESTING
                states = slice(len(POSTURES)) if resting else STATES.index(each.activity)
                movements[states] = np.maximum(movements[states], each.likeness(glimpse.features))
            elif glimpse.lean and _possible(each.activity, glimpse.lean):
                state = POSTURES.index(each.activity)
                postures[state] = max(postures[state], each.likeness(glimpse.lean))
        adjusted = log_evidence + _MOVEMENT_WEIGHT * movements
        adjusted[: len(POSTURES)] += _POSTURE_WEIGHT * novelty * (postures - postures.max())
        return adjusted

    def correct(self, activity: str, now: float, seconds: float) -> None:
        """Learn what the last seconds were, or raise `InputError` with the reason why not."""
        if activity not in (known := (*_RESTING, *_MOVING)):
            raise InputError(f"{activity!r} is not one of {', '.join(known)}")
        if not _FEWEST <= seconds <= LONGEST:
            raise InputError(f"a correction covers from {_FEWEST} to {LONGEST:.0f} seconds")
        seen: dict[Placement, list[_Judged]] = {}
        for each in self._recent:
            if now - seconds <= each.glimpse.time <= now:
                seen.setdefault(each.glimpse.placement, []).append(each)
        if not (devices := [judged for judged in seen.values() if len(judged) >= _FEWEST]):
            raise InputError(f"no worn device sent {_FEWEST} seconds of motion in that time")
        held = self._held()
        kept = [old for old in held if not any(_belied(old, activity, each) for each in devices)]
        lessons, refusals = [], []
        for judged in devices:
            try:
                lessons.append(_lesson(activity, judged))
            except InputError as error:
                refusals.append(error)
        if not lessons and len(kept) == len(held):
            raise refusals[0]
        held[:] = (kept + lessons)[-MOST_HELD:]


def _possible(posture: str, lean: Sequence[float]) -> bool:
    least, most = _LEANS[posture]
    return least <= degrees(lean[0]) <= most


def _belied(old: Correction, activity: str, judged: Sequence[_Judged]) -> bool:
    """Whether the family now gives another name to seconds that are mostly like a correction."""
    if old.placement != judged[0].glimpse.placement or old.activity == activity:
        return False
    both_rest = old.activity in _RESTING and activity in _RESTING
    rivals = activity in POSTURES if old.of_posture else not both_rest
    if not rivals:
        return False
    points = [each.lean if old.of_posture else each.features for each, _ in judged]
    return sum(map(old.likeness, points)) > len(points) / 2


def _lesson(activity: str, judged: Sequence[_Judged]) -> Correction:
    """Summarise a device's seconds. Of a movement, only those that the model had wrong count."""
    seen = [each.glimpse for each in judged]
    right = POSTURES if activity in _RESTING else (activity,)
    moving = [(each.features, state) for each, state in judged if each.features is not None]
    mistaken = [features for features, state in moving if state not in right]
    if activity in _MOVING and 2 * len(moving) < len(seen):
        raise InputError("the device hardly moved for most of that time")
    if len(mistaken) >= _FEWEST and (activity not in POSTURES or 2 * len(moving) > len(seen)):
        centre = np.median(mistaken, axis=0)
        # The median deviation, scaled as for a normal distribution, ignores a few stray seconds.
        spread = 1.48 * np.median(np.abs(np.array(mistaken) - centre), axis=0) + _FEATURE_SPREAD
        return Correction(activity, seen[0].placement, False, _rounded(centre), _rounded(spread))
    if activity not in POSTURES:
        raise InputError(f"the general model already takes that motion for {activity}")
    leans = [each.lean for each in seen if each.lean]
    if not leans:
        raise InputError("a posture needs a device at the waist or chest that has seen a walk")
    lean = _rounded(np.median(leans, axis=0))
    if not _possible(activity, lean):
        raise InputError(
            f"the body leaned {degrees(lean[0]):.0f}° from upright, "
            f"so other postures would be taken for {activity} too"
        )
    return Correction(activity, seen[0].placement, True, lean, (_LEAN_SPREAD, _LEAN_SPREAD))


def _rounded(values: Array) -> tuple[float, ...]:
    return tuple(values.round(3).tolist())
