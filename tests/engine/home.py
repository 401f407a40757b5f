"""A home to script in tests: real states, through the real readers, into a real monitor."""

import json
from dataclasses import replace
from datetime import datetime
from functools import cache

from hbp_engine import Monitor, Profile
from hbp_engine.findings import Alert, Status
from hbp_engine.simulator import simulate
from hbp_engine.sources.naming import guess_source
from hbp_engine.sources.signals import reader_for
from hbp_engine.units import DAY, HOUR, MINUTE

MONDAY = datetime.fromisoformat("2026-06-01T00:00Z").timestamp()
ROOMS = ("bedroom", "bathroom", "hallway", "kitchen", "lounge")


class Home:
    def __init__(self, start=MONDAY + 9 * HOUR, *, shared=False, saved=None, **settings):
        self.options = settings.pop("options", None)
        self.detectors = settings.pop("detectors", None)
        self.profile = Profile(name="Pat", **settings)
        self.now, self.shared, self.found, self.states = start, shared, [], {}
        self._open(saved)

    @classmethod
    def settled(cls, hour=15, **settings):
        """After three ordinary simulated weeks, at this hour of a Monday."""
        saved, states = _three_weeks(hour, tuple(settings.items()))
        home = cls(MONDAY + hour * HOUR, saved=json.loads(saved), **settings)
        home.states = dict(states)
        home._prime()
        home.found.clear()
        return home

    def _open(self, saved):
        self.monitor = Monitor(
            self.profile, saved=saved, options=self.options, detectors=self.detectors
        )
        self._readers = {}

    def _reader(self, entity_id):
        if entity_id not in self._readers:
            source = guess_source(entity_id)
            shared = self.shared and not source.device
            self._readers[entity_id] = reader_for(replace(source, shared=shared))
        return self._readers[entity_id]

    def _prime(self):
        self.feed(*(o for e, s in self.states.items() for o in self._reader(e).prime(self.now, s)))

    def feed(self, *observations):
        self.found += self.monitor.feed(observations) + self.monitor.advance(self.now)

    def set(self, entity_id, state, **attributes):
        self.states[entity_id] = state
        self.feed(*self._reader(entity_id).read(self.now, str(state), attributes))

    def set_all(self, state):
        for room in ROOMS:
            self.set(f"binary_sensor.{room}_motion", state)

    def trip(self, name):
        self.set(f"binary_sensor.{name}", "on")
        self.wait(seconds=10)
        self.set(f"binary_sensor.{name}", "off")

    def move(self, room):
        self.trip(f"{room}_motion")

    def potter(self, hours, room="lounge"):
        for _ in range(round(hours * 12)):
            self.move(room)
            self.wait(seconds=290)

    def walk(self, *rooms):
        for room in rooms:
            self.move(room)
            self.wait(seconds=10)

    def stir(self, room, hours, minutes=11):
        """Move on the spot now and then, at no regular interval."""
        for number in range(round(hours * 60 / minutes)):
            self.wait(minutes=minutes + (-2, 0, 3, -1)[number % 4], seconds=-10)
            self.move(room)

    def bustle(self, hours):
        for _ in range(round(hours * 2)):
            self.walk("lounge", "hallway", "kitchen")
            self.wait(minutes=29)

    def leave(self):
        self.move("hallway")
        self.trip("front_door")

    def wait(self, hours=0, minutes=0, seconds=0):
        self.now += hours * HOUR + minutes * MINUTE + seconds
        self.feed()

    def command(self, command, *arguments):
        self.feed(command(self.now, *arguments))

    def restart(self, hours=0, minutes=0):
        self._open(json.loads(json.dumps(self.monitor.save())))
        self.now += hours * HOUR + minutes * MINUTE
        self._prime()

    def live(self, rows):
        for row in rows:
            self.now = row.time
            self.set(row.entity_id, row.state)

    def all(self, cls):
        return [finding for finding in self.found if isinstance(finding, cls)]

    def value(self, cls):
        finding = self.monitor.latest(cls)
        return finding and finding.value

    @property
    def alerts(self):
        return [alert.value for alert in self.all(Alert)]

    @property
    def status(self):
        return self.value(Status)


@cache
def _three_weeks(hour, settings):
    end = MONDAY + hour * HOUR
    home = Home(MONDAY - 21 * DAY, **dict(settings))
    rows = simulate(home.now, end, home.profile)
    home.live(row for row in rows if "phone" not in row.entity_id)
    home.now = end
    home.set_all("off")
    return json.dumps(home.monitor.save()), tuple(home.states.items())
