"""What the inputs share: the way into the engine, the readers, and the counts."""

import asyncio
from collections.abc import Iterable
from dataclasses import replace

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.core import HomeAssistant, callback
from homeassistant.util.json import json_loads

from hbp_engine import InputError, Runner
from hbp_engine.observations import Observation, SignalStrength
from hbp_engine.sources.push import PushReader

from ..config.resolved import ResolvedConfig
from ..const import LOGGER
from .areas import async_area_named, async_area_of_receiver
from .backlog import Backlog
from .limits import Allowance


class BusyError(InputError):
    """A message is sound, as far as is known, but more comes than can be taken."""

    def __init__(self, cause: str = "the monitor is behind") -> None:
        super().__init__(f"{cause}: send less")


class Pace:
    """The most that one route may bring in a second."""

    def __init__(self, messages: int, mebibytes: int) -> None:
        self._messages, self._bytes = Allowance(messages), Allowance(mebibytes * 2**20)
        self._excess = f"over {messages} messages or {mebibytes} MiB a second"

    def check(self, body: bytes) -> None:
        """Count a message, or raise `BusyError`."""
        if not (self._messages.spend() and self._bytes.spend(len(body))):
            raise BusyError(self._excess)


class Intake:
    """One person's inputs. A bad message is refused with its cause, and counted."""

    def __init__(
        self, hass: HomeAssistant, entry: ConfigEntry, config: ResolvedConfig, runner: Runner
    ) -> None:
        self.hass, self.entry, self.config = hass, entry, config
        self.reader = PushReader(config.profile.placement, config.body_tags, json_loads)
        self.reading = asyncio.Lock()
        """Held while the reader is in use. It is handed on in the order of asking."""
        self.radio = self.reader.radio
        self.accepted = self.refused = self.dropped = 0
        self._runner, self._backlog = runner, Backlog()
        self._closed = False
        entry.async_on_unload(runner.subscribe(self._backlog.clear))
        entry.async_on_unload(self._async_close)

    @property
    def stopped(self) -> bool:
        """Whether the engine has been told to stop, and takes nothing more."""
        return self._closed or self.entry.state is ConfigEntryState.UNLOAD_IN_PROGRESS

    @callback
    def async_submit(self, observations: Iterable[Observation]) -> bool:
        """Pass observations on, with the receivers' areas. False if any found no room."""
        offered = list(observations)
        admitted = self._backlog.admit(offered)
        self.dropped += len(offered) - len(admitted)
        taken = self._runner.submit(
            self._located(each) if isinstance(each, SignalStrength) else each for each in admitted
        )
        return taken and len(admitted) == len(offered)

    @callback
    def async_refuse(self, error: InputError) -> None:
        """Count a bad message, and log the first."""
        if not self.refused:
            LOGGER.warning("Refusing a message for %s: %s", self.entry.title, error)
        self.refused += 1

    @callback
    def _async_close(self) -> None:
        self._closed = True

    def _located(self, reading: SignalStrength) -> SignalStrength:
        room = reading.room or async_area_of_receiver(self.hass, reading.receiver)
        taught = reading.taught and async_area_named(self.hass, reading.taught)
        return replace(reading, room=room, taught=taught)
