"""A forest of decision trees as plain arrays, so that the home needs no scikit-learn."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from .arrays import Array


@dataclass(frozen=True, eq=False)
class Forest:
    """The nodes of all trees, end to end. A leaf is its own child on both sides."""

    roots: NDArray[np.intp]
    feature: NDArray[np.intp]
    threshold: Array
    children: NDArray[np.intp]
    """A row a node: where to go if the feature is at most the threshold, and if it is above."""
    shares: Array
    """A row a node: the share of each class."""
    depth: int

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Any], prefix: str = "") -> Self:
        """Rebuild a forest from what `lab.export.forest_arrays` gave."""
        roots, feature, threshold, children, shares, depth = (
            arrays[prefix + each.name] for each in fields(cls)
        )
        roots, feature, children = (each.astype(np.intp) for each in (roots, feature, children))
        return cls(roots, feature, threshold, children, shares, int(depth))

    def probabilities(self, rows: Array) -> Array:
        """Give each row's class probabilities, walking all the trees at once."""
        values = rows.astype(np.float32).ravel()  # As scikit-learn compares them.
        offsets = np.arange(0, values.size, rows.shape[1])[:, None]
        children = self.children.ravel()
        nodes = np.broadcast_to(self.roots, (len(rows), len(self.roots)))
        for _ in range(self.depth):
            above = values[offsets + self.feature[nodes]] > self.threshold[nodes]
            nodes = children[2 * nodes + above]
        shares: Array = self.shares[nodes].mean(axis=1, dtype=np.float64)
        return shares
