import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal, stats

from benchmarks.features import TSFEL_NAMES, by_tsfel_functions
from hbp_engine.numerics import features
from hbp_engine.numerics.features import FEATURES, correlations, extract, signal_magnitude_area
from hbp_engine.simulator.motion import RATE, walk


@pytest.fixture(params=[75, 250], ids=["odd", "even"])
def windows(request):
    return walk(30).T.reshape(-1, request.param)


def one(windows, name):
    return extract(windows, [name], RATE).squeeze()


@pytest.mark.parametrize("name", TSFEL_NAMES)
def test_a_feature_agrees_with_tsfel(windows, name):
    # TSFEL counts the emptied 0 Hz bin in the entropy's scale if rounding leaves a trace in it.
    tolerance = 0.01 if name == "spectral_entropy" else 1e-7
    expected = by_tsfel_functions(windows, name)
    np.testing.assert_allclose(one(windows, name), expected, rtol=tolerance, atol=1e-10)


def test_the_density_and_its_features_agree_with_scipy(windows):
    hertz, density = signal.welch(windows, RATE, nperseg=windows.shape[1])
    halfway = (density.cumsum(axis=1) > density.sum(axis=1, keepdims=True) / 2).argmax(axis=1)
    expected = {
        "psd": density,
        "psd_mean_frequency": density @ hertz / density.sum(axis=1),
        "psd_median_frequency": hertz[halfway],
        "psd_principal_frequency": hertz[1:][density[:, 1:].argmax(axis=1)],
        "psd_entropy": stats.entropy(density, axis=1, base=len(hertz)),
        "psd_mean": density.mean(axis=1),
        "psd_standard_deviation": density.std(axis=1),
        "psd_skewness": stats.skew(density, axis=1),
        "psd_kurtosis": stats.kurtosis(density, axis=1),
        "psd_maximum": density.max(axis=1),
        "psd_peak_to_peak": np.ptp(density, axis=1),
    }
    for name, values in expected.items():
        np.testing.assert_allclose(one(windows, name), values, atol=1e-12, err_msg=name)


def test_the_other_features_agree_with_their_definitions(windows):
    def autocorrelation(x):
        x = x - x.mean()
        return [np.mean(x[lag:] * x[:-lag]) / x.var() for lag in range(1, len(x) // 2 + 1)]

    definitions = {
        "lower_quartile": lambda x: np.percentile(x, 25),
        "upper_quartile": lambda x: np.percentile(x, 75),
        "histogram": lambda x: np.histogram(x)[0],
        "mean_crossings": lambda x: np.count_nonzero(np.diff(x > x.mean())),
        "difference_skewness": lambda x: stats.skew(np.diff(x)),
        "spectral_energy": lambda x: np.sum(np.abs(np.fft.rfft(x)) ** 2) / len(x),
        "autocorrelation": autocorrelation,
    }
    for name, definition in definitions.items():
        expected = [definition(window) for window in windows]
        np.testing.assert_allclose(one(windows, name), expected, atol=1e-9, err_msg=name)


def test_the_cepstrum_follows_the_tilt_of_the_spectrum_and_not_its_level():
    noise = np.random.default_rng(0).normal(size=501)
    dull, sharp = noise.cumsum()[1:], np.diff(noise)
    assert one(dull, "mfcc")[0] > 0 > one(sharp, "mfcc")[0]
    np.testing.assert_allclose(one(10 * dull, "mfcc"), one(dull, "mfcc"), atol=1e-6)


def test_features_across_axes():
    axes = walk(5).T
    np.testing.assert_allclose(correlations(axes), np.corrcoef(axes)[np.triu_indices(3, 1)])
    assert signal_magnitude_area(np.array([[1.0, -1], [2, -4], [0, 0]])) == 4
    assert not correlations(np.ones((3, 10))).any()


def test_only_what_is_asked_for_is_computed(windows, monkeypatch):
    monkeypatch.delattr(np.fft, "rfft")
    monkeypatch.delattr(np, "sort")
    assert extract(windows, ["mean", "skewness", "peaks"], RATE).shape == (len(windows), 3)


@given(st.lists(st.integers(-4000, 4000), min_size=4, max_size=40))
def test_every_feature_of_any_window_is_finite(hundredths):
    assert np.isfinite(extract(np.array(hundredths) / 100, list(FEATURES), RATE)).all()


@given(st.integers(0, 9), st.integers(4, 60), st.integers(0, 99))
def test_a_window_has_the_same_features_alone_as_in_any_batch(count, length, seed):
    batch = np.random.default_rng(seed).normal(size=(count, 2, length))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(features, "_CHUNK_SAMPLES", 100)
        together = extract(batch, list(FEATURES), RATE)
    assert together.shape[:2] == (count, 2)
    for window, found in zip(batch[:, 1], together[:, 1], strict=True):
        np.testing.assert_allclose(extract(window, list(FEATURES), RATE), found, atol=1e-8)


@pytest.mark.parametrize(
    ("length", "name", "message"), [(10, "meen", "no feature named 'meen'"), (3, "mean", "least 4")]
)
def test_a_bad_request_is_named(length, name, message):
    with pytest.raises(ValueError, match=message):
        extract(np.zeros(length), [name], RATE)
