"""The wait before a take is recorded, in which the phone is put away."""

import time
from dataclasses import dataclass
from datetime import datetime

from homeassistant.core import CALLBACK_TYPE, HassJob, HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.helpers.event import async_call_later

from hbp_engine import Runner
from hbp_engine.observations import RecordTake

from ..const import SIGNAL_UPDATED


@dataclass(frozen=True)
class Waiting:
    """A take that has been asked for, and begins at `ends`."""

    task: str
    began: float
    ends: float
    cancel: CALLBACK_TYPE


class Countdown:
    """Delays a take's start. It runs here, since a page sleeps once its phone is in a pocket."""

    def __init__(self, hass: HomeAssistant, runner: Runner) -> None:
        self._hass, self._runner = hass, runner
        self.waiting: Waiting | None = None

    @callback
    def async_start(self, task: str, seconds: float | None, delay: float) -> None:
        """Record a take after `delay` seconds."""

        async def record(_: datetime) -> None:
            self._runner.submit([RecordTake(time.time(), task, seconds)])
            await self._runner.flush()
            self.async_cancel()

        cancel = async_call_later(self._hass, delay, HassJob(record, cancel_on_shutdown=True))
        self.waiting = Waiting(task, time.time(), time.time() + delay, cancel)
        async_dispatcher_send(self._hass, SIGNAL_UPDATED)

    @callback
    def async_cancel(self) -> None:
        """Stop waiting."""
        if self.waiting:
            self.waiting.cancel()
            self.waiting = None
            async_dispatcher_send(self._hass, SIGNAL_UPDATED)
