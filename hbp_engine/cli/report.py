"""A replay's findings as text for a person to read."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from textwrap import fill, wrap

from ..findings import (
    Activity,
    Alert,
    AlertEnded,
    DayScore,
    Finding,
    ImplausibleMotion,
    Learning,
    Room,
    RouteStatus,
    Status,
    Walk,
)
from ..profile import Profile
from ..sources.recording import Recording
from ..wording import duration

_WIDTH = 100
_ROUTE_LIMITS = {
    "loosened": "Their walks vary, so it takes longer to notice that they may be lost.",
    "patterns": "Their walks vary too much for a new way to mean that they are lost. Outdoors, "
    "only distance, night, lateness and going in circles or to and fro are watched.",
    "none": "Their walks vary too much to tell when they are lost. Outdoors, only distance, night "
    "and lateness are watched.",
}


def report(
    paths: Sequence[str],
    profile: Profile,
    recordings: Sequence[Recording],
    findings: Iterable[Finding],
) -> str:
    """Give the status at the end, the alerts, how the time was spent, and each day's score."""
    found: list[Finding] = []
    latest: dict[type[Finding], Finding] = {}
    rooms, activities = _Shares(), _Shares()
    ignored: dict[str, float] = {}
    for finding in findings:
        if isinstance(finding, ImplausibleMotion):
            ignored |= finding.value
        elif isinstance(finding, Room):
            rooms.change(finding.time, profile.room_name(finding.value))
        elif isinstance(finding, Activity):
            activities.change(finding.since, finding.value.replace("_", " "))
        elif isinstance(finding, Status | Learning | RouteStatus):
            latest[type(finding)] = finding
        elif isinstance(finding, Alert | AlertEnded | DayScore | Walk) and finding.kind:
            found.append(finding)
    found += latest.values()
    start, end = min(each.start for each in recordings), max(each.end for each in recordings)
    lines = [
        ", ".join(paths),
        f"{_when(profile, start)} to {_when(profile, end)} ({profile.time_zone}), "
        + duration(end - start),
    ]
    if statuses := [finding for finding in found if isinstance(finding, Status)]:
        lines.append(fill(f"At the end: {statuses[-1].value}. {statuses[-1].reason}", _WIDTH))

    sections = {
        "Ignored, as it is not in m/s² with gravity": [
            f"{stream}: gravity feels like {felt}, not 9.8" for stream, felt in ignored.items()
        ],
        "Coverage": _route_limits(latest.get(RouteStatus)),
        "Alerts": _alerts(profile, found) or ["None."],
        "Walks": [_walk(profile, each) for each in found if isinstance(each, Walk)],
        "Rooms": rooms.lines(end),
        "Activities": activities.lines(end),
        "Deviation from the routine, 0-100 (! marks a day above the threshold)": _days(found),
    }
    for title, body in sections.items():
        if body:
            lines += ["", title, *(f"  {line}" for line in body)]
    return "\n".join(lines) + "\n"


def _when(profile: Profile, moment: float) -> str:
    return f"{profile.local(moment):%a %Y-%m-%d %H:%M}"


def _route_limits(route: Finding | None) -> list[str]:
    limit = _ROUTE_LIMITS.get(route.watch, "") if isinstance(route, RouteStatus) else ""
    return wrap(limit, _WIDTH)


def _alerts(profile: Profile, found: Sequence[Finding]) -> list[str]:
    endings = {finding.id: finding for finding in found if isinstance(finding, AlertEnded)}
    lines = []
    for alert in found:
        if isinstance(alert, Alert):
            ending = endings.get(alert.id)
            fate = f"ended after {duration(ending.time - alert.time)}" if ending else "still open"
            lines.append(f"{_when(profile, alert.time)}  {alert.value} ({alert.level}), {fate}")
            lines += fill(alert.message, _WIDTH, initial_indent="  ", subsequent_indent="  ").split(
                "\n"
            )
    return lines


def _walk(profile: Profile, walk: Walk) -> str:
    climb = "" if walk.climb is None else f", {walk.climb:.0f} m up"
    return (
        f"{_when(profile, walk.start)}  {walk.value:,.0f} m in {duration(walk.end - walk.start)}, "
        f"{walk.mean_speed:.2f} m/s ({walk.fast_speed:.2f} at the fastest){climb}"
    )


class _Shares:
    """Adds up how long each value has held."""

    def __init__(self) -> None:
        self._seconds: dict[str, float] = defaultdict(float)
        self._last: tuple[float, str] | None = None

    def change(self, time: float, value: str) -> None:
        if self._last:
            self._seconds[self._last[1]] += time - self._last[0]
        self._last = time, value

    def lines(self, end: float) -> list[str]:
        self.change(end, "")
        total = sum(self._seconds.values()) or 1
        ranked = sorted(self._seconds.items(), key=lambda item: -item[1])
        return [f"{value:<20} {time / total:4.0%}  {duration(time)}" for value, time in ranked]


def _days(found: Sequence[Finding]) -> list[str]:
    lines = [
        f"{day.date}  {day.value:3.0f} {'!' if day.value > day.threshold else ' '} "
        + "".join(day.reasons[:1])
        for day in found
        if isinstance(day, DayScore)
    ]
    learning = [finding for finding in found if isinstance(finding, Learning)]
    if learning and learning[-1].value < 100:
        lines.append(f"The routine is {learning[-1].value}% learned.")
    return [line.rstrip() for line in lines]
