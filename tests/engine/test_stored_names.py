"""The codec drops fields that it doesn't know, so a rename would erase what a family has learned.

A line may leave `pinned/stored_names.txt` only with a migration in the detector's `restore`.
`format2-learned` is what release 5878d83 stored of `tools.learned_fixture.events`.
"""

import json
import re
import sqlite3
import sys
from contextlib import closing
from dataclasses import fields, is_dataclass
from enum import Enum
from pathlib import Path
from typing import Literal, get_args, get_origin, get_type_hints

import pytest

from hbp_engine import Monitor, Profile
from hbp_engine.care import Care
from hbp_engine.detectors import BUILT_IN
from hbp_engine.reports.diary import Page
from hbp_engine.runtime.freshness import Freshness
from hbp_engine.store.codec import decode, encode
from tests.pinning import check_pinned, leaves

DETECTORS = {detector.name: detector for detector in (*BUILT_IN, Care)}
PRODUCED = tuple(finding for detector in DETECTORS.values() for finding in detector.produces)
FINDINGS = {*PRODUCED, *(cls for base in PRODUCED for cls in base.__subclasses__())}
FINDINGS = {cls for cls in FINDINGS if getattr(sys.modules[cls.__module__], cls.__name__, 0) is cls}
"""`dataclass(slots=True)` leaves a discarded twin of each class among the subclasses."""
PROFILE = Profile(name="Pat")

MOVED = {
    r"coverage\.away": "coverage.health.away",
    r"coverage\.sources\.sensors\.(.+)\[0]": r"coverage.health.sources.\1",
    r"outings\.(heard|tracker_home|zoned|phone_home|networks)": r"outings.phone.\1",
}
"""Where migrations put fields of the released store, as patterns and their replacements."""
REPLACED = (
    # Availability is reported afresh at each start, and `health` times the outages.
    r"coverage\.(sources\.sensors\..+\[1]|sources\.by_hand|outage\.all_lost)",
    # The gravest open alert becomes `case`.
    r"silence\.(anyone|own)\.(usual|raised|level|told_at)",
    # Alone at home, `own` had learned nothing, and inherits from `anyone`.
    r"silence\.own\.(since|place|silences\.watched)",
    # Counts of the latest minutes, for a rule of recovery that is no longer used.
    r"silence\.(streak|doubts)",
    # The monitor sets `away_mode` from the standing `Away`, which the release also stored.
    r"(discovery|late_home|mobility|moves|places|tasks|unusual_place)\.away",
)
"""Fields of the released store that are not carried over as they were, on purpose."""


def rows(query):
    script = Path(__file__).parent.parent / "fixtures" / "format2-learned" / "store.sql"
    with closing(sqlite3.connect(":memory:")) as store:
        store.executescript(script.read_text())
        return [(name, json.loads(body)) for name, body in store.execute(query)]


SAVED = dict(rows("SELECT name, body FROM state"))
RELEASED = sorted(SAVED.keys() - {"monitor", "freshness"})


def names(path, hint, within=()):
    """Give the path of every field under a type, and the values of its enumerations."""
    if get_origin(hint) is Literal:
        yield from (f"{path} = {value}" for value in get_args(hint))
    elif isinstance(hint, type) and issubclass(hint, Enum):
        yield from (f"{path} = {member.value}" for member in hint)
    elif is_dataclass(hint) and hint not in within:
        hints = get_type_hints(hint)
        for each in fields(hint):
            yield f"{path}.{each.name}"
            yield from names(f"{path}.{each.name}", hints[each.name], (*within, hint))
    else:
        for argument in get_args(hint):
            yield from names(path, argument, within)


def lost(before, after, name):
    kept = dict(leaves(after, name))
    for path, value in leaves(before, name):
        moved = path
        for old, new in MOVED.items():
            moved = re.sub(f"^{old}", new, moved)
        if kept.get(moved, ...) != value and not any(re.fullmatch(p, path) for p in REPLACED):
            yield path


def test_no_stored_name_is_lost(request):
    lines = [*names("diary", Page), *names("freshness", Freshness)]
    for name, detector in DETECTORS.items():
        lines += [f"state {name}", *names(f"state {name}", detector.state_type)]
    for finding in FINDINGS:
        if finding.standing:
            lines += names(f"standing {finding.__name__}", finding)
        if finding.journaled:
            lines += names(f"journal {finding.kind} {finding.__name__}", finding)
    check_pinned(request, "stored_names", lines)


@pytest.mark.parametrize("name", RELEASED)
def test_a_detector_keeps_what_a_release_had_learned(name):
    detector = DETECTORS[name](PROFILE)
    default = detector.save()["state"]
    detector.restore(SAVED[name])
    restored = detector.save()["state"]
    assert restored != default or not fields(detector.state)
    assert list(lost(SAVED[name]["state"], restored, name)) == []


def test_a_monitor_keeps_the_released_standing_findings():
    monitor = Monitor(PROFILE, saved=SAVED)
    assert monitor.failures == ()
    assert list(lost(SAVED["monitor"], monitor.save()["monitor"], "monitor")) == []


def test_the_released_journal_and_diary_are_read_whole():
    types = {finding.kind: finding for finding in FINDINGS if finding.journaled} | {"diary": Page}
    stored = rows("SELECT kind, body FROM journal UNION ALL SELECT 'diary', body FROM diary")
    assert len(stored) > 100
    for kind, body in stored:
        assert list(lost(body, encode(decode(types[kind], body)), kind)) == []
