"""Other integrations' verdicts on the room."""

from dataclasses import dataclass

from hbp_engine.findings import UNKNOWN
from hbp_engine.units import MINUTE

_RETURNS_BELIEVED = 2
"""There and back, and there again, is an errand. More is a device that lies between two rooms."""
_CALM = 10 * MINUTE
"""A room that is held for this long is believed, whatever came before."""


@dataclass(slots=True)
class Hint:
    """One source's room, which stops following it while it flaps between the same two."""

    room: str = UNKNOWN
    arrived: float | None = None
    """When it last changed from one room to another."""
    latest: str = UNKNOWN
    before: str = UNKNOWN
    changed: float = 0.0
    returns: int = 0
    due: float | None = None
    """When `latest` will be believed, if it is not yet."""
    expires: float | None = None

    @property
    def deadline(self) -> float | None:
        """When to call `advance`."""
        return self.due if self.expires is None else self.expires

    def expire(self, time: float) -> None:
        """Give up the room at a time, unless the source, which may be gone, speaks before."""
        self.expires, self.due = time, None

    def update(self, now: float, room: str | None) -> None:
        """Take in the source's verdict."""
        self.expires = None
        if room is None:
            self.room, self.due = UNKNOWN, None
            return
        if room != self.latest:
            flapped = room == self.before and now - self.changed < _CALM
            self.returns = self.returns + 1 if flapped else 0
            self.before, self.latest, self.changed = self.latest, room, now
            if self.returns <= _RETURNS_BELIEVED:
                self.arrived = now
        if self.returns <= _RETURNS_BELIEVED or self.room in (UNKNOWN, room):
            self.room, self.due = room, None
        else:
            self.due = max(self.changed + _CALM, now)

    def advance(self, now: float) -> None:
        """Believe a room that has been held for long enough, or give up one that has expired."""
        if self.expires is not None and now >= self.expires:
            self.update(now, None)
        if self.due is not None and now >= self.due:
            self.room, self.due, self.returns = self.latest, None, 0
