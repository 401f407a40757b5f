"""Pushes and exports, and the signal path behind them."""

import json
import random
from zipfile import ZipFile

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal import butter, filtfilt

from hbp_engine import InputError, Monitor, Profile
from hbp_engine.detectors.motion.streams import MotionDetector
from hbp_engine.findings import ImplausibleMotion, MotionBlock, StreamEnded
from hbp_engine.observations import EndOfInput, Motion, Samples
from hbp_engine.runtime.playback import play
from hbp_engine.sources.files import read_file
from hbp_engine.sources.push import MOST_BYTES, PushReader
from hbp_engine.sources.recording import ReadOptions

NOW = 1_790_000_000.0
G = 9.80665
GRAVITY = np.array([0.6, 0.0, 0.8]) * G


def wave(times):
    return GRAVITY + np.column_stack([np.sin(2 * np.pi * hertz * times) for hertz in (1, 1.5, 2)])


def batches(seconds=12, rate=50, clock=0.0, scale=1.0):
    for second in range(seconds):
        times = second + np.arange(rate) / rate
        samples = Samples(times + clock, wave(times) * scale)
        yield Motion(NOW + second + 1, "phone", "waist", samples, samples)


def run(observations):
    monitor = Monitor(Profile(), detectors=[MotionDetector])
    return monitor.feed(observations) + monitor.feed([EndOfInput(monitor.now)])


def blocks(findings):
    return [finding for finding in findings if isinstance(finding, MotionBlock)]


def signal(findings):
    return np.concatenate([np.hstack([b.acceleration, b.body]) for b in blocks(findings)])


def assert_is_the_wave(findings, seconds, sign=1, tolerance=0.02):
    expected = sign * wave((np.arange(50 * seconds) + 0.5) / 50)
    np.testing.assert_allclose(signal(findings)[:-10, :3], expected[:-10], atol=tolerance)


@pytest.mark.parametrize(("rate", "tolerance"), [(13, 0.13), (50, 0.02), (200, 0.02)])
def test_any_rate_comes_out_at_fifty_hertz(rate, tolerance):
    assert_is_the_wave(run(batches(rate=rate)), 12, tolerance=tolerance)


def test_gravity_is_what_a_reference_filter_leaves():
    found = blocks(run(batches()))
    raw = np.concatenate([block.acceleration for block in found])
    reference = filtfilt(*butter(3, 0.3, fs=50), raw, axis=0)
    np.testing.assert_allclose(found[6].gravity, reference[300:350], atol=0.15)
    assert np.abs(found[6].body).max() == pytest.approx(1, abs=0.2)


@given(st.lists(st.integers(1, 599), unique=True, max_size=30))
def test_the_blocks_do_not_depend_on_the_batches(cuts):
    times = np.cumsum(np.random.default_rng(0).uniform(0.005, 0.035, 600))

    def cut(places):
        for part in np.split(times, places):
            yield Motion(NOW + part[-1], "phone", "waist", Samples(part, wave(part)))

    np.testing.assert_allclose(signal(run(cut(sorted(cuts)))), signal(run(cut([]))), atol=1e-9)


def test_late_and_repeated_batches_change_nothing():
    sent = list(batches())
    shaken = [sent[at] for at in (0, 1, 3, 4, 2, 4, 5, 0, 7, 6, 8, 9, 9, 10, 11)]
    np.testing.assert_array_equal(signal(run(shaken)), signal(run(sent)))


def test_a_lost_batch_is_a_gap_and_is_not_made_up():
    found = blocks(run(batch for batch in batches() if batch.time != NOW + 5))
    assert [b.start for b in found] == [0, 1, 2, 3, *range(5, 12)]
    assert [b.start for b in found if b.fresh] == [0, 5]


@pytest.mark.parametrize("clock", [0, NOW - 86400, NOW + 3600])
def test_a_wrong_clock_is_put_right(clock):
    block = blocks(run(batches(clock=clock)))[5]
    assert block.start + block.offset == pytest.approx(NOW + 5, abs=0.1)


@pytest.mark.parametrize("jump", [-3600, -25, 3600])
def test_a_clock_that_jumps_costs_only_seconds(jump):
    sent = [*list(batches(20, clock=NOW))[:8], *list(batches(20, clock=NOW + jump))[8:]]
    found = blocks(run(sent))
    assert len(found) >= 18
    assert found[-1].start + found[-1].offset == pytest.approx(NOW + 19, abs=0.1)


def test_a_stream_that_falls_silent_ends():
    monitor = Monitor(Profile(), detectors=[MotionDetector])
    monitor.feed(batches())
    (ended,) = [f for f in monitor.advance(NOW + 100) if isinstance(f, StreamEnded)]
    assert ended.time == NOW + 12 + 15


@pytest.mark.parametrize(("scale", "felt"), [(1 / G, 1), (1000 / G, 1000)])
def test_implausible_units_are_reported_and_not_passed_on(scale, felt):
    found = run(batches(scale=scale))
    (report,) = [finding for finding in found if isinstance(finding, ImplausibleMotion)]
    assert report.value == (("phone", pytest.approx(felt, rel=0.05)),)
    assert blocks(found) == []


