"""What `hbp teach` learns, and the file that holds it: versioned JSON, a section a subject."""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from ..detectors.motion.streams.detector import MotionDetector
from ..detectors.presence.room.detector import RoomDetector, RoomState
from ..detectors.presence.room.device import Device
from ..detectors.presence.room.fingerprints import MOST_ROOMS, Fingerprints
from ..detectors.presence.room.frames import Frame, Listener
from ..detectors.presence.room.radio import RadioState
from ..detectors.tasks.detector import TaskDetector, TaskState
from ..detectors.tasks.library import TaskLibrary
from ..errors import InputError
from ..findings import MotionBlock
from ..monitor import Monitor, Snapshot
from ..observations import Observation, SignalStrength
from ..profile import Profile
from ..runtime.playback import play
from ..sources.recording import Recording
from ..store.codec import encode
from ..store.model_file import FORMAT, VERSION, read_model_file
from ..units import NEVER


@dataclass
class Taught:
    """A model. A new subject is a new field with a default, so older files stay readable."""

    rooms: dict[str, Fingerprints] = field(default_factory=dict)
    """By device."""
    tasks: TaskLibrary = field(default_factory=TaskLibrary)
    """Takes, and ready forests. To export a forest, fit it on `features.feature_table(blocks)`,
    or on some of its `COLUMNS` (NaN where a channel is missing), and then::

        taught = Taught()
        taught.tasks.adopt("wrist", ReadyForest.of(forest_arrays(fitted), classes, columns))

    `features` and `ready` are in `detectors.tasks`. A class named `none` is no task.
    """

    def snapshot(self) -> Snapshot:
        """Give the saved state of a monitor that has been taught this, and has seen nothing."""
        devices = {name: Device(fingerprints) for name, fingerprints in self.rooms.items()}
        state = RoomState(radio=RadioState(devices))
        states = {RoomDetector.name: state, TaskDetector.name: TaskState(self.tasks)}
        return {name: {"state": encode(each), "deadline": None} for name, each in states.items()}

    def write(self, path: str) -> None:
        """Write the model file."""
        content = {"format": FORMAT, "version": VERSION, **encode(self)}
        try:
            Path(path).write_text(json.dumps(content, separators=(",", ":")) + "\n", "utf-8")
        except OSError as error:
            raise InputError(f"{path}: cannot be written: {error.strerror}") from error

    @classmethod
    def read(cls, path: str) -> "Taught":
        """Read a model file."""
        return read_model_file(cls, path, cls._is_sound)

    def _is_sound(self) -> bool:
        return self.tasks.is_sound() and all(each.is_sound() for each in self.rooms.values())


def blocks_of(recording: Recording) -> list[MotionBlock]:
    """Give a recording's motion as the detectors see it."""
    found = play(Monitor(Profile(), detectors=[MotionDetector]), [recording])
    return [finding for finding in found if isinstance(finding, MotionBlock)]


def learn_rooms(recordings: Iterable[Iterable[Observation]]) -> dict[str, Fingerprints]:
    """Learn each device's fingerprints from labelled readings. Each recording has its own clock."""
    tours: dict[str, list[list[Frame]]] = {}
    for recording in recordings:
        devices: dict[str, list[SignalStrength]] = {}
        for reading in recording:
            if isinstance(reading, SignalStrength):
                devices.setdefault(reading.device, []).append(reading)
        for name, readings in devices.items():
            if frames := [frame for frame in _frames(readings) if frame.taught]:
                tours.setdefault(name, []).append(frames)
    return {name: _survey(each) for name, each in tours.items()}


def _frames(readings: Sequence[SignalStrength]) -> Iterator[Frame]:
    listener = Listener()
    for reading in readings:
        if listener.closes is not None and reading.time > listener.closes:
            yield listener.close(NEVER)
        listener.hear(reading)
    yield listener.close(NEVER)


def _survey(tours: Sequence[Sequence[Frame]]) -> Fingerprints:
    rooms = {frame.taught for tour in tours for frame in tour}
    if len(rooms) > MOST_ROOMS:
        raise InputError(f"the room column names {len(rooms)} rooms; the most is {MOST_ROOMS}")
    receivers = {name for tour in tours for frame in tour for name in frame.levels}
    fingerprints = Fingerprints()
    for tour in tours:
        # A receiver that is never heard on a tour of most of the home was not working that day.
        wide = 2 * len({frame.taught for frame in tour}) > len(rooms)
        off = receivers.difference(*(frame.levels for frame in tour)) if wide else set()
        for frame in tour:
            assert frame.taught
            fingerprints.learn(frame.taught, replace(frame, time=0.0, partial=False), off)
    return fingerprints
