"""The average shape of something that repeats with each stride."""

import numpy as np

from hbp_engine.numerics.arrays import Array

_HARMONICS = np.arange(1, 4)
"""The stride, the step, and one more for the difference between support and swing."""


def waves(strides: Array) -> Array:
    """Give a column for the cosine and the sine of each harmonic, at so many strides."""
    angles = 2 * np.pi * strides[..., None, None] * _HARMONICS[:, None] - (0, np.pi / 2)
    columns: Array = np.cos(angles).reshape(*strides.shape, -1)
    return columns


def fit(strides: Array, values: Array) -> tuple[Array, Array]:
    """Give the weights of `waves` in the values, less their trend, and what is left over."""
    design = np.column_stack([waves(strides), np.ones_like(strides), strides - strides.mean()])
    weights = np.linalg.lstsq(design, values)[0]
    return weights[:-2], values - design @ weights
