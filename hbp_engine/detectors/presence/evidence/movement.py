"""Weighs a trigger of a motion, presence or bed sensor. The times are judgements."""

from hbp_engine.findings import DoubtfulMotion, Evidence, Finding, SignOfLife
from hbp_engine.observations import Source
from hbp_engine.profile import PASSAGES, Profile
from hbp_engine.units import HOUR, MINUTE, NEVER

from .home import Home, spot_of
from .layout import WALK_TIME
from .trust import OUTSIDE

_FOUND_AGAIN = 5 * MINUTE
"""A radar that comes on again this soon had only lost somebody who kept still."""
_NEW_START = HOUR
"""Movement in a place that has been quiet for this long is compared with its timetable."""
_SCHEDULED_RUN = 2 * HOUR
"""If it is on schedule, it may be a robot's for this long..."""
_ROBOT_PAUSE = 10 * MINUTE
"""...or until it pauses for this long."""
_A_REST = 90 * MINUTE
_BURST_TRIGGERS = 3
_BURST_TIME = 6 * MINUTE
"""A sensor that fires by itself once an hour gives so many triggers in this time once in 200."""


def weigh_trigger(home: Home, profile: Profile, now: float, source: Source) -> list[Finding]:
    """Say what a trigger shows, and learn from it."""
    trail, trust, pets = home.trail, home.trust, profile.others
    if source.id in trust.noisy:
        return [_weigh_noisy(home, now, source)]
    lost_at = home.switched.get(source.id, -NEVER)
    if now - lost_at <= _FOUND_AGAIN and home.place_of(source) == trail.last:
        return []
    _check_timetable(home, profile, now, source)
    if now - max(trail.last_at, home.used_at) >= _A_REST:
        home.rested_at = now
    here = home.layout.learn(now, spot_of(source))
    if here != trail.last and now - trail.last_at > WALK_TIME and home.is_on(trail.last):
        trail.last_at = now - WALK_TIME / 2  # A sensor that is on all along can't fire again.
    if not (pets or source.shared):
        _teach_trust(home, profile, now, source, here)
        if trust.between and trust.follows_a_clock(source.id):
            return [DoubtfulMotion(now)]

    shows = trail.follow(now, here, home.layout, home.shown.places)
    if pets:
        walked = shows >= Evidence.WALKED and trail.is_more_than_a_pet(now)
        shows = Evidence.WALKED if walked else Evidence.MOVED
    elif shows is Evidence.UP and now < home.scheduled_until:
        shows = Evidence.WALKED
    return [home.sign(now, source, source.room, shows, certain=not pets)]


def _check_timetable(home: Home, profile: Profile, now: float, source: Source) -> None:
    if now - home.trail.last_at > _ROBOT_PAUSE:
        home.scheduled_until = 0.0
    spot = home.layout.spots.get(spot_of(source))
    anew = spot is None or now - spot.fired >= _NEW_START
    if home.timetable.is_on_schedule(now, source.id, profile, ask=anew):
        home.scheduled_until = now + _SCHEDULED_RUN


def _teach_trust(home: Home, profile: Profile, now: float, source: Source, here: str) -> None:
    """Say where the person surely is, or that nothing explains a trigger."""
    trust, kind, shows_walks = home.trust, profile.room_kind(here), home.layout.shows_walks
    walked = here != home.trail.last and now - home.trail.last_at <= WALK_TIME
    # Where walks are seldom seen, only the bed is a sure place, and night trips end in it.
    indoors_unseen = not shows_walks and trust.anchor != OUTSIDE
    if here == trust.anchor or (kind == "bedroom" and indoors_unseen):
        trust.settle(now, here, witnesses=2 if shows_walks else 1)
    elif walked and shows_walks and kind not in PASSAGES:
        trust.settle(now, here)
    elif walked:
        trust.lose_track()
    elif not (kind in PASSAGES and indoors_unseen):
        trust.doubt(now, source.id)


def _weigh_noisy(home: Home, now: float, source: Source) -> Finding:
    """Believe a noisy sensor only where the person may have walked to it, or in a burst."""
    times = home.bursts[source.id] = [*home.bursts.get(source.id, ())[1 - _BURST_TRIGGERS :], now]
    burst = len(times) == _BURST_TRIGGERS and now - times[0] <= _BURST_TIME
    trail, here = home.trail, home.place_of(source)
    shows = Evidence.MOVED
    if burst:
        home.trust.lose_track()
        shows = min(trail.follow(now, here, home.layout, home.shown.places), Evidence.WALKED)
        shows = max(shows, Evidence.BUSY)
    elif here != trail.last and now - max(trail.last_at, home.door_used) > WALK_TIME:
        home.trust.doubt(now, source.id)
        return DoubtfulMotion(now)
    return SignOfLife(now, source.room, source.role, False, shows, here)
