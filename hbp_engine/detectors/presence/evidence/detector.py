"""Turns the changes of the home's sensors into signs of life, each with what it shows."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from hbp_engine.detector import Detector, Event, NoOptions
from hbp_engine.findings import (
    DoubtfulMotion,
    Evidence,
    Finding,
    HomeLayout,
    HouseholdMotion,
    SignOfLife,
    StillPresent,
)
from hbp_engine.observations import Availability, Role, SensorChange, Source, Started, VacuumState
from hbp_engine.profile import PASSAGES
from hbp_engine.units import HOUR, MINUTE, NEVER

from .by_hand import weigh_use, witness
from .home import ANYONES, Home, spot_of
from .layout import WALK_TIME
from .movement import weigh_trigger

# These times are judgements from how the devices work.
_RETRIGGERED = 15 * MINUTE
"""A motion sensor that stays on for this long is being kept on by movement..."""
_STUCK = 2 * HOUR
"""...unless it stays on for this long."""
_STOOD_OPEN = 10 * MINUTE
"""Closing a door that has stood open for this long may be leaving by it."""
_LAYOUT_HOLDS = HOUR
"""How often the home's layout is worked out again."""


class HomeSignsDetector(Detector[NoOptions, Home]):
    """Turns the changes of the home's sensors into signs of life.

    Says of each change whether it shows nothing, movement, a walk or being up and about. It follows
    no paper.

    A trigger is evidence, not proof. It is dropped if a reconnection, a radar finding the same
    person again, a robot vacuum, a timer or a sensor's own noise explains it. The rest are followed
    from place to place. It cannot tell who moved: with pets, only what is done by hand is certain.
    A presence sensor that stays on is no sign of life: someone on the floor is present.
    """

    name = "home_signs"
    watches = "movement in the home"
    consumes = (SensorChange, Availability, VacuumState, Started)
    produces = (SignOfLife, HouseholdMotion, DoubtfulMotion, StillPresent, HomeLayout)

    def observe(self, event: Event) -> Iterable[Finding]:
        home, now = self.state, event.time
        if isinstance(event, SensorChange):
            return self._turned_on(event) if event.active else self._turned_off(now, event.source)
        if isinstance(event, Availability):
            return self._availability(event)
        if isinstance(event, VacuumState) and event.running:
            home.vacuums.setdefault(event.source.id, now)
        elif isinstance(event, VacuumState):
            home.vacuums.pop(event.source.id, None)
        else:
            home.trust.lose_track()
        return ()

    def advance(self, now: float) -> Iterator[Finding]:
        home = self.state
        for source, since in home.held.values():
            kept_on = source.role is Role.MOTION and now - since <= _STUCK
            if not (kept_on or source.role is Role.PRESENCE):
                continue
            self.deadline = now + _RETRIGGERED
            if now - since < _RETRIGGERED or source.id in home.trust.noisy or home.is_cleaning(now):
                continue
            if kept_on:
                yield home.sign(now, source, None, Evidence.MOVED, certain=False)
            if home.place_of(source) == home.trail.place:
                yield StillPresent(now, home.trail.place)

    def _availability(self, event: Availability) -> Iterable[Finding]:
        home, source, now = self.state, event.source, event.time
        held = home.held.pop(source.id, None)
        if event.available:
            home.reconnections.come_back(now, source.id)
        else:
            home.reconnections.drop_out(now, source.id, was_on=held is not None)
        if event.active and source.role in (Role.PRESENCE, Role.ENTRANCE):
            self._hold(now, source)
        if source.role not in ANYONES:
            return ()
        spot = spot_of(source)
        home.layout.meet(now, spot, passage=self.profile.room_kind(spot) in PASSAGES)
        home.trust.meet(source.id, home.place_of(source))
        return self._show_layout(now)

    def _turned_on(self, event: SensorChange) -> Iterable[Finding]:
        home, source, now = self.state, event.source, event.time
        if source.role is not Role.CONTROL:
            self._hold(now, source)
        if home.reconnections.is_old_news(now, source.id, woke=event.woke):
            return ()
        if source.role not in ANYONES:
            return weigh_use(home, self.profile, now, source)
        if home.vacuums and source.role is not Role.BED and home.is_cleaning(now):
            home.trust.lose_track()
            return (DoubtfulMotion(now),)
        found = weigh_trigger(home, self.profile, now, source)
        if home.unwitnessed and source.id not in home.trust.noisy:
            found += witness(home, self.profile, now, source.room)
        if now >= home.layout_due or len(home.trust.noisy) != len(home.shown.noisy):
            found += self._show_layout(now)
        return found

    def _turned_off(self, now: float, source: Source) -> Iterable[Finding]:
        home, role = self.state, source.role
        _, since = home.held.pop(source.id, (source, now))
        if now - since > WALK_TIME and role in ANYONES and home.place_of(source) == home.trail.last:
            # A sensor that was on all along gives no trigger when its room is left.
            home.trail.last_at = now
        if role in (Role.APPLIANCE, Role.PRESENCE):
            home.switched[source.id] = now
        elif role is Role.BED:
            # Getting out of bed is movement, but says nothing of where to.
            return (home.sign(now, source, None, Evidence.MOVED, certain=not self.profile.others),)
        elif role is Role.ENTRANCE and now - since >= _STOOD_OPEN:
            return (home.sign(now, source, source.room, Evidence.MOVED, certain=False),)
        return ()

    def _hold(self, now: float, source: Source) -> None:
        self.state.held[source.id] = (source, now)
        if self.deadline == NEVER and source.role in ANYONES:
            self.deadline = now + _RETRIGGERED

    def _show_layout(self, now: float) -> list[Finding]:
        home, trust = self.state, self.state.trust
        home.layout_due = now + _LAYOUT_HOLDS
        sound = {record.place for name, record in trust.records.items() if name not in trust.noisy}
        places, noisy = len(home.layout.places() & sound), tuple(sorted(trust.noisy))
        layout = HomeLayout(now, places, noisy, home.layout.shows_walks)
        if replace(layout, time=home.shown.time) == home.shown:
            return []
        home.shown = layout
        return [layout]