def readings(name, times, values, keys="xyz"):
    return [
        {
            "name": name,
            "time": round((NOW + time) * 1e9),
            "values": dict(zip(keys, row, strict=True)),
        }
        for time, row in zip(times.tolist(), values.tolist(), strict=True)
    ]


def logged(kind, times):
    total, gravity = wave(times), np.tile(GRAVITY, (len(times), 1))
    wrist = [
        f"{part}{axis}" for part in ("acceleration", "gravity", "rotationRate") for axis in "XYZ"
    ]
    return {
        "android": lambda: (
            readings("totalacceleration", times, total)
            + readings("accelerometer", times, total * 0)
        ),
        "android without total": lambda: (
            readings("accelerometer", times, total - gravity)
            + readings("gravity", times[::5] + 0.003, gravity[::5])
        ),
        "iphone": lambda: (
            readings("accelerometer", times, gravity - total) + readings("gravity", times, -gravity)
        ),
        "iphone uncalibrated": lambda: readings("accelerometeruncalibrated", times, -total / G),
        "watch": lambda: readings(
            "wrist motion", times, np.hstack([gravity - total, -gravity, total]) / G, wrist
        ),
        "standardised watch": lambda: readings(
            "wrist motion", times, np.hstack([total - gravity, gravity, total]), wrist
        ),
    }[kind]()


KINDS = [
    ("android", 1),
    ("android without total", 1),
    ("iphone", -1),
    ("iphone uncalibrated", -1),
    ("watch", -1),
    ("standardised watch", 1),
]


@pytest.mark.parametrize(("kind", "sign"), KINDS)
def test_sensor_logger_pushes(kind, sign):
    reader, observations = PushReader("pocket"), []
    for second in range(4):
        payload = [{"name": "battery", "time": 1, "values": {}}]
        payload += logged(kind, second + np.arange(100) / 100)
        random.Random(second).shuffle(payload)
        body = {"messageId": second, "sessionId": "a", "deviceId": "b", "payload": payload}
        observations += reader.read(json.dumps(body), NOW + second + 1)
    found = run(observations)
    assert_is_the_wave(found, 4, sign)
    assert blocks(found)[0].placement == ("wrist" if "watch" in kind else "pocket")


def test_our_own_json():
    values = (wave(np.arange(200) / 50) / G * 1000).tolist()
    body = {"device": "tag", "placement": "chest", "unit": "mg", "time": 12.5, "rate": 50}
    body |= {"acceleration": values, "pressure": 1001.5, "event": "help"}
    motion, event = PushReader("pocket").read(json.dumps(body), NOW)
    found = run([motion])
    assert_is_the_wave(found, 4)
    assert (blocks(found)[0].placement, blocks(found)[0].pressure) == ("chest", 1001.5)
    assert event.source.role == "help_button"


def total(*times):
    return {"payload": readings("totalacceleration", np.array(times), np.ones((len(times), 3)))}


TAG = {"time": 0, "rate": 50, "acceleration": [[0, 0, 9.8]]}


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (b"", "not JSON"),
        (b"\xff\xfe\x00", "not JSON"),
        (b"[" * 500_000, "nested too deeply"),
        (b" " * (MOST_BYTES + 1), "over 4 MiB"),
        ([], "expected a JSON object"),
        ({"payload": 3}, "list of readings"),
        ({"payload": [{"name": "gravity", "time": 1, "values": {"x": 1}}]}, "lacks one of x, y, z"),
        ({"payload": [{"name": "gravity", "values": dict.fromkeys("xyz", 1)}]}, "time of gravity"),
        ({"payload": readings("accelerometer", np.zeros(1), np.ones((1, 3)))}, "turn on Gravity"),
        (total(0, 0.25, 0.5), "at least 12.5 a second"),
        (total(0, 500), "more than 120 seconds"),
        (TAG | {"acceleration": [[0, 0]]}, "3 numbers each"),
        (TAG | {"acceleration": [[0, 0, float("nan")]]}, "missing or too large"),
        (TAG | {"rate": 0}, "`rate` must be a number"),
        (TAG | {"unit": "furlongs"}, "`unit` must be one of"),
        (TAG | {"device": "x" * 99}, "`device` must be a text"),
        (TAG | {"rotation": [[0, 0, 0]] * 2}, "as many samples"),
        ({"event": "party"}, "`event` must be one of fall, help"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_push_names_its_cause(body, cause):
    with pytest.raises(InputError, match=cause):
        PushReader("pocket").read(body if isinstance(body, bytes) else json.dumps(body), NOW)


@pytest.mark.parametrize("step", [0, 1000])
def test_a_clock_that_stands_still_or_counts_milliseconds_is_refused(step):
    reader = PushReader("pocket")
    bodies = [json.dumps(TAG | {"time": step * number}) for number in range(5)]
    for body in bodies[:4]:
        reader.read(body, NOW)
    with pytest.raises(InputError, match="must be in seconds"):
        reader.read(bodies[4], NOW)


def test_a_call_for_help_counts_although_its_samples_are_bad():
    (signal,) = PushReader("pocket").read('{"event": "help", "acceleration": []}', NOW)
    assert signal.source.role == "help_button"


JSON = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.text(max_size=3),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from("xyz"), inner),
)


