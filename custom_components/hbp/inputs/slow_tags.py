"""Slow Bluetooth tags, such as RuuviTag and BTHome ones, whose every value is an entity."""

import time
from datetime import datetime
from math import isfinite

from homeassistant.const import STATE_OFF, STATE_ON, Platform
from homeassistant.core import CALLBACK_TYPE, Event, EventStateChangedData, callback
from homeassistant.helpers.event import async_call_later, async_track_state_change_event

from hbp_engine.observations import SlowTagReading
from hbp_engine.sources.values import as_number

from ..config.wearables import SlowTag
from .intake import Intake

_ONE_ADVERTISEMENT = 0.2
"""The axes of one advertisement are written one after another, well within this."""
_NO_COUNT = 255
_STRONGEST = 200.0
"""A larger acceleration, in m/s², is a bad reading. A judgement."""


@callback
def async_follow_slow_tags(intake: Intake) -> None:
    """Follow each tag's axes and movement sensors."""
    for tag in intake.config.slow_tags:
        follower = _Follower(intake, tag)
        entity_ids = [*tag.axes, *tag.movement]
        intake.entry.async_on_unload(
            async_track_state_change_event(intake.hass, entity_ids, follower.async_changed)
        )
        intake.entry.async_on_unload(follower.async_stop)


class _Follower:
    def __init__(self, intake: Intake, tag: SlowTag) -> None:
        self._intake, self._tag = intake, tag
        self._cancel: CALLBACK_TYPE | None = None

    @callback
    def async_stop(self) -> None:
        if self._cancel:
            self._cancel()

    @callback
    def async_changed(self, event: Event[EventStateChangedData]) -> None:
        old, new = event.data["old_state"], event.data["new_state"]
        if old is None or new is None or old.state == new.state:
            return
        if new.entity_id in self._tag.axes:
            if self._cancel is None and isfinite(as_number(old.state)):
                self._cancel = async_call_later(self._intake.hass, _ONE_ADVERTISEMENT, self._gather)
        elif new.domain == Platform.BINARY_SENSOR:
            if {old.state, new.state} == {STATE_ON, STATE_OFF}:
                self._submit(moved=new.state == STATE_ON)
        elif all(0 <= as_number(state.state) < _NO_COUNT for state in (old, new)):
            self._submit(moved=True)

    @callback
    def _gather(self, _: datetime) -> None:
        self._cancel = None
        states = (self._intake.hass.states.get(axis) for axis in self._tag.axes)
        x, y, z = (as_number(state and state.state) for state in states)
        if all(abs(value) < _STRONGEST for value in (x, y, z)):
            self._submit(acceleration=(x, y, z))
        else:
            self._intake.radio.dropped["not_a_number"] += 1

    def _submit(
        self, *, acceleration: tuple[float, float, float] | None = None, moved: bool | None = None
    ) -> None:
        self._intake.async_submit(
            [SlowTagReading(time.time(), self._tag.source, acceleration, moved)]
        )
