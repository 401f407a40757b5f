"""The shipped models, as plain arrays. `hbp train` makes them, and docs has their cards."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

FOLDER = Path(__file__).parent


@cache
def load(name: str) -> Mapping[str, Any]:
    """Read a model's arrays, once."""
    with np.load(FOLDER / f"{name}.npz", allow_pickle=False) as archive:
        return dict(archive)
