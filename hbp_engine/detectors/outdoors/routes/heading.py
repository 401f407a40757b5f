"""Whether somebody is making steadily for the home or a known place."""

from collections.abc import Sequence

import numpy as np

from hbp_engine.findings.outdoors import Point
from hbp_engine.numerics.arrays import Array
from hbp_engine.numerics.geo import to_metres

from .paths import along

_LATELY = 250.0
"""Metres of the walk that show a heading: two or three blocks."""
_STEADY = 0.65
"""The share of each metre walked that must bring the goal nearer. Crossing a grid of streets
diagonally gives 0.71."""
_WITHIN_REACH = 1000.0
"""In metres. In a town, almost any heading has some known place further off. A judgement."""


def is_heading_for(path: Array, homes: Sequence[Point], places: Sequence[Point]) -> bool:
    """Say whether a path makes for a home lately, or for a place both lately and all along."""
    here = (path[-1, 0], path[-1, 1])
    back = to_metres(path[::-1], here)
    walked = along(back)
    if walked[-1] < _LATELY:
        return False
    goals = to_metres([*homes, *places], here)
    left = np.hypot(*goals.T)
    lately, all_along = (
        np.hypot(*(goals - back[since]).T) - left > _STEADY * walked[since]
        for since in (int(np.searchsorted(walked, _LATELY)), -1)
    )
    is_home = np.arange(len(goals)) < len(homes)
    return bool((lately & (is_home | (all_along & (left < _WITHIN_REACH)))).any())
