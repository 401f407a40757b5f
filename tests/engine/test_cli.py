import gzip
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hbp_engine.cli import main
from hbp_engine.simulator.tags import TaggedPerson

HEADER = "entity_id,state,last_changed\n"
HISTORY = HEADER + (
    "binary_sensor.kitchen_motion,on,2026-03-04T09:00:00.000Z\n"
    "binary_sensor.kitchen_motion,off,2026-03-04T09:00:30.000Z\n"
    "binary_sensor.hall_motion,on,2026-03-04T08:00:00.000Z\n"
    "binary_sensor.hall_motion,off,2026-03-04T08:00:30.000Z\n"
    "sun.sun,above_horizon,2026-03-04T07:00:00.000Z\n"
    "sun.sun,below_horizon,2026-03-04T18:00:00.000Z\n"
)
EIGHT = 1772611200


@pytest.fixture
def hbp(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*words, **files):
        for name, content in files.items():
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return main([*words, *files]), *capsys.readouterr()

    return run


def lines(output, kind):
    return [found for found in map(json.loads, output.splitlines()) if found["kind"] == kind]


def test_a_replay_runs_to_the_last_row_and_names_what_it_skips_once(hbp):
    status, output, errors = hbp("replay", "--json", "--each", a=HISTORY, b=HISTORY)
    assert (status, errors.count("sun.sun")) == (0, 1)
    assert [(f["file"], f["time"] - EIGHT, f["value"]) for f in lines(output, "room")] == [
        (name, *room) for name in "ab" for room in ((0, "hall"), (3600, "kitchen"))
    ]
    assert [(f["value"], f["level"]) for f in lines(output, "alert")] == [
        ("inactivity", "warning")
    ] * 2


def test_files_are_merged_into_one_timeline(hbp):
    other = HEADER + "binary_sensor.pir_3,on,2026-03-04T08:30:00Z\n"
    mapping = "--map=binary_sensor.pir_3=motion:study"
    _, output, _ = hbp("replay", "--json", mapping, a=HISTORY, b=other)
    assert [found["value"] for found in lines(output, "room")] == ["hall", "study", "kitchen"]


@pytest.mark.parametrize(
    "content",
    [
        gzip.compress(HISTORY.encode()),
        HISTORY.encode("utf-8-sig"),
        HISTORY.encode("utf-16"),
        HISTORY.replace("\n", "\r\n"),
        HISTORY.replace(",", ";"),
        HISTORY.replace(",", " , "),
        HISTORY.upper(),
        "My home\n\n" + HISTORY + ",,\n\n",
        HISTORY.replace("T", " ").replace(".000Z", ""),
        HISTORY.replace("2026-03-04T08:00:00.000Z", str(EIGHT)),
        HISTORY.replace("T08:00:00.000Z", "T09:00:00+01:00"),
        HISTORY + "climate.hall,heat,2026-03-04T08:00:00.000Z,20,21\n",
    ],
    ids=range(12),
)
def test_other_ways_of_saving_a_file_give_the_same_findings(hbp, content):
    assert hbp("replay", "--json", a=content)[:2] == hbp("replay", "--json", a=HISTORY)[:2]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "a: the format is not recognised"),
        (b"\x89PNG\x00\x00\xff" * 9, "a: the format is not recognised"),
        (HEADER, "a: there are no rows"),
        (gzip.compress(HISTORY.encode())[:-20], "a: cannot be read"),
        (HISTORY + "sun.sun,up\n", "a, line 8: the row has 2 cells, and the header 3"),
        (HISTORY + "sun.sun,up,04/03/2026 10:00\n", "a, line 8: '04/03/2026 10:00' is not a time"),
        (HISTORY + "sun.sun,up,1772611200000\n", "a, line 8: '1772611200000' is not between"),
        (HISTORY + "sun.sun,up,nan\n", "a, line 8: 'nan' is not a time"),
        (HISTORY.replace("off", "maybe", 1), "a, line 3: binary_sensor.kitchen_motion: expected"),
    ],
    ids=range(9),
)
def test_an_unreadable_file_gets_its_place_and_cause(hbp, content, message):
    status, _, errors = hbp("replay", a=content)
    assert status == 1
    assert f"hbp: {message}" in errors


def test_a_missing_file_and_a_wrong_time_zone_are_named(hbp, capsys):
    assert hbp("replay", "gone")[::2] == (
        1,
        "hbp: gone: cannot be read: No such file or directory\n",
    )
    with pytest.raises(SystemExit, match="2"):
        hbp("replay", "--time-zone", "Mars/Olympus", a=HISTORY)
    assert "'Mars/Olympus' is not a time zone" in capsys.readouterr().err


@given(st.integers(0, len(HISTORY)), st.integers(0, 20), st.binary(max_size=6))
def test_a_damaged_file_never_gives_a_traceback(hbp, at, length, noise):
    damaged = HISTORY.encode()[:at] + noise + HISTORY.encode()[at + length :]
    status, _, errors = hbp("replay", a=damaged)
    assert status == 0 or "hbp: a" in errors


@pytest.mark.parametrize(
    ("scenario", "alert"),
    [
        ("ordinary", None),
        ("stops_moving", "inactivity"),
        ("on_the_floor", "inactivity"),
        ("night_exit", "night_exit"),
        ("sensors_offline", "no_data"),
        ("restless_nights", "routine_change"),
        ("skips_meals", "routine_change"),
        ("slows_down", "routine_change"),
    ],
)
def test_each_simulated_scenario_ends_in_its_alert(hbp, freezer, scenario, alert):
    freezer.move_to("2026-06-10T15:00Z")
    history = hbp("simulate", scenario)[1]
    _, output, _ = hbp("replay", "--json", a=history)
    assert [found["value"] for found in lines(output, "alert")] == ([alert] if alert else [])
    assert f"  {alert} (" in hbp("replay", a=history)[1] or not alert


def test_a_real_home_replays(hbp, data):
    status, output, _ = hbp("replay", "--json", str(data / "homes/tihm/home04.csv.gz"))
    assert status == 0
    assert len(lines(output, "day")) > 30
    assert {"kitchen", "bedroom", "lounge"} < {found["value"] for found in lines(output, "room")}


@pytest.mark.parametrize(
    ("place", "alerts"), [("lying:-9,-9,9,9", []), ("lying:20,0,22,2", ["fall"])]
)
def test_a_place_for_lying_excuses_a_bed_on_the_floor(hbp, place, alerts):
    readings = TaggedPerson().walk(6).slide_to_floor().stay(40).readings
    rows = "".join(f"{r.time},{r.tag},{r.x},{r.y},{r.z}\n" for r in readings)
    _, output, _ = hbp(
        "replay", "--json", "--height=170", f"--place={place}", a="time,tag,x,y,z\n" + rows
    )
    assert [found["value"] for found in lines(output, "alert")] == alerts


def test_the_report_says_that_motion_in_g_was_ignored(tmp_path, capsys):
    rows = "".join(f"{n / 50},{n % 7 / 100},0,1\n" for n in range(2000))
    (path := tmp_path / "in_g.csv").write_text("time,ax,ay,az\n" + rows)
    assert main(["replay", str(path)]) == 0
    assert "gravity feels like 1.0, not 9.8" in capsys.readouterr().out
