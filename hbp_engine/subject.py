"""What a subject declares, from which the lists of alert kinds, entities and views are derived."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from .detector import AnyDetector


@dataclass(frozen=True)
class AlertKind:
    """The wording of one kind of alert, and how it shows in Home Assistant."""

    key: str
    """The `value` of its concerns."""
    title: str = "Alert for {}"
    """The headline of a notification, with `{}` for the person's name."""
    question: str = ""
    """What the person is told when they are asked. Without one, it is the alert's message."""
    name: str = ""
    """What it is called in a sentence, if not its key."""
    sensor: str = ""
    """The key of a binary sensor that is on while it is open. Kinds may share one."""
    own_event: bool = True
    """It is an event type of its own, and not `other`."""
    placeless: bool = False
    """It has nothing to do with where the person is now."""

    @property
    def noun(self) -> str:
        """Its name in a sentence, in lower case."""
        return self.name or self.key.replace("_", " ")


@dataclass(frozen=True)
class Subject:
    """Detectors that belong together, with the alerts that they raise and the view of them."""

    name: str
    """Unique, in lower case with underscores."""
    detectors: tuple[type[AnyDetector], ...]
    """In the order in which they see each event."""
    alerts: tuple[AlertKind, ...] = ()
    view: Callable[..., dict[str, Any]] | None = None
    """Answers the websocket command `hbp/subject` with JSON values.

    It is called off the event loop, as `view(store, profile, update=..., now=...)`.
    """
