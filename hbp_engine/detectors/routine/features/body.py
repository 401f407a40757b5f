"""Day features from what the person carries or wears."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from hbp_engine.detector import Detector, Event, NoOptions
from hbp_engine.findings import DayEnded, DayFeature, Feature, Finding, Steps
from hbp_engine.observations import HeartRate, SleepTotal
from hbp_engine.units import MINUTE

STEPS = Feature("steps", "steps", unit="steps", direction="down", group="steps")
SLEEP = Feature("sleep", "sleep", unit="minutes", weight=0.5, group="sleep")
PULSE = Feature(
    "resting_pulse",
    "resting heart rate",
    unit="bpm",
    direction="up",
    weight=0.5,
    group="pulse",
    least_change=8,
)

_FEWEST_PULSES = 12
"""Readings in a day that are needed for a resting heart rate."""
_PULSE_SPACING = 5 * MINUTE
"""Readings are thinned to this, so that a workout's many do not outweigh the day."""
_RESTING_PERCENTILE = 10
"""The percentile of the day's readings that stands for the resting rate."""


@dataclass(slots=True)
class _State:
    steps: int = 0
    sleep: float = 0.0
    pulses: list[float] = field(default_factory=list)
    pulse_time: float = 0.0


class BodyDayDetector(Detector[NoOptions, _State]):
    """Gives the routine each day's steps, sleep and resting heart rate.

    They come from what is carried or worn; the resting rate is a low percentile of the day's
    readings. A device left in a drawer gives no feature, rather than zero. It follows no paper.
    """

    name = "body_day"
    watches = "daily steps, sleep and heart rate"
    consumes = (Steps, SleepTotal, HeartRate, DayEnded)
    produces = (DayFeature,)

    def observe(self, event: Event) -> Iterator[Finding]:
        state = self.state
        match event:
            case Steps():
                state.steps = max(state.steps, event.value)
            case SleepTotal():
                state.sleep = max(state.sleep, event.seconds)
            case HeartRate() if event.time - state.pulse_time >= _PULSE_SPACING:
                state.pulses.append(event.bpm)
                state.pulse_time = event.time
            case DayEnded():
                self.state = _State()
                if state.steps:
                    yield DayFeature(event.time, event.date, STEPS, state.steps)
                if state.sleep:
                    yield DayFeature(event.time, event.date, SLEEP, state.sleep / MINUTE)
                if len(state.pulses) >= _FEWEST_PULSES:
                    resting = float(np.percentile(state.pulses, _RESTING_PERCENTILE))
                    yield DayFeature(event.time, event.date, PULSE, resting)
