"""The diary, and the views, the digest and the report that are made of it."""

from datetime import date, datetime, timedelta
from functools import cache
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hbp_engine import Profile, Store
from hbp_engine.findings import (
    Alert,
    Condition,
    DayFeature,
    Level,
    Room,
    Routine,
    Status,
    Whereabouts,
)
from hbp_engine.reports import screens
from hbp_engine.reports.days import read_days
from hbp_engine.reports.diary import Diary
from hbp_engine.reports.digest import digest
from hbp_engine.reports.printed.report import report
from hbp_engine.simulator import simulate
from hbp_engine.units import DAY, HOUR, MINUTE

from .home import MONDAY, Home
from .test_cli import HISTORY, hbp  # noqa: F401

LISBON = Profile(time_zone="Europe/Lisbon")
SUNDAY = date(2026, 5, 31)


@cache
def lived(scenario):
    home = Home(MONDAY - 28 * DAY)
    home.live(simulate(home.now, MONDAY + 9 * HOUR, home.profile, scenario))
    return home


def stored(tmp_path, findings, now, profile):
    diary, store = Diary(profile), Store(tmp_path / "store.db")
    diary.note(findings, now)
    store.write({}, [each for each in findings if each.journaled], diary.pages)
    return store


def store_of(tmp_path, home):
    return stored(tmp_path, home.found, home.now, home.profile)


@given(st.lists(st.tuples(st.floats(0, 9 * HOUR), st.sampled_from(["a", "b", "unknown"]))))
def test_the_pages_hold_every_stay_to_the_minute(steps):
    now, diary, changes = datetime.fromisoformat("2026-10-24T12:00Z").timestamp(), Diary(LISBON), []
    for wait, room in steps:
        now += wait
        changes.append(Room(now, room))
        diary.note(changes[-1:], now)
    diary.note([], now + HOUR)
    assert all(a.end == b.start for a, b in pairwise(diary.pages))
    spans = [span for page in diary.pages for span in page.spans("room")]
    assert all(a[1] <= b[0] for a, b in pairwise(spans))
    for change, after in pairwise([*changes, Room(now + HOUR, "")]):
        if after.time - change.time > 2 * MINUTE:
            middle = (change.time + after.time) / 2
            found = [room for since, until, room in spans if since <= middle < until]
            assert found == [change.value] * (change.value != "unknown")


@pytest.mark.parametrize(("day", "hours"), [("2026-03-29", 23), ("2026-10-25", 25)])
def test_a_day_on_which_the_clocks_change_has_its_own_length(tmp_path, day, hours):
    on = date.fromisoformat(day)
    start = LISBON.midnight(on) - HOUR
    findings = [Status(start, Condition.OK, ""), Room(start, "hall")]
    store = stored(tmp_path, findings, start + 2 * DAY, LISBON)
    view = screens.day(store, LISBON, on=on, now=start + 2 * DAY)["day"]
    assert view["tracks"]["room"] == [(start + HOUR, start + (1 + hours) * HOUR, "hall")]
    assert view["gaps"] == []


def test_an_outing_is_drawn_from_when_it_began():
    diary = Diary(Profile())
    diary.note([Whereabouts(MONDAY + HOUR, "out", MONDAY + 30 * MINUTE)], MONDAY + 2 * HOUR)
    assert list(diary.pages[0].spans("whereabouts")) == [(MONDAY + 1800, MONDAY + 7200, "out")]


def test_a_change_of_time_zone_overwrites_no_page():
    diary = Diary(Profile(time_zone="Asia/Tokyo"))
    diary.note([Room(MONDAY - 8 * HOUR, "hall")], MONDAY - 7 * HOUR)
    diary = Diary(Profile(time_zone="America/Denver"), diary.pages[-1])
    diary.resume([Room(0, "hall")])
    diary.note([], MONDAY - 6 * HOUR)
    diary.note([], MONDAY + 3 * DAY)
    dates = [page.date for page in diary.pages]
    assert dates == sorted(set(dates))


def test_the_usual_day_has_the_night_in_the_bedroom(tmp_path):
    home = lived("ordinary")
    view = screens.day(store_of(tmp_path, home), home.profile, on=SUNDAY, now=home.now)
    since, until, room = view["usual"]["room"][0]
    assert (since, room) == (MONDAY - DAY, "bedroom")
    assert 6 * HOUR < until - since < 8 * HOUR


def test_sensors_that_dropped_out_are_a_gap_and_not_a_stay(tmp_path):
    home = Home()
    home.set_all("off")
    home.move("kitchen")
    home.wait(hours=1)
    home.set_all("unavailable")
    home.wait(hours=5)
    on = SUNDAY + timedelta(days=1)
    (day,) = read_days(store_of(tmp_path, home), home.profile, on, on, home.now)
    assert day.gaps[-1] == (MONDAY + 10 * HOUR, home.now)
    assert day.tracks["room"][-1][1] == MONDAY + 10 * HOUR


def test_the_history_is_paged_without_losing_an_alert(tmp_path):
    alerts = [Alert(MONDAY + n * HOUR, "fall", f"{n}", Level.URGENT, "") for n in range(40)]
    store, seen, before = stored(tmp_path, alerts, MONDAY, Profile()), [], None
    for more in (True, False):
        page = screens.history(store, Profile(), before=before)
        seen, before = seen + [each["id"] for each in page["alerts"]], page["before"]
        assert (before is not None) is more
    assert seen == [each.id for each in reversed(alerts)]


@pytest.mark.parametrize(
    ("scenario", "back", "expected"),
    [
        ("ordinary", 0, "Yesterday: the routine was as usual. No alerts. Getting up: "),
        ("ordinary", 20, "Yesterday: the routine is still being learned."),
        ("ordinary", 40, "too little was seen to compare with the routine. No alerts. Nothing was"),
        ("restless_nights", 0, "Now: Pat's routine has changed"),
    ],
)
def test_the_digest_claims_only_what_was_seen(tmp_path, scenario, back, expected):
    home, on = lived(scenario), SUNDAY - timedelta(days=back)
    days = read_days(store_of(tmp_path, home), home.profile, on, on, home.now)
    assert expected in digest(days, home.monitor.latest(Routine), home.monitor.latest(Status))


def test_the_report_shows_the_change_and_keeps_names_as_text(tmp_path):
    home, name = lived("restless_nights"), '<img src=x onerror="x()">'
    profile = Profile(name=name, rooms={"kitchen": name})
    page = report(
        store_of(tmp_path, home), profile, home.monitor.latest(Routine), date.min, home.now
    )
    assert "Trips to the bathroom at night" in page
    assert "(higher)" in page
    assert "Change of routine" in page
    assert "&lt;img" in page
    assert not any(mark in page for mark in ("<img", "<script", "http:", "https:"))


def test_replay_writes_the_report_or_says_why_not(hbp, tmp_path):
    assert hbp("replay", "--report", "r.html", "--name", "Pat", history=HISTORY)[0] == 0
    assert "Pat: daily life" in (tmp_path / "r.html").read_text()
    for target, cause in (("history", "must end in .html"), ("no/r.html", "no folder")):
        status, _, error = hbp("replay", "--report", target, "history")
        assert (status, cause in error) == (1, True)


def test_trips_to_the_bathroom_do_not_pass_for_getting_up():
    waking = [
        f.value for f in lived("restless_nights").all(DayFeature) if f.feature.key == "waking"
    ]
    assert min(waking[-6:]) > 6 * 60
