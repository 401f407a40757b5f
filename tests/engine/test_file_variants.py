"""Files as people and spreadsheets save them give the clean file's values, or name their fault."""

import gzip
import json
import re
from unicodedata import normalize

import pytest

from hbp_engine import InputError, Profile
from hbp_engine.cli import main
from hbp_engine.cli.taught import Taught
from hbp_engine.detectors.tasks.library import read_tasks
from hbp_engine.lab.study.recordings import load
from hbp_engine.observations import StepCount
from hbp_engine.sources.files import read_labelled_file, read_takes
from hbp_engine.sources.recording import ReadOptions

from .files import MEMBER, NINE, OWN, TABLES, TEXTS, read, values, written, zipped

POINT = re.compile(r"(?<=\d)\.(?=\d)")


def european(text, separator=";"):
    return POINT.sub(",", text.replace(",", separator))


def each_line(change):
    return lambda text: "".join(change(line) + "\n" for line in text.splitlines())


ANY_TEXT = {
    "gzip": lambda text: gzip.compress(text.encode()),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "empty lines": lambda text: "\n \n\n" + text.replace("\n", "\n\n"),
    **{
        name: lambda text, name=name: text.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
    },
}
ANY_TABLE = {
    "semicolons": european,
    "tabs": lambda text: european(text, "\t"),
    "quoted commas": each_line(lambda line: '"' + european(line, '","') + '"'),
    "spaces": lambda text: text.replace(",", " ,\N{NO-BREAK SPACE}"),
    "title": lambda text: f"[Export], März\nsep=,\n,,\n{text}".encode("cp1252"),
    "upper case": str.upper,
    "empty rows": lambda text: text.replace("\n", "\n,,,\n") + "\x1a",
    "empty columns": each_line(lambda line: f",{line},,"),
    "typographic minus": lambda text: text.replace(",-", ",\N{MINUS SIGN}"),
    "second header": lambda text: text + "\ufeff" + text.splitlines()[0].upper(),
    "thousands": lambda text: re.sub(r",(1)(\d{3}\.\d+)", r',"\1,\2"', text),
    "thousands points": lambda text: re.sub(r";(1)(\d{3},)", r";\1.\2", european(text)),
}


@pytest.mark.parametrize("change", ANY_TEXT)
@pytest.mark.parametrize("kind", TEXTS)
def test_encoding_and_line_ends_change_nothing(tmp_path, kind, change):
    clean = values(read(tmp_path, TEXTS[kind]))
    assert values(read(tmp_path, ANY_TEXT[change](TEXTS[kind]))) == clean


@pytest.mark.parametrize("change", ANY_TABLE)
def test_a_spreadsheets_table_gives_the_clean_values(tmp_path, change):
    for text in TABLES.values():
        assert values(read(tmp_path, ANY_TABLE[change](text))) == values(read(tmp_path, text))
    clean, changed = (
        values(read(tmp_path, zipped({"a\\Total Acceleration.CSV": text})))
        for text in (MEMBER, ANY_TABLE[change](MEMBER))
    )
    assert changed == clean


def test_the_clean_values_are_the_right_ones(tmp_path):
    (batch,) = read(tmp_path, TABLES["motion"]).observations
    assert batch.acceleration.values.tolist() == [[0.125, -0.5, 9.81], [1.125, 0.25, 9.79]]
    assert batch.pressure.values.tolist() == [[1013.25], [1013.5]]
    (batch,) = read(tmp_path, zipped({"TotalAcceleration.csv": MEMBER})).observations
    assert batch.acceleration.values.tolist() == [[-0.25, 0.5, 9.8], [2, 1, 9]]
    found = read(tmp_path, TABLES["signal"], lessons=True).observations
    assert [(each.time, each.rssi, each.room, each.taught) for each in found] == [
        (0.5, -60.5, "kitchen", "kitchen"),
        (1.5, -71, "hall", "kitchen"),
    ]


def located(*times):
    return "time;latitude;longitude\n" + "".join(f"{time};38,7;-9,1\n" for time in times)


