"""Whatever is done to a file, its reader gives observations in order, or an `InputError`."""

import gzip
import json
from contextlib import suppress
from datetime import UTC

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hbp_engine import InputError
from hbp_engine.cli.taught import Taught, learn_rooms
from hbp_engine.detectors.tasks.library import read_tasks
from hbp_engine.detectors.tasks.ready import ReadyForest
from hbp_engine.observations import SignalStrength
from hbp_engine.sources.cells import NumberReader
from hbp_engine.sources.files import read_labelled_file, read_takes
from hbp_engine.sources.json_records import records
from hbp_engine.sources.recording import ReadOptions
from hbp_engine.sources.text import open_text
from hbp_engine.sources.times import LATEST, TimeReader
from hbp_engine.store.codec import encode
from hbp_engine.store.model_file import FORMAT, VERSION

from .files import MEMBER, TABLES, TEXTS, read, written, zipped

CLOCK = "event,experiment time,system time\nSTART,0,1772614800\n"
MEMBERS = {
    "Accelerometer.csv": MEMBER,
    "Gravity.csv": MEMBER,
    "Location.csv": "time,latitude,longitude\n1772614800000000000,38.7,-9.1\n",
}
FILES = {name: text.encode() for name, text in TEXTS.items()} | {
    "gzip": gzip.compress(TABLES["motion"].encode(), mtime=0),
    "zip": zipped(MEMBERS),
}
TOKENS = [
    *'\0\r\n\t",;:.-+<>[]{}&\\²',
    "nan",
    "inf",
    "1e999",
    "9" * 400,
    "null",
    "\ufeff",
    "0001-01-01",
]
NOISE = st.sampled_from(TOKENS).map(str.encode) | st.binary(max_size=4)
JSON = st.recursive(
    st.none() | st.booleans() | st.floats(allow_nan=False) | st.integers() | st.text(max_size=3),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=2), inner, max_size=2)
    ),
    max_leaves=5,
)


@st.composite
def damaged(draw, content):
    for _ in range(draw(st.integers(1, 3))):
        at, noise = draw(st.sampled_from(range(len(content) + 1))), draw(NOISE)
        content = content[:at] + noise + content[at + draw(st.sampled_from([0, len(noise), 9])) :]
    return content


def assert_is_read_or_refused(folder, content):
    with suppress(InputError):
        recording = read(folder, content, lessons=True)
        times = [recording.start, *(each.time for each in recording.observations), recording.end]
        assert times == sorted(times)
        assert abs(recording.end) < LATEST


@pytest.mark.parametrize("kind", FILES)
@given(data=st.data())
def test_a_damaged_file(tmp_path, kind, data):
    content = data.draw(damaged(FILES[kind]))
    assert_is_read_or_refused(tmp_path, content)
    for learn in (read_takes, read_labelled_file):
        with suppress(InputError):
            learn(written(tmp_path, content), ReadOptions())


@pytest.mark.parametrize("members", [MEMBERS, {"a.csv": TABLES["phyphox"], "time.csv": CLOCK}])
@given(data=st.data())
def test_a_damaged_table_in_a_zip(tmp_path, members, data):
    name = data.draw(st.sampled_from(list(members)))
    changed = members | {name: data.draw(damaged(members[name].encode()))}
    assert_is_read_or_refused(tmp_path, zipped(changed))


@st.composite
def altered(draw, value):
    """Put another value somewhere in a JSON value."""
    if not (isinstance(value, dict | list) and value and draw(st.integers(0, 7))):
        return draw(JSON)
    key = draw(st.sampled_from(list(value if isinstance(value, dict) else range(len(value)))))
    value = value.copy()
    value[key] = draw(altered(value[key]))
    return value


@pytest.mark.parametrize("kind", ["owntracks", "logger"])
@given(data=st.data())
def test_other_values_in_a_json_file(tmp_path, kind, data):
    assert_is_read_or_refused(tmp_path, json.dumps(data.draw(altered(json.loads(TEXTS[kind])))))


def model():
    tour = [SignalStrength(n, "tag", "a", -50, taught="hall") for n in range(9)]
    taught = Taught(learn_rooms([tour]))
    leaf = {"roots": [0], "feature": [0], "threshold": [0], "children": [0, 0], "shares": [1]}
    taught.tasks.adopt("wrist", ReadyForest.of(leaf | {"depth": 1}, ["tea"]))
    return {"format": FORMAT, "version": VERSION, **encode(taught)}


@settings(max_examples=150)
@given(altered(model()).map(json.dumps).map(str.encode) | damaged(json.dumps(model()).encode()))
def test_a_damaged_model(tmp_path, content):
    with suppress(InputError):
        assert Taught.read(written(tmp_path, content)).snapshot()
    with suppress(InputError):
        assert read_tasks(content.decode(errors="replace")).summary()


@given(st.lists(JSON, max_size=4), st.sampled_from([None, 1]), st.integers(65_500, 65_540))
def test_json_is_read_as_the_standard_library_reads_it(tmp_path, items, indent, padding):
    with open_text(written(tmp_path, " " * padding + json.dumps(items, indent=indent))) as text:
        assert list(records(text)) == items


@settings(max_examples=300)
@given(
    st.sampled_from([b"4 Mar 2026 9:00 PM", b"04.03.26 09:00:00,5Z", b"1.234,5"]).flatmap(damaged)
)
def test_a_damaged_time(cell):
    with suppress(InputError):
        assert 0 <= TimeReader(UTC, NumberReader()).read(cell.decode(errors="replace")) < LATEST
