"""Vectors along the last axis of an array."""

import numpy as np

from .arrays import Array


def length(vectors: Array) -> Array:
    """Give the Euclidean lengths."""
    lengths: Array = np.sqrt(np.einsum("...i,...i->...", vectors, vectors))
    return lengths


def unit(vectors: Array) -> Array:
    """Scale to a length of 1, leaving 0 as it is."""
    return vectors / (length(vectors)[..., None] + 1e-9)
