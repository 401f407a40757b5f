"""The five alarm rules of Luštrek et al. (2009, section 3.3), over one fact a second."""

from dataclasses import dataclass, field
from enum import StrEnum


class Rule(StrEnum):
    """The rules in the paper's order, each as the reason for its alarm."""

    FELL_AND_STILL = "fell, and is down and not moving"
    FELL_AND_DOWN = "fell, and has stayed down"
    DOWN_AND_STILL = "is down and not moving"
    DOWN = "has stayed down"
    STILL = "has not moved for a long time"


@dataclass(frozen=True)
class RuleOptions:
    """The times, in seconds, and the shares of them. The defaults are the paper's."""

    short_window: int = 10
    fell_and_still: float = 0.6
    fell_and_down: float = 0.8
    down_and_still: float = 0.9
    long_window: int = 20
    down: float = 0.7
    still_for: int = 3600

    def __post_init__(self) -> None:
        if not 1 <= self.short_window <= self.long_window or self.still_for < 1:
            raise ValueError("times must be at least 1, and long_window at least short_window")
        shares = (self.fell_and_still, self.fell_and_down, self.down_and_still, self.down)
        if not all(0 < share <= 1 for share in shares):
            raise ValueError("shares must be above 0 and at most 1")


@dataclass(slots=True)
class Rules:
    """What the rules remember of one person. It can be part of a detector's state."""

    seconds: list[tuple[bool, bool]] = field(default_factory=list)
    """Whether they were down, and whether still, oldest first."""
    still_for: int = 0
    since_fall: int | None = None

    def fell(self) -> None:
        """Note that falling was detected just now."""
        self.since_fall = 0

    def step(self, options: RuleOptions, *, down: bool, still: bool) -> Rule | None:
        """Take the next second, and give the first rule that calls for an alarm.

        `down` is lying, sitting or being on all fours in a place that is not meant for it.
        """
        self.seconds.append((down, still))
        del self.seconds[: -options.long_window]
        self.still_for = self.still_for + 1 if still else 0
        if self.since_fall is not None:
            self.since_fall += 1

        short = options.short_window
        fell = self.since_fall is not None and self.since_fall <= short
        down_lately = sum(second[0] for second in self.seconds[-short:]) / short
        both_lately = sum(all(second) for second in self.seconds[-short:]) / short
        down_longer = sum(second[0] for second in self.seconds) / options.long_window
        holds = (
            fell and both_lately >= options.fell_and_still,
            fell and down_lately >= options.fell_and_down,
            both_lately >= options.down_and_still,
            down_longer >= options.down,
            self.still_for >= options.still_for,
        )
        return next((rule for rule, held in zip(Rule, holds, strict=True) if held), None)
