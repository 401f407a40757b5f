"""Lengths of time, in seconds."""

from math import inf
from typing import Final

MINUTE: Final = 60.0
HOUR: Final = 3600.0
DAY: Final = 86400.0
NEVER: Final = inf
