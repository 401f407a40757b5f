"""The kernel density estimates, against scipy's."""

import numpy as np
import pytest
from hypothesis import given, seed
from hypothesis import strategies as st
from scipy.stats import gaussian_kde, norm

from hbp_engine.numerics import kde
from hbp_engine.numerics.arrays import Array


@pytest.fixture
def samples() -> Array:
    """Return a bell, a skewed and a two-peaked feature, each with days missing."""
    rng = np.random.default_rng(0)
    two_peaks = rng.normal(rng.choice([0, 6], 40))
    table = np.column_stack([rng.normal(5, 2, 40), rng.exponential(3, 40), two_peaks])
    return np.where(rng.random(table.shape) < 0.2, np.nan, table)


@pytest.mark.parametrize("column", range(3))
def test_estimate_matches_scipy(samples: Array, column: int) -> None:
    reference = gaussian_kde(samples[np.isfinite(samples[:, column]), column])
    bandwidth = kde.scott_bandwidth(samples)
    grid = np.linspace(-1, 9, 500)
    points = np.tile(grid[:, None], 3)
    tails = [reference.integrate_box_1d(-np.inf, point) for point in grid]

    assert kde.density(samples, bandwidth, points)[:, column] == pytest.approx(reference(grid))
    assert kde.normal_score(samples, bandwidth, points)[:, column] == pytest.approx(norm.ppf(tails))
    assert kde.peak_density(samples, bandwidth)[column] == pytest.approx(
        reference(grid).max(), rel=1e-3
    )


def test_quantiles_match_numpy(samples: Array) -> None:
    levels = (0, 0.25, 0.5, 1)
    assert kde.quantiles(samples, *levels) == pytest.approx(np.nanquantile(samples, levels, axis=0))


def test_a_missing_point_has_no_score(samples: Array) -> None:
    scores = kde.normal_score(samples, np.ones(3), np.array([[1, np.nan, 1]]))
    assert np.isnan(scores).tolist() == [[False, True, False]]


def test_one_outlier_does_not_widen_the_robust_bandwidth() -> None:
    usual = np.linspace(0, 1, 20)[:, None]
    assert kde.robust_bandwidth(np.vstack([usual, [100]])) < 1.5 * kde.robust_bandwidth(usual)


@seed(1)
@given(st.lists(st.floats(-1e6, 1e6), min_size=1, max_size=30))
def test_scores_are_finite_and_rise_with_the_value(values: list[float]) -> None:
    table = np.array(values)[:, None]
    points = np.linspace(-2e6, 2e6, 41)[:, None]
    scores = kde.normal_score(table, kde.robust_bandwidth(table) + 1, points)[:, 0]
    assert np.isfinite(scores).all()
    assert (np.diff(scores) >= -1e-9).all()
