"""Learns the routine of someone who lives alone, and notices when it breaks.

Observations go into a `Monitor`, and findings come out. The names here, with the modules
`observations`, `findings`, `testing`, `units` and `wording`, are the public interface.
"""

from .detector import Detector, NoOptions
from .errors import HbpError, InputError, StoreError
from .monitor import Monitor
from .profile import Profile
from .registry import register
from .runner import Runner
from .store import Store
from .subject import AlertKind, Subject

__version__ = "0.1.0"

__all__ = [
    "AlertKind",
    "Detector",
    "HbpError",
    "InputError",
    "Monitor",
    "NoOptions",
    "Profile",
    "Runner",
    "Store",
    "StoreError",
    "Subject",
    "register",
]
