"""The report for a doctor's visit."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import cycle
from statistics import median

from hbp_engine.findings import Activity, Feature, Room, Routine, UsualRange, Whereabouts
from hbp_engine.profile import Profile
from hbp_engine.registry import alert_name
from hbp_engine.store import Store
from hbp_engine.wording import amount, capitalised, count, duration, unit_of

from ..alerts import PastAlert, read_alerts
from ..days import Day, coarse, read_days
from . import charts
from .markup import Markup, note, page, table, tag

_STACKED_DAYS = 28
_RECENT_DAYS = 7
_OUTCOMES = {
    "cleared": "Ended by itself",
    "checked": "Found to be well",
    "false_alarm": "Marked as a false alarm",
    "replaced": "Followed by another",
}
_OUT, _UNSEEN = "#222", "#e4e4e4"


def report(store: Store, profile: Profile, routine: Routine | None, first: date, now: float) -> str:
    """Give the page for the days from `first`, or from the first on record, up to `now`."""
    last = profile.local(now).date()
    first = min(max(first, store.first_day() or last), last)
    days = read_days(store, profile, first, last, now)
    alerts = [each for each in read_alerts(store, profile, days[0].start) if each.kind != "test"]
    return page(
        f"{profile.name}: daily life",
        note(f"{_long(first)} to {_long(last)}. Times are those of {profile.time_zone}."),
        *_summary(days, alerts, now),
        *_measures(days, routine),
        *_deviation(days),
        *_alerts(alerts, profile),
        *_stacked(days[-_STACKED_DAYS:], profile),
        *_activities(days),
        note(
            "Made by Human Behaviour Patterns from home sensors and worn devices, which can miss "
            "things and mistake others. It is not a medical device, and this is no diagnosis."
        ),
    )


def _long(day: date) -> str:
    return f"{day.day} {day:%B %Y}"


def _short(day: Day) -> str:
    on = date.fromisoformat(day.date)
    return f"{on.day} {on:%b}"


def _summary(days: Sequence[Day], alerts: Sequence[PastAlert], now: float) -> Iterator[Markup]:
    unseen = sum(end - start for day in days for start, end in day.gaps)
    whole = max(now - days[0].start, 1.0)
    falls = [each for each in alerts if each.kind == "fall"]
    false = sum(each.outcome == "false_alarm" for each in falls)
    scored = [day for day in days if day.compared]
    changed = [day for day in scored if day.changed]
    points = [
        f"Watched for {duration(whole - unseen)}, {1 - unseen / whole:.0%} of the period.",
        f"{count(len(alerts), 'alert')}, {len(falls)} for a possible fall"
        + (f" ({false} marked as false)." if false else ".")
        + ("" if falls else " Falls are seen only while a device or a fall sensor is in use."),
        f"Unlike the usual routine on {len(changed)} of the {count(len(scored), 'day')} compared."
        if scored
        else "No day could be compared with a learned routine.",
    ]
    if changed and changed[-1].reasons:
        points.append(f"Latest change ({_short(changed[-1])}): {'. '.join(changed[-1].reasons)}.")
    points += (
        f"{_short(day)} was marked as unusual{f': {day.unusual}' if day.unusual else '.'}"
        for day in days
        if day.unusual is not None
    )
    yield tag("h2", "Summary")
    yield tag("ul", *(tag("li", point) for point in points))


def _measures(days: Sequence[Day], routine: Routine | None) -> Iterator[Markup]:
    ranges = sorted(routine.value if routine else (), key=lambda each: -each.feature.weight)
    if rows := [row for usual in ranges if (row := _measure(days, usual))]:
        yield tag("h2", "Measures")
        yield table(["Measure", "First week", "Last week", "Usual range", "Day by day"], rows)
        yield note(
            "A week's figure is the median of its days. The usual range, which is shaded, holds "
            "eight in ten of the recent days that were learned as normal."
        )


def _measure(days: Sequence[Day], usual: UsualRange) -> list[object] | None:
    feature = usual.feature
    values = [day.features.get(feature.key) for day in days[:-1]]
    if all(value is None for value in values):
        return None

    def middle(week: Sequence[float | None]) -> str:
        known = [value for value in week if value is not None]
        return _brief(feature, median(known)) if known else "no data"

    band = None if usual.low is None or usual.high is None else (usual.low, usual.high)
    ends = dict.fromkeys(_brief(feature, each) for each in band or ())
    label, unit = capitalised(feature.label), unit_of(feature).strip()
    last = middle(values[-_RECENT_DAYS:])
    recent = [value for value in values[-_RECENT_DAYS:] if value is not None]
    if band and recent and last not in ends and not band[0] <= median(recent) <= band[1]:
        words = ("earlier", "later") if feature.unit == "clock" else ("lower", "higher")
        last = tag("strong", f"{last} ({words[median(recent) > band[1]]})")
    return [
        f"{label} ({unit})" if unit and not label.endswith(unit.split()[-1]) else label,
        middle(values[:_RECENT_DAYS]),
        last,
        " to ".join(ends) or "not learned yet",
        charts.sparkline(values, band, f"{label}, day by day"),
    ]


def _brief(feature: Feature, value: float) -> str:
    if feature.unit != "minutes":
        return amount(feature, value)
    hours, minutes = divmod(round(max(value, 0)), 60)
    return f"{hours}\xa0h\xa0{minutes:02}" if hours else f"{minutes}\xa0min"


def _deviation(days: Sequence[Day]) -> Iterator[Markup]:
    if any(day.score is not None for day in days):
        title = "Deviation from the routine"
        series = {
            "Deviation, 0 to 100": [day.score for day in days],
            "Threshold for an alert (dashed)": [day.threshold for day in days],
        }
        yield tag("h2", title)
        yield charts.lines(series, [_short(day) for day in days], 100, title)


def _alerts(alerts: Sequence[PastAlert], profile: Profile) -> Iterator[Markup]:
    def fate(alert: PastAlert) -> str:
        if alert.ended is None:
            return "Still open"
        outcome = _OUTCOMES.get(alert.outcome or "", "Ended")
        return f"{outcome} after {duration(alert.ended - alert.time)}"

    if alerts:
        rows = (
            [
                f"{profile.local(each.time):%d\xa0%b\xa0%Y, %H:%M}",
                capitalised(alert_name(each.kind)) + (f" ({each.room})" if each.room else ""),
                each.message,
                fate(each),
            ]
            for each in alerts
        )
        yield tag("h2", "Alerts")
        yield table(["When", "What", "Why", "What came of it"], rows)


def _stacked(days: Sequence[Day], profile: Profile) -> Iterator[Markup]:
    rooms = sorted({span[2] for day in days for span in day.tracks.get(Room.kind, ())})
    colours = dict(zip(rooms, cycle(charts.COLOURS)))

    def strip(day: Day) -> list[tuple[float, float, str]]:
        spans = [(a, b, colours[room]) for a, b, room in coarse(day, Room.kind)]
        spans += [(a, b, _OUT) for a, b, at in day.tracks.get(Whereabouts.kind, ()) if at == "out"]
        spans += [(a, b, _UNSEEN) for a, b in day.gaps]
        length = day.end - day.start
        return [((a - day.start) / length, (b - day.start) / length, c) for a, b, c in spans]

    if rooms:
        title = "Rooms and outings, day by day"
        names = {capitalised(profile.room_name(room)): colour for room, colour in colours.items()}
        yield tag("h2", title)
        yield charts.strips({_short(day): strip(day) for day in days}, title)
        yield charts.legend(names | {"Out": _OUT, "No data": _UNSEEN})


def _activities(days: Sequence[Day]) -> Iterator[Markup]:
    seconds: dict[str, float] = {}
    for since, until, name in (span for day in days for span in day.tracks.get(Activity.kind, ())):
        seconds[name] = seconds.get(name, 0.0) + until - since
    if total := sum(seconds.values()):
        rows = (
            [capitalised(name.replace("_", " ")), f"{time / total:.0%}", duration(time)]
            for name, time in sorted(seconds.items(), key=lambda each: -each[1])
        )
        yield tag("h2", "Activities")
        yield table(["Activity", "Share of the time known", "In all"], rows)
