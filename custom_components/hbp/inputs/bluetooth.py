"""What each of Home Assistant's Bluetooth receivers hears of a tag or a phone."""

import re
import time
from datetime import datetime, timedelta
from uuid import UUID

from homeassistant.components import bluetooth
from homeassistant.core import callback
from homeassistant.helpers.event import async_track_time_interval

from hbp_engine.observations import Observation, ReceiverHealth

from ..config.issues import async_set_issue
from ..config.resolved import async_entity_id
from ..const import CONF_BLUETOOTH, CONF_BLUETOOTH_TRACKERS
from .intake import Intake

ADDRESS = re.compile(r"([0-9a-f]{2}:){5}[0-9a-f]{2}", re.IGNORECASE)
IBEACON = re.compile(r"([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})_(\d+)_(\d+)", re.IGNORECASE)

_POLL = timedelta(seconds=1)
"""No callback tells of a change in one receiver's RSSI, so their caches are looked at."""
_FRESH = 10.0
"""Seconds after which a scanner's last advertisement is stale. A judgement."""
_APPLE = 76
"""Apple's Bluetooth company identifier."""
_IBEACON_PREFIX = [2, 21]


@callback
def async_follow_bluetooth(intake: Intake) -> None:
    """Follow the chosen addresses, iBeacons and trackers of rotating addresses."""
    hass, entry, settings = intake.hass, intake.entry, intake.config.settings
    wanted = settings[CONF_BLUETOOTH] or settings[CONF_BLUETOOTH_TRACKERS]
    missing = wanted and "bluetooth" not in hass.config.components
    async_set_issue(hass, entry, "bluetooth_unavailable", {} if missing else None)
    if missing or not wanted:
        return
    listener = _Listener(intake)
    entry.async_on_unload(
        async_track_time_interval(hass, listener.async_poll, _POLL, cancel_on_shutdown=True)
    )
    matcher = bluetooth.BluetoothCallbackMatcher(
        manufacturer_id=_APPLE, manufacturer_data_start=_IBEACON_PREFIX, connectable=False
    )
    mode = bluetooth.BluetoothScanningMode.PASSIVE
    entry.async_on_unload(
        bluetooth.async_register_callback(hass, listener.async_beacon, matcher, mode)
    )


class _Listener:
    def __init__(self, intake: Intake) -> None:
        self._intake = intake
        chosen = intake.config.settings[CONF_BLUETOOTH]
        self._addresses = {
            each.casefold(): each.upper() for each in chosen if ADDRESS.fullmatch(each)
        }
        self._beacons = {each.casefold() for each in chosen}
        self._stamps: dict[tuple[str, str], float] = {}
        self._receivers: set[str] = set()

    @callback
    def async_beacon(self, info: bluetooth.BluetoothServiceInfoBleak, _: object) -> None:
        """Learn the address that an iBeacon has now. A phone changes it every few minutes."""
        data = info.manufacturer_data.get(_APPLE, b"")
        if len(data) >= 22:
            major, minor = int.from_bytes(data[18:20]), int.from_bytes(data[20:22])
            if (beacon := f"{UUID(bytes=data[2:18])}_{major}_{minor}") in self._beacons:
                self._addresses[beacon] = info.address

    @callback
    def async_poll(self, _: datetime) -> None:
        """Pass on each advertisement that is new since the last look."""
        hass, radio, now = self._intake.hass, self._intake.radio, time.time()
        receivers = {each.source.casefold() for each in bluetooth.async_current_scanners(hass)}
        found: list[Observation] = [
            ReceiverHealth(now, each, each in receivers) for each in receivers ^ self._receivers
        ]
        self._receivers = receivers
        for device, address in self._current_addresses().items():
            for heard in bluetooth.async_scanner_devices_by_address(
                hass, address, connectable=False
            ):
                receiver = heard.scanner.source.casefold()
                stamp = heard.scanner.discovered_device_timestamps.get(address)
                if stamp is None or stamp == self._stamps.get((device, receiver)):
                    continue
                self._stamps[device, receiver] = stamp
                if bluetooth.MONOTONIC_TIME() - stamp > _FRESH:
                    radio.dropped["stale"] += 1
                else:
                    found += radio.strength(now, device, receiver, heard.advertisement.rssi)
        self._intake.async_submit(found)

    def _current_addresses(self) -> dict[str, str]:
        hass, addresses = self._intake.hass, dict(self._addresses)
        for reference in self._intake.config.settings[CONF_BLUETOOTH_TRACKERS]:
            state = hass.states.get(async_entity_id(hass, reference) or "")
            if state and (address := state.attributes.get("current_address")):
                addresses[reference] = str(address).upper()
        return addresses
