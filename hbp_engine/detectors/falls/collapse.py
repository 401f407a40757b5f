"""Rules 3 to 5 with no impact, for somebody who has sunk to the floor."""

from dataclasses import dataclass, field

from hbp_engine.findings import UNKNOWN, MotionBlock, WornActivity

from .body import STILL, movement
from .rules import Rule, RuleOptions, Rules

_TRUNK = ("waist", "chest")
"""A thigh or a wrist is as level on a chair as on the floor."""


@dataclass(slots=True)
class Collapse:
    """Looks for a fall without an impact.

    Follows each device on the trunk, for as long as it is known to be carried.
    """

    activities: dict[str, str] = field(default_factory=dict)
    rules: dict[str, Rules] = field(default_factory=dict)

    def note(self, activity: WornActivity) -> None:
        """Take a stream's activity, which is `unknown` once it is put down or has stopped."""
        if activity.value == UNKNOWN or activity.placement not in _TRUNK:
            self.activities.pop(activity.stream, None)
            self.rules.pop(activity.stream, None)
        else:
            self.activities[activity.stream] = activity.value

    def follow(self, block: MotionBlock, options: RuleOptions, *, watched: bool) -> Rule | None:
        """Take a second. After an alarm, the stream waits for its next change of activity."""
        stream = block.stream
        if not watched or stream not in self.activities:
            self.rules.pop(stream, None)
            return None
        down, still = self.activities[stream] == "lying", movement(block.acceleration) < STILL
        rule = self.rules.setdefault(stream, Rules()).step(options, down=down, still=still)
        if rule:
            del self.activities[stream], self.rules[stream]
        return rule
