"""The person's devices and the home's receivers: tracking them, and learning from them."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from hbp_engine.findings import Finding, RoomLesson
from hbp_engine.observations import ReceiverHealth, SignalStrength
from hbp_engine.units import HOUR, MINUTE, NEVER

from .device import Device
from .fingerprints import MOST_RECEIVERS, SAMPLES
from .frames import Frame
from .lessons import Frames, Lesson, Visit
from .likelihood import RoomModel
from .quality import assess
from .steadiness import Verdict

_MOST_DEVICES = 6
_LESSON_MEMORY = 2 * SAMPLES
"""A repeated lesson soon outweighs what was there."""
_HABIT_MEMORY = 10 * SAMPLES
"""What is learned unasked follows moved furniture within days."""
_AFTER_LABELS = 10.0
"""Seconds after a labelled frame by which the fingerprints are assessed."""
_BROUGHT_ALONG = 5 * MINUTE


@dataclass(slots=True)
class RadioState:
    """What of a `Radio` is saved."""

    devices: dict[str, Device] = field(default_factory=dict)
    placed: dict[str, str] = field(default_factory=dict)
    """The room of each receiver that has one."""
    off: list[str] = field(default_factory=list)
    lesson: Lesson | None = None
    visit: Visit = field(default_factory=Visit)
    assess_at: float | None = None


class Radio:
    """Works on a `RadioState`, and keeps the models that are built from it."""

    def __init__(self, state: RadioState) -> None:
        self.state = state
        self.walked = False
        """A device has certainly been carried to another room. The caller resets it."""
        self._models: dict[str, RoomModel] = {}

    @property
    def deadline(self) -> float:
        """When to call `advance`."""
        state = self.state
        times = [state.assess_at, state.lesson.ends if state.lesson else None]
        for device in state.devices.values():
            if device.listener.closes is not None:
                times.append(device.listener.closes)
            elif device.verdict.upheld is not None:
                times.append(device.listener.lost_at)
        return min((time for time in times if time is not None), default=NEVER)

    def hear(self, reading: SignalStrength) -> None:
        """Take in a reading."""
        devices = self.state.devices
        if reading.device not in devices:
            if len(devices) >= _MOST_DEVICES:
                spare = min(devices, key=lambda name: _worth(devices[name]))
                del devices[spare]
                self._models.pop(spare, None)
            devices[reading.device] = Device()
        if reading.receiver in self.state.off:
            self.state.off.remove(reading.receiver)
        if reading.room != self.state.placed.get(reading.receiver):
            self._place(reading.receiver, reading.room)
        devices[reading.device].listener.hear(reading)

    def set_health(self, health: ReceiverHealth) -> None:
        """Note that a receiver has gone off or come on."""
        others = [name for name in self.state.off if name != health.receiver]
        self.state.off = (
            others if health.available else [*others, health.receiver][-MOST_RECEIVERS:]
        )

    def sense(self, now: float, room: str) -> None:
        """Learn from a motion sensor that only the person can have set off."""
        if frames := self.state.visit.sense(now, room):
            known = all(room in each.fingerprints.rooms for each in self.state.devices.values())
            self._learn(room, frames, _HABIT_MEMORY)
            self._assess_by(now + (HOUR if known else 10 * MINUTE))

    def teach(self, now: float, room: str | None) -> Iterator[Finding]:
        """Begin a lesson, in place of any that is running."""
        state = self.state
        if state.lesson:
            yield RoomLesson(now, state.lesson.shown, state.lesson.room, "cancelled")
            state.lesson = None
        if room is not None:
            listeners = (device.listener for device in state.devices.values())
            period = min((each.period for each in listeners if now < each.lost_at), default=0.0)
            state.lesson = Lesson(room, now, period)
            yield RoomLesson(now, 0, room, "running")

    def forget(self, now: float, room: str | None) -> Iterator[Finding]:
        """Forget what was learned of a room, or with None, of all."""
        for device in self.state.devices.values():
            device.fingerprints.forget(room)
            if room in (None, device.verdict.room):
                device.verdict = Verdict()
        self.state.visit = Visit()
        self._models.clear()
        yield self._assess(now)

    def advance(self, now: float, *, flush: bool = False) -> Iterator[Finding]:
        """Do what is due. `flush` also closes the frames that are still open."""
        state = self.state
        for name, device in state.devices.items():
            listener = device.listener
            if listener.closes is not None and (flush or listener.closes <= now):
                self._take(name, device, listener.close(now))
            if listener.closes is None and now >= listener.lost_at:
                device.verdict = Verdict()
        if lesson := state.lesson:
            if now >= lesson.ends:
                yield from self._finish(now, lesson)
            elif (progress := lesson.progress(now)) > lesson.shown:
                lesson.shown = progress
                yield RoomLesson(now, progress, lesson.room, "running")
        if state.assess_at is not None and now >= state.assess_at:
            yield self._assess(now)

    def _take(self, name: str, device: Device, frame: Frame) -> None:
        state = self.state
        if frame.taught:
            self._learn(frame.taught, {name: [frame]}, _LESSON_MEMORY)
            self._assess_by(frame.time + _AFTER_LABELS)
        if name not in self._models:
            self._models[name] = RoomModel(device.fingerprints, state.placed)
        model = self._models[name]
        if device.track(frame, model, self._off(device, model.receivers, frame.time)):
            self.walked = True
        if state.lesson:
            state.lesson.add(name, frame)
        else:
            state.visit.add(name, device, frame)

    def _finish(self, now: float, lesson: Lesson) -> Iterator[Finding]:
        devices = self.state.devices
        self.state.lesson = None
        heard = {
            name: frames for name, frames in lesson.frames.items() if frames and name in devices
        }
        if not heard:
            yield RoomLesson(now, 0, lesson.room, "no_signal")
            return
        # If one device was carried here, those that were not are lying somewhere else.
        since = lesson.began - _BROUGHT_ALONG
        heard = {name: heard[name] for name in heard if devices[name].carried_since(since)} or heard
        self._learn(lesson.room, heard, _LESSON_MEMORY)
        for name in heard:
            devices[name].verdict.settle(now, lesson.room, 1.0)
            devices[name].arrived, devices[name].settled_in = now, lesson.room
        yield self._assess(now)
        yield RoomLesson(now, 100, lesson.room, "done")

    def _learn(self, room: str, heard: Frames, memory: int) -> None:
        for name, frames in heard.items():
            if device := self.state.devices.get(name):
                self._models.pop(name, None)
                for frame in frames:
                    off = self._off(device, device.fingerprints.receivers, frame.time)
                    device.fingerprints.learn(room, frame, off, memory)

    def _off(self, device: Device, receivers: list[str], now: float) -> set[str]:
        return {
            *self.state.off,
            *(name for name in receivers if device.listener.has_lost(name, now)),
        }

    def _place(self, receiver: str, room: str | None) -> None:
        placed = self.state.placed
        if placed.pop(receiver, None) and room:
            for device in self.state.devices.values():
                device.fingerprints.drop_receiver(receiver)
        if room:
            if len(placed) >= MOST_RECEIVERS:
                del placed[next(iter(placed))]
            placed[receiver] = room
        self._models.clear()

    def _assess_by(self, time: float) -> None:
        if self.state.assess_at is None or time < self.state.assess_at:
            self.state.assess_at = time

    def _assess(self, now: float) -> Finding:
        self.state.assess_at = None
        return assess(now, (device.fingerprints for device in self.state.devices.values()))


def _worth(device: Device) -> tuple[bool, float]:
    return bool(device.fingerprints.rooms), device.listener.lost_at
