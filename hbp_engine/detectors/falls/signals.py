"""Alerts from devices that decide for themselves: a fall radar, a pendant, a help button."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from hbp_engine.detector import Detector, Event, NoOptions
from hbp_engine.findings import Concern, Finding, Level
from hbp_engine.observations import Role, Signal
from hbp_engine.units import MINUTE

_SAME_FALL = 15 * MINUTE
"""A radar goes on and off while somebody moves on the floor."""


@dataclass(slots=True)
class _State:
    seen: dict[str, str] = field(default_factory=dict)
    """Each source's last state, so that one that changed during a restart is noticed."""
    fell: float = 0.0


class SignalsDetector(Detector[NoOptions, _State]):
    """Raises `fall` or `help` when a fall radar, a pendant or a help button says so.

    The device is taken at its word, so its misses and false alarms are passed on. Only a person
    ends the alert: a radar's "off" may just be its time-out. It follows no paper.
    """

    name = "signals"
    watches = "fall sensors and help buttons"
    consumes = (Signal,)
    produces = (Concern,)

    def observe(self, event: Event) -> Iterator[Finding]:
        assert isinstance(event, Signal)
        now, source, profile = event.time, event.source, self.profile
        if event.state is not None:
            before, self.state.seen[source.id] = self.state.seen.get(source.id), event.state
            if not event.active or event.state == before or not (event.news or before):
                return
        who = "Somebody at home" if source.shared else profile.name
        if source.role is Role.HELP_BUTTON:
            message = f"{who} pressed the help button at {profile.local(now):%H:%M}."
            if event.reconnected:
                message += " The button had just reconnected, so this may be an old press."
            yield Concern(now, "help", Level.URGENT, message, str(now), ask=False)
        else:
            where = f" in the {profile.room_name(source.room)}" if source.room else ""
            message = (
                f"{who} may have fallen{where}: a sensor said so at {profile.local(now):%H:%M}."
            )
            if event.reconnected:
                message += " The sensor had just reconnected, so this may be old news."
            if now - self.state.fell > _SAME_FALL:
                self.state.fell = now
            yield Concern(now, "fall", Level.URGENT, message, f"signal {self.state.fell}")
