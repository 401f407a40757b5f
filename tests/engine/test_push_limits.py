"""What live messages and states can do to the readers, and to the detectors behind them."""

import base64
import csv
import json
from contextlib import suppress

import orjson
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.pushes import NOW, push, worst_messages
from hbp_engine import InputError, Monitor, Profile, Store
from hbp_engine.findings import DayMarked
from hbp_engine.observations import HOME_ROLES, Role, Source
from hbp_engine.reports.export import as_tables
from hbp_engine.sources.companion import READERS
from hbp_engine.sources.messages import parse_message
from hbp_engine.sources.push import PushReader
from hbp_engine.sources.radio import read_espresense
from hbp_engine.sources.signals import SIGNAL_ROLES, reader_for

XYZ = {"x": 1, "y": 2, "z": 9}
ODD = st.sampled_from(
    [0, -1, 1e-300, 0.2, 999, 1e6, -1e6, 1e10, 1e19, 10**400, float("nan"), float("inf"), NOW]
) | st.sampled_from([None, True, "", "7", "\ud800", "\0", "x" * 300, [], {}, [[]], [0, 0, 0], XYZ])
JSON = st.recursive(
    ODD | st.text('[]{}"\\a', max_size=6),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.text('[}"\\'), inner, max_size=3)
    ),
    max_leaves=8,
)


def logged(second):
    watch = {f"{a}{b}": 0.5 for a in ("acceleration", "gravity", "rotationRate") for b in "XYZ"}
    once = {
        "location": {"latitude": 51.5, "longitude": 4.2, "horizontalAccuracy": 5, "speed": 1},
        "barometer": {"pressure": 1000},
        "heart rate": {"bpm": 70},
        "wifi": {"bssid": "02:11", "level": -50},
    }
    often = {"accelerometer": XYZ, "gravity": XYZ, "gyroscope": XYZ, "wrist motion": watch}
    payload = [
        {"name": name, "time": (NOW + second + step / 13) * 1e9, "values": dict(values)}
        for step in range(13)
        for name, values in (often if step else once | often).items()
    ]
    return {"deviceId": "a", "sessionId": "b", "payload": payload}


def tag(second, rate=13):
    samples = {key: [[0, 1, 9.8]] * 13 for key in ("acceleration", "rotation", "attitude")}
    audio = {"rate": 4000, "pcm": base64.b64encode(bytes(range(200)) * 8).decode()}
    more = {"pressure": 1000, "heart_rate": 70, "audio": audio, "unit": "m/s2", "device": "a"}
    return {"time": second * 13 / rate, "rate": rate, **samples, **more}


def pushed(reader, body, now):
    return reader.read(body, now)


FORMATS = {
    "Sensor Logger": (logged, pushed),
    "tag": (tag, pushed),
    "sparse": (lambda second: tag(second, rate=1), pushed),
    "OwnTracks": (
        lambda s: {"_type": "location", "tst": NOW + s, "lat": 51, "lon": 4, "acc": 5, "tid": "a"},
        pushed,
    ),
    "FIND3": (lambda s: {"d": "a", "l": "hall", "t": NOW * 1e3, "s": {"wifi": {"a": -50}}}, pushed),
    "positions": (
        lambda _: {
            "positions": [{"tag": t, **XYZ, "acceleration": [0, 0, 9]} for t in ("chest", "belt")],
            "distances": [{"tag": "chest", "other": "belt", "metres": 0.4}],
        },
        pushed,
    ),
    "ESPresense": (
        lambda _: {"rssi": -60, "distance": 2},
        lambda reader, body, now: read_espresense(reader.radio, now, "e/d/phone/hall", body),
    ),
    "DWM1001": (
        lambda _: {"position": {**XYZ, "quality": 50}},
        lambda reader, body, now: reader.tags.dwm1001(now, "dwm/node/chest/uplink/location", body),
    ),
    "Pozyx": (
        lambda s: [
            {
                "tagId": "chest",
                "success": True,
                "timestamp": NOW + s,
                "data": {"coordinates": XYZ, "tagData": {"accelerometer": [[0, 0, 1000]]}},
            }
        ],
        lambda reader, body, now: reader.tags.pozyx(now, body),
    ),
}


