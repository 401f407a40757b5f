"""Gives clusters of visits their ids and names, and keeps those from day to day."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from hbp_engine.findings.outdoors import KnownPlace
from hbp_engine.numerics.geo import distance
from hbp_engine.profile import Zone

from .stays import Cluster

_HOME_RADIUS = 100.0
"""The least radius of a learned home, in metres."""
_LEAST_NIGHTS = 8 * 60
"""Minutes of night at a place before it is taken for the home."""


@dataclass(slots=True)
class Gazetteer:
    """The places that were learned, and the family's names for any place."""

    learned: list[KnownPlace] = field(default_factory=list)
    names: dict[str, str] = field(default_factory=dict)
    issued: int = 0

    def relearn(self, stays: Sequence[Cluster], vigorous: Sequence[Cluster]) -> None:
        """Take new clusters. Each keeps the id of the place that it overlaps, a named one first."""
        before, self.learned = self.learned, []
        home = max(stays, key=lambda cluster: cluster.nights, default=None)
        alone = [each for each in vigorous if not any(_overlap(each, stay) for stay in stays)]
        for cluster in sorted([*stays, *alone], key=lambda each: -each.days):
            same = [place for place in before if _overlap(place, cluster)]
            if same:
                old = min(same, key=lambda place: (place.id not in self.names, -place.days))
                before.remove(old)
                key, name = old.id, old.name
            else:
                self.issued += 1
                key, name = f"place_{self.issued}", f"Place {self.issued}"
            is_home = cluster is home and cluster.nights >= _LEAST_NIGHTS
            lively = any(_overlap(cluster, each) for each in vigorous)
            self.learned.append(
                KnownPlace(key, name, *cluster.point, cluster.days, is_home, lively, cluster.radius)
            )
        # What the family took the trouble to name is not forgotten.
        self.learned += [
            replace(place, days=0, home=False) for place in before if place.id in self.names
        ]

    def places(self, zones: Sequence[Zone]) -> tuple[KnownPlace, ...]:
        """Give the zones, which stand for what was learned within them, and the other places."""
        places, rest = [], self.learned
        for zone in sorted(zones, key=lambda each: each.radius):
            point = (zone.latitude, zone.longitude)
            inside = [place for place in rest if distance(place.point, point) <= zone.radius]
            rest = [place for place in rest if place not in inside]
            days = max((place.days for place in inside), default=0)
            lively = any(place.vigorous for place in inside)
            slept = any(place.home for place in inside) and not any(each.home for each in zones)
            key = f"zone_{zone.name}"
            places.append(
                KnownPlace(key, zone.name, *point, days, zone.home or slept, lively, zone.radius)
            )
        zoned = any(place.home for place in places)
        for place in rest:
            if place.home and not zoned:
                places.append(replace(place, name="Home", radius=max(place.radius, _HOME_RADIUS)))
            else:
                places.append(replace(place, home=False))
        return tuple(replace(place, name=self.names.get(place.id, place.name)) for place in places)


def _overlap(a: Cluster | KnownPlace, b: Cluster) -> bool:
    return distance(a.point, b.point) <= max(a.radius, b.radius)
