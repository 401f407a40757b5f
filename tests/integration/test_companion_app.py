"""Phones and watches, through the real `mobile_app` webhook."""

from hbp_engine.findings import Sleep, Steps, Whereabouts

NO_SENSORS = {"motion": [], "entrance": [], "door": []}


def value(entry, cls):
    return entry.runtime_data.data.latest(cls).value


async def test_an_android_phone(house, register_phone):
    phone = await register_phone()
    await phone.add(detected_activity="still", steps_sensor=5000, sleep_confidence=5)
    await phone.add(is_interactive=False, wifi_connection="Ours", battery_level=90)
    entry = await house.watch(**NO_SENSORS)
    assert house.state("sensor.pat_status") == "no_data"

    await phone.send({"walking": 90}, detected_activity="on_foot")
    assert house.state("sensor.pat_activity") == "walking"
    assert house.state("sensor.pat_status") == "learning"
    for count in (5200, 30):
        await phone.send(steps_sensor=count)
    assert value(entry, Steps) == 230

    await house.wait(minutes=30)
    await phone.send(is_interactive=True)
    await house.wait(minutes=2)
    assert house.state("sensor.pat_last_active") == "2026-06-01T09:31:00+00:00"
    await phone.send(sleep_confidence=95, detected_activity="still")
    assert house.state("sensor.pat_activity") == "lying"
    await phone.post("update_location", {"location_name": "not_home"})
    assert value(entry, Whereabouts) == "out"


async def test_an_iphone(house, register_phone):
    phone = await register_phone(os_name="iOS")
    await phone.add(activity="Unknown", pedometer_steps=100, battery_state="Not Charging")
    entry = await house.watch(**NO_SENSORS)
    await phone.send({"Confidence": "High"}, activity="Automotive")
    assert house.state("sensor.pat_activity") == "vehicle"
    await phone.send(pedometer_steps=700)
    await house.wait(hours=23)
    await phone.send(pedometer_steps=900)
    assert value(entry, Steps) == 900


async def test_a_worn_watch_sees_stillness_where_a_phone_cannot(house, register_phone):
    watch = await register_phone("Watch", "Wear OS")
    await watch.add(on_body=True, heart_rate=60, activity_state="passive")
    entry = await house.watch(**NO_SENSORS)
    for bpm in range(61, 77):
        await watch.send({"accuracy": "high"}, heart_rate=bpm)
        await house.wait(minutes=15)
    assert house.attribute("sensor.pat_status", "alerts") == ["inactivity"]
    await watch.send(activity_state="asleep")
    assert value(entry, Sleep) is True


async def test_a_dead_phone_is_no_data_and_its_restored_state_no_sign(hass, house, register_phone):
    phone = await register_phone()
    await phone.add(detected_activity="still")
    await house.watch(**NO_SENSORS)
    await phone.send(detected_activity="walking")
    await house.wait(hours=7)
    await hass.config_entries.async_reload(
        hass.config_entries.async_entries("mobile_app")[0].entry_id
    )
    await house.wait(seconds=2)
    assert house.attribute("sensor.pat_status", "alerts") == ["no_data"]
    assert house.state("sensor.pat_last_active") == "2026-06-01T09:00:00+00:00"
    assert house.state("sensor.pat_activity") == "unknown"


async def test_a_sensor_that_is_turned_on_later_is_picked_up(house, register_phone):
    phone = await register_phone()
    await house.watch()
    await phone.add(detected_activity="still")
    await house.wait(seconds=2)
    await phone.send(detected_activity="running")
    assert house.state("sensor.pat_activity") == "running"
