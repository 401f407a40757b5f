"""Simulated input from every kind of source, from which every detector learns something."""

from operator import attrgetter

import numpy as np

from hbp_engine import Profile
from hbp_engine import observations as seen
from hbp_engine.detector import Event
from hbp_engine.observations import Role, Source
from hbp_engine.simulator import gait, mobility, motion, radio, sparse, tags, tasks, walks
from hbp_engine.testing import simulated_observations
from hbp_engine.units import DAY, HOUR, MINUTE


def events(profile: Profile, end: float) -> list[Event]:
    """Give five weeks of a home's sensors, with a little of everything that can be carried."""
    start = end - 35 * DAY
    town, outdoors = walks.Town(profile, 0), end - 18 * DAY
    trips = [*town.days(outdoors, end - 3 * HOUR), town.lost(end - 45 * MINUTE, "wrong_turn", HOUR)]
    every: list[Event] = [
        *simulated_observations(35, "restless_nights", profile=profile, start=start),
        *town.fixes(trips, outdoors, end, walks.Phone((30, 90))),
        *mobility.gait_days(profile, start, 35, mishaps=False),
        *sparse.stream(profile, end - 9 * DAY, end, batch=HOUR),
        *_tasks(end - 3 * DAY),
        *_radio(end - 2 * DAY),
        *_worn(end - 3 * HOUR),
        *_devices(end - 30 * MINUTE),
        *tags.TaggedPerson(end - 2 * MINUTE, height=1.6).walk(60).stay(59).readings,
        *tasks.streamed(motion.walk(15), end - 15, "waist"),
        seen.MarkDay(end - DAY, str(profile.local(end - 3 * DAY).date()), "a visit"),
        seen.SetAway(end - 8 * HOUR, True),
        seen.SetAway(end - 8 * HOUR + MINUTE, False),
    ]
    return sorted((each for each in every if each.time < end), key=attrgetter("time"))


def _tasks(start: float) -> list[Event]:
    taught = tasks.take("eating", tasks.perform("eating", 10), start)
    taught.append(seen.SetTask(start + MINUTE, "eating", expected=True))
    for day in range(3):
        taught += tasks.streamed(tasks.perform("eating", 240, seed=day), start + day * DAY + 600)
    return taught


def _radio(start: float) -> list[Event]:
    tag = radio.Tag(period=2)
    heard: list[Event] = []
    for number, room in enumerate(("bedroom", "kitchen")):
        since = start + number * 2 * MINUTE
        tag.carry_to(room)
        heard += tag.readings(since, since + MINUTE)
        heard += [seen.TeachRoom(since + MINUTE, room), *tag.readings(since + MINUTE, since + 119)]
        heard.append(seen.TeachRoom(since + 119, None))
    return heard


def _worn(start: float) -> list[Event]:
    walker = gait.Walker(start=start).stay(5).walk(40).stay(3).sit_down().stay(40).stand_up()
    rounds = [part for _ in range(32) for part in (motion.walk(60), motion.stand(60))]
    fall = [motion.walk(20), motion.fall(), motion.lie(20), motion.get_up(), motion.walk(60)]
    return [
        *walker.walk(40).stay(5).worn("waist").observations,
        *tasks.streamed(np.concatenate([*rounds, *fall]), start + 10 * MINUTE, "waist"),
        seen.CorrectActivity(start + 12 * MINUTE - 5, "standing", 20),
    ]


def _devices(start: float) -> list[Event]:
    def source(role: Role) -> Source:
        return Source(f"sensor.watch_{role}", role, device="watch")

    return [
        seen.OnBody(start, source(Role.ON_BODY), True),
        seen.HeartRate(start, source(Role.HEART_RATE), 68),
        seen.StepCount(start, source(Role.STEPS_TODAY), 1200),
        seen.SleepState(start, Source("binary_sensor.bed", Role.BED, "bedroom"), False),
        seen.Signal(start, source(Role.HELP_BUTTON), "off", active=False, news=False),
        *(
            seen.SlowTagReading(start + 10 * n, source(Role.SLOW_TAG), (n % 3, 0.2, 9.7))
            for n in range(60)
        ),
    ]
