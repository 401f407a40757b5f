"""What can be set about fall detection."""

from dataclasses import dataclass, field

from .rules import RuleOptions


@dataclass(frozen=True)
class FallOptions:
    """See docs/how/falls.md."""

    threshold: float = 0.7
    """The probability from which an impact is a suspected fall."""
    patience: float = 60
    """Seconds after which a clear fall is settled, and an unclear one is first looked at again."""
    without_impact: bool = False
    """Also apply rules 3 to 5 with no impact: at the waist or chest, in a kitchen or bathroom."""
    rules: RuleOptions = field(default_factory=RuleOptions)

    def __post_init__(self) -> None:
        if not 0 < self.threshold < 1:
            raise ValueError("threshold must be between 0 and 1")
        if not self.patience >= 1:
            raise ValueError("patience must be at least 1")
