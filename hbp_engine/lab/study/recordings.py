"""Labelled recordings by person and device, evenly sampled, with a label a sample."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import cast, get_args

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from hbp_engine.errors import InputError
from hbp_engine.numerics.arrays import Array
from hbp_engine.numerics.filters import resample
from hbp_engine.observations import Motion, Samples
from hbp_engine.profile import Placement
from hbp_engine.sources.cells import Names, keyword
from hbp_engine.sources.file_limits import MOST_HELD_STRETCHES, at_most
from hbp_engine.sources.files import read_file, read_takes
from hbp_engine.sources.recording import ReadOptions
from hbp_engine.sources.table import find_table
from hbp_engine.sources.text import open_text

from .progress import Progress, quiet

RATE = 50
"""Samples a second, as in the home."""

_GAP_SECONDS = 1.0
_LONGEST_HOURS = 48


@dataclass(frozen=True, eq=False)
class Track:
    """One device's part of a recording, at `RATE` samples a second."""

    path: str
    placement: Placement
    start: float
    """The time of the first sample, by the device's own clock."""
    signals: Mapping[str, Array]
    """A row a sample: `acceleration`, and any of `rotation`, `pressure` and `Motion.extras`."""
    labels: NDArray[np.str_]
    """Empty where there is none, and in gaps, across which the signals are interpolated."""

    def windows(self, length: int, step: int) -> NDArray[np.intp]:
        """Give the first sample of each window that has one label throughout."""
        runs = np.cumsum(np.append(False, self.labels[1:] != self.labels[:-1]))
        firsts = np.arange(0, len(runs) - length + 1, step)
        whole = (runs[firsts] == runs[firsts + length - 1]) & (self.labels[firsts] != "")
        return firsts.compress(whole)

    def cut(self, channel: str, firsts: NDArray[np.intp], length: int) -> Array:
        """Give a channel by window, axis and time."""
        return sliding_window_view(self.signals[channel], length, axis=0)[firsts]


@dataclass(frozen=True, eq=False)
class LabelledRecording:
    """What one person's devices recorded on one occasion."""

    person: str
    name: str
    tracks: Mapping[Placement, Track]


@dataclass(frozen=True)
class _Entry:
    path: Path
    person: str
    placement: Placement
    task: str = ""
    recording: str = ""


def load(
    paths: Sequence[Path],
    progress: Progress = quiet,
    *,
    placement: Placement = "wrist",
    people: int | None = None,
    options: ReadOptions | None = None,
) -> list[LabelledRecording]:
    """Read files and folders, in the order given or indexed, up to a number of people.

    Without an index, the person is a file's name up to its first `_` or `.`.
    """
    options = options or ReadOptions()
    listed = (entry for path in paths for entry in _entries(path, placement, options))
    entries = list({entry.path.resolve(): entry for entry in listed}.values())
    kept = list(dict.fromkeys(entry.person for entry in entries))[:people]
    entries = [entry for entry in entries if entry.person in kept]
    tracks = {entry: _track(entry, options) for entry in progress(entries, "Reading")}
    return [
        LabelledRecording(group[0].person, name, {e.placement: tracks[e] for e in group})
        for name, group in _occasions(entries)
    ]


def by_person(recordings: Sequence[LabelledRecording]) -> dict[str, list[LabelledRecording]]:
    """Give each person's recordings, in order."""
    found = defaultdict(list)
    for recording in recordings:
        found[recording.person].append(recording)
    return dict(found)


def _stem(path: Path) -> str:
    return path.name.partition(".")[0]


def _entries(path: Path, placement: Placement, options: ReadOptions) -> list[_Entry]:
    if (path / "index.csv").is_file():
        found = _indexed(path / "index.csv", placement, options)
    else:
        files = sorted([*path.glob("*.csv"), *path.glob("*.csv.gz")]) if path.is_dir() else [path]
        found = [_Entry(file, _stem(file).partition("_")[0], placement) for file in files]
    if not found:
        raise InputError(f"{path}: there are no recordings in this folder")
    return found


