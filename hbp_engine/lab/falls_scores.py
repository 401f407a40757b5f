"""Measures the whole fall detector, each recording with a model that has not seen its wearer."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..detectors.falls import FallDetector
from ..detectors.falls.classifier import Classifier, times_as_likely
from ..detectors.falls.impacts import RATE
from ..findings import Concern, Fall, Finding, MotionBlock, StreamEnded
from ..numerics.arrays import Array
from ..profile import Placement, Profile
from ..units import DAY, HOUR, MINUTE
from .falls_examples import FALL_SETS, FREE_LIVING, Trial, as_a_wristband

_ODDS = (0.25, 0.5, 1.0, 2.0, 4.0)
"""The points of the curve: the model's odds are multiplied by each."""
_IMPACT_AT = 10.0
_GETS_UP = {f"A{number}" for number in (*range(102, 111, 2), *range(116, 129, 2))}
"""In FallAllD's trials: when the impact comes, and the falls after which the person gets up."""
_LYING = 11 * MINUTE
_STIR_EVERY, _STIR_FOR = 30, 6
"""Seconds. The restless faller moves an arm for a fifth of the time."""

Judged = tuple[Trial, Classifier]


class _Outcome(NamedTuple):
    suspicions: int
    alarms: list[float]


class _Scaled:
    """A classifier with other odds, which remembers its answers for the next point of the curve."""

    def __init__(self, model: Classifier) -> None:
        self.odds = 1.0
        self._model = model
        self._answers: dict[bytes, float] = {}

    def probability(self, window: Array, placement: Placement) -> float:
        if (key := window[::10].tobytes()) not in self._answers:
            self._answers[key] = self._model.probability(window, placement)
        return float(times_as_likely(self._answers[key], self.odds))


def figures(judged: Sequence[Judged]) -> dict[str, Any]:
    """Give the figures of the staged trials, of everyday motion, and the curve at the wrist."""
    return {"staged": staged(judged), "everyday": everyday(judged), "wrist": curve(judged)}


def staged(judged: Sequence[Judged]) -> dict[str, float]:
    """Give the shares of falls that are suspected, and of daily movements that are not."""
    shares: defaultdict[str, list[bool]] = defaultdict(list)
    for trial, model in judged:
        if trial.data_set in FALL_SETS:
            name = Path(trial.data_set).name
            suspected = _replay(trial.samples, trial.placement, model).suspicions > 0
            shares[f"{name}.{'caught' if trial.fall else 'quiet'}"].append(suspected == trial.fall)
            if trial.entry["older"] == "1" and not trial.fall:
                shares[f"{name}.quiet_older"].append(not suspected)
    return {name: round(float(np.mean(hits)), 3) for name, hits in sorted(shares.items())}


def everyday(judged: Sequence[Judged]) -> dict[str, float]:
    """Count what the short everyday recordings give."""
    own = [each for each in judged if each[0].data_set not in (*FALL_SETS, FREE_LIVING)]
    outcomes = [_replay(trial.samples, trial.placement, model) for trial, model in own]
    return {
        "hours": round(sum(len(trial.samples) for trial, _ in own) / RATE / HOUR, 1),
        "suspicions": sum(each.suspicions for each in outcomes),
        "alerts": sum(len(each.alarms) for each in outcomes),
    }


def curve(judged: Sequence[Judged], points: Sequence[float] = _ODDS) -> list[dict[str, float]]:
    """Set the false alerts of free living against the falls alerted on the same wristband."""
    living: defaultdict[float, list[_Outcome]] = defaultdict(list)
    waits: defaultdict[tuple[float, str], list[float]] = defaultdict(list)
    days = 0.0
    for trial, model in judged:
        scaled = _Scaled(model)
        if trial.data_set == FREE_LIVING:
            days += len(trial.samples) / RATE / DAY
            for scaled.odds in points:
                living[scaled.odds].append(_replay(trial.samples, "wrist", scaled))
        elif trial.data_set.endswith("fallalld_wrist") and trial.fall:
            for manner, samples in _left_lying(trial):
                for scaled.odds in points:
                    alarms = _replay(samples, "wrist", scaled, until_alarm=True).alarms
                    waits[scaled.odds, manner].append(min(alarms, default=DAY) - _IMPACT_AT)
    return [
        {
            "odds": odds,
            "suspicions_a_day": round(sum(each.suspicions for each in living[odds]) / days, 2),
            "alerts_a_day": round(sum(len(each.alarms) for each in living[odds]) / days, 2),
            **{
                f"{manner}.{name}": round(float(np.mean(np.array(waits[odds, manner]) <= most)), 2)
                for manner in ("still", "restless")
                for name, most in (("in_90_s", 90), ("in_10_minutes", 10 * MINUTE))
            },
        }
        for odds in points
    ]


def _left_lying(trial: Trial) -> Iterator[tuple[str, Array]]:
    """Go on with a fall's last 3 s, to and fro: as they are, and with simulated arm movements."""
    if trial.entry["task"] in _GETS_UP:
        return
    last = trial.samples[-3 * RATE :]
    lying = np.resize(np.vstack([last[::-1], last]), (round(_LYING * RATE), 3)).astype(float)
    yield "still", as_a_wristband(np.vstack([trial.samples, lying]))
    knots = np.random.default_rng(0).normal(0, 2.5, (round(_LYING) * 2, 3))
    seconds = np.arange(len(lying)) / RATE
    waving = np.column_stack([np.interp(seconds * 2, range(len(knots)), axis) for axis in knots.T])
    lying += waving * (seconds % _STIR_EVERY < _STIR_FOR)[:, None]
    yield "restless", as_a_wristband(np.vstack([trial.samples, lying]))


def _replay(
    samples: Array, placement: Placement, model: Classifier | _Scaled, *, until_alarm: bool = False
) -> _Outcome:
    """Play evenly sampled motion straight into the detector."""
    detector = FallDetector(Profile())
    vars(detector)["classifier"] = model
    found: list[Finding] = []
    seconds = samples[: len(samples) // RATE * RATE].astype(float).reshape(-1, RATE, 3)
    for start, rows in enumerate(seconds):
        now = start + 1.0
        if detector.deadline <= now:
            found += detector.advance(now)
        block = MotionBlock(now, "", placement, start, 0, not start, rows, rows, rows)
        found += detector.observe(block)
        unwatched = start > 2 * _IMPACT_AT and not detector.state.incidents.open
        if until_alarm and unwatched:
            break
    found += detector.observe(StreamEnded(len(seconds), "", for_good=True))
    alarms = [each.time for each in found if isinstance(each, Concern)]
    return _Outcome(sum(isinstance(each, Fall) for each in found), alarms)
