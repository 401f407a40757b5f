"""Signs of life, outings, the room and sleep."""

from hbp_engine.subject import Subject

from .device_use import DeviceUseDetector
from .evidence import HomeSignsDetector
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
    ),
)
