"""The minutes of watching that settle an unclear jolt."""

from dataclasses import dataclass

import numpy as np

from hbp_engine.profile import Placement
from hbp_engine.units import MINUTE

LONGEST = 8 * MINUTE
"""From the impact. With the minute for an answer, a caregiver hears within ten."""

# These were chosen on the free-living wrist recordings, for under one alert in two days.
_FAINTEST = {"wrist": 0.07}
"""The least probability at which a jolt is watched, by placement. Chosen on nurses' wear."""
_FAINTEST_ON_THE_BODY = 0.3
"""A judgement: no recording shows how often such jolts come in days at the waist or in a pocket."""
_DOWN_AT_FIRST = 0.85
"""The share of the first minute, after a suspected fall, that needs no more watching."""
_PROBABILITIES = (0.07, 0.3, 0.7, 0.9, 0.98)
_DOWN_IN_THE_END = (0.92, 0.8, 0.55, 0.35, 0.0)
"""The less the jolt was like a fall, the more of the time they must have seemed to be down."""
_SEEN_SHARE = 0.5
"""The share of a watch that must have been seen for it to be judged."""


def faintest(placement: Placement) -> float:
    """Give the probability below which a jolt is not watched."""
    return _FAINTEST.get(placement, _FAINTEST_ON_THE_BODY)


@dataclass(slots=True)
class DownTimeCounter:
    """Counts the seconds since the jolt, and those in which the person seemed to be down."""

    seen: int = 0
    down: int = 0

    def step(self, *, down: bool) -> None:
        """Take a second."""
        self.seen += 1
        self.down += down

    def is_blind(self, seconds: float) -> bool:
        """Whether too little of this long has been seen to say anything."""
        return self.seen < _SEEN_SHARE * seconds

    def is_plain(self) -> bool:
        """Whether they have been down nearly all the time."""
        return self.down >= _DOWN_AT_FIRST * self.seen

    def bears_out(self, probability: float) -> bool:
        """Whether the whole story, with a jolt of this probability, is that of a fall."""
        return bool(
            self.down >= np.interp(probability, _PROBABILITIES, _DOWN_IN_THE_END) * self.seen
        )
