"""When each source last had news. Being restored, or becoming available, is none."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from ..observations import (
    Heard,
    Motion,
    Observation,
    RoomHint,
    SensorChange,
    Signal,
    SignalStrength,
    SlowTagReading,
    SparseMotion,
    TagPosition,
)
from ..units import DAY

_MOST_NAMES = 24
"""A Wi-Fi scan hears all the neighbours."""
_GONE = 14 * DAY
"""A stream or a receiver that has been silent for this long is taken to have been removed."""


@dataclass(slots=True)
class Freshness:
    """When each source last had news."""

    sources: dict[str, float] = field(default_factory=dict)
    """By `Source.id`."""
    streams: dict[str, float] = field(default_factory=dict)
    """Worn devices and body tags."""
    receivers: dict[str, float] = field(default_factory=dict)

    def noting(self, observations: Iterable[Observation], now: float) -> "Freshness":
        """Give a copy that has taken in some observations, so that another thread can read this."""
        sources, streams, receivers = dict(self.sources), dict(self.streams), dict(self.receivers)
        for each in observations:
            match each:
                case SensorChange() | Heard() | SlowTagReading() | RoomHint() | Signal(news=True):
                    sources[each.source.id] = each.time
                case Motion(stream=name) | SparseMotion(stream=name) | TagPosition(tag=name):
                    streams[name] = each.time
                case SignalStrength():
                    receivers[each.receiver] = each.time
        return Freshness(sources, _present(streams, now), _present(receivers, now))


def _present(heard: dict[str, float], now: float) -> dict[str, float]:
    return dict([each for each in heard.items() if now - each[1] < _GONE][:_MOST_NAMES])
