"""A forest that was fitted elsewhere, held as text so that it can be saved."""

from base64 import b64decode, b64encode
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from typing import Any, Self

import numpy as np

from hbp_engine.numerics.forest import Forest

from .features import COLUMNS

_DEEPEST = 64
_MOST_TREES = 500


@dataclass(frozen=True, slots=True)
class ReadyForest:
    """A random forest that was trained elsewhere.

    It names `classes` from `columns`, which are among `features.COLUMNS`.
    """

    classes: tuple[str, ...]
    columns: tuple[str, ...]
    arrays: dict[str, str]

    @classmethod
    def of(
        cls, arrays: Mapping[str, Any], classes: Iterable[str], columns: Iterable[str] = COLUMNS
    ) -> Self:
        """Pack what `lab.export.forest_arrays` gave."""
        packed = {
            each.name: b64encode(np.asarray(arrays[each.name], "<f4").tobytes()).decode()
            for each in fields(Forest)
        }
        return cls(tuple(map(str, classes)), tuple(columns), packed)

    def unpack(self) -> Forest:
        """Give the forest."""
        arrays = {name: np.frombuffer(b64decode(text), "<f4") for name, text in self.arrays.items()}
        if not all(np.isfinite(each).all() for each in arrays.values()):
            raise ValueError("a number is not finite")
        arrays["children"] = arrays["children"].reshape(-1, 2)
        arrays["shares"] = arrays["shares"].reshape(-1, len(self.classes))
        return Forest.from_arrays(arrays | {"depth": arrays["depth"][0]})

    def is_sound(self) -> bool:
        """Whether every walk down it stays inside it. One that is badly damaged raises."""
        forest = self.unpack()
        nodes = len(forest.feature)
        bounds = (
            (forest.roots, nodes),
            (forest.children, nodes),
            (forest.feature, len(self.columns)),
        )
        return (
            set(self.columns) <= set(COLUMNS)
            and forest.depth <= _DEEPEST
            and len(forest.roots) <= _MOST_TREES
            and nodes == len(forest.threshold) == len(forest.children) == len(forest.shares)
            and all(0 <= each.min() <= each.max() < bound for each, bound in bounds)
        )
