"""Decides when the person has left and come back, from doors, movement and the phone's zone."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from hbp_engine.detector import Detector, Event, NoOptions
from hbp_engine.findings import (
    Coverage,
    Evidence,
    Finding,
    HomeLayout,
    HouseholdMotion,
    SignOfLife,
    Whereabouts,
)
from hbp_engine.findings.outdoors import AtHome, KnownPlaces, Position
from hbp_engine.observations import HOME_ROLES, Heard, Located, Role, WifiConnection
from hbp_engine.units import HOUR, MINUTE, NEVER

from .phone import Phone

# These are judgements from how doors, phones and people behave.
_LEAVING = 3 * MINUTE
"""Movement this soon after the door can be part of leaving: locking up, a sensor's delay."""
_ARRIVING = MINUTE
"""The time from a door's opening to its closing, at most."""
_GONE = 15 * MINUTE
"""The quiet after the door that is taken to mean an empty home."""
_TRACKER_LAG = 30 * MINUTE
"""A phone may report leaving its zone this long after its owner left the house."""
_ZONE_HOLDS = 10 * MINUTE
"""A drifting position is mostly back sooner."""
_STIRS_AT_HOME = 2
"""Movements with no door and no walk that show the home not to be empty..."""
_STIRS_AGAINST_PHONE = 4
"""...and as many as overrule a phone that has surely left."""
_STIRS_APART = 2 * HOUR
"""Movements that are further apart are counted afresh."""

_Out = Literal["", "sensors", "phone"]
_Sign = SignOfLife | HouseholdMotion


@dataclass(slots=True)
class _State:
    out: _Out = ""
    """What showed the person to be out, if they are."""
    since: float = -HOUR
    """When that last changed."""
    doubted: bool = False
    door: float = -HOUR
    door_room: str | None = None
    strayed: bool = False
    """One trigger since the door has been put down to something else."""
    quiet_until: float | None = None
    """When the quiet since the door will mean an empty home."""
    last_sign: float = 0.0
    last_walk: float = -HOUR
    stirs: int = 0
    """Movements at home since they were taken to have left."""
    stirred: float = 0.0
    phone: Phone = field(default_factory=Phone)
    changed: float | None = None
    """When the phone changed zone, while nothing has borne that out."""
    sensors: bool = False
    exits: bool = False
    places: int = 0


