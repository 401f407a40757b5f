"""Past its limits a file is refused, within a cap on memory and on processor time."""

import gzip
import json
import os
import subprocess
import sys
from zipfile import ZIP_BZIP2

import pytest

from hbp_engine import InputError
from hbp_engine.sources import plain_motion, plain_signal, plain_tags
from hbp_engine.sources.file_limits import LONGEST_LINE, LONGEST_RECORD
from hbp_engine.sources.files import read_labelled_file, read_takes
from hbp_engine.sources.recording import ReadOptions

from .files import OWN, TABLES, TEXTS, read, written, zipped

MOTION = "time,ax,ay,az\n"
MEGA = 2**20
ENDLESS = "\0endless"
"""Stands for 4 GiB of zeros, which take no room on the disk."""

CAPPED = """
import json, resource, sys
from contextlib import redirect_stderr
from io import StringIO
from pathlib import Path
from hbp_engine import InputError, Monitor, Profile
from hbp_engine.cli import main
from hbp_engine.detectors.tasks.library import read_tasks

Monitor(Profile())
size = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (size + 200 * 2**20,) * 2)
for path in Path().iterdir():
    used = int(sum(resource.getrusage(resource.RUSAGE_SELF)[:2]))
    resource.setrlimit(resource.RLIMIT_CPU, (used + 10, resource.RLIM_INFINITY))
    with redirect_stderr(StringIO()) as errors:
        if path.name.startswith("import"):
            try:
                read_tasks(path.read_text())
            except InputError as error:
                print(error, file=sys.stderr)
        else:
            main(["replay", *["--model", path.name] * path.name.startswith("model"), path.name])
    print(json.dumps([path.name, errors.getvalue()]), flush=True)
"""


def numbered(pattern, count):
    return "".join(map(pattern.format, range(count)))


CASES = {
    "first line": (lambda: "a,b," + ENDLESS, "first line has over 65,536 characters"),
    "line": (lambda: MOTION + "0,0,0,9\n" + ENDLESS, "line 3: the line has over 65,536"),
    "row": (lambda: MOTION + '"a\n",' * MEGA, "line 2: a quotation mark is opened"),
    "name": (lambda: f"time,source,rssi\n0,{'a' * 256},-60", "over 255 characters"),
    "state": (lambda: f"entity_id,state,last_changed\nperson.a,{'a' * 256},0", "over 255 char"),
    "names": (lambda: "time,source,rssi\n" + numbered("0,r{},-60\n", 50_001), "50,000 different"),
    "rate": (lambda: MOTION + numbered("0.{:04},0,0,9\n", 5001), "over 5,000 samples in a second"),
    "years": (lambda: MOTION + "0,0,0,9\n4000000000,0,0,9", "over 20 years later"),
    "gzip": (
        lambda: gzip.compress(b"[") + gzip.compress(b" " * MEGA) * 4096,
        "unpacks to over 200 times its size",
    ),
    "zip": (lambda: zipped({"Gravity.csv": "\n" * 8 * MEGA}), "unpacks to over 200 times"),
    "zip method": (lambda: zipped({"Gravity.csv": ""}, ZIP_BZIP2), "not compressed with Deflate"),
    "zip members": (
        lambda: zipped({f"{n:9000}": "" for n in range(500)}),
        "list of files is over 4 MiB",
    ),
    "xml entities": (lambda: '<!DOCTYPE a [<!ENTITY a "&b;&b;">]><gpx>&a;</gpx>', "DOCTYPE"),
    "xml depth": (lambda: "<gpx>" * MEGA, "over 32 levels"),
    "xml tag": (lambda: '<gpx a="' + "a" * 4 * MEGA, "a tag or comment has over 262,144"),
    "xml comment": (lambda: "<gpx><!--" + "a" * 4 * MEGA, "a tag or comment has over 262,144"),
    "xml names": (lambda: "<gpx>" + numbered("<a{}/>", 2001), "2,000 kinds of element"),
    "json depth": (lambda: "[" * 34 + "]" * 34, "over 32 levels"),
    "json stack": (lambda: "[" * MEGA, "nested too deeply|an item has over"),
    "json item": (lambda: '[{"a": [' + "[]," * MEGA, "an item has over 262,144"),
    "json text": (lambda: '{"a": "' + "a" * MEGA, "an item has over 262,144"),
    "json number": (lambda: f"[{'9' * 9999}]", "too many digits"),
    "model size": (lambda: '{"a":' + ENDLESS, "larger than 32 MiB"),
    "model values": (lambda: "[" + "[]," * 8 * MEGA, "over 2,000,000 values"),
    "model depth": (lambda: "[" * 33 + "]" * 33, "over 32 levels"),
    "import size": (lambda: " " * 2 * MEGA, "larger than 2 MB"),
    "import depth": (lambda: "[" * MEGA, "over 32 levels"),
    "import values": (lambda: "[" + "{}," * 666_000 + "0]", "not a model"),
}


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not enforce the caps")
def test_a_file_past_a_limit_is_refused_within_the_caps(tmp_path):
    for name, (make, _) in CASES.items():
        content = make()
        path = written(tmp_path, content, name)
        if isinstance(content, str) and content.endswith(ENDLESS):
            os.truncate(path, 4096 * MEGA)
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    done = subprocess.run(
        [sys.executable, "-c", CAPPED],
        cwd=tmp_path,
        env=environment,
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    said = dict(map(json.loads, done.stdout.splitlines()))
    for name, (_, causes) in CASES.items():
        assert any(cause in said[name] for cause in causes.split("|")), (name, said[name])


def test_a_file_at_the_limits_is_read(tmp_path):
    def line(length):
        return "time,ax,ay,az,note\n" + "0,0,0,9,".ljust(length, "x") + "\n1,0,0,9,\n"

    assert read(tmp_path, line(LONGEST_LINE)).end == 1
    with pytest.raises(InputError, match="line 2: the line has over"):
        read(tmp_path, line(LONGEST_LINE + 1))
    padding = "x" * (LONGEST_RECORD - 99)
    assert len(read(tmp_path, json.dumps([OWN | {"a": padding}] * 3)).observations) == 3
    commented = TEXTS["gpx"].replace("<trk>", f"<!--{padding}-->" * 3 + "<trk>")
    assert len(read(tmp_path, commented).observations) == 1


@pytest.mark.parametrize(
    ("module", "limit", "kind"),
    [
        (plain_motion, "MOST_HELD_SAMPLES", "motion"),
        (plain_motion, "MOST_HELD_STRETCHES", "motion"),
        (plain_tags, "MOST_HELD_READINGS", "tags"),
        (plain_signal, "MOST_HELD_READINGS", "signal"),
    ],
)
def test_only_what_is_learned_from_is_limited_in_length(tmp_path, monkeypatch, module, limit, kind):
    monkeypatch.setattr(module, limit, 1)
    text = TABLES[kind].replace("eat", "drink", 1)
    assert list(read(tmp_path, text).observations)
    learn = {
        "motion": lambda: read_takes(written(tmp_path, text), ReadOptions()),
        "tags": lambda: read_labelled_file(written(tmp_path, text)),
        "signal": lambda: read(tmp_path, text, lessons=True),
    }
    with pytest.raises(InputError, match=r"it has over 1 .*: split it"):
        learn[kind]()
