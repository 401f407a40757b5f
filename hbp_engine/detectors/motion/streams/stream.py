"""One device's stream, cut into whole seconds however it was batched."""

from collections.abc import Iterator

from hbp_engine.findings import MotionBlock
from hbp_engine.numerics.filters import GravitySplitter
from hbp_engine.observations import Motion
from hbp_engine.units import NEVER

from .channel import Channel

_RATE = MotionBlock.RATE
_BRIDGED = 0.6
"""A shorter gap is a hiccup of the sensor, and is interpolated. A longer one is a lost batch."""
_PATIENCE = 3.0
"""How many seconds of later samples may pile up while a batch is missing."""
_ROTATION_LAG = 0.25
"""How far the accelerometer may run ahead of a gyroscope that is still expected."""
_PRESSURE_HOLDS = 2.0
"""Seconds for which a reading of the barometer stands."""
_EXTRA_HOLDS = 10.0
"""Seconds for which a reading of another channel stands."""
_WORTH_A_BLOCK = 0.2
"""The seconds of samples, at the end of a stream, that still make a block."""
_DRIFT = 0.001
"""How fast the device's clock may fall behind. Any more delay is put down to the network."""


class Stream:
    """Aligns the device's sensors, resamples and filters them, and dates them on our clock."""

    def __init__(self, first: Motion) -> None:
        self.session = first.session
        self._name, self._placement = first.stream, first.placement
        self._acceleration, self._rotation, self._pressure = Channel(3), Channel(3), Channel(1)
        self._extras: dict[str, Channel] = {}
        self._next: float | None = None
        self._splitter: GravitySplitter | None = None
        self._offset, self._heard = NEVER, first.time

    @property
    def newest(self) -> float:
        """The time of the latest sample, on the device's clock."""
        return self._acceleration.newest

    @property
    def passed(self) -> float:
        """The time before which samples are of no more use."""
        return -NEVER if self._next is None else self._next

    def add(self, batch: Motion) -> Iterator[MotionBlock]:
        """Take a batch, and give the seconds that it completes."""
        self._placement = batch.placement
        self._acceleration.add(batch.acceleration)
        self._rotation.add(batch.rotation)
        self._pressure.add(batch.pressure)
        for name, samples in batch.extras.items():
            self._extras.setdefault(name, Channel(samples.values.shape[1])).add(samples)
        if self.newest == -NEVER:
            for channel in (self._rotation, self._pressure, *self._extras.values()):
                channel.drop_before(channel.newest - _PATIENCE)
            return
        # The batch that was least delayed shows best how far the two clocks are apart.
        drifted = self._offset + _DRIFT * (batch.time - self._heard)
        self._offset, self._heard = min(drifted, batch.time - self.newest), batch.time
        yield from self._blocks(batch.time, final=False)

    def finish(self, now: float) -> Iterator[MotionBlock]:
        """Give what is left, without waiting for anything more."""
        if self.newest != -NEVER:
            yield from self._blocks(now, final=True)

    def _blocks(self, now: float, *, final: bool) -> Iterator[MotionBlock]:
        acceleration, newest = self._acceleration, self.newest
        start = float(acceleration.times[0]) if self._next is None else self._next
        while newest >= start + (_WORTH_A_BLOCK if final else 1):
            end = start + 1
            if gap := acceleration.gap_in(start, end, _BRIDGED):
                if newest < gap[1] + _PATIENCE and not final:
                    break
                if gap[0] >= start + _WORTH_A_BLOCK:
                    yield self._block(now, start)
                start, self._splitter = gap[1], None
            elif not final and start < self._rotation.newest < end > newest - _ROTATION_LAG:
                break
            else:
                yield self._block(now, start)
                start = end
        self._next = start
        acceleration.drop_before(start)
        self._rotation.drop_before(start)
        self._pressure.drop_before(start - _PRESSURE_HOLDS)
        for channel in self._extras.values():
            channel.drop_before(start)

    def _block(self, now: float, start: float) -> MotionBlock:
        acceleration = self._acceleration.even(start, _RATE, _RATE)
        fresh = self._splitter is None
        self._splitter = splitter = self._splitter or GravitySplitter(acceleration, _RATE)
        turning = self._rotation.newest > start and self._rotation.times[0] < start + 1
        return MotionBlock(
            now,
            self._name,
            self._placement,
            start,
            self._offset,
            fresh,
            acceleration,
            *splitter(acceleration),
            self._rotation.even(start, _RATE, _RATE) if turning else None,
            self._pressure.latest_before(start + 1, _PRESSURE_HOLDS),
            {
                name: rows
                for name, channel in self._extras.items()
                if len(rows := channel.rows_in(start, start + 1, _EXTRA_HOLDS))
            },
        )
