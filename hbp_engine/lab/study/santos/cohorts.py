"""The thesis's features (4.4), for each set of devices and of activities in the recordings."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from hbp_engine.numerics.arrays import Array
from hbp_engine.numerics.features import extract
from hbp_engine.numerics.kmeans import Labels
from hbp_engine.profile import Placement

from ..recordings import RATE, LabelledRecording, Track, by_person
from .activities import BASIC, main_activity, plain, stretches
from .signals import gravity, smoothed, synchronised

_FEWEST_TO_SPLIT = 3
FEWEST_WINDOWS = 10
"""Of a class, for a person to take part."""
_MOST_WINDOWS = 80
"""Of a class, in a balanced table."""
_SHORTEST, _LONGEST = RATE // 2, RATE * 3 // 2
_CHANNELS = ("acceleration", "rotation", "magnetic")
_FEATURES = (
    *("maximum", "minimum", "mean", "median", "variance", "standard_deviation"),
    *("interquartile_range", "median_frequency", "spectral_centroid", "spectral_entropy"),
)

Devices = tuple[Placement, ...]


@dataclass(frozen=True, eq=False)
class Table:
    """Windows in the order of time, a row each."""

    points: Array
    labels: NDArray[np.str_]
    classes: Labels
    occasions: Labels
    """Which of the person's recordings."""

    def __getitem__(self, rows: NDArray[np.intp | np.bool_]) -> "Table":
        return Table(self.points[rows], self.labels[rows], self.classes[rows], self.occasions[rows])

    def balanced(self, most: int = _MOST_WINDOWS) -> "Table":
        """Thin evenly to classes of one size, each shared among its labels as far as they last."""
        present, sizes = np.unique(self.classes, return_counts=True)
        rows: list[int] = []
        for each in present:
            left = min(most, sizes.min())
            names = np.unique(self.labels[self.classes == each])
            groups = sorted((np.flatnonzero(self.labels == name) for name in names), key=len)
            for at, group in enumerate(groups):
                count = min(len(group), left // (len(groups) - at))
                rows += group[np.linspace(0, len(group) - 1, count).astype(np.intp)].tolist()
                left -= count
        return self[np.sort(rows)]

    def split(self) -> tuple["Table", "Table"]:
        """Give the first 80% of each label and the rest, but for the window that overlaps both."""
        early, late = np.zeros((2, len(self.labels)), dtype=np.bool_)
        for name in np.unique(self.labels):
            rows = np.flatnonzero(self.labels == name)
            cut = len(rows) * 4 // 5
            early[rows[: max(cut - 1, 0)]], late[rows[cut:]] = True, True
        return self[early].balanced(), self[late].balanced()


@dataclass(frozen=True, eq=False)
class Cohort:
    """The people who wore the same devices and did the same activities."""

    devices: Devices
    basic: bool
    classes: Sequence[str]
    features: Sequence[str]
    people: Mapping[str, Table]

    @property
    def worn(self) -> str:
        """The devices, in words."""
        if len(self.devices) > 1:
            return f"Both ({', '.join(self.devices)})"
        return "Watch" if self.devices == ("wrist",) else f"Phone ({self.devices[0]})"

    @property
    def activities(self) -> str:
        """The set of activities, in a word."""
        return "Basic" if self.basic else "All"


def pooled(tables: Sequence[Table]) -> Table:
    """Put tables one after another."""
    columns = zip(*((t.points, t.labels, t.classes, t.occasions) for t in tables), strict=True)
    return Table(*map(np.concatenate, columns))


def window_length(recordings: Sequence[LabelledRecording]) -> int:
    """Give the thesis's 1.5 s in samples, or less where a typical stretch could not hold three."""
    tracks = (track for each in recordings for track in each.tracks.values())
    lengths = [end - first for track in tracks for first, end in stretches(track.labels)]
    return int(np.clip(np.median(lengths) / 2, _SHORTEST, _LONGEST)) if lengths else _LONGEST


def device_sets(recordings: Sequence[LabelledRecording]) -> list[Devices]:
    """List each placement, and then each that was worn together with a watch."""
    found: set[Devices] = set()
    for each in recordings:
        found |= {(place,) for place in each.tracks}
        if "wrist" in each.tracks:
            found |= {(place, "wrist") for place in each.tracks if place != "wrist"}
    return sorted(found, key=lambda devices: (len(devices), devices == ("wrist",), devices))


def cohorts(
    recordings: Sequence[LabelledRecording], devices: Devices, *, keep_gravity: bool
) -> Iterator[Cohort]:
    """Give the basic activities and all of them, if there are two classes and the sets differ."""
    length = window_length(recordings)
    worn = [each for each in recordings if set(devices) <= set(each.tracks)]
    channels = [
        (at, name)
        for at, place in enumerate(devices)
        for name in _CHANNELS
        if all(name in each.tracks[place].signals for each in worn)
    ]
    features = [
        f"{devices[at]} {name} {axis} {feature}".replace("_", " ")
        for at, name in channels
        for axis in "xyz"
        for feature in _FEATURES
    ]
    people = {}
    for person, own in by_person(worn).items():
        tables = []
        for occasion, recording in enumerate(own):
            tracks: Sequence[Track] = [recording.tracks[place] for place in devices]
            tracks = synchronised(*tracks) if len(tracks) > 1 else tracks
            if len(firsts := tracks[0].windows(length, length // 2)):
                parts = [
                    _features(tracks[at], name, firsts, length, keep_gravity=keep_gravity)
                    for at, name in channels
                ]
                labels = np.array([plain(str(label)) for label in tracks[0].labels[firsts]])
                same = np.full(len(firsts), occasion)
                tables.append(Table(np.hstack(parts), labels, np.zeros_like(same), same))
        if tables:
            whole = pooled(tables)
            names, counts = np.unique(whole.labels, return_counts=True)
            people[person] = whole[np.isin(whole.labels, names[counts >= _FEWEST_TO_SPLIT])]
    before = None
    for basic in (True, False):
        classes, kept = _classified(people, basic=basic)
        labels_used = {label for table in kept.values() for label in table.labels}
        if len(classes) > 1 and kept and labels_used != before:
            before = labels_used
            yield Cohort(devices, basic, classes, features, kept)


def _features(
    track: Track, channel: str, firsts: Labels, length: int, *, keep_gravity: bool
) -> Array:
    signal = smoothed(track.signals[channel])
    if channel == "acceleration" and not keep_gravity:
        signal = signal - gravity(signal)
    windows = replace(track, signals={channel: signal}).cut(channel, firsts, length)
    return extract(windows, _FEATURES, RATE).reshape(len(firsts), -1)


def _common(names: Sequence[str]) -> set[str]:
    """Leave out a class far rarer than the runner-up, since all are thinned to the rarest."""
    counts = Counter(name for name in names if name)
    runner_up = min((count for _, count in counts.most_common(2)), default=0)
    return {name for name, count in counts.items() if count >= max(FEWEST_WINDOWS, runner_up / 5)}


def _classified(people: Mapping[str, Table], *, basic: bool) -> tuple[list[str], dict[str, Table]]:
    """Keep the classes that most people have enough of, and the people who have all of those."""
    named = {
        person: [main_activity(n) if not basic or n in BASIC else "" for n in table.labels.tolist()]
        for person, table in people.items()
    }
    enough = {person: _common(names) for person, names in named.items()}
    votes = Counter(name for names in enough.values() for name in names)
    classes = sorted(name for name, count in votes.items() if 2 * count > len(people))
    kept = {}
    for person, table in people.items():
        if enough[person] >= set(classes):
            codes = np.array([classes.index(n) if n in classes else -1 for n in named[person]])
            kept[person] = replace(table, classes=codes)[codes >= 0]
    return classes, kept