class OutingsDetector(Detector[NoOptions, _State]):
    """Decides when the person has left the home, and when they are back.

    Takes an outside door followed by quiet, or a phone that has left, as an outing. A phone's
    change of zone needs support: a door, distance, or a walk and then time. One trigger ends no
    outing. Doors alone cannot tell leaving from collapsing in the hall just after closing the door.
    It follows no paper.
    """

    name = "outings"
    watches = "going out and coming home"
    consumes = (
        SignOfLife,
        HouseholdMotion,
        Located,
        WifiConnection,
        Heard,
        AtHome,
        Position,
        KnownPlaces,
        Coverage,
        HomeLayout,
    )
    produces = (Whereabouts,)

    def observe(self, event: Event) -> Iterable[Finding]:
        state, now = self.state, event.time
        if isinstance(event, SignOfLife | HouseholdMotion):
            found = self._home_sign(event) if event.role in HOME_ROLES else self._own_sign(event)
        else:
            self._note(event)
            found = []
        if state.changed is not None:
            found += self._weigh_phone(now, state.changed)
        self._schedule(now)
        return found

    def advance(self, now: float) -> Iterable[Finding]:
        state = self.state
        found = [] if state.changed is None else self._weigh_phone(now, state.changed)
        if state.quiet_until is not None and now >= state.quiet_until:
            gone = state.phone.phone_home is False and state.phone.is_alive(now)
            doubted = bool(state.phone.phone_home) and state.phone.is_alive(now)
            found += self._settle(now, "phone" if gone else "sensors", state.last_sign, doubted)
        self._schedule(now)
        return found

    def restore(self, saved: Mapping[str, Any]) -> None:
        """Also read the earlier, flat state, in which the deadline alone timed the quiet."""
        state = saved["state"]
        earlier = {"quiet_until": saved["deadline"], "phone": state}
        super().restore({**saved, "state": earlier | state})

    def _schedule(self, now: float) -> None:
        state = self.state
        self.deadline = NEVER if state.quiet_until is None else state.quiet_until
        if state.changed is not None:
            looks = (state.changed + wait for wait in (_ZONE_HOLDS, _TRACKER_LAG))
            self.deadline = min(self.deadline, *(at if at > now else NEVER for at in looks))

    def _note(self, event: Event) -> None:
        state = self.state
        if isinstance(event, Coverage):
            state.sensors, state.exits = event.home, event.exits
        elif isinstance(event, HomeLayout):
            state.places = event.places
        elif state.phone.note(event):
            # Coming into the zone is no return unless the phone had been away.
            matters = state.phone.phone_home is False or state.out == "phone"
            state.changed = event.time if matters else None

    def _weigh_phone(self, now: float, changed: float) -> list[Finding]:
        """Follow the phone's change of zone, once something bears it out."""
        state = self.state
        if state.phone.phone_home:
            seen = state.last_sign >= changed - _ZONE_HOLDS or state.phone.is_on_wifi(now)
            if state.sensors and not seen and now < changed + _ZONE_HOLDS:
                return []
            state.changed = None
            return self._settle(now, "", changed, state.doubted, by="phone")
        if (sure := self._has_left(now, changed)) is None:
            return []
        if sure:
            state.changed = None
        just_left = state.out or changed - state.last_sign < _TRACKER_LAG
        left = min(state.last_sign, changed) if just_left else changed
        return self._settle(now, "phone", left, not sure)

    def _has_left(self, now: float, changed: float) -> bool | None:
        """Say whether a phone out of its zone has surely left, or probably, or with None, not."""
        state, phone, others = self.state, self.state.phone, self.profile.others
        held = now >= changed + _ZONE_HOLDS
        by_door = state.door >= changed - _TRACKER_LAG and (others or state.quiet_until is not None)
        if by_door or state.out == "sensors" or (held and phone.has_travelled):
            return True
        if not state.sensors:
            return held or phone.off_network or not phone.zoned
        if not held or (not others and state.last_sign > max(state.door + _LEAVING, changed)):
            return None
        if state.last_walk >= changed - _TRACKER_LAG:
            return phone.off_network or not state.exits
        return False if now >= changed + _TRACKER_LAG and not state.exits else None

    def _own_sign(self, sign: _Sign) -> list[Finding]:
        state = self.state
        if sign.role is Role.TRACKER:
            state.phone.moves += 1
        elif sign.shows >= Evidence.WALKED:
            state.last_walk = sign.time
        # Handling a phone that is at home shows that its owner is too.
        if state.phone.phone_home and sign.certain and state.changed is None:
            state.quiet_until = None
            return self._settle(sign.time, "", sign.time, by="phone")
        return []

    def _home_sign(self, sign: _Sign) -> list[Finding]:
        state, now = self.state, sign.time
        if sign.role is Role.ENTRANCE:
            state.door, state.door_room, state.strayed = now, sign.room, False
        elif not (sign.room or sign.certain) and sign.shows is Evidence.MOVED:
            return []  # A sensor that has merely stayed on.
        at_the_door = now - state.door <= _LEAVING
        if not (sign.certain or at_the_door or sign.shows >= Evidence.BUSY):
            return []  # A pet, or a noisy sensor.
        found: list[Finding] = []
        if state.out:
            if not self._is_return(sign):
                return []
            found = self._settle(now, "", now)
        elif state.quiet_until is not None and self._may_be_stray(sign):
            return []
        state.last_sign, state.sensors = now, state.sensors or sign.role is Role.MOTION
        if sign.shows >= Evidence.WALKED or state.places < 2:
            state.last_walk = now
        leaving = at_the_door and not self._came_in(sign)
        state.quiet_until = now + _GONE if leaving else None
        return found

    def _is_return(self, sign: _Sign) -> bool:
        state, now = self.state, sign.time
        surely_gone = state.out == "phone" and not state.doubted and state.changed is None
        if surely_gone:
            others = self.profile.others or isinstance(sign, HouseholdMotion)
            if now - state.since < _ZONE_HOLDS or (others and state.phone.is_alive(now)):
                return False
        if sign.role is Role.ENTRANCE:
            return sign.certain
        walked = sign.shows is Evidence.UP or (sign.shows is Evidence.WALKED and state.stirs)
        if walked and sign.role is not Role.APPLIANCE:
            return True
        state.stirs = state.stirs + 1 if now - state.stirred < _STIRS_APART else 1
        state.stirred = now
        return state.stirs >= (_STIRS_AGAINST_PHONE if surely_gone else _STIRS_AT_HOME)

    def _may_be_stray(self, sign: _Sign) -> bool:
        """Whether a trigger after the door may be a pet's, or one blip in the hall."""
        state, kind = self.state, self.profile.room_kind(sign.room or "")
        if sign.role is not Role.MOTION or sign.shows is Evidence.UP:
            return False
        if self.profile.others:
            return sign.shows is Evidence.MOVED and kind not in ("bedroom", "bathroom", "hall")
        if state.strayed or kind != "hall" or sign.time - state.door <= _LEAVING:
            return False
        state.strayed = True
        return True

    def _came_in(self, sign: _Sign) -> bool:
        """Whether movement just after the door shows somebody staying, not leaving."""
        state, now, room = self.state, sign.time, sign.room
        if sign.role is Role.ENTRANCE and not room:
            return False
        kind = self.profile.room_kind(room or "")
        if abs(state.door - state.since) <= _ARRIVING:
            return True
        if (room and room == state.door_room) or kind == "hall":
            return False
        # Nobody leaves by way of the bedroom or bathroom: it was a carer who used the door.
        return kind in ("bedroom", "bathroom") or now - state.door > _ARRIVING

    def _settle(
        self,
        now: float,
        out: _Out,
        since: float,
        doubted: bool = False,
        by: Literal["sensors", "phone"] = "sensors",
    ) -> list[Finding]:
        state = self.state
        if out:
            state.quiet_until = None
        if out == state.out and (not out or doubted == state.doubted):
            return []
        if out != state.out:
            state.since, state.stirs = now, 0
        state.out, state.doubted = out, doubted and bool(out)
        return [Whereabouts(now, "out" if out else "home", since, out or by, doubted)]
