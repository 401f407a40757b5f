"""The trained model, and the evidence that it draws from a window for each hidden state."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from math import exp, radians
from typing import Any, Self

import numpy as np

from hbp_engine.models import load
from hbp_engine.numerics.arrays import Array
from hbp_engine.numerics.network import Network

AFOOT = ("walking", "stairs_up", "stairs_down")
POSTURES = ("standing", "sitting", "lying")
CHANGES = ("sitting_down", "standing_up")
MOVEMENTS = ("rest", *AFOOT, "running", *CHANGES)
"""What the network tells apart. `rest` is any other way of staying in one place."""
STATES = (*POSTURES, *MOVEMENTS[1:])
AT_REST = np.eye(len(MOVEMENTS))[0]

_MOVEMENT_OF_STATE = np.array([0, 0, 0, *range(1, len(MOVEMENTS))])
_STANDING, _SITTING, _LYING, _ON_FOOT = 0, 1, 2, slice(3, 6)
_CHANGING = slice(-len(CHANGES), None)
_RARITY_OF_CHANGES = 5.0
"""The network has seen few changes of posture. The transitions hold them to be rare already."""
_DOUBT = 0.01
"""No window rules a state out, however sure the network is."""
_LYING_FROM = radians(68)
"""Halfway between a deep slouch and lying on a pillow."""
_LYING_BLUR = radians(3)
"""The width of the logistic step between upright and lying."""
_SUREST = 4.0
"""The most log odds that a lean gives for sitting or for standing."""
_TAILS = 4
"""Degrees of freedom of Student's t, whose heavy tails keep an odd reading from deciding."""
_CLIMBS = np.array([0.0, 0.25, -0.25])
"""In m/s for each of `AFOOT`: a step and a half a second, on risers of 17 cm."""
_CLIMB_SPREAD = np.full(3, 0.08)
_TRUST_BESIDE_BAROMETER = 0.2
"""The exponent that weakens the model's view of stairs when a barometer has one."""


def _shares(value: float, centres: Array, spreads: Array) -> Array:
    """Give how well each of several distributions explains a value, the best as 1."""
    density = (1 + ((value - centres) / spreads) ** 2 / _TAILS) ** (-(_TAILS + 1) / 2) / spreads
    shares: Array = density / density.max()
    return shares


@dataclass(frozen=True, eq=False)
class Model:
    """What `lab.activity.train` learned."""

    network: Network
    log_transitions: Array
    """From each of `STATES` to each, in a second."""
    seated: Array
    """The log odds of sitting over standing: a weight for each part of the lean, and a bias."""
    lean_centres: Array
    """For each of `AFOOT`, how much of "up" points forwards at the waist."""
    lean_spreads: Array

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Any]) -> Self:
        """Rebuild the model from its export."""
        leans = (arrays[name] for name in ("seated", "lean_centres", "lean_spreads"))
        return cls(Network.from_arrays(arrays, "movement"), np.log(arrays["transitions"]), *leans)

    def log_evidence(
        self,
        movement: Array,
        lean: tuple[float, float] | None,
        novelty: float,
        climb: float | None,
    ) -> Array:
        """Weigh each of `STATES`, given the probability of each of `MOVEMENTS`.

        `lean` is what `Upright.lean` gives, and `climb` is in m/s. `novelty` is what the lean adds
        to earlier windows about sitting or standing, from 0 to 1.
        """
        evidence: Array = movement[_MOVEMENT_OF_STATE]
        evidence[_CHANGING] *= _RARITY_OF_CHANGES
        on_foot, split = evidence[_ON_FOOT].sum(), evidence[_ON_FOOT] + _DOUBT
        if lean is not None:
            angle, onward = lean
            lying = 1 / (1 + exp((_LYING_FROM - angle) / _LYING_BLUR))
            seated = novelty * max(-_SUREST, min(float(self.seated @ (*lean, 1)), _SUREST))
            evidence[_STANDING] *= (1 - lying) * exp(min(-seated, 0))
            evidence[_SITTING] *= (1 - lying) * exp(min(seated, 0))
            evidence[_LYING] *= lying
            split *= _shares(onward, self.lean_centres, self.lean_spreads)
        if climb is not None:
            split = split**_TRUST_BESIDE_BAROMETER * _shares(climb, _CLIMBS, _CLIMB_SPREAD)
        evidence[_ON_FOOT] = split * (on_foot / split.sum())
        return np.log(evidence + _DOUBT)


@cache
def shipped() -> Model:
    """Give the model that comes with the engine."""
    return Model.from_arrays(load("activity"))
