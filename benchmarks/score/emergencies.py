"""Eleven kinds of simulated emergency, each put into every home's fourth week for a day."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from hbp_engine.units import DAY, HOUR, MINUTE

from .logs import MONTH, SETTLED, Event, Log, history, sensor, trigger
from .scorer import Entry, Figures, Findings, Scorer, alerts, mean, median, of

_NOT_ABOUT_NOW = ("routine_change", "gait_change", "missed_task", "sensor_offline", "sensor_fault")
_STIRS_EVERY = 12 * MINUTE
_PERSON = "person.resident"


class Case(NamedTuple):
    """When an emergency begins, the log that holds it, and the command's options."""

    start: float
    events: list[Event]
    options: tuple[str, ...] = ()


def on_the_floor(log: Log, room: str) -> Case:
    """Unable to get up, but moving enough to set off that room's sensor now and then."""
    start = log.moment(room)
    return Case(start, log.until(start) + log.stirring(room, start, start + DAY, _STIRS_EVERY))


def on_the_floor_at_night(log: Log) -> Case:
    """The same, at the end of a night trip to the bathroom."""
    start = log.night()
    trip = log.walk(start, "bedroom", "hallway", "bathroom")
    return Case(start, trip + log.stirring("bathroom", start, start + DAY, _STIRS_EVERY))


def stays_in_bed(log: Log) -> Case:
    """Counted from the time at which they really reached the kitchen that day."""
    dawn = log.moment("kitchen", (6, 11)) // DAY * DAY + 5 * HOUR
    up = next(time for time, entity in log.seen if time > dawn and "kitchen" in entity)
    to_bed = log.walk(dawn, "hallway", "bedroom")
    return Case(up, to_bed + log.stirring("bedroom", dawn, up + DAY, 35 * MINUTE))


def night_exit(log: Log) -> Case:
    """Out of bed and out of the door."""
    start = log.night()
    return Case(start, log.walk(start, "bedroom", "hallway", "front_door"))


def not_back(log: Log) -> Case:
    """Out of the door by day, for good."""
    start = log.moment(hours=(9, 15)) + 200
    return Case(start, log.walk(start, "hallway", "front_door"))


def ghost(log: Log) -> Case:
    """A stop, in a home where one sensor has always fired by itself."""
    start = log.moment()
    blips = log.stirring(log.random.choice(log.rooms), log.first, start + DAY, HOUR)
    return Case(start, log.until(start) + blips)


def radar(log: Log) -> Case:
    """A stop under a presence sensor that has always lost a still person for 20 s now and then."""
    start, name = log.moment("lounge"), sensor("lounge_presence")
    events, entered = log.until(start), None
    for time, entity in [*(each for each in log.seen if each[0] <= start), (start + DAY, "")]:
        if "lounge" in entity and entered is None:
            entered = time
        elif "lounge" not in entity and entered is not None:
            for lost in log.at_random(entered, time - 30, 40 * MINUTE):
                events += [(lost, name, "off"), (lost + 20, name, "on")]
            events += [(entered, name, "on"), (time + 0.1, name, "off")]
            entered = None
    return Case(start, events)


def drift(log: Log) -> Case:
    """A stop, with a phone at home whose position has always left the zone for 4 minutes."""
    start = log.moment()
    events = [*log.until(start), (log.first, _PERSON, "home")]
    for number, reported in enumerate(range(int(log.first), int(start + DAY), 30 * 60)):
        events.append((reported, "sensor.phone_battery_level", str(50 + number % 40)))
    for time in log.at_random(log.first, start + DAY, 3 * HOUR):
        events += [(time, _PERSON, "not_home"), (time + 4 * MINUTE, _PERSON, "home")]
    return Case(start, events)


def cat(log: Log) -> Case:
    """A stop, in a home that has always had a cat. The family has said that there is a pet."""
    start = log.moment()
    events = log.until(start)
    for time in log.at_random(log.first, start + DAY, 70 * MINUTE):
        for number in range(log.random.randint(1, 3)):
            events += trigger(time + 40 * number, log.random.choice(log.rooms))
    return Case(start, events, ("--others",))


KINDS: dict[str, Callable[[Log], Case]] = {
    "floor_bathroom": partial(on_the_floor, room="bathroom"),
    "floor_bathroom_at_night": on_the_floor_at_night,
    "floor_kitchen": partial(on_the_floor, room="kitchen"),
    "floor_lounge": partial(on_the_floor, room="lounge"),
    **{k.__name__: k for k in (stays_in_bed, night_exit, not_back, ghost, radar, drift, cat)},
}


def _replays(scorer: Scorer, entry: Entry, log: Log) -> Iterator[tuple[str, float, Findings]]:
    batches: defaultdict[tuple[str, ...], dict[str, Case]] = defaultdict(dict)
    for name in (name for name in KINDS if scorer.only in name):
        log.random.seed(entry["file"] + name)
        try:
            case = KINDS[name](log)
        except IndexError:
            continue  # This home lacks the sensor, or the moment.
        batches[case.options][name] = case
    for options, cases in batches.items():
        tables = (history(case.events, case.start + DAY) for case in cases.values())
        found = scorer.replay(tables, "--time-zone", "UTC", *options)
        for (name, case), findings in zip(cases.items(), found, strict=True):
            yield name, case.start, findings


def emergencies(scorer: Scorer) -> Figures:
    """Give the hours until a warning about the person, for all homes and for each half."""
    figures: Figures = {}
    outcomes = [
        (number, name, start, log.first + SETTLED, found)
        for number, entry in enumerate(scorer.index("homes/tihm"))
        for log in [Log(entry)]
        for name, start, findings in _replays(scorer, entry, log)
        for found in [of(findings, "alert") + of(findings, "status")]
    ]
    for prefix, halves in (("", (0, 1)), ("even.", (0,)), ("odd.", (1,))):
        own = [each[1:] for each in outcomes if each[0] % 2 in halves]
        figures |= {prefix + key: value for key, value in _figures(own).items()} if own else {}
    return figures


def _figures(outcomes: list[tuple[str, float, float, Findings]]) -> Figures:
    delays: defaultdict[str, list[float]] = defaultdict(list)
    dropped, needless, months = [], 0, 0.0
    for name, start, settled, found in outcomes:
        told = alerts([each for each in found if each["value"] not in _NOT_ABOUT_NOW])
        noticed = min((time for time in told if time > start), default=start + DAY)
        delays[name].append((noticed - start) / HOUR)
        if noticed < start + DAY:
            later = {each["value"] for each in of(found, "status") if each["time"] > noticed}
            dropped.append(bool(later & {"ok", "learning"}))
        needless += sum(settled < time <= start for time in alerts(found))
        months += (start - settled) / MONTH
    return {
        **{f"{name}.median_hours": median(hours) for name, hours in delays.items()},
        "noticed_in_12_hours": mean([h <= 12 for hours in delays.values() for h in hours]),
        "back_to_ok_unhelped": mean(dropped or [0]),
        "alerts_per_month_before": round(needless / months, 2),
    }
