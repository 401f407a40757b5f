"""A busy sensor is written less often, and ends on its true value."""

from homeassistant.helpers.entity_component import async_update_entity
from hypothesis import given
from hypothesis import strategies as st

from custom_components.hbp.entities.throttle import WriteThrottle


@given(st.lists(st.floats(0, 200), max_size=300))
def test_writes_keep_to_the_throttle_and_none_waits_long(gaps):
    throttle, now, writes = WriteThrottle(every=60), 0.0, 0
    for gap in gaps:
        now += gap
        wait = throttle.wait(now, now)
        assert wait <= 60 + 1e-6
        if not wait:
            throttle.spend(now)
            writes += 1
    assert writes <= 15 + now / 60 + 1e-6


async def test_a_room_that_flaps_is_held_back_until_it_lasts(hass, house, entry):
    shown = []
    for number in range(40):
        await house.trip(("kitchen_motion", "lounge_motion")[number % 2])
        shown.append(house.state("sensor.pat_room"))
        await house.wait(seconds=5)
    assert shown[:10] == ["Kitchen", "Living room"] * 5
    assert len(set(shown[-10:])) == 1
    await async_update_entity(hass, "sensor.pat_room")
    assert house.state("sensor.pat_room") == shown[-1]
    for sensor, room in (("kitchen_motion", "Kitchen"), ("lounge_motion", "Living room")):
        await house.trip(sensor)
        await house.wait(seconds=11)
        assert house.state("sensor.pat_room") == room
