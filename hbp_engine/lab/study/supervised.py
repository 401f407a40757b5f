"""Compares classifiers on each placement's recordings, after Finocchio 2020, chapter 3."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from hbp_engine.errors import InputError
from hbp_engine.numerics.arrays import Array
from hbp_engine.profile import Placement
from hbp_engine.wording import listing

from .examples import PRIVATE, Examples, TooLittleError, examples_of
from .progress import Progress
from .recordings import LabelledRecording, Track
from .validation import OUTER_FOLDS, Method, Outcome, evaluate, learning_curve


@dataclass(frozen=True, eq=False)
class Comparison:
    """What was found for one placement."""

    method: Method
    examples: Examples
    rare: list[str]
    """Labels that were left out, since they could not be both learned and tested."""
    unshared: list[str]
    """Channels that were left out, since some recordings lack them."""
    outcomes: list[Outcome]
    """The most accurate first."""
    curves: dict[str, Array]
    private: dict[str, Outcome]
    """The same without heart rate and speed, if there are any."""

    def accuracy(self, outcome: Outcome) -> float:
        """Give the share of windows that were named correctly."""
        return float(np.mean(outcome.predicted == self.examples.labels))


def compare(
    recordings: Sequence[LabelledRecording], method: Method, progress: Progress
) -> Iterator[Comparison]:
    """Compare the classifiers at each placement. All are checked before the slow part begins."""
    tracks = [track for recording in recordings for track in recording.tracks.values()]
    known = _labels(tracks)
    if unknown := [label for label in method.labels if label not in known]:
        raise InputError(f"nothing is labelled {unknown[0]!r}; there are {listing(sorted(known))}")
    placements = dict.fromkeys(track.placement for track in tracks)
    for examples in [_usable(recordings, each, method, progress) for each in placements]:
        own = [track for track in tracks if track.placement == examples.placement]
        rare = sorted(set(method.labels or _labels(own)) - set(examples.classes))
        channels = Counter(name for track in own for name in track.signals)
        unshared = [name for name, number in channels.items() if number < len(own)]
        outcomes = [evaluate(name, examples, method, progress) for name in method.classifiers]
        outcomes.sort(key=lambda each: np.sum(each.predicted != examples.labels))
        curves = {
            each.name: learning_curve(each, examples, method)
            for each in progress(outcomes, "Learning curves")
        }
        private = {}
        if (fewer := examples.without(PRIVATE)).columns != examples.columns:
            private = {name: evaluate(name, fewer, method, progress) for name in curves}
        yield Comparison(method, examples, rare, unshared, outcomes, curves, private)


def _labels(tracks: Sequence[Track]) -> set[str]:
    return {label for track in tracks for label in np.unique(track.labels).tolist() if label}


def _usable(
    recordings: Sequence[LabelledRecording],
    placement: Placement,
    method: Method,
    progress: Progress,
) -> Examples:
    found = examples_of(
        recordings, placement, method.features, method.windows, progress, method.labels
    )
    people = 2 if method.split == "person" else 1
    if len(set(found.people)) < people:
        raise TooLittleError(
            f"at the {placement} there is only one person, {found.people[0]}: begin each file's "
            "name with its person, as in anna_1.csv, or use --split window"
        )
    rare = [
        label
        for label in found.classes
        if len(own := found.people[found.labels == label]) < OUTER_FOLDS or len(set(own)) < people
    ]
    if len(found.classes) - len(rare) < 2:
        raise TooLittleError(
            f"at the {placement}, two labels are needed that each fill {OUTER_FOLDS} windows"
            + ", from two people or more" * (people > 1)
        )
    if not np.ptp(found.rows, axis=0).any():
        raise TooLittleError(
            f"at the {placement}, all windows are alike: the sensor may have been stuck"
        )
    return found.only(~np.isin(found.labels, rare))