def _indexed(index: Path, placement: Placement, options: ReadOptions) -> list[_Entry]:
    names = Names()

    def parse(file: str, subject: str, worn: str, task: str, recording: str) -> _Entry:
        if keyword(file) == "file" or not (names.read(file) and (person := names.read(subject))):
            raise InputError("a `file` and a `subject` are needed")
        if (where := keyword(worn) or placement) not in get_args(Placement):
            raise InputError(f"{worn!r} is not a placement: {', '.join(get_args(Placement))}")
        path, label = index.parent / file.strip(" \t\0"), options.answers.read(task)
        if "\0" in str(path):
            raise InputError(f"{file[:40]!r} is not the name of a file")
        return _Entry(path, person, cast("Placement", where), label, names.read(recording))

    with open_text(str(index), options.encoding) as text:
        if (table := find_table(text, lambda columns: "file" in columns)) is None:
            raise InputError(f"{index}: expected a header with the columns `file` and `subject`")
        rows = table.read(parse, ["file"], ("subject", "placement", "task", "recording"))
        return list(at_most(rows, MOST_HELD_STRETCHES, table.name, "rows"))


def _occasions(entries: Sequence[_Entry]) -> Iterator[tuple[str, list[_Entry]]]:
    """Join files of different placements that share a `recording`, or a name up to its last `_`."""
    groups = defaultdict(list)
    for entry in entries:
        groups[entry.person, entry.recording or _stem(entry.path).rsplit("_", 1)[0]].append(entry)
    for (_, name), group in groups.items():
        if len({entry.placement for entry in group}) == len(group) > 1:
            yield name, group
        else:
            yield from ((_stem(entry.path), [entry]) for entry in group)


def _track(entry: _Entry, options: ReadOptions) -> Track:
    path = str(entry.path)
    takes = read_takes(path, options)
    if takes is None:
        takes = [(entry.task, read_file(path, options))]
        if not entry.task:
            raise InputError(f"{path}: expected a `label` column, or a `task` in an index.csv")
    parts: dict[str, list[Samples]] = defaultdict(list)
    labels: list[str] = []
    for label, take in takes:
        for batch in (each for each in take.observations if isinstance(each, Motion)):
            own = {name: getattr(batch, name) for name in ("acceleration", "rotation", "pressure")}
            for name, samples in {**own, **batch.extras}.items():
                if samples is not None:
                    parts[name].append(samples)
            if batch.acceleration is not None:
                labels += [label] * len(batch.acceleration.times)
    if not labels:
        raise InputError(f"{path}: there is no acceleration in this file")
    times = np.concatenate([each.times for each in parts["acceleration"]])
    order = np.argsort(times, kind="stable")
    times = times[order]
    if times[-1] - times[0] > _LONGEST_HOURS * 3600:
        raise InputError(f"{path}: it spans over {_LONGEST_HOURS} hours: split it into recordings")
    start, count = float(times[0]), max(int((times[-1] - times[0]) * RATE), 1)
    before = np.searchsorted(times, start + (np.arange(count) + 0.5) / RATE, "right") - 1
    gaps = np.diff(times, append=times[-1]) > _GAP_SECONDS
    named = np.where(gaps, "", np.array(labels)[order])
    signals = {name: _even(name, each, start, count) for name, each in parts.items()}
    return Track(path, entry.placement, start, signals, named[before])


def _even(channel: str, parts: Sequence[Samples], start: float, count: int) -> Array:
    times = np.concatenate([each.times for each in parts])
    order = np.argsort(times, kind="stable")
    values = np.concatenate([each.values for each in parts])[order]
    if channel == "speed" and (fixed := values[:, 0] >= 0).any():  # -1 stands for no fix.
        order, values = order[fixed], values[fixed]
    values = np.unwrap(values, axis=0) if channel == "attitude" else values
    return resample(times[order], values, start, count, RATE)