@pytest.mark.parametrize(
    ("time", "order", "hours"),
    [
        ("2026/3/4 9:00", None, 0),
        ("2026-03-04 09:00:00,0 UTC", None, 0),
        ("2026-03-04 10:00:00 +01:00", None, 0),
        ("04.03.2026 09:00", None, 0),
        ("4 Mar 2026 09:00:00", None, 0),
        ("04-Mar-26 09:00", None, 0),
        ("Wed, March 4, 2026 12:00 AM", None, -9),
        ("04/03/2026 09:00", "dmy", 0),
        ("3/4/26 9:00:00 PM", "mdy", 12),
        ("14/03/2026 09:00", None, 240),
        ("3/14/2026 09:00", None, 240),
        ("1.772.614.800", None, 0),
        ("1,7726148E+09", None, 0),
    ],
)
def test_a_spelling_of_a_time(tmp_path, time, order, hours):
    assert read(tmp_path, located(time), date_order=order).start == NINE + 3600 * hours


def test_the_hour_that_comes_twice_is_placed_by_order_and_named(tmp_path, caplog):
    rows = located(
        *(f"2026-10-25 {time}" for time in ("01:10", "01:50", "01:20", "01:40", "02:00"))
    )
    found = read(tmp_path, rows, profile=Profile(time_zone="Europe/London"))
    assert [(fix.time - found.start) / 60 for fix in found.observations] == [0, 40, 70, 90, 110]
    assert caplog.text.count("falls in a change of the clocks") == 1


@pytest.mark.parametrize(
    ("rows", "accuracy"),
    [
        ('1,38.7,-9.1,"1,500"', 1500),
        ('1,"38,7","-9,1","1,500"', 1.5),
        ('1,"38,7","-9,1",1.500', 1500),
        ("1,38.7,-9.1,1 500", 1500),
        ("1,38.7,-9.1,1'500.5", 1500.5),
        ("1,38.7,-9.1,#N/A", None),
    ],
)
def test_the_other_cells_tell_what_a_mark_means(tmp_path, rows, accuracy):
    (fix,) = read(tmp_path, f"time,latitude,longitude,accuracy\n{rows}").observations
    assert fix.accuracy == accuracy


@pytest.mark.parametrize("steps", ["12345", "12.345", "12,345", "12 345", "12345,0"])
def test_steps_are_whole(tmp_path, steps):
    found = read(tmp_path, f"entity_id;state;last_changed\nsensor.pat_daily_steps;{steps};0")
    assert [each.count for each in found.observations if isinstance(each, StepCount)] == [12345]


@pytest.mark.parametrize(
    "time", ["Mar 4, 2026 at 9:00:00 AM", "2026-03-04 9:00:00 a.m.", "2026-03-04 10:00 GMT+0100"]
)
def test_times_as_phones_and_browsers_spell_them(tmp_path, time):
    assert read(tmp_path, located(time)).start == NINE


def test_a_cell_without_a_value_teaches_no_room(tmp_path):
    rows = "".join(f"{n},hall,-60,{room}\n" for n, room in enumerate(("#N/A", "NA", "hall")))
    found = read(tmp_path, "time,source,rssi,room\n" + rows, lessons=True)
    assert [each.taught for each in found.observations] == [None, None, "hall"]


MOTION = "time,ax,ay,az\n"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (located("04/03/2026 09:00"), "line 2: .* add --date-order dmy"),
        (located("14/03/26 09:00"), "add --date-order dmy"),
        (located("31.02.2026 09:00"), "is not a time"),
        (located("46085,375", "46085,38"), "a spreadsheet's count of days"),
        (located("2026-03-04"), "has no time of day"),
        (located("04.03.2026"), "has no time of day"),
        (located("20260304", "20260304"), "a spreadsheet's count of days"),
        (MOTION + "".join(f"{20 * n},0,0,9.8\n" for n in range(50)), "not milliseconds"),
        ("Time (s),ax (m/s²),ay,az\n0,0,0,9.8", "the header time,ax,ay,az"),
        (located("1,77261E+09"), "a spreadsheet has rounded the time"),
        (zipped({"Gravity.csv": "time,x,y,z\n1.77261E+18,0,0,9"}), "has rounded the time"),
        (MOTION + "2026-03-04 09:00,0,0,9.8\n" * 50, "including the fractions of a second"),
        (MOTION + '0,0,0,"9,810"', "'9,810' may have a decimal mark or a thousands separator"),
        (MOTION + "0,0,0,9.8\n" * 300 + '1,0,0,"9,810"\n2,0,0,"9,8"', "line 303: '9,810' may"),
        (MOTION + "0,inf,-inf,nan", "too large"),
        ("time,source,rssi,room\n0,hall,-60,5,hall", "line 2: .* a decimal comma needs"),
        ("time,tag,x,y,z\n0,belt,1,5,2,5,0,9", "line 2: .* a decimal comma needs"),
        ("entity_id,state,last_changed\nsensor.kettle_power,1,5,0", "a decimal comma needs"),
        (TABLES["motion"].replace("eat", '"eat', 1), "line 2: a quotation mark is opened"),
        ("time,ax,ay,az,ax\n0,1,2,3,4", "the column 'ax' is there 2 times"),
        ("Walk\ntime,ax,ay\n0,1,2", "line 2 lacks the column 'az'"),
        ("time,source,rssi\n0,küche,-60".encode("cp1252"), "line 2: .* --encoding cp1252"),
        ("", "the file is empty"),
        (MEMBER, "give the whole zip"),
        (zipped({"xl/workbook.xml": ""}), "save it as CSV"),
        (zipped({"history.csv": TABLES["history"]}), "unpack it first"),
        (zipped(dict.fromkeys(("a.csv", "b.csv"), TABLES["phyphox"])), "a second table"),
    ],
    ids=lambda value: value[:24] if isinstance(value, str) else "bytes",
)
def test_what_could_be_misread_is_refused_with_its_cause(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, content)


