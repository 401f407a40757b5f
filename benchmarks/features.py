"""Times the feature library against TSFEL, on the same windows and the same features.

OMP_NUM_THREADS=1 .venv/bin/python -m benchmarks.features
"""

from collections.abc import Callable
from timeit import repeat
from typing import Any

import numpy as np
import tsfel

from hbp_engine.numerics.arrays import Array
from hbp_engine.numerics.features import extract
from hbp_engine.simulator.motion import RATE, walk

WINDOWS = 600
SECONDS = 5
"""The window of Fernandes and of Finocchio."""

TSFEL_NAMES = {
    "mean": "calc_mean",
    "median": "calc_median",
    "minimum": "calc_min",
    "maximum": "calc_max",
    "peak_to_peak": "pk_pk_distance",
    "interquartile_range": "interq_range",
    "variance": "calc_var",
    "standard_deviation": "calc_std",
    "root_mean_square": "rms",
    "mean_absolute_deviation": "mean_abs_deviation",
    "median_absolute_deviation": "median_abs_deviation",
    "skewness": "skewness",
    "kurtosis": "kurtosis",
    "zero_crossings": "zero_cross",
    "mean_difference": "mean_diff",
    "median_difference": "median_diff",
    "mean_absolute_difference": "mean_abs_diff",
    "median_absolute_difference": "median_abs_diff",
    "sum_absolute_difference": "sum_abs_diff",
    "distance": "distance",
    "centroid": "calc_centroid",
    "peaks": "positive_turning",
    "troughs": "negative_turning",
    "slope": "slope",
    "absolute_energy": "abs_energy",
    "total_energy": "average_power",
    "fundamental_frequency": "fundamental_frequency",
    "median_frequency": "median_frequency",
    "maximum_frequency": "max_frequency",
    "spectral_roll_on": "spectral_roll_on",
    "spectral_roll_off": "spectral_roll_off",
    "spectral_centroid": "spectral_centroid",
    "spectral_spread": "spectral_spread",
    "spectral_skewness": "spectral_skewness",
    "spectral_kurtosis": "spectral_kurtosis",
    "spectral_entropy": "spectral_entropy",
    "spectral_distance": "spectral_distance",
    "spectral_decrease": "spectral_decrease",
    "spectral_slope": "spectral_slope",
    "spectral_variation": "spectral_variation",
    "spectral_peaks": "spectral_positive_turning",
    "maximum_power": "max_power_spectrum",
}
"""Every feature that both define alike, with TSFEL's function for it."""


def tsfel_settings() -> dict[str, dict[str, Any]]:
    """Give TSFEL's own configuration, cut down to the shared features."""
    wanted = {f"tsfel.{name}" for name in TSFEL_NAMES.values()}
    return {
        domain: {name: entry for name, entry in entries.items() if entry["function"] in wanted}
        for domain, entries in tsfel.get_features_by_domain().items()
    }


def by_tsfel_functions(windows: Array, name: str) -> Array:
    """Call TSFEL's function for one of our features on each window."""
    function = getattr(tsfel, TSFEL_NAMES[name])
    code = function.__code__
    rate = (RATE,) if "fs" in code.co_varnames[: code.co_argcount] else ()
    return np.array([function(window, *rate) for window in windows], dtype=np.float64)


def microseconds(work: Callable[[], object], rounds: int) -> float:
    """Give the best time for one window."""
    return 1e6 * min(repeat(work, number=1, repeat=rounds)) / WINDOWS


def main() -> None:
    """Print the times and their ratios."""
    signal = walk(WINDOWS * SECONDS)[:, 1]
    windows, names, settings = signal.reshape(WINDOWS, -1), list(TSFEL_NAMES), tsfel_settings()

    def extractor() -> Any:
        return tsfel.time_series_features_extractor(
            settings, signal, fs=RATE, window_size=SECONDS * RATE, verbose=0, n_jobs=None
        )

    assert extractor().shape == extract(windows, names, RATE).shape
    ours = microseconds(lambda: extract(windows, names, RATE), rounds=20)
    print(f"{len(names)} features of {WINDOWS} windows of {SECONDS} s: {ours:.1f} µs a window")
    for label, work in (
        ("extractor", extractor),
        ("bare functions", lambda: [by_tsfel_functions(windows, name) for name in names]),
    ):
        theirs = microseconds(work, rounds=3)
        print(f"TSFEL's {label}: {theirs:.0f} µs a window, {theirs / ours:.0f} times as long")


if __name__ == "__main__":
    main()
