"""The health of the home's own sensors."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum

from .base import Finding


class Problem(StrEnum):
    """What is wrong with a sensor."""

    OFFLINE = "offline"
    SILENT = "silent"
    """It looks connected, but no longer fires when it should."""
    STUCK = "stuck"
    NOISY = "noisy"
    """It fires by itself."""
    BATTERY = "battery"


@dataclass(frozen=True, slots=True)
class SensorHealth(Finding):
    """The sensors that are not as they seem, by `Source.id`."""

    standing = True

    problems: Mapping[str, Problem]
    asleep: tuple[str, ...] = ()
    """Those that are unavailable only because they are idle."""