@given(st.sampled_from(["name", "time", "values"]), st.sampled_from([*TAG, "event", "unit"]), JSON)
def test_no_push_can_break_the_monitor(field, key, value):
    pushed = total(0, 0.02, 0.04)
    pushed["payload"][1][field] = value
    monitor = Monitor(Profile())
    for body in (pushed, TAG | {key: value}):
        try:
            monitor.feed(PushReader("pocket").read(json.dumps(body), NOW))
        except InputError:
            continue
    monitor.advance(NOW + 60)
    assert not monitor.failures


def replayed(path):
    monitor = Monitor(Profile(), detectors=[MotionDetector])
    return list(play(monitor, [read_file(str(path), ReadOptions())]))


def zipped(path, files):
    with ZipFile(path, "w") as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return path


TIMES = np.arange(400) / 100


@pytest.mark.parametrize(("kind", "sign"), KINDS)
def test_sensor_logger_exports(tmp_path, kind, sign):
    files = {"Metadata.csv": "version,platform\n3,ios\n", "Gyroscope.csv": "time,z,y,x\n"}
    flat = []
    for reading in logged(kind, TIMES):
        row = {"time": reading["time"], "seconds_elapsed": 0} | dict(
            reversed(reading["values"].items())
        )
        name = reading["name"].title().replace(" ", "")
        files.setdefault(f"{name}.csv", ",".join(row) + "\n")
        files[f"{name}.csv"] += ",".join(map(str, row.values())) + "\n"
        flat.append({"sensor": name} | {key: str(value) for key, value in row.items()})
    (tmp_path / "json").write_text(json.dumps([*flat, {"sensor": "Metadata"}], indent=1))
    for path in (zipped(tmp_path / "zip", files), tmp_path / "json"):
        assert_is_the_wave(replayed(path), 4, sign)


@pytest.mark.parametrize(("separator", "mark"), [(",", "."), (";", ","), ("\t", ",")])
def test_phyphox_exports(tmp_path, separator, mark):
    def table(header, rows):
        lines = [[f'"{name}"' for name in header], *rows]
        return "\n".join(separator.join(line) for line in lines)

    def numbers(*values):
        return [f"{value:.12E}".replace(".", mark) for value in values]

    header = ["Time (s)", *(f"Acceleration {axis} (m/s^2)" for axis in "xyz")]
    rows = [numbers(time, *row) for time, row in zip(TIMES, wave(TIMES), strict=True)]
    raw = table(header, [*rows, [*numbers(4), "NaN", "NaN", "NaN"]])
    clock = table(["event", "experiment time", "system time"], [['"START"', *numbers(0, NOW)]])
    found = replayed(zipped(tmp_path / "zip", {"Raw Data.csv": raw, "meta/time.csv": clock}))
    assert_is_the_wave(found, 4)
    assert blocks(found)[0].start == NOW
    (tmp_path / "bare").write_text(raw)
    assert_is_the_wave(replayed(tmp_path / "bare"), 4)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("time,ax,ay,az\n0,1,2,3\n1,1,x,3\n", "line 3: expected a number, not 'x'"),
        ("time,ax,ay,az\n0,1,2\n", "line 2: the row has 3 cells"),
        ("time,ax,ay,az\n0,1,5,2,5,9,8\n", "line 2: the row has 7 cells"),
        ("time,ax,ay,az,gx\n0,1,2,3,4\n", "no column 'gy'"),
        ('"Time (s)","Linear Acceleration x (m/s^2)"\n0,1\n', "Acceleration with g"),
        ("PK\x03\x04broken", "cannot be read"),
        ("[1]", "a list of readings"),
    ],
)
def test_a_bad_motion_file_names_its_place_and_cause(tmp_path, content, cause):
    (tmp_path / "file").write_text(content)
    with pytest.raises(InputError, match=cause):
        replayed(tmp_path / "file")


def test_an_old_or_broken_side_reading_does_not_cost_the_acceleration():
    turning = readings("gyroscope", np.arange(3) / 50, np.zeros((3, 3)))
    turning[1]["values"]["x"] = None
    stamp = turning[0]["time"]
    pressures = [
        {"name": "barometer", "time": stamp - age * 10**9, "values": {"pressure": 1000}}
        for age in (200, 0)
    ]
    felt = readings("totalacceleration", np.arange(50) / 50, np.ones((50, 3)))
    body = json.dumps({"payload": [*felt, *turning, *pressures]})
    (batch,) = PushReader("waist").read(body, NOW)
    channels = (batch.acceleration, batch.rotation, batch.pressure)
    assert [len(each.times) for each in channels] == [50, 2, 1]
