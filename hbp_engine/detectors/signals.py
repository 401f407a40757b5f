"""Alerts from devices that decide for themselves: a fall radar, a pendant, a help button."""

from collections.abc import Iterator

from ..detector import Detector, Event, NoOptions
from ..findings import Concern, Finding, Level
from ..observations import Role, Signal


class SignalsDetector(Detector[NoOptions, NoOptions]):
    """Raises `fall` or `help`. Only a person ends it: a radar's "off" may just be its time-out."""

    name = "signals"
    watches = "fall sensors and help buttons"
    consumes = (Signal,)
    produces = (Concern,)

    def observe(self, event: Event) -> Iterator[Finding]:
        assert isinstance(event, Signal)
        now, source, profile = event.time, event.source, self.profile
        cause = f"{source.id} {now}"
        who = "Somebody at home" if source.shared else profile.name
        if source.role is Role.HELP_BUTTON:
            message = f"{who} pressed the help button at {profile.local(now):%H:%M}."
            yield Concern(now, "help", Level.URGENT, message, cause, ask=False)
        else:
            where = f" in the {profile.room_name(source.room)}" if source.room else ""
            message = (
                f"{who} may have fallen{where}: a sensor said so at {profile.local(now):%H:%M}."
            )
            yield Concern(now, "fall", Level.URGENT, message, cause)
