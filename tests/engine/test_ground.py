"""Distances to familiar ground."""

import numpy as np
import pytest

from hbp_engine.detectors.outdoors.ground import Ground, Survey
from hbp_engine.numerics.geo import distance


def test_the_nearest_spot_is_found_all_along_a_walk():
    random = np.random.default_rng(0)
    points = [(50 + north, 8 + east) for north, east in random.normal(0, 0.002, (60, 2)).tolist()]
    survey = Survey(Ground([(*point, 1 << 9 * (at % 2)) for at, point in enumerate(points)]))
    for step in range(200):
        here, hour = (49.997 + step * 3e-5, 8.0), 10 + step // 150
        anywhen, then = survey.distances(here, hour)
        apart = [distance(point, here) for point in points]
        assert anywhen == pytest.approx(min(apart))
        assert then == pytest.approx(min(apart[1::2]) if hour == 10 else np.inf)
