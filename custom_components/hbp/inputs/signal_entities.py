"""Entities that give a signal strength, a distance, or another integration's idea of the room."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice

from homeassistant.const import (
    ATTR_UNIT_OF_MEASUREMENT,
    MAX_LENGTH_STATE_STATE,
    STATE_UNAVAILABLE,
    STATE_UNKNOWN,
    UnitOfLength,
)
from homeassistant.core import Event, EventStateChangedData, EventStateReportedData, State, callback
from homeassistant.helpers.event import (
    async_track_state_change_event,
    async_track_state_report_event,
)
from homeassistant.util.unit_conversion import DistanceConverter

from hbp_engine.observations import Observation, ReceiverHealth, Role, RoomHint, Source
from hbp_engine.sources.values import as_number

from ..config.wearables import PhoneRadio
from .areas import async_area_named
from .bluetooth import IBEACON
from .intake import Intake

type _Read = Callable[[float, State], Sequence[Observation]]

_ROUTER_STRENGTHS = ("rssi", "signal", "signal_strength")
_MOST_ATTRIBUTES = 500
_NO_ACCESS_POINT = ("<not connected>", "02:00:00:00:00:00", STATE_UNAVAILABLE, STATE_UNKNOWN)


@callback
def async_follow_signal_entities(intake: Intake) -> None:
    """Follow new values. One that was restored, or was there at the start, is of unknown age."""
    readers = _readers(intake)
    # Their first value may be one that a broker has retained.
    waking = {
        each for each in intake.config.signals if not _has_value(intake.hass.states.get(each))
    }

    @callback
    def changed(event: Event[EventStateChangedData]) -> None:
        data = event.data
        entity_id, old, new = data["entity_id"], data["old_state"], data["new_state"]
        now, source = time.time(), intake.config.signals.get(entity_id)
        was, is_now = (
            state is not None and state.state != STATE_UNAVAILABLE for state in (old, new)
        )
        if (
            source
            and source.role is Role.SIGNAL_STRENGTH
            and _is_first(waking, entity_id, new, was=was)
        ):
            intake.radio.dropped["stale"] += 1
            intake.async_submit([ReceiverHealth(now, source.id, True)])
        elif was and is_now and new:
            intake.async_submit(readers[entity_id](now, new))
        elif source and source.role is Role.ROOM_SENSOR:
            intake.async_submit([RoomHint(now, source, None)])
        elif source:
            intake.async_submit([ReceiverHealth(now, source.id, is_now)])

    @callback
    def repeated(event: Event[EventStateReportedData]) -> None:
        state = event.data["new_state"]
        if _has_value(state):
            intake.async_submit(readers[state.entity_id](time.time(), state))

    hass, on_unload = intake.hass, intake.entry.async_on_unload
    on_unload(async_track_state_change_event(hass, list(readers), changed))
    # A room sensor's state is its present verdict, however long ago it changed.
    for entity_id, source in intake.config.signals.items():
        state = hass.states.get(entity_id)
        if source.role is Role.ROOM_SENSOR and state and state.state != STATE_UNAVAILABLE:
            intake.async_submit(readers[entity_id](time.time(), state))
    # A receiver that hears the same strength again has still heard it.
    receivers = [
        e for e, source in intake.config.signals.items() if source.role is not Role.ROOM_SENSOR
    ]
    on_unload(async_track_state_report_event(hass, receivers, repeated))


def _has_value(state: State | None) -> bool:
    return state is not None and state.state not in (STATE_UNAVAILABLE, STATE_UNKNOWN)


def _text(state: State, attribute: str) -> str | None:
    """Give an attribute, if it is a text that a state could hold."""
    value = state.attributes.get(attribute)
    return value if isinstance(value, str) and len(value) <= MAX_LENGTH_STATE_STATE else None


def _is_first(waking: set[str], entity_id: str, state: State | None, *, was: bool) -> bool:
    """Whether this is an entity's first value since it was added or came back."""
    if not was:
        waking.add(entity_id)
    if first := entity_id in waking and _has_value(state):
        waking.remove(entity_id)
    return first


def _readers(intake: Intake) -> dict[str, _Read]:
    readers: dict[str, _Read] = {}
    for entity_id, source in intake.config.signals.items():
        read = _room_sensor if source.role is Role.ROOM_SENSOR else _receiver
        readers[entity_id] = partial(read, intake, source)
    for phone in intake.config.phone_radios:
        if phone.strength and phone.access_point:
            readers[phone.strength] = readers[phone.access_point] = partial(_wifi, intake, phone)
        if phone.beacons:
            readers[phone.beacons] = partial(_beacons, intake, phone)
    return readers


def _receiver(intake: Intake, source: Source, now: float, state: State) -> Sequence[Observation]:
    attributes, radio = state.attributes, intake.radio
    unit, device = _text(state, ATTR_UNIT_OF_MEASUREMENT), "entities"
    if state.domain == "device_tracker":
        if state.state != "home":
            return ()
        strength = next((attributes[key] for key in _ROUTER_STRENGTHS if key in attributes), None)
        if access_point := _text(state, "ap_mac"):
            return radio.strength(now, source.id, access_point.casefold(), strength)
        readings = radio.strength(now, device, source.id, strength)
    elif unit in DistanceConverter.VALID_UNITS:
        metres = DistanceConverter.convert(as_number(state.state), unit, UnitOfLength.METERS)
        readings = radio.distance(now, device, source.id, metres)
    else:
        readings = radio.strength(now, device, source.id, state.state)
    # Bermuda's distances belong to the tag's device, and name the receiver's area themselves.
    return [replace(each, room=_text(state, "area_id") or source.room) for each in readings]


def _room_sensor(intake: Intake, source: Source, now: float, state: State) -> Sequence[Observation]:
    if state.state == STATE_UNKNOWN:
        return (RoomHint(now, source, None),)
    room = _text(state, "area_id") or async_area_named(intake.hass, state.state)
    return (RoomHint(now, source, room),)


def _wifi(intake: Intake, phone: PhoneRadio, now: float, _: State) -> Sequence[Observation]:
    states = intake.hass.states
    strength, access_point = states.get(phone.strength or ""), states.get(phone.access_point or "")
    if not (strength and access_point) or access_point.state in _NO_ACCESS_POINT:
        return ()
    return intake.radio.strength(
        now, f"{phone.id} wifi", access_point.state.casefold(), strength.state
    )


def _beacons(intake: Intake, phone: PhoneRadio, now: float, state: State) -> Sequence[Observation]:
    return [
        reading
        for beacon, metres in islice(state.attributes.items(), _MOST_ATTRIBUTES)
        if state.state == "Monitoring" and IBEACON.fullmatch(beacon)
        for reading in intake.radio.distance(now, f"{phone.id} beacons", beacon.casefold(), metres)
    ]
