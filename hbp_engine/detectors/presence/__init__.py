"""Signs of life, outings, the room, sleep, and an appliance left on.

In this subject, a constant that names no source of its own is a judgement. Those of the room were
chosen with all three data sets of `benchmarks.rooms` in view.
"""

from hbp_engine.subject import AlertKind, Subject

from .device_use import DeviceUseDetector
from .evidence import HomeSignsDetector
from .left_on import LeftOnDetector
from .outings import OutingsDetector
from .room import RoomDetector
from .sleep import SleepDetector

__all__ = ["SUBJECT"]

SUBJECT = Subject(
    "presence",
    detectors=(
        HomeSignsDetector,
        DeviceUseDetector,
        OutingsDetector,
        RoomDetector,
        SleepDetector,
        LeftOnDetector,
    ),
    alerts=(
        AlertKind(
            "appliance_left_on",
            "An appliance at {}'s is still on",
            sensor="appliance_left_on",
            placeless=True,
        ),
    ),
)
