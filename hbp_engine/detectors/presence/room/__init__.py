"""Which room the person is in, from the home's sensors and from radio signal strength."""

from .detector import RoomDetector

__all__ = ["RoomDetector"]
