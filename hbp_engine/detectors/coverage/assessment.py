"""What the working sources can show between them, and what they can't."""

from collections.abc import Iterator

from hbp_engine.findings import Coverage
from hbp_engine.observations import Role
from hbp_engine.profile import Profile
from hbp_engine.units import DAY, NEVER
from hbp_engine.wording import listing

from .faults import ROOM_SENSORS, SIGNALS
from .health import BY_HAND, Survey
from .sources import Sources

_FALLS_MISSED = 7 * DAY
"""For this long after falls were last watched, the status says that they are not."""
_LIMITS = {
    "one_place": "With one place watched, moving on the floor looks like being up.",
    "two_places": "With two places watched, trouble takes longer to notice.",
    "no_exits": "With no outside door watched, leaving can't be seen.",
}


def assess(
    now: float, devices: Sources, survey: Survey, places: int | None, profile: Profile
) -> Coverage:
    """Say what is watched, and what is missing."""
    worn, carried, _ = devices.reporting(now)
    seen = {source.room for source in survey.working if source.role in ROOM_SENSORS}
    rooms = {source.room for source in survey.sources if source.role in ROOM_SENSORS}
    dark = tuple(sorted(room for room in rooms - seen if room))
    working = {source.role for source in survey.working}
    sound = {source.id for source in survey.working}
    broken = {source.role for source in survey.sources if source.id not in sound}
    falls = bool(devices.streams) or Role.FALL_SIGNAL in working
    exits = Role.ENTRANCE in working - broken

    watching, reason = _watching(now, devices, survey, dark, profile)
    reasons = [reason]
    if broken & SIGNALS:
        reasons.append("A fall sensor or help button is not working.")
    if seen and Role.ENTRANCE in broken:
        reasons.append("An outside door's sensor is not working, so outings can't be seen.")
    if not falls and now < (devices.slow_tag or -NEVER) + _FALLS_MISSED:
        reasons.append("Motion comes too seldom to show an impact, so falls are not watched.")
    elif not falls and now < (devices.falls_watched or -NEVER) + _FALLS_MISSED:
        reasons.append("Nothing is watching for falls at the moment.")
    limits = tuple(_limits(places, doors=Role.ENTRANCE in working | broken)) if seen else ()
    # What is broken comes before what the home has never had.
    reason = " ".join(filter(None, reasons)) or " ".join(_LIMITS[key] for key in limits)
    limits += tuple(sorted({f"falls_{placement}" for placement in devices.placements.values()}))
    return Coverage(now, watching, reason, bool(seen), worn, carried, dark, falls, exits, limits)


def is_steady(now: float, devices: Sources, coverage: Coverage) -> bool:
    """Whether the position is fresh, and no remark about falls is waiting to lapse."""
    _, _, located = devices.reporting(now)
    last = max(devices.slow_tag or -NEVER, devices.falls_watched or -NEVER)
    return located and (coverage.falls or now >= last + _FALLS_MISSED)


def _limits(places: int | None, *, doors: bool) -> Iterator[str]:
    if places in (1, 2):
        yield "one_place" if places == 1 else "two_places"
    if not doors:
        yield "no_exits"


def _watching(
    now: float, devices: Sources, survey: Survey, dark: tuple[str, ...], profile: Profile
) -> tuple[bool, str]:
    worn, carried, located = devices.reporting(now)
    working = [source for source in survey.working if source.role in ROOM_SENSORS]
    own = any(not source.shared for source in working)
    by_hand = any(source.role in BY_HAND and not source.shared for source in survey.working)
    if not working and any(source.role in ROOM_SENSORS for source in survey.sources):
        return worn, "None of the motion sensors is reporting."
    if carried or (own and (by_hand or not profile.others)):
        names = listing([profile.room_name(room) for room in dark])
        return True, f"No motion sensor is reporting from the {names}." if dark else ""
    if own:
        return False, (
            "With pets or others about, motion alone cannot show that "
            f"{profile.name} is up. It takes a door, a switch, an appliance or a phone."
        )
    if working:
        return False, (
            "The home's sensors are shared with someone else, and no phone or watch of "
            f"{profile.name}'s is reporting."
        )
    if located:
        return True, "Only the phone's position is known, so trouble at home would not be seen."
    return False, "No motion sensor, phone or watch is reporting."
