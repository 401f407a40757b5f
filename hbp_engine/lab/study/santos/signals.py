"""The thesis's filters (4.3.2), and a phone and a watch brought onto one clock (4.3.1.2)."""

from dataclasses import replace

import numpy as np
from scipy.ndimage import median_filter
from scipy.signal import butter, sosfiltfilt

from hbp_engine.numerics.alignment import Alignment, align
from hbp_engine.numerics.arrays import Array

from ..recordings import RATE, Track

_MEDIAN = 5
"""The thesis's 11 samples at 100 Hz."""
_SMOOTH, _GRAVITY = (butter(3, hertz, fs=RATE, output="sos") for hertz in (20, 0.3))
_OPENING, _MOST_LAG = 60 * RATE, 30 * RATE
TRUSTED = 0.7
"""Below this correlation the clocks are believed: without jumps, the best lag can be a step out."""


def smoothed(signal: Array) -> Array:
    """Take out spikes, and what is above 20 Hz."""
    return _low_pass(_SMOOTH, median_filter(signal, (_MEDIAN, 1), mode="nearest"))


def gravity(acceleration: Array) -> Array:
    """Give what is below 0.3 Hz."""
    return _low_pass(_GRAVITY, acceleration)


def vertical(track: Track) -> Array:
    """Give the acceleration upwards less gravity: the thesis's y axis, however a device is worn."""
    felt = smoothed(track.signals["acceleration"])
    up = gravity(felt)
    along: Array = np.vecdot(felt - up, up) / np.maximum(np.linalg.norm(up, axis=1), 1e-9)
    return along


def clock_lag(phone: Track, watch: Track) -> int:
    """Give the watch's sample that, by the clocks, was taken with the phone's first."""
    return round((phone.start - watch.start) * RATE)


def felt_lag(phone: Track, watch: Track) -> Alignment:
    """Give the same by cross-correlation of the first minute, where the thesis has its jumps."""
    return align(vertical(phone)[:_OPENING], vertical(watch)[:_OPENING], _MOST_LAG)


def synchronised(phone: Track, watch: Track) -> tuple[Track, Track]:
    """Crop both to the time that they share, and keep the labels on which they agree."""
    felt = felt_lag(phone, watch)
    lag = felt.lag if felt.strength >= TRUSTED else clock_lag(phone, watch)
    early, late = max(-lag, 0), max(lag, 0)
    count = max(min(len(phone.labels) - early, len(watch.labels) - late), 0)
    ours, theirs = slice(early, early + count), slice(late, late + count)
    labels = np.where(phone.labels[ours] == watch.labels[theirs], phone.labels[ours], "")

    def cropped(track: Track, part: slice) -> Track:
        signals = {name: signal[part] for name, signal in track.signals.items()}
        return replace(track, signals=signals, labels=labels)

    return cropped(phone, ours), cropped(watch, theirs)


def _low_pass(sections: Array, signal: Array) -> Array:
    padding = min(len(signal) - 1, 3 * RATE)
    passed: Array = sosfiltfilt(sections, signal, axis=0, padtype="even", padlen=padding)
    return passed