def test_rows_that_are_left_out_are_counted(tmp_path):
    rows = "time,ax,ay,az,pressure\n0,0,0,9.8,\n0.02,n/a,0,9.8,\n0.04,,,,1000\n"
    assert read(tmp_path, rows).dropped == {"without acceleration": 1}
    messages = [OWN | {"_type": kind} for kind in (" LOCATION", "transition", "lokation")]
    found = read(tmp_path, json.dumps(messages))
    assert (len(found.observations), found.dropped) == (1, {"of an unknown `_type`": 1})


def test_a_label_is_one_however_it_is_typed(tmp_path):
    labels = ["Café au lait", normalize("NFD", "café  au lait "), "CAFÉ AU LAIT\0"]
    rows = "".join(f"{n / 50},0,0,9.8,{label}\n" for n, label in enumerate(labels))
    takes = read_takes(written(tmp_path, f"time,ax,ay,az,label\n{rows}"), ReadOptions())
    assert [(label, take.end) for label, take in takes] == [("Café au lait", 0.04)]
    tags = "time,tag,x,y,z,label\n0,Ankle Left,1,1,0.1,Standing Up\n"
    ((reading, label),) = read_labelled_file(written(tmp_path, tags))
    assert (reading.tag, label) == ("ankle_left", "standing_up")


@pytest.fixture
def model(tmp_path, capsys):
    """Taught from a file in a code page, with dates that could be read two ways."""
    rooms = ["Küche"] * 9 + ["KÜCHE"] * 9 + ["Flur"] * 18
    rows = "".join(f"04/03/2026 09:00:{n:02};a;-{50 + n};{x}\n" for n, x in enumerate(rooms))
    tour = written(tmp_path, f"time;source;rssi;room\n{rows}".encode("cp1252"))
    flags = ["--encoding=cp1252", "--date-order=dmy", f"--out={tmp_path / 'model'}"]
    assert main(["teach", *flags, tour]) == 0
    return (tmp_path / "model").read_text()


@pytest.mark.parametrize("change", ANY_TEXT)
def test_a_model_is_read_however_it_was_saved(tmp_path, model, change):
    taught = Taught.read(written(tmp_path, ANY_TEXT[change](model)))
    assert set(taught.rooms["tag"].rooms) == {"Küche", "Flur"}


def test_a_pasted_model_may_have_a_byte_order_mark_but_no_nan(model):
    with pytest.raises(InputError, match="holds no tasks"):
        read_tasks("\ufeff" + model)
    with pytest.raises(InputError, match="NaN is no finite number"):
        read_tasks(model.replace("0.0", "NaN"))


def test_a_studys_index_may_come_from_a_spreadsheet(tmp_path):
    written(tmp_path, MOTION + "".join(f"{n / 50},0,0,9.8\n" for n in range(99)), "a.csv")
    index = "People\nFile; Subject;Placement;Task\n;;;\na.csv;Zoë;Wrist;tea\n"
    written(tmp_path, index.encode("utf-16"), "index.csv")
    (found,) = load([tmp_path])
    assert (found.person, set(found.tracks["wrist"].labels)) == ("Zoë", {"tea"})
