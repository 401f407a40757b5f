"""The clusters as the family knows them, with ids and names that outlast each night's learning."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import count

import numpy as np

from hbp_engine.findings import UNKNOWN
from hbp_engine.findings.discovery import Cluster
from hbp_engine.numerics.arrays import Array
from hbp_engine.numerics.mixture import Mixture

from .description import describe, effort
from .learning import MOST_CLUSTERS, Shape, match

_FOREIGN = 1.0
"""A point that is further from its cluster's centre is a movement that has not been learned."""
_LEEWAY = 0.15
"""A description is kept while it fits a centre this near."""
_LONGEST_NAME = 60


@dataclass(slots=True)
class Kind:
    """A cluster. One that is no longer found is not `current`, but may come back."""

    id: str
    shape: Shape
    description: str = ""
    given: str = ""
    current: bool = True
    last: float | None = None

    @property
    def name(self) -> str:
        """What it is shown as."""
        return self.given or self.description

    @property
    def typical(self) -> Array:
        """Its median point."""
        return np.array(self.shape.typical, dtype=np.float64)


@dataclass(slots=True)
class Catalogue:
    """Every kind, the current ones first. An id is never used again."""

    kinds: list[Kind] = field(default_factory=list)
    issued: int = 0

    @property
    def current(self) -> list[Kind]:
        """The kinds that the last learning found."""
        return [kind for kind in self.kinds if kind.current]

    def adopt(self, shapes: Sequence[Shape]) -> None:
        """Take up newly learned clusters. The named have the first pick, then those in use."""
        found: dict[int, Kind] = {}
        for rank in sorted({(not kind.given, not kind.current) for kind in self.kinds}):
            old = [kind for kind in self.kinds if (not kind.given, not kind.current) == rank]
            free = [index for index in range(len(shapes)) if index not in found]
            pairs = match([shapes[index] for index in free], [kind.shape for kind in old])
            found |= {free[new]: old[known] for new, known in pairs.items()}
        gone = [kind for kind in self.kinds if kind not in found.values()]
        for kind in gone:
            kind.current = False
        for index, shape in enumerate(shapes):
            kind = found[index] = found.get(index) or self._new(shape)
            kind.shape, kind.current = shape, True
            self._describe(kind)
        gone.sort(key=lambda kind: not kind.given)
        self.kinds = [found[index] for index in range(len(shapes))] + gone[:MOST_CLUSTERS]

    def rename(self, cluster: str, name: str) -> None:
        """Name a cluster. Two that are given one name are shown, and counted, as one."""
        name = " ".join(name.split())[:_LONGEST_NAME]
        for kind in self.kinds:
            if kind.id == cluster:
                kind.given = "" if name == UNKNOWN else name

    def place(self, point: Array) -> Kind | None:
        """Give the kind of a point, going by the devices that it shares with the clusters."""
        if not (kinds := self.current):
            return None
        centres = np.array([kind.shape.point for kind in kinds])
        if not (shared := ~np.isnan(point + centres[0])).any():
            return None
        distances = np.linalg.norm((centres - point)[:, shared], axis=1)
        best = distances.argmin()
        if kinds[0].shape.covariance:
            spreads = np.reshape([kind.shape.covariance for kind in kinds], (-1, *point.shape * 2))
            weights = np.array([kind.shape.weight for kind in kinds])
            mixture = Mixture(weights, centres[:, shared], spreads[:, shared][:, :, shared])
            best = mixture.predict(point[None, shared])[0]
        return kinds[best] if distances[best] < _FOREIGN else None

    def listed(self) -> tuple[Cluster, ...]:
        """Give the current kinds, and any other that has a name."""
        return tuple(
            Cluster(
                kind.id,
                kind.name,
                bool(kind.given),
                effort(kind.typical) == "active",
                kind.shape.share if kind.current else 0.0,
                kind.last,
            )
            for kind in self.kinds
            if kind.current or kind.given
        )

    def _new(self, shape: Shape) -> Kind:
        self.issued += 1
        self.kinds.append(Kind(f"c{self.issued}", shape))
        return self.kinds[-1]

    def _describe(self, kind: Kind) -> None:
        point = kind.typical
        fitting = {describe(point + shift) for shift in (-_LEEWAY, 0, _LEEWAY)}
        taken = {each.description for each in self.current if each is not kind}
        if kind.description in taken or kind.description.rstrip("0123456789 ") not in fitting:
            taken |= {each.given for each in self.kinds}
            words = describe(point)
            names = (f"{words} {number}" if number > 1 else words for number in count(1))
            kind.description = next(name for name in names if name not in taken)
