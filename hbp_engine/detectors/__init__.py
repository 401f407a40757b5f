"""The built-in detectors, one a file. They meet deadlines and see events in this order."""

from ..detector import AnyDetector
from . import discovery, gait, mobility, outdoors, routes, sparse, tasks
from .activity import ActivityDetector
from .away import AwayDetector
from .body_day import BodyDayDetector
from .body_tags import BodyTagsDetector
from .calendar import CalendarDetector
from .coverage import CoverageDetector
from .device_use import DeviceUseDetector
from .falls import FallDetector
from .home_day import HomeDayDetector
from .home_signs import HomeSignsDetector
from .motion import MotionDetector
from .night import NightDetector
from .open_door import OpenDoorDetector
from .outings import OutingsDetector
from .pedometer import PedometerDetector
from .room import RoomDetector
from .routine import RoutineDetector
from .sequence import SequenceDetector
from .signals import SignalsDetector
from .silence import SilenceDetector
from .sleep import SleepDetector
from .slow_tag import SlowTagDetector
from .steps import StepsDetector
from .worn_activity import WornActivityDetector

BUILT_IN: tuple[type[AnyDetector], ...] = (
    CoverageDetector,
    MotionDetector,
    WornActivityDetector,
    PedometerDetector,
    BodyTagsDetector,
    SlowTagDetector,
    FallDetector,
    HomeSignsDetector,
    DeviceUseDetector,
    StepsDetector,
    OutingsDetector,
    RoomDetector,
    SleepDetector,
    ActivityDetector,
    AwayDetector,
    SignalsDetector,
    *outdoors.DETECTORS,
    *routes.DETECTORS,
    *sparse.DETECTORS,
    *gait.DETECTORS,
    *mobility.DETECTORS,
    *tasks.DETECTORS,
    *discovery.DETECTORS,
    SilenceDetector,
    OpenDoorDetector,
    CalendarDetector,
    BodyDayDetector,
    HomeDayDetector,
    NightDetector,
    SequenceDetector,
    RoutineDetector,
)
