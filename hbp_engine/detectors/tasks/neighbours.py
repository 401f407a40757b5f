"""How far a window is from the nearest taught one, in two ways of measuring."""

import numpy as np
from numpy.typing import NDArray

from hbp_engine.numerics import selection
from hbp_engine.numerics.arrays import Array
from hbp_engine.numerics.distances import cdist

from .features import CHANNELS

Labels = NDArray[np.intp]

_INERTIAL = ("acceleration", "rotation")
_SHRINKAGE = 0.3
"""Added to each variance within a task, since a few takes cannot show all that may vary."""
_OTHER_WEIGHT = 0.25
_OTHER_MOST = 3.0
"""The other channels weigh less and their squares are capped, so that a radio hides no task."""
_FOLDS = 10
"""Of the cross-validation, as in Fernandes (2019, 3.1.2.2 and 4.3.1.2)."""
_MOST_SELECTED = 10
_MOST_COMPARED = 300


class Whitened:
    """A nearest-neighbour model with a whitened distance.

    Discounts the ways in which a task differs from itself, channel by channel.

    A distance is a root mean square over the channels that both windows have.
    """

    def __init__(self, rows: Array, tasks: Labels) -> None:
        self._size = len(rows)
        self._channels: list[tuple[Labels, Array | None, Array, NDArray[np.bool_]]] = []
        for name, every in CHANNELS.items():
            columns = every[np.isfinite(rows[:, every]).any(axis=0)]
            has = np.asarray(np.isfinite(rows[:, columns]).all(axis=1))
            if len(columns) and has.any():
                part = np.nan_to_num(rows[:, columns])
                turn = _whitening(part[has], tasks[has]) if name in _INERTIAL else None
                self._channels.append((columns, turn, part if turn is None else part @ turn, has))

    def distances(self, rows: Array) -> Array:
        """Give the distance from each of these rows to each taught one."""
        sums, weights = np.zeros((2, len(rows), self._size))
        for columns, turn, taught, has in self._channels:
            part = rows[:, columns]
            weight = (np.isfinite(part).all(axis=1, keepdims=True) & has) * 1.0
            part = np.where(np.isfinite(part), part, 0)
            if turn is None:
                squares = np.minimum(cdist(part, taught, "sqeuclidean") / len(columns), _OTHER_MOST)
                weight *= _OTHER_WEIGHT
            else:
                squares = cdist(part @ turn, taught, "sqeuclidean")
            sums += weight * squares
            weights += weight
        distances: Array = np.sqrt(sums / weights)
        return distances


class Selected:
    """The thesis's way: standardised features, filtered, then chosen by forward selection."""

    def __init__(self, rows: Array, tasks: Labels) -> None:
        usable = selection.uncorrelated(rows, selection.varying(rows, 1e-6))
        scale = rows.std(axis=0) + 1e-9
        stride = len(rows) // _MOST_COMPARED + 1
        few, truth = (rows / scale)[::stride], tasks[::stride]
        folds = np.arange(len(few)) % _FOLDS
        same_fold = np.where(folds[:, None] == folds, np.inf, 0)

        def accuracy(columns: list[int]) -> float:
            squares = cdist(few[:, columns], few[:, columns], "sqeuclidean") + same_fold
            return float(np.mean(truth[squares.argmin(axis=1)] == truth))

        self._columns = selection.forward(usable, accuracy, _MOST_SELECTED)
        self._scale = scale[self._columns]
        self._taught = rows[:, self._columns] / self._scale

    def distances(self, rows: Array) -> Array:
        """Give the distance from each of these rows to each taught one."""
        gaps = rows[:, None, self._columns] / self._scale - self._taught
        distances: Array = np.sqrt(np.nansum(gaps**2, axis=2))
        return distances


def _whitening(rows: Array, tasks: Labels) -> Array:
    within = np.concatenate([rows[tasks == n] - rows[tasks == n].mean(axis=0) for n in set(tasks)])
    variances, directions = np.linalg.eigh(within.T @ within / len(within))
    turn: Array = directions / np.sqrt(variances + _SHRINKAGE)
    return turn / float(np.linalg.norm(turn))
