"""Measures the room on real recordings: taught, untaught, and with a receiver lost.

.venv/bin/python -m benchmarks.rooms DATA
"""

import csv
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from statistics import fmean

import numpy as np

from hbp_engine import Monitor, Profile
from hbp_engine.cli.taught import Taught, learn_rooms
from hbp_engine.detectors.presence.room import RoomDetector
from hbp_engine.findings import UNKNOWN, Room
from hbp_engine.observations import ReceiverHealth, SignalStrength
from hbp_engine.sources.files import read_file
from hbp_engine.sources.recording import ReadOptions

from .arguments import data_folder

Walk = Sequence[SignalStrength]
Outcome = tuple[list[str], list[str]]
"""The true room and the shown one, at each moment that is scored."""

PAUSE = 2.0
SCAN_EVERY = 40.0
SCANS_A_STAY = 10


def follow(walk: Walk, readings: Walk, model: Taught, off: str | None = None) -> Outcome:
    """Play the readings, and compare what is shown with the walk's labels: each second, or scan."""
    times = np.array([reading.time for reading in walk])
    scanned = np.median(np.diff(np.unique(times))) > PAUSE
    seconds = np.unique(times) + PAUSE if scanned else np.arange(times[0], times[-1])
    latest = np.searchsorted(times, seconds, side="right") - 1
    labelled = [
        (second, room)
        for second, at in zip(seconds, latest, strict=True)
        if (room := walk[at].taught) and second - times[at] <= PAUSE
    ]
    monitor = Monitor(Profile(), detectors=[RoomDetector], saved=model.snapshot())
    found = monitor.feed([ReceiverHealth(walk[0].time, off, available=False)] if off else [])
    found += monitor.feed(replace(reading, taught=None) for reading in readings)
    rooms = [each for each in found + monitor.advance(times[-1] + PAUSE) if isinstance(each, Room)]
    shown = [UNKNOWN, *(room.value for room in rooms)]
    at = np.searchsorted([room.time for room in rooms], [t for t, _ in labelled], side="right")
    return [room for _, room in labelled], [shown[each] for each in at]


def tell(title: str, outcomes: Iterable[Outcome]) -> None:
    """Print the shares of time right and unknown, and the changes shown per real one."""
    pairs = [(np.array(truth), np.array(shown)) for truth, shown in outcomes]
    right = np.concatenate([truth == shown for truth, shown in pairs]).mean()
    unknown = np.concatenate([shown == UNKNOWN for _, shown in pairs]).mean()
    real, seen = (
        sum((each[1:] != each[:-1]).sum() for each in s) for s in zip(*pairs, strict=True)
    )
    print(f"{title:<44} right {right:.3f}  unknown {unknown:.3f}  changes {seen / real:.2f}")


def loudest(walk: Walk) -> dict[str, str]:
    """Put each receiver in the room where it is loudest, as the sets do not say where it was."""
    levels: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for reading in walk:
        if reading.taught:
            levels[reading.receiver][reading.taught].append(reading.rssi)
    return {
        receiver: max((fmean(heard), room) for room, heard in rooms.items())[1]
        for receiver, rooms in levels.items()
    }


def measure(name: str, pairs: Sequence[tuple[Walk, Walk]]) -> None:
    """Print the figures for pairs of a lesson and a later walk."""
    cases = [(Taught(learn_rooms([lesson])), walk) for lesson, walk in pairs]
    tell(f"{name}, taught", (follow(walk, walk, model) for model, walk in cases))
    untaught = []
    for walk in {id(walk): walk for _, walk in pairs}.values():
        rooms = loudest(walk)
        placed = [replace(reading, room=rooms.get(reading.receiver)) for reading in walk]
        untaught.append(follow(walk, placed, Taught()))
    tell(f"{name}, untaught", untaught)
    for told in (False, True):
        tell(
            f"{name}, each receiver lost in turn, {'known' if told else 'silently'}",
            (
                follow(walk, [r for r in walk if r.receiver != lost], model, lost if told else None)
                for model, walk in cases
                for lost in sorted({reading.receiver for reading in walk})
            ),
        )


def recorded_pairs(folder: Path) -> list[tuple[Walk, Walk]]:
    """Pair every recording with each of another day."""
    with (folder / "index.csv").open() as file:
        days = {row["file"]: row["day"] for row in csv.DictReader(file)}
    walks = {
        name: [
            reading
            for reading in read_file(str(folder / name), ReadOptions(lessons=True)).observations
            if isinstance(reading, SignalStrength)
        ]
        for name in days
    }
    return [(walks[a], walks[b]) for a in days for b in days if days[a] != days[b]]


def wifi_pairs(path: Path) -> list[tuple[Walk, Walk]]:
    """Teach on the first fifth of each room's scans, and walk through the rest.

    The scans have no times, so the walk is made up: the rooms in turn, a few scans in each.
    """
    table = np.loadtxt(path)
    rooms = np.stack([table[table[:, -1] == room] for room in np.unique(table[:, -1])])
    split = rooms.shape[1] // 5

    def walk(first: int, last: int) -> Iterator[SignalStrength]:
        stays = [rooms[:, at : at + SCANS_A_STAY] for at in range(first, last, SCANS_A_STAY)]
        for number, (*levels, room) in enumerate(np.concatenate(stays).reshape(-1, table.shape[1])):
            time = number * SCAN_EVERY
            for point, rssi in enumerate(levels):
                yield SignalStrength(time, "phone", f"ap{point}", rssi, taught=f"room{room:.0f}")

    return [(list(walk(0, split)), list(walk(split, rooms.shape[1])))]


if __name__ == "__main__":
    data = data_folder(__doc__)
    if (scans := data / "samples" / "wifi_localization.txt").exists():
        measure("Wi-Fi", wifi_pairs(scans))
    for index in sorted(data.glob("rooms/*/index.csv")):
        measure(index.parent.name, recorded_pairs(index.parent))
