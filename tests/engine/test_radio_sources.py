"""Signal strengths and body tags, in each system's own words."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hbp_engine import InputError
from hbp_engine.observations import SignalStrength, TagDistance, TagPosition
from hbp_engine.sources.push import PushReader
from hbp_engine.sources.radio import read_espresense

from .test_motion_sources import JSON, NOW

TOPIC = "espresense/devices/irk:00112233/kitchen"


@pytest.fixture
def reader():
    return PushReader("pocket", {"0C1A": "chest", "27154": "belt"})


def read(reader, message):
    return reader.read(json.dumps(message), NOW)


def heard(readings):
    return [(reading.receiver, reading.rssi) for reading in readings]


@pytest.mark.parametrize(
    ("message", "rssi"), [({"rssi": -71.5, "distance": 3}, -71.5), ({"distance": 10}, -89)]
)
def test_espresense(reader, message, rssi):
    (reading,) = read_espresense(reader.radio, NOW, TOPIC, json.dumps(message))
    assert (reading.receiver, reading.rssi) == ("kitchen", rssi)
    assert "00112233" not in reading.device


def test_a_find3_scan_with_a_label_is_a_lesson(reader):
    scan = {
        "d": "phone",
        "t": NOW * 1000,
        "l": "kitchen",
        "s": {"wifi": {"02:AA:22:33:44:55": -58}},
    }
    assert read(reader, scan) == [
        SignalStrength(NOW, "phone", "02:aa:22:33:44:55", -58, None, "kitchen")
    ]


def test_bad_and_stale_readings_are_dropped_and_counted(reader):
    wifi = {"ok": -60, "off": -1, "nan": float("nan"), "none": None, "faint": -200, "flag": True}
    assert heard(read(reader, {"s": {"wifi": wifi}})) == [("ok", -60)]
    assert read(reader, {"t": (NOW - 600) * 1000, "s": {"wifi": {"ok": -60}}}) == []
    assert reader.radio.dropped == {"out_of_range": 2, "not_a_number": 3, "stale": 1}


def test_sensor_logger_s_scans(reader):
    payload = [
        {"name": "wifi", "time": 500e9, "values": {"bssid": "AA", "level": -50}},
        {"name": "bluetooth", "time": 500e9, "values": {"id": "BB", "rssi": -70}},
        {"name": "bluetooth-CC", "time": 500e9, "values": {"rssi": -80}},
        {"name": "bluetooth", "time": 500e9, "values": {"id": "DD", "rssi": None}},
        {"name": "bluetooth", "time": 100e9, "values": {"id": "EE", "rssi": -40}},
        {"name": "bluetoothmetadata", "time": 500e9, "values": {"id": "BB"}},
    ]
    assert heard(read(reader, {"payload": payload})) == [("aa", -50), ("bb", -70), ("cc", -80)]
    assert reader.radio.dropped == {"not_a_number": 1, "stale": 1}


def test_dwm1001(reader):
    def locate(tag, **changes):
        body = json.dumps({"position": {"x": 2.4, "y": 5.1, "z": -0.1, "quality": 71} | changes})
        return reader.tags.dwm1001(NOW, f"dwm/node/{tag}/uplink/location", body)

    assert locate("0c1a") == [TagPosition(NOW, "chest", 2.4, 5.1, -0.1)]
    assert locate("ffff") == locate("0c1a", x="NaN") == locate("0c1a", quality=0) == []
    assert reader.radio.dropped == {"not_a_number": 1, "no_fix": 1}


def test_pozyx(reader):
    def item(**changes):
        data = {"coordinates": {"x": 2000, "y": 500, "z": 1000}}
        data["tagData"] = {"accelerometer": [[0, 0, 0], [0, 0, 1000]]}
        return {"tagId": "27154", "timestamp": NOW, "success": True, "data": data} | changes

    body = json.dumps([item(), item(success=False), item(tagId="9"), item(timestamp=NOW - 30)])
    (position,) = reader.tags.pozyx(NOW, body)
    assert (position.tag, position.x, position.y, position.z) == ("belt", 2, 0.5, 1)
    assert position.acceleration == pytest.approx((0, 0, 9.80665))
    assert reader.radio.dropped == {"no_fix": 1, "stale": 1}


def test_our_own_positions_and_distances(reader):
    message = {
        "positions": [{"tag": "0c1a", "x": 1, "y": 2, "z": 1.3}],
        "distances": [{"tag": "chest", "other": "ankle_left", "metres": 1.2}],
    }
    assert read(reader, message) == [
        TagPosition(NOW, "chest", 1, 2, 1.3),
        TagDistance(NOW, "chest", "ankle_left", 1.2),
    ]


@pytest.mark.parametrize(
    ("message", "cause"),
    [
        ({"positions": [{"tag": "nose"}]}, "`tag` must be an assigned tag's id, or one of chest"),
        ({"positions": {}}, "must be a list"),
        ({"s": {"wifi": []}}, "`s` must hold scans"),
    ],
)
def test_a_bad_message_names_its_cause(reader, message, cause):
    with pytest.raises(InputError, match=cause):
        read(reader, message)


@given(JSON, st.sampled_from(["s", "t", "positions", "distances", "position", "rssi", "data"]))
def test_any_message_gives_finite_readings_or_a_clear_error(reader, value, key):
    base = {"s": {"wifi": {"a": value}}, "tagId": "27154", "success": True}
    body = json.dumps(base | {key: value})
    for parse in (
        lambda: reader.read(body, NOW),
        lambda: reader.read(json.dumps({key: [{"tag": "belt", "x": value}]}), NOW),
        lambda: reader.tags.dwm1001(NOW, "dwm/node/0c1a/uplink/location", body),
        lambda: reader.tags.pozyx(NOW, f"[{body}]"),
        lambda: read_espresense(reader.radio, NOW, TOPIC, body),
    ):
        try:
            found = parse()
        except InputError:
            continue
        assert "=nan" not in repr(found)
        assert "inf" not in repr(found)
