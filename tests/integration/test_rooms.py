"""The room from signal strength, and slow tags, through Home Assistant's own parts."""

from datetime import timedelta
from uuid import UUID

import pytest
from homeassistant.components import bluetooth, persistent_notification
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import area_registry as ar
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from homeassistant.util import dt as dt_util
from pytest_homeassistant_custom_component.common import MockConfigEntry, async_fire_time_changed

from hbp_engine.observations import SignalStrength, SlowTagReading

from .test_lifecycle import repairs

BEACON = "12345678-1234-1234-1234-123456789abc"


def add_device(hass, area, domain="test", **identity):
    owner = MockConfigEntry(domain=domain)
    owner.add_to_hass(hass)
    registry = dr.async_get(hass)
    device = registry.async_get_or_create(config_entry_id=owner.entry_id, **identity)
    return registry.async_update_device(device.id, area_id=area)


@pytest.fixture
async def receivers(house, entry):
    for name, area in (("a", "Kitchen"), ("b", "Living room")):
        house.add_sensor(f"sensor.rssi_{name}", area, "signal_strength", "unknown")
    await house.configure(entry, "rooms", signals=["sensor.rssi_a", "sensor.rssi_b"])

    async def hear(a, b, seconds=30):
        for second in range(0, seconds, 2):
            await house.set("sensor.rssi_a", a + second % 3 if isinstance(a, int) else a)
            await house.set("sensor.rssi_b", b - second % 3 if isinstance(b, int) else b)
            await house.wait(seconds=2)

    return hear


async def test_it_works_untaught_follows_a_rename_and_ignores_nonsense(
    hass, house, entry, receivers
):
    await receivers(-55, -85)
    assert house.state("sensor.pat_room") == "Kitchen"
    await receivers("nan", "-1", seconds=10)
    assert house.state("sensor.pat_room") == "Kitchen"
    assert set(entry.runtime_data.intake.radio.dropped) == {"not_a_number", "out_of_range", "stale"}
    ar.async_get(hass).async_update("living_room", name="Snug")
    await receivers(-85, -55)
    assert house.state("sensor.pat_room") == "Snug"
    assert int(house.state("sensor.pat_room_confidence")) >= 60


async def test_teaching_shows_progress_and_tells_a_room_without_a_receiver(
    hass, house, entry, receivers
):
    signals = {"Kitchen": (-55, -85), "Hall": (-75, -75), "Living room": (-85, -55)}
    for room, levels in signals.items():
        data = {"entity_id": "select.pat_teach_room", "option": room}
        await hass.services.async_call("select", "select_option", data, True)
        await receivers(*levels)
        assert house.state("select.pat_teach_room") == room
        assert 0 < int(house.state("sensor.pat_room_teaching")) < 100
        await receivers(*levels, seconds=50)
        assert house.state("select.pat_teach_room") == "-"
    assert int(house.state("sensor.pat_room_accuracy")) >= 90
    (note,) = persistent_notification._async_get_or_create_notifications(hass).values()
    assert "Living room is learned. Rooms are told apart" in note["message"]
    await receivers(*signals["Hall"])
    assert house.state("sensor.pat_room") == "Hall"

    person = {"config_entry_id": entry.entry_id}
    await hass.services.async_call("hbp", "forget_rooms", person, True)
    assert house.state("sensor.pat_room_accuracy") == "unknown"
    with pytest.raises(ServiceValidationError, match="no area"):
        await hass.services.async_call("hbp", "teach_room", person | {"area": "attic"}, True)


async def test_a_ready_room_sensor_is_evidence(hass, house, entry):
    hass.states.async_set("sensor.tag_area", "unknown")
    await house.configure(entry, "rooms", room_sensors=["sensor.tag_area"])
    await house.set("sensor.tag_area", "living-room")
    await house.wait(seconds=30)
    assert house.state("sensor.pat_room") == "Living room"


async def test_distances_and_a_router_s_view(hass, house, entry, taken):
    add_device(hass, "hall", connections={(dr.CONNECTION_NETWORK_MAC, "02:11:22:33:44:55")})
    bermuda = {"unit_of_measurement": "cm", "area_id": "kitchen"}
    hass.states.async_set("sensor.distance", "unknown", bermuda)
    hass.states.async_set("device_tracker.wifi", "home")
    await house.configure(entry, "rooms", signals=["sensor.distance", "device_tracker.wifi"])
    await house.set("sensor.distance", "900")  # The first may have been retained.
    await house.set("sensor.distance", "100")
    hass.states.async_set(
        "device_tracker.wifi", "home", {"signal": -64, "ap_mac": "02:11:22:33:44:55"}
    )
    await hass.async_block_till_done()
    assert [(s.rssi, s.room) for s in taken(SignalStrength)] == [(-59, "kitchen"), (-64, "hall")]
    for state, signal in (("not_home", -30), ("home", -70)):
        hass.states.async_set("device_tracker.wifi", state, {"signal": signal})
        await hass.async_block_till_done()
    assert [s.rssi for s in taken(SignalStrength)] == [-59, -64, -70]


