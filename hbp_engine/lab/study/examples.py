"""Labelled windows as rows of features: those used in the home, or Finocchio's (2020, 3.3)."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from hbp_engine.detectors.tasks.features import COLUMNS, WINDOW, describe
from hbp_engine.errors import InputError
from hbp_engine.findings import MotionBlock
from hbp_engine.numerics.arrays import Array
from hbp_engine.numerics.features import correlations, extract, signal_magnitude_area
from hbp_engine.numerics.filters import GravitySplitter
from hbp_engine.profile import Placement

from .progress import Progress
from .recordings import RATE, LabelledRecording, Track, by_person

PRIVATE = ("heart_rate", "speed")
"""The channels that cost battery and privacy, whose worth is measured by leaving them out."""

SECONDS = {"home": WINDOW, "thesis": 5}
"""The length of a window, by set of features. Windows do not overlap."""

_TIME = (
    *("mean", "standard_deviation", "variance", "skewness", "kurtosis", "maximum", "minimum"),
    *("lower_quartile", "upper_quartile", "interquartile_range", "peak_to_peak", "mean_crossings"),
)
_FREQUENCY = (
    *("psd_mean_frequency", "psd_median_frequency", "psd_principal_frequency", "psd_entropy"),
    *("psd_mean", "psd_standard_deviation", "psd_skewness", "psd_kurtosis", "psd_maximum"),
    "psd_peak_to_peak",
)
_THESIS = {
    "acceleration": _TIME + _FREQUENCY,
    "rotation": _TIME + _FREQUENCY,
    "attitude": _TIME,
    **dict.fromkeys(PRIVATE, _TIME),
}
_Indices = NDArray[np.intp]


class TooLittleError(InputError):
    """The recordings are sound, but not enough to compare classifiers on."""


@dataclass(frozen=True, eq=False)
class Examples:
    """One placement's windows, a row each, in order of person and time."""

    placement: Placement
    rows: Array
    columns: tuple[str, ...]
    """Each is `channel.feature`."""
    labels: NDArray[np.str_]
    people: NDArray[np.str_]

    @property
    def channels(self) -> list[str]:
        """The channels that the columns come from."""
        return list(dict.fromkeys(name.partition(".")[0] for name in self.columns))

    @property
    def classes(self) -> list[str]:
        """The labels that occur, sorted."""
        return sorted(set(self.labels.tolist()))

    def only(self, kept: NDArray[Any]) -> Self:
        """Keep some rows."""
        return replace(
            self, rows=self.rows[kept], labels=self.labels[kept], people=self.people[kept]
        )

    def without(self, channels: Collection[str]) -> Self:
        """Leave out the columns of some channels."""
        kept = [n for n, name in enumerate(self.columns) if name.partition(".")[0] not in channels]
        return replace(self, rows=self.rows[:, kept], columns=tuple(self.columns[n] for n in kept))


def examples_of(
    recordings: Sequence[LabelledRecording],
    placement: Placement,
    features: str,
    most: int,
    progress: Progress,
    labels: Collection[str] = (),
) -> Examples:
    """Describe up to `most` windows of each person and label, by the channels that all share."""
    length = SECONDS[features] * RATE
    tables: list[Mapping[str, Array]] = []
    names: list[str] = []
    people: list[str] = []
    for person, own in progress(by_person(recordings).items(), f"Features ({placement})"):
        tracks = [each.tracks[placement] for each in own if placement in each.tracks]
        for track, firsts in _spread(tracks, length, most, labels):
            tables.append((_home if features == "home" else _thesis)(track, firsts, length))
            names += track.labels[firsts].tolist()
            people += [person] * len(firsts)
    if not tables:
        raise TooLittleError(
            f"at the {placement}, no label lasts a window of {SECONDS[features]} s"
        )
    columns = tuple(name for name in tables[0] if all(name in table for table in tables))
    rows = np.vstack([np.column_stack([table[name] for name in columns]) for table in tables])
    return Examples(placement, rows, columns, np.array(names), np.array(people))


def _spread(
    tracks: Sequence[Track], length: int, most: int, labels: Collection[str]
) -> Iterator[tuple[Track, _Indices]]:
    """Thin each label's windows evenly over all of a person's tracks."""
    found: dict[str, list[tuple[Track, int]]] = {}
    for track in tracks:
        free = 0
        for first in track.windows(length, RATE).tolist():
            if first >= free and (not labels or track.labels[first] in labels):
                found.setdefault(track.labels[first], []).append((track, first))
                free = first + length
    kept = [
        windows[at]
        for windows in found.values()
        for at in np.linspace(0, len(windows) - 1, min(most, len(windows))).round().astype(int)
    ]
    for track in tracks:
        if firsts := sorted(first for owner, first in kept if owner is track):
            yield track, np.array(firsts)


def _home(track: Track, firsts: _Indices, length: int) -> dict[str, Array]:
    extras = dict(track.signals)
    felt, turned, weighed = (extras.pop(n, None) for n in ("acceleration", "rotation", "pressure"))
    assert felt is not None
    gravity, body = GravitySplitter(felt[:RATE], RATE)(felt)

    def block(first: int) -> MotionBlock:
        second, start = slice(first, first + RATE), track.start + first / RATE
        return MotionBlock(
            *(start + 1, track.path, track.placement, start, 0.0, first == 0),
            *(felt[second], gravity[second], body[second]),
            None if turned is None else turned[second],
            None if weighed is None else float(weighed[second][-1, 0]),
            {name: values[second] for name, values in extras.items()},
        )

    rows = np.array([describe([block(at) for at in range(n, n + length, RATE)]) for n in firsts])
    return {
        n: column for n, column in zip(COLUMNS, rows.T, strict=True) if np.isfinite(column).all()
    }


def _thesis(track: Track, firsts: _Indices, length: int) -> dict[str, Array]:
    table = {"acceleration.area": signal_magnitude_area(track.cut("acceleration", firsts, length))}
    for channel in filter(track.signals.__contains__, _THESIS):
        windows = track.cut(channel, firsts, length)
        axes = "xyz"[: windows.shape[1]]
        values = extract(windows, _THESIS[channel], RATE).reshape(len(firsts), -1)
        names = [f"{axis}.{name}" for axis, name in product(axes, _THESIS[channel])]
        if len(axes) > 1:
            values, names = np.hstack([values, correlations(windows)]), [*names, "xy", "xz", "yz"]
        table |= {f"{channel}.{name}": each for name, each in zip(names, values.T, strict=True)}
    return table
