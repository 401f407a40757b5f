"""What is known of the person and of what watches them, and the spells that are running."""

from dataclasses import dataclass, field

from hbp_engine.findings import Coverage, Evidence, SignOfLife, Whereabouts
from hbp_engine.observations import HOME_ROLES, Role
from hbp_engine.profile import PASSAGES, Profile, RoomKind
from hbp_engine.units import MINUTE

from . import bounds
from .case import Case, Sign
from .limits import JUST_IN, OUT, Bounds
from .passage import LONGEST_PAUSE, Passage
from .watch import Watch

_COMING_IN = _A_WALK = 3 * MINUTE
_NOT_BY_HAND = frozenset({Role.MOTION, Role.PRESENCE, Role.BED, Role.ENTRANCE})


@dataclass(slots=True)
class Situation:
    """All that the silence detector saves."""

    anyone: Watch = field(default_factory=Watch)
    """Restarted by any sign, whoever may have given it."""
    walk: Watch = field(default_factory=Watch)
    """Restarted by a change of room."""
    own: Watch = field(default_factory=Watch)
    """Restarted by being up and about; where others move too, by signs that are surely theirs."""
    passage: Passage = field(default_factory=Passage)
    case: Case | None = None
    room: str = ""
    sure_of_room: bool = False
    walked_in: bool = False
    """The first sign in `room` came close behind one elsewhere."""
    out: Whereabouts | None = None
    accounted_for: bool = False
    """Somebody has said that all is well with this outing."""
    came_home: float | None = None
    impact: float | None = None
    """A hard knock that a worn device felt, with no walk since."""
    asleep: bool = False
    out_of_bed: bool = False
    """The bed has been left in the night, so the bedroom is no place to stay either."""
    away: bool = False
    coverage: Coverage | None = None
    places: int = 0
    shows_walks: bool = True
    blind_since: float | None = None
    has_sensors: bool = False
    had_exits: bool = False
    by_hand: bool = False
    """Something indoors has been used by hand, or steps have been counted."""
    sensed: bool = False
    """Something other than a position has given a sign of life."""
    located: bool = False
    held_until: float = 0.0
    shared: bool = False
    leniency: float = 1.0
    ended_well: dict[str, list[float]] = field(default_factory=dict)
    """When the last three alerts of each `habit` ended."""

    @property
    def watches(self) -> tuple[Watch, Watch, Watch]:
        """The three watches."""
        return self.anyone, self.walk, self.own

    @property
    def dark_rooms(self) -> tuple[str, ...]:
        """The rooms in which the person could be without being seen."""
        return self.coverage.dark_rooms if self.coverage else ()

    @property
    def could_leave_unseen(self) -> bool:
        """Whether the sensor of an outside door has stopped working."""
        return self.had_exits and self.coverage is not None and not self.coverage.exits

    @property
    def sees(self) -> bool:
        """Whether stillness would be told apart from a lack of data."""
        coverage = self.coverage
        if coverage is None:
            return False
        return coverage.worn or (coverage.home and self.room not in coverage.dark_rooms)

    @property
    def located_only(self) -> bool:
        """Whether positions are all there is. They cannot show stillness, only their own lack."""
        return self.located and not (self.sensed or self.has_sensors or self.sees)

    @property
    def gone_with_phone(self) -> bool:
        """Whether the person has surely left, with their phone."""
        return self.out is not None and self.out.by == "phone" and not self.out.doubted

    def among_others(self, profile: Profile) -> bool:
        """Whether pets or a housemate set off the sensors too."""
        return profile.others or self.shared

    def is_a_passage(self, kind: RoomKind) -> bool:
        """Whether a room is only passed through. With few sensors, a hall's stands for the rest."""
        return kind in PASSAGES and self.places >= (2 if kind == "bathroom" else 3)

    def night_bounds(self, profile: Profile) -> Bounds | None:
        """Give the bounds of an outing that began in the night, and that no position follows."""
        out = self.out
        if out is None or self.accounted_for:
            return None
        if out.by == "phone" and (out.doubted or self.located):
            return None
        return bounds.at_night(profile.clock(out.since))

    def take(self, sign: Sign, profile: Profile) -> None:
        """Restart each spell that the sign is evidence enough to end."""
        now, shows = sign.time, sign.shows
        self._note_room(sign, profile)
        if shows >= Evidence.WALKED:
            self.impact = None
        if self.out and (sign.role in HOME_ROLES or self.night_bounds(profile)):
            # Whether it is a return is for `Whereabouts` to say.
            if shows >= Evidence.WALKED or sign.role is Role.ENTRANCE:
                self.forget_stays(now)
            return
        if self.away:
            self.forget(now, profile)
        room = JUST_IN if self._just_came_in(sign, profile) else self.room
        self.anyone.restart(now, OUT if self.out else room, profile)
        place = OUT if self.out else sign.place or self.walk.place
        if shows >= Evidence.WALKED:
            self.walk.restart(now, place, profile)
        is_own = sign.certain if self.among_others(profile) else shows is Evidence.UP
        if is_own and isinstance(sign, SignOfLife):
            self.own.restart(now, place, profile)
        if shows is Evidence.UP and sign.role not in _NOT_BY_HAND:
            self.by_hand = True
        stay = self.passage.room
        if stay and (shows >= Evidence.WALKED or (sign.place or stay) != stay):
            self.passage.leave(profile)
        if sign.room and sign.room == sign.place and (sign.certain or profile.others):
            self.sight(now, sign.room, profile)

    def sight(self, now: float, room: str, profile: Profile) -> None:
        """Note that the person is seen to be in the room that they are staying in."""
        kind = profile.room_kind(room)
        if self.out_of_bed and not self.passage.room:
            self.out_of_bed = bounds.at_night(profile.clock(now)) is not None
        passing = self.is_a_passage(kind) or (kind == "bedroom" and self.out_of_bed)
        if passing and not (self.out or self.away):
            self.passage.sight(now, room, profile, walked_in=self.walked_in and self.shows_walks)

    def come_or_go(self, event: Whereabouts, profile: Profile) -> None:
        """Note that the person has left, or is back."""
        was_out, was_gone, now = self.out, self.gone_with_phone, event.time
        self.out = event if event.value == "out" else None
        if self.out:
            self.room = ""
            self.passage.leave(profile)
            if self.gone_with_phone and not was_out:
                self.anyone.restart(max(event.since, self.anyone.since or 0.0), OUT, profile)
            self.anyone.place = OUT
        elif was_out:
            self.came_home, self.accounted_for = now, False
            self.anyone.restart(now, self.room, profile)
            if event.by == "phone" or was_gone:
                self.forget_stays(now)

    def cover(self, coverage: Coverage) -> None:
        """Note what is watching."""
        self.coverage, self.had_exits = coverage, self.had_exits or coverage.exits
        self.count_unseen(coverage.time)
        self.has_sensors = coverage.home or bool(coverage.dark_rooms)
        for watch in (self.walk, self.own):
            if coverage.value and watch.since is None:
                watch.since = coverage.time

    def forget(self, now: float, profile: Profile) -> None:
        """Start every spell again, without learning from it."""
        self.impact = None
        self.passage.leave(profile)
        for watch in self.watches:
            if watch.since is not None:
                watch.forget(now)

    def forget_stays(self, now: float) -> None:
        """Start the spells without a walk again, as after an outing."""
        self.walk.forget(now)
        self.own.forget(now)

    def count_unseen(self, now: float) -> None:
        """Add up the time in which the home's sensors were down, with nothing worn instead."""
        if self.blind_since is not None and self.has_sensors:
            self._miss(now - self.blind_since)
        self.blind_since = None if self.sees else now

    def miss_outage(self, since: float, now: float) -> None:
        """Count the time in which nothing was running as unseen."""
        self.count_unseen(since)
        self._miss(now - since)
        self.blind_since = None if self.sees else now

    def _note_room(self, sign: Sign, profile: Profile) -> None:
        now = sign.time
        if sign.room and sign.role is not Role.APPLIANCE:
            quiet = now - (self.anyone.since or 0.0)
            if sign.room != self.room or quiet > LONGEST_PAUSE:
                self.walked_in = quiet <= _A_WALK
            self.room, self.sure_of_room = sign.room, sign.certain and sign.room == sign.place
        if sign.role is Role.BED:
            self.out_of_bed = not sign.room and bounds.at_night(profile.clock(now)) is not None
            self.walked_in = True
            self.passage.leave(profile)
            self.sight(now, sign.place, profile)

    def _miss(self, seconds: float) -> None:
        for watch in self.watches:
            watch.unseen += seconds

    def _just_came_in(self, sign: Sign, profile: Profile) -> bool:
        if self.came_home is None or sign.role is Role.ENTRANCE:
            return False
        beyond_the_hall = sign.room and profile.room_kind(sign.room) != "hall"
        if beyond_the_hall or sign.time - self.came_home > _COMING_IN:
            self.came_home = None
        return self.came_home is not None
