"""What a few seconds of motion are like, as one row of numbers, whichever channels are there.

Each column is scaled so that a difference of 1 is plain to see. A missing channel is NaN.
"""

from collections.abc import Sequence

import numpy as np

from hbp_engine.findings import MotionBlock
from hbp_engine.numerics.arrays import Array
from hbp_engine.numerics.features import correlations

WINDOW = 4
"""Seconds in a window. One ends every second."""

_SAMPLES = WINDOW * MotionBlock.RATE
_EDGES = np.array([0.2, 0.9, 1.6, 2.6, 4.1, 7.0, 26.0])
"""Of the bands, in Hz."""
_HERTZ = np.fft.rfftfreq(_SAMPLES, 1 / MotionBlock.RATE)[:, None]
_BANDS = ((_EDGES[:-1] <= _HERTZ) & (_EDGES[1:] > _HERTZ)) * 2 / _SAMPLES**2
_RAMP = np.linspace(-1, 1, _SAMPLES) * 3 / _SAMPLES
_RANKS = [_SAMPLES // 20, _SAMPLES // 2, -1 - _SAMPLES // 20]
_MEASURES = ("low", "median", "high", "trend", "spread", "skew", *(f"band{n}" for n in range(6)))
_INERTIAL = (
    *(f"{axis}.{measure}" for axis in ("x", "y", "z", "size") for measure in _MEASURES),
    *("xy", "xz", "yz"),
)
_COEFFICIENTS = 12
_NAMES = {
    "acceleration": _INERTIAL,
    "rotation": _INERTIAL,
    "pressure": ("change",),
    "attitude": ("roll.sine", "roll.cosine", "pitch.sine", "pitch.cosine"),
    "magnetic": ("x", "y", "z", "size", "spread"),
    "heart_rate": ("mean",),
    "speed": ("mean",),
    "loudness": ("mean", "spread"),
    "mfcc": tuple(str(n) for n in range(_COEFFICIENTS)),
}
COLUMNS = tuple(f"{channel}.{name}" for channel, names in _NAMES.items() for name in names)
CHANNELS = {
    channel: np.flatnonzero([column.startswith(f"{channel}.") for column in COLUMNS])
    for channel in _NAMES
}
"""The columns of each channel."""


def feature_table(blocks: Sequence[MotionBlock]) -> Array:
    """Give a row of `COLUMNS` for every `WINDOW` seconds of one stream that hold no gap."""
    windows = (blocks[at : at + WINDOW] for at in range(len(blocks) - WINDOW + 1))
    rows = [describe(each) for each in windows if not any(block.fresh for block in each[1:])]
    return np.array(rows).reshape(-1, len(COLUMNS))


def describe(window: Sequence[MotionBlock]) -> Array:
    """Give one window's row."""
    row = np.full(len(COLUMNS), np.nan)
    row[CHANNELS["acceleration"]] = _inertial([block.acceleration for block in window], 3.0, 0.1)
    turning = [block.rotation for block in window if block.rotation is not None]
    if len(turning) == WINDOW:
        row[CHANNELS["rotation"]] = _inertial(turning, 1.0, 0.05)
    first, last = window[0].pressure, window[-1].pressure
    if first is not None and last is not None:
        row[CHANNELS["pressure"]] = (last - first) / 0.05  # The level itself follows the weather.
    for name in window[-1].extras.keys() & CHANNELS.keys():
        samples = np.concatenate([each.extras[name] for each in window if name in each.extras])
        values = _extra(name, samples)[: len(CHANNELS[name])]
        row[CHANNELS[name][: len(values)]] = values
    return row


def _inertial(seconds: Sequence[Array], unit: float, noise: float) -> Array:
    axes = np.concatenate(seconds).T
    signals = np.vstack([axes, np.sqrt((axes * axes).sum(axis=0))])
    centred = signals - signals.mean(axis=1, keepdims=True)
    squares = centred * centred
    variance = squares.mean(axis=1) + noise**2
    power = np.abs(np.fft.rfft(centred)) ** 2 @ _BANDS
    measures = [
        np.sort(signals)[:, _RANKS] / unit,
        np.arcsinh(centred @ _RAMP / unit),
        np.log(variance),
        np.arcsinh((squares * centred).mean(axis=1) / variance**1.5),
        np.log(power + noise**2 / 4) * 0.7,
    ]
    return np.concatenate([np.column_stack(measures).ravel(), 2 * correlations(axes)])


def _extra(name: str, samples: Array) -> Array:
    mean: Array = samples.mean(axis=0)
    match name:
        case "attitude":  # Yaw is only the way that the person happens to face.
            angles = samples[:, :2]
            pairs = [np.sin(angles).mean(axis=0), np.cos(angles).mean(axis=0)]
            return 3 * np.column_stack(pairs).ravel()
        case "magnetic":
            size = np.linalg.norm(samples, axis=1)
            return np.append(mean / 30, [size.mean() / 15, np.log1p(size.std())])
        case "speed":
            return np.asarray(4 * np.log1p(np.abs(mean)))
        case "loudness":
            return np.append(mean, samples.std()) / 5
        case "heart_rate":
            return mean / 12
    return mean / 5
