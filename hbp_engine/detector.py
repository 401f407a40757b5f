"""The plugin interface."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from typing import Any, ClassVar, Generic, TypeVar, get_args

from .errors import InputError
from .findings import Finding
from .observations import Observation
from .profile import Profile
from .store.codec import decode, encode
from .units import NEVER

Event = Observation | Finding
OptionsT = TypeVar("OptionsT")
StateT = TypeVar("StateT")


@dataclass(frozen=True)
class NoOptions:
    """The options of a detector that has none."""


class Detector(ABC, Generic[OptionsT, StateT]):
    """Turns observations, and other detectors' findings, into findings.

    Subclass it with two dataclasses, all of whose fields have defaults: the options, and the
    state. Whatever is in `state`, and the `deadline`, survive a restart; nothing else does.
    A detector reads no clock and does no I/O, so the same input gives the same findings.
    """

    name: ClassVar[str]
    """Unique, in lower case with underscores. The state is stored under it."""
    watches: ClassVar[str]
    """Completes "No longer watched: ..." if the detector fails."""
    consumes: ClassVar[tuple[type[Event], ...]]
    produces: ClassVar[tuple[type[Finding], ...]]
    context: ClassVar[tuple[type[Event], ...]] = ()
    """Those of `consumes` that are no reason to run a detector whose state is still blank.

    It lies dormant until any other event comes. It is then given the standing findings among
    these, and never the rest. So on their own, they must not make it find anything.
    """

    options_type: ClassVar[type[Any]]
    state_type: ClassVar[type[Any]]

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        for base in cls.__dict__.get("__orig_bases__", ()):
            if len(types := get_args(base)) == 2:
                cls.options_type, cls.state_type = types

    def __init__(self, profile: Profile, options: Mapping[str, Any] | None = None) -> None:
        self.profile = profile
        self.options: OptionsT = self._read_options(options or {})
        self.state: StateT = self.state_type()
        self.deadline: float = NEVER
        """When to call `advance`. It is reset to `NEVER` just before that call."""
        self.away_mode = False
        """Kept up to date by the monitor. Consume `Away` only to act when it changes."""

    @abstractmethod
    def observe(self, event: Event) -> Iterable[Finding]:
        """React to an event of one of the types in `consumes`."""

    def advance(self, now: float) -> Iterable[Finding]:
        """React to the deadline. After an outage, `now` can be well past it."""
        return ()

    def save(self) -> dict[str, Any]:
        """Give everything that must survive a restart, as JSON values."""
        deadline = None if self.deadline == NEVER else float(self.deadline)
        return {"state": encode(self.state), "deadline": deadline}

    def restore(self, saved: Mapping[str, Any]) -> None:
        """Take up what `save` gave. Override it to migrate fields that changed meaning."""
        self.state = decode(self.state_type, saved["state"])
        self.deadline = NEVER if saved["deadline"] is None else saved["deadline"]

    def _read_options(self, options: Mapping[str, Any]) -> Any:
        known = [item.name for item in fields(self.options_type)]
        if unknown := sorted(set(options) - set(known)):
            raise InputError(
                f"{self.name} has no option {unknown[0]!r}; it has: {', '.join(known) or 'none'}"
            )
        try:
            return decode(self.options_type, options)
        except ValueError as error:
            raise InputError(f"bad option for {self.name}: {error}") from error


AnyDetector = Detector[Any, Any]
