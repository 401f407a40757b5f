"""Controls, vacuums, batteries and power in a history export."""

import pytest

from hbp_engine import InputError
from hbp_engine.cli.arguments import mapping
from hbp_engine.observations import BatteryLevel, Heard, SensorChange, VacuumState

from .files import NINE, read


def export(folder, *maps, **entities):
    """Read states that are a minute apart. In an entity's name, `__` stands for the dot."""
    rows = [
        f"{name.replace('__', '.')},{state},{NINE + 60 * minute}\n"
        for name, states in entities.items()
        for minute, state in enumerate(states.split())
    ]
    text = "entity_id,state,last_changed\n" + "".join(rows)
    return read(folder, text, sources=dict(map(mapping, maps)))


def of(recording, cls):
    return [each for each in recording.observations if isinstance(each, cls)]


def uses(recording):
    return [((each.time - NINE) / 60, each.active) for each in of(recording, SensorChange)]


def test_a_light_is_read_only_when_it_is_mapped(tmp_path):
    states = "on off on unavailable on"
    assert export(tmp_path, light__hall=states).skipped == ("light.hall",)
    mapped = export(tmp_path, "light.hall=control:hall", light__hall=states)
    assert uses(mapped) == [(1, False), (2, True)]


def test_a_mapped_sensor_has_a_name(tmp_path):
    recording = export(tmp_path, "binary_sensor.pir_3=motion", binary_sensor__pir_3="off on")
    assert of(recording, SensorChange)[0].source.name == "pir 3"


def test_a_tv_counts_only_when_it_is_turned_on_or_off(tmp_path):
    states = "off idle playing idle playing paused standby"
    recording = export(tmp_path, "media_player.tv=control", media_player__tv=states)
    assert uses(recording) == [(1, True), (6, False)]


def test_a_wake_word_counts_and_a_conversation_that_the_assistant_began_does_not(tmp_path):
    states = "idle listening processing responding idle responding listening idle listening"
    assert uses(export(tmp_path, assist_satellite__kitchen=states)) == [(1, True), (8, True)]


def test_each_press_counts_and_a_repeated_one_does_not(tmp_path):
    first, second, again = (f"2026-03-04T09:0{minute}:00.000+00:00" for minute in (1, 2, 4))
    states = f"unknown {first} {second} unavailable {again}"
    assert uses(export(tmp_path, event__hall_switch=states)) == [(1, True), (2, True)]


def test_what_is_no_control_is_refused_with_advice(tmp_path):
    with pytest.raises(InputError, match=r"switch, light, TV .* not 'warm'.*sensor.x=skip"):
        uses(export(tmp_path, "sensor.x=control", sensor__x="warm"))


def test_a_vacuum_runs_while_it_cleans_and_returns(tmp_path):
    recording = export(tmp_path, vacuum__robbie="docked cleaning returning unavailable error")
    assert [each.running for each in of(recording, VacuumState)] == [False, True, False]


def test_a_sensor_has_one_battery_which_is_no_news_of_a_phone(tmp_path):
    recording = export(
        tmp_path,
        sensor__kitchen_motion_battery="16 unavailable 3V odd 15",
        binary_sensor__kitchen_motion_battery_low="off on",
        binary_sensor__front_door_battery="on",
    )
    assert [(e.source.name, e.low, e.percent) for e in of(recording, BatteryLevel | Heard)] == [
        ("kitchen motion", False, 16),
        ("front door", True, None),
        ("kitchen motion", True, 15),
    ]


@pytest.mark.parametrize(
    ("entities", "used"),
    [
        ({"sensor__kettle_power": "0 2.2 0.001"}, True),
        ({"sensor__kettle_power": "2.2 2200 0"}, True),
        ({"sensor__microwave_power": "1.8 2.2 1.9"}, False),
        ({"sensor__tv_power": "0 2.2 0"}, False),
    ],
)
def test_kilowatts_are_told_from_standby(tmp_path, entities, used):
    assert uses(export(tmp_path, **entities)) == ([(1, True), (2, False)] if used else [])
