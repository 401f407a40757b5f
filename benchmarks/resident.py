"""A simulated resident with every common source, and a real Home Assistant to measure them in."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, timedelta
from operator import attrgetter
from pathlib import Path
from random import Random
from typing import Any

import numpy as np

from hbp_engine import Monitor, Profile, Store
from hbp_engine.observations import Motion, Samples
from hbp_engine.profile import Zone
from hbp_engine.reports.diary import Diary
from hbp_engine.simulator import Row, household, motion
from hbp_engine.simulator.mobility import gait_days
from hbp_engine.simulator.walks import Phone, Town
from hbp_engine.sources.naming import guess_source
from hbp_engine.sources.signals import reader_for
from hbp_engine.units import DAY, HOUR
from tools.home_assistant import HomeAssistant, free_port, newest_environment

PROFILE = Profile(zones=(Zone("Home", 38.7253, -9.15, 100, home=True),))
SENSORS = {
    "motion": [household.motion(room) for room in household.ROOMS],
    "entrance": [household.FRONT_DOOR],
    "door": [household.FRIDGE],
    "appliance": [household.KETTLE],
}
ENTITIES = [entity_id for each in SENSORS.values() for entity_id in each]
FIRST_DAY = date(2030, 1, 7)

_WORN_EACH_DAY = 60
_BATCH = 5


class Resident:
    """Lives day after day. What they do at home, outdoors and with the phone is not related."""

    def __init__(self) -> None:
        self.day = FIRST_DAY
        self._town = Town(PROFILE)
        self._random = Random(0)

    @property
    def midnight(self) -> float:
        """When the next day to be lived begins."""
        return PROFILE.midnight(self.day)

    def live(self, worn: float = _WORN_EACH_DAY) -> list[Any]:
        """Give a day's sensor rows, fixes and gait measures, and `worn` seconds of motion."""
        start, town = self.midnight, self._town
        rows = household.live_day(self.day, PROFILE, 0, household.Habits())
        events: list[Any] = [row for row in rows if row.entity_id in ENTITIES]
        events += town.fixes(town.days(start, start + DAY), start, start + DAY, Phone((30, 90)))
        events += gait_days(PROFILE, start, 1, seed=self.day.toordinal(), mishaps=False)
        events += self._wear(start + 7 * HOUR, worn)
        self.day += timedelta(days=1)
        return sorted(events, key=attrgetter("time"))

    def _wear(self, start: float, seconds: float) -> Iterator[Motion]:
        """Walk, stand or lie, for 10 to 60 s at a time, each time a little differently."""
        random, now = self._random, start
        while now < start + seconds:
            bout = random.choice((motion.walk, motion.walk, motion.stand, motion.lie))
            values = bout(_BATCH * random.randint(2, 12), seed=random.getrandbits(32))
            values += random.uniform(-0.5, 0.5) * (values - values.mean(axis=0))
            for batch in values.reshape(-1, _BATCH * motion.RATE, 3):
                samples = Samples(now + np.arange(len(batch)) / motion.RATE, batch)
                now += _BATCH
                yield Motion(now, "phone", "pocket", samples)


class Past:
    """Runs a resident's days through a monitor into a store, which is written once a day."""

    def __init__(self, path: Path) -> None:
        self.resident = Resident()
        self.store = Store(path)
        # With a minute of wear a day, the kinds of movement would not be learned for months.
        self._monitor = Monitor(PROFILE, options={"discovery": {"first_minutes": 1}})
        self._diary = Diary(PROFILE)
        sources = filter(None, map(guess_source, ENTITIES))
        self._readers = {source.id: reader_for(source) for source in sources}

    def live(self, days: int, *, short_by: float = 0) -> None:
        """Live some days, the last of them not quite to its end."""
        for left in reversed(range(days)):
            events = self.resident.live()
            end = self.resident.midnight - (0 if left else short_by)
            found = self._monitor.feed(self._read([each for each in events if each.time < end]))
            found += self._monitor.advance(end)
            self._diary.note(found, end)
            journal = [finding for finding in found if finding.journaled]
            self.store.write(self._monitor.save(), journal, self._diary.pages)
            self._diary.saved()

    def _read(self, events: list[Any]) -> Iterator[Any]:
        for each in events:
            if isinstance(each, Row):
                yield from self._readers[each.entity_id].read(each.time, each.state)
            else:
                yield each


@contextmanager
def probed_home(folder: Path, people: int, **config: object) -> Iterator[HomeAssistant]:
    """Run Home Assistant with the probe, and with `person.p0` and so on, not yet watched."""
    config |= {"probe": {}, "person": [{"id": f"p{n}", "name": f"P{n}"} for n in range(people)]}
    component = Path(__file__).parent / "probe"
    home = HomeAssistant(newest_environment(), folder, free_port(0), component, config)
    try:
        home.start()
        yield home
    finally:
        home.stop()


def ask(home: HomeAssistant, action: str, **data: object) -> Any:
    """Perform one of the probe's actions, after which the clock may have outrun the login."""
    answer = home.request(f"/api/services/probe/{action}?return_response", data)
    home.log_in()
    return answer["service_response"]
