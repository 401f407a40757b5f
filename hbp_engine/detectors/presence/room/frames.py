"""Gathers one device's readings into frames: who hears it now, and how well."""

from dataclasses import dataclass, field
from statistics import fmean, median_low

from hbp_engine.observations import SignalStrength
from hbp_engine.units import DAY, HOUR, MINUTE, NEVER

FAINT = -85.0
"""In dBm. Below this packets are lost, so gaps say nothing of how often a receiver reports."""

_WINDOW = 1.0
"""In seconds. It also stands for a device's period until that is known."""
_STRONGEST_KEPT = 16
"""The rest of a long scan are the neighbours', and come and go by chance."""
_MOST_RECEIVERS = 128
_GAPS_KEPT = 7
"""The latest gaps between readings, whose median is the device's period."""
_FIRST_HOLD = 10.0
"""How long a reading stands while its receiver's rate is unknown. ESPresense reports every 5 s."""
_LONGEST_HELD_GAP = 2 * MINUTE
_LEAST_TIMEOUT = 5 * MINUTE
"""A body shields a tag for minutes at a time, and a router takes as long to restart."""
_FIRST_TIMEOUT = 20 * MINUTE
"""Until its rate is known, a device may be a phone that reports every quarter of an hour."""
_GONE = DAY
"""A receiver that has not heard the device for this long may well have been removed."""


@dataclass(slots=True)
class Frame:
    """What was heard at one moment."""

    time: float
    levels: dict[str, float]
    """In dBm, by receiver."""
    gap: float
    """The time since the frame before."""
    partial: bool = False
    """The other receivers have not had time to report, so their silence means nothing."""
    taught: str | None = None


@dataclass(slots=True)
class _Link:
    time: float
    level: float
    gaps: list[float] = field(default_factory=list)

    def stands(self, now: float, period: float) -> bool:
        """Whether the next reading is not yet overdue."""
        if self.level >= FAINT:
            if not self.gaps:
                return now - self.time <= _FIRST_HOLD
            period = median_low(self.gaps)
        return now - self.time <= (1.5 * period + 0.5 if period <= _LONGEST_HELD_GAP else 0.0)


@dataclass(slots=True)
class Listener:
    """Averages readings over a second, and holds each receiver's until its next is overdue.

    Receivers report at their own rates and out of step, so every time-out is learned.
    """

    links: dict[str, _Link] = field(default_factory=dict)
    pending: dict[str, list[float]] = field(default_factory=dict)
    taught: str | None = None
    closes: float | None = None
    first: float | None = None
    last: float | None = None
    gaps: list[float] = field(default_factory=list)

    @property
    def period(self) -> float:
        """The usual time between frames."""
        return median_low(self.gaps) if self.gaps else _WINDOW

    @property
    def lost_at(self) -> float:
        """When the device will have been silent for too long to say where it is."""
        if self.last is None:
            return -NEVER
        least = _LEAST_TIMEOUT if len(self.gaps) == _GAPS_KEPT else _FIRST_TIMEOUT
        return self.last + min(max(least, 3 * max(self.gaps, default=0.0)), HOUR)

    def has_lost(self, receiver: str, now: float) -> bool:
        """Whether a receiver has been silent for so long that its silence is no evidence."""
        heard = link.time if (link := self.links.get(receiver)) else self.first
        return heard is not None and now - heard > _GONE

    def hear(self, reading: SignalStrength) -> None:
        """Add a reading to the open frame. The first after a silence is not kept waiting."""
        if self.closes is None:
            self.closes = reading.time + (_WINDOW if reading.time < self.lost_at else 0.0)
        self.pending.setdefault(reading.receiver, []).append(reading.rssi)
        self.taught = reading.taught

    def close(self, now: float) -> Frame:
        """End the open frame."""
        now = now if self.closes is None else min(now, self.closes)
        resumed = now >= self.lost_at
        gap = HOUR if self.last is None else now - self.last
        if gap < HOUR:
            self.gaps = [*self.gaps, gap][-_GAPS_KEPT:]
        for receiver, readings in self.pending.items():
            before = self.links.pop(receiver, None)
            gaps = [*before.gaps, now - before.time][-3:] if before else []
            self.links[receiver] = _Link(now, fmean(readings), gaps)
        for receiver in list(self.links)[:-_MOST_RECEIVERS]:
            del self.links[receiver]

        period = self.period
        heard = [
            (name, link.level) for name, link in self.links.items() if link.stands(now, period)
        ]
        levels = dict(sorted(heard, key=lambda item: -item[1])[:_STRONGEST_KEPT])
        frame = Frame(now, levels, gap, resumed and len(levels) == 1, self.taught)
        self.pending, self.closes, self.last = {}, None, now
        if self.first is None:
            self.first = now
        return frame