async def test_a_phone_s_wifi_and_beacon_monitor(hass, house, register_phone, taken):
    add_device(hass, "hall", connections={(dr.CONNECTION_NETWORK_MAC, "02:11:22:33:44:55")})
    add_device(
        hass, "kitchen", "ibeacon", identifiers={("ibeacon", f"{BEACON}_1_2_AA:BB:CC:DD:EE:FF")}
    )
    phone = await register_phone()
    await phone.add(
        wifi_signal_strength=-70, wifi_bssid="02:11:22:33:44:55", beacon_monitor="Monitoring"
    )
    await house.watch()
    await phone.send(wifi_signal_strength=-50)
    await phone.send(wifi_signal_strength=-1)
    await phone.send({f"{BEACON}_1_2": 1.0, "options": ["Monitoring"]}, beacon_monitor="Monitoring")
    assert [(s.rssi, s.room) for s in taken(SignalStrength)] == [(-50, "hall"), (-59, "kitchen")]


@pytest.mark.parametrize("clock", [None])
@pytest.mark.parametrize("tag", ["aa:bb:cc:dd:ee:ff", f"{BEACON}_100_40004"])
async def test_bluetooth_receivers(hass, house, enable_bluetooth, entry, taken, tag):
    await house.configure(entry, "rooms", bluetooth=[tag])
    frame = b"\x02\x15" + UUID(BEACON).bytes + (100).to_bytes(2) + (40004).to_bytes(2) + b"\xc5"
    for number, (area, rssi, age) in enumerate(
        (("kitchen", -50, 0), ("hall", -80, 0), ("hall", -40, 60))
    ):
        source = f"00:00:00:00:01:0{number}"
        add_device(hass, area, connections={(dr.CONNECTION_BLUETOOTH, source)})
        scanner = bluetooth.BaseHaRemoteScanner(source, source, None, False)
        entry.async_on_unload(bluetooth.async_register_scanner(hass, scanner))
        heard = bluetooth.MONOTONIC_TIME() - age
        scanner._async_on_advertisement(
            "AA:BB:CC:DD:EE:FF", rssi, "", [], {}, {76: frame}, None, {}, heard
        )
    for seconds in (2, 4):
        async_fire_time_changed(hass, dt_util.utcnow() + timedelta(seconds=seconds))
        await hass.async_block_till_done()
    assert sorted((s.rssi, s.room) for s in taken(SignalStrength)) == [
        (-80, "hall"),
        (-50, "kitchen"),
    ]
    assert entry.runtime_data.intake.radio.dropped == {"stale": 1}


async def test_a_missing_transport_raises_a_repair(hass, house, entry):
    await house.configure(entry, "rooms", bluetooth=["AA:BB:CC:DD:EE:FF"], espresense=["watch"])
    assert set(repairs(hass)) == {"bluetooth_unavailable", "mqtt_unavailable"}


@pytest.mark.parametrize(
    ("page", "answers", "errors"),
    [
        ("rooms", {"bluetooth": ["my tag"]}, {"bluetooth": "bad_address"}),
        ("rooms", {"espresense": ["#"]}, {"espresense": "bad_device_id"}),
        ("tags", {"fall_rules": {"down": 7}}, {"fall_rules": "bad_rules"}),
        ("tags", {"fall_rules": {"typo": 1}}, {"fall_rules": "bad_rules"}),
        ("tags", {"tag_system": "pozyx"}, {"body_tags": "no_tags"}),
        (
            "tags",
            {"body_tags": [{"id": i, "place": "belt"} for i in "ab"]},
            {"body_tags": "tag_twice"},
        ),
        ("tags", {"slow_tags": ["nothing"]}, {"slow_tags": "no_tag_sensors"}),
    ],
)
async def test_a_wrong_option_is_refused(house, entry, page, answers, errors):
    assert (await house.configure(entry, page, **answers))["errors"] == errors


async def test_a_slow_tag_is_read_whole_and_said_to_miss_impacts(hass, house, entry, taken):
    device = add_device(hass, None, identifiers={("test", "ruuvi")})
    for name in ("acceleration_x", "acceleration_y", "acceleration_z", "movement_counter"):
        er.async_get(hass).async_get_or_create(
            "sensor", "test", f"AA-{name}", suggested_object_id=name, device_id=device.id
        )
        hass.states.async_set(f"sensor.{name}", "254" if "counter" in name else "0.0")
    await house.configure(entry, "tags", slow_tags=[device.id])
    for axis, value in zip("xyz", (0.1, 9.7, 1.2), strict=True):
        await house.set(f"sensor.acceleration_{axis}", value)
    await house.wait(seconds=1)
    for state in ("unavailable", "unavailable"):
        hass.states.async_set("sensor.acceleration_x", state, force_update=True)
        await house.wait(seconds=1)
    for count in (0, 255):
        await house.set("sensor.movement_counter", count)
    readings = [(each.acceleration, each.moved) for each in taken(SlowTagReading)]
    assert readings == [((0.1, 9.7, 1.2), None), (None, True)]
    assert "too seldom to show an impact" in house.attribute("sensor.pat_status", "reason")
    assert house.state("binary_sensor.pat_fall") == "unknown"
