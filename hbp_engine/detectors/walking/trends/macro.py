"""Time and episodes by movement, activity and place (Luštrek et al. 2009, 3.4.2)."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from math import sqrt

from hbp_engine.findings import Feature
from hbp_engine.profile import Profile
from hbp_engine.units import MINUTE

Totals = tuple[float, int, float]
"""Seconds, episodes, and the sum of the episodes' squared lengths."""

MACRO = "macro"
"""The source of the measures that are made here."""
_MOVING = frozenset(
    {"walking", "stairs_up", "stairs_down", "running", "cycling"}
    | {"on_all_fours", "going_down", "standing_up", "falling"}
)
_NOTHING: Totals = (0.0, 0, 0.0)
_LEAST_MINUTES_AT_A_PLACE = 60.0
_SCORED = {
    "walking|": (
        Feature("walking_time", "time spent walking", "minutes", "down"),
        Feature("walking_spells", "spells of walking", "a day", "down"),
        Feature("walking_spell", "length of a spell of walking", "s", "down"),
        Feature("walking_spell_spread", "variety in the length of those spells", "s", "down"),
    ),
    "moving|": (Feature("moving_time", "time on the move", "minutes", "down"),),
    "resting|": (
        Feature("resting_time", "time at rest", "minutes", "up"),
        Feature("resting_spells", "spells of rest", "a day"),
    ),
}
"""The features of a key's `statistics`, in their order."""


@dataclass(slots=True)
class Episodes:
    """One day's episodes, under the keys of `MacroDay`. Midnight cuts an episode in two."""

    totals: dict[str, Totals] = field(default_factory=dict)
    open: dict[str, float] = field(default_factory=dict)
    """When each running episode began."""

    def switch(self, now: float, activity: str = "", place: str = "") -> None:
        """Go on with what is so from now. Either is empty if it is not known.

        The activity decides the movement, so these five keys cover all seven combinations.
        """
        movement = activity and ("moving" if activity in _MOVING else "resting")
        keys = [f"{doing}|{at}" for doing in (movement, activity, "") for at in (place, "")]
        for key, since in self.open.items():
            if key not in keys and (length := now - since) > 0:
                seconds, count, squares = self.totals.get(key, _NOTHING)
                self.totals[key] = round(seconds + length, 1), count + 1, round(squares + length**2)
        self.open = {key: self.open.get(key, now) for key in keys if key != "|"}


def statistics(days: Sequence[Mapping[str, Totals]], key: str) -> tuple[float, float, float, float]:
    """Give minutes and episodes a day, and an episode's mean and standard deviation in seconds."""
    totals = [day.get(key, _NOTHING) for day in days]
    seconds, count, squares = (sum(each) for each in zip(*totals, strict=True))
    mean = seconds / max(count, 1)
    spread = sqrt(max(squares / max(count, 1) - mean**2, 0))
    return seconds / MINUTE / len(days), count / len(days), mean, spread


def measures(
    day: Mapping[str, Totals], watched: Iterable[Feature], profile: Profile
) -> Iterator[tuple[Feature, float]]:
    """Give the statistics of a day that are scored. A `watched` place may have had no visit."""
    if "moving|" in day or "resting|" in day:
        for key, features in _SCORED.items():
            yield from zip(features, statistics([day], key), strict=False)
    if rooms := {key.removeprefix("|room:") for key in day if key.startswith("|room:")}:
        rooms |= {f.key.removeprefix("time:") for f in watched if f.key.startswith("time:")}
    for room in sorted(rooms):
        label = f"time in the {profile.room_name(room)}"
        feature = Feature(f"time:{room}", label, "minutes", least_change=_LEAST_MINUTES_AT_A_PLACE)
        yield feature, statistics([day], f"|room:{room}")[0]


def place_name(profile: Profile, place: str) -> str:
    """Give the name of a room or of a place outdoors."""
    kind, _, name = place.partition(":")
    return profile.room_name(name) if kind == "room" else name
