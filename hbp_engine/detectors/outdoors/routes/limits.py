"""How far this person may stray before an alert, judged by how far they have strayed before."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from math import ceil, inf
from typing import Literal

from hbp_engine.findings.routes import RouteWatch

Sign = Literal["far", "astray", "circling", "turning"]
Metres = Mapping[Sign, float]
"""How much of each sign there is, or may be. A sign whose limit is infinite is not watched."""

_MONTH = 30
"""Days with walks, in which one alert is borne."""
_MOST_DAYS = 90
"""The latest days with walks on which the limits are tried."""
_USEFUL: Metres = {"far": 500, "astray": 900, "circling": 600, "turning": 600}
"""Metres by which a limit may loosen. A judgement: each adds 10 to 15 minutes to the delay."""
_MARGIN_DAYS = 8
"""A loosened limit is this many days' share above the past, since a short past hides more. It
makes a margin of 57% after 14 days, and 9% after 90. Chosen on simulated explorers."""
_REPLAY_ERROR = 0.15
"""A replayed day may pass a limit by this share of `_USEFUL`, as it lacks the closer fixes and the
streets still to be learned. Simulated people of habit then pass as often as they do later."""
_MOST_EXCUSED = 2
_DAYS_TO_EXCUSE = 6
"""One alert in so many days, and `_MOST_EXCUSED` in all, is put down to chance or to being lost.
With fewer, the limits of simulated people of habit loosened."""
_HABIT_DAYS = 14
_MOST_OF_HABIT = 8
"""Somebody who kept to their ways for so many days, and then strays, may be getting lost. So many
alerts loosen nothing, unless they are called false. A judgement."""


@dataclass(slots=True)
class WalkingDay:
    """The most of each sign that a day's walks showed."""

    date: str
    peaks: dict[Sign, float] = field(default_factory=dict)
    false_alarm: bool = False
    """The family said so of its alert."""
    replayed: bool = False
    """Its peaks come from the remembered paths, and not from the walks as they happened."""

    def note(self, signs: Metres) -> None:
        """Take the signs at one step."""
        for sign, metres in signs.items():
            self.peaks[sign] = max(self.peaks.get(sign, 0), ceil(metres))


def today(days: list[WalkingDay], date: str) -> WalkingDay:
    """Give the last day, after adding it if the date is new."""
    if not days or days[-1].date < date:
        days[:] = [*days[-_MOST_DAYS:], WalkingDay(date)]
    return days[-1]


def fit(days: Sequence[WalkingDay], tightest: Metres) -> Metres:
    """Give the limits under which these days would have raised about one alert a month.

    Getting lost must not make the detector deaf, so the tightest limits hold through two alerts
    more, unless those were called false. Then only the signs that cried wolf are loosened.
    """

    def excess(day: WalkingDay) -> float:
        return max(((m - tightest[s]) / _USEFUL[s] for s, m in day.peaks.items()), default=-inf)

    over = [day for day in days if excess(day) > _REPLAY_ERROR * day.replayed]
    of_habit = len(days) >= _HABIT_DAYS and not any(day in over for day in days[:_HABIT_DAYS])
    most_excused = _MOST_OF_HABIT if of_habit else min(len(days) // _DAYS_TO_EXCUSE, _MOST_EXCUSED)
    excused = min(most_excused, sum(not day.false_alarm for day in over))
    if len(over) - excused <= ceil(len(days) / _MONTH):
        return tightest
    borne = sorted(days, key=excess, reverse=True)[len(days) // _MONTH :]
    limits = {}
    for sign, least in tightest.items():
        most = max(day.peaks.get(sign, 0) for day in borne) * (1 + _MARGIN_DAYS / len(days))
        limits[sign] = max(most, least) if most <= least + _USEFUL[sign] else inf
    return limits


def watch(limits: Metres, tightest: Metres) -> RouteWatch:
    """Say how much the limits still watch."""
    if limits["far"] == limits["astray"] == inf:
        return "none" if limits["circling"] == limits["turning"] == inf else "patterns"
    return "full" if limits == tightest else "loosened"