def damaged(value, random, odd):
    """Replace or remove one part, at any depth."""
    if not (isinstance(value, dict | list) and value) or random.random() < 0.1:
        return odd
    key = random.choice(list(value) if isinstance(value, dict) else range(len(value)))
    value = value.copy()
    if random.random() < 0.1:
        del value[key]
    else:
        value[key] = damaged(value[key], random, odd)
    return value


def assert_harmless(observations):
    monitor = Monitor(Profile())
    monitor.feed(observations)
    monitor.advance(NOW + 120)
    assert monitor.failures == ()
    json.dumps(monitor.save(), allow_nan=False, ensure_ascii=False).encode()


@pytest.mark.parametrize("kind", FORMATS)
@settings(max_examples=12)
@given(st.randoms(use_true_random=True), st.lists(ODD | JSON, min_size=12, max_size=12))
def test_a_damaged_message_is_refused_or_harms_no_detector(kind, random, odds):
    (sound, read), reader = FORMATS[kind], PushReader("waist", loads=orjson.loads)
    found = read(reader, json.dumps(sound(0)), NOW + 1)
    assert found
    for second, odd in enumerate(odds, 1):
        body = json.dumps(damaged(sound(second), random, odd)).encode()
        for each in (body, body[: random.randrange(len(body))] + random.randbytes(2)):
            with suppress(InputError):
                found += read(reader, each, NOW + second + 1)
    assert_harmless(found)


STATES = st.sampled_from(
    ["on", "off", "home", "unknown", "walking", "asleep", "50", "1e9", "nan", "-1", "²", "9" * 255]
) | st.sampled_from(["0001-01-01", "9999-12-31T23:59:59-23:00", "0001-01-01T00:00+23:00"])
KEYS = ("unit_of_measurement", "date", "status", "accuracy", "gps_accuracy", "source", "speed")
ATTRIBUTES = st.fixed_dictionaries(
    {"latitude": st.just(51.5) | ODD, "longitude": st.just(4.2) | ODD},
    optional=dict.fromkeys(KEYS, ODD | STATES),
)


@settings(max_examples=20)
@given(st.lists(st.tuples(STATES, ATTRIBUTES), min_size=5, max_size=5))
def test_any_state_is_refused_or_harms_no_detector(states):
    readers = [reader_for(Source(r, r)) for r in sorted({*READERS, *HOME_ROLES, *SIGNAL_ROLES})]
    found = []
    for second, (state, attributes) in enumerate(states):
        for reader in readers:
            with suppress(InputError):
                found += reader.read(NOW + second, state, attributes)
    assert_harmless(found)


def depth(value):
    if not isinstance(value, dict | list):
        return 0
    return 1 + max(map(depth, value.values() if isinstance(value, dict) else value), default=0)


@given(JSON)
def test_nesting_is_counted_outside_texts_only(value):
    for _ in range(32 - depth(value)):
        value = [value]
    assert depth(parse_message(json.dumps(value))) == 32
    with pytest.raises(InputError, match="over 32 levels"):
        parse_message(json.dumps([value]))


def test_the_worst_messages_are_refused_and_the_longest_real_one_is_taken():
    for body in worst_messages().values():
        with pytest.raises(InputError):
            PushReader("pocket", loads=orjson.loads).read(body, NOW)
    (batch,) = PushReader("pocket").read(push(40, 200), NOW)
    assert len(batch.acceleration.times) == 8000


def test_what_the_faster_parser_refuses_is_still_read():
    body = b'\xef\xbb\xbf{"event": "help", "battery": NaN}'
    (signal,) = PushReader("pocket", loads=orjson.loads).read(body, NOW)
    assert signal.source.role is Role.HELP_BUTTON


@pytest.mark.parametrize("separator", ",;\t")
def test_no_cell_of_an_export_is_a_formula_however_it_is_split(tmp_path, separator):
    texts = ["=1", " +1", "\t@a", "a;=1", 'a;"=1', "a\t-1", "a\n=1", "\uff1d1", "a,=1"]
    store = Store(tmp_path / "store.db")
    store.load()
    store.write({}, [DayMarked(NOW, text, f"2026-01-0{n}") for n, text in enumerate(texts, 1)])
    lines = as_tables(store, Profile())["days"].splitlines(keepends=True)
    cells = [cell for row in csv.reader(lines, delimiter=separator) for cell in row]
    assert sum("'" in cell for cell in cells) >= len(texts) - 1
    assert not [cell for cell in cells if cell.lstrip().startswith(tuple("=+-@\uff1d"))]
