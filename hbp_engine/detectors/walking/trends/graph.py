"""The graph of moves between places, with what is done at each (Luštrek et al. 2009, 3.4.2)."""

from dataclasses import dataclass, field

_KEPT_A_DAY = 0.977
"""A day's weight halves in a month."""
_LEAST_KEPT_COUNT = 0.05
"""A count that fades below this is dropped."""


@dataclass(slots=True)
class Shares:
    """For each place, how much there has been of each outcome. Recent days count for more."""

    counts: dict[str, dict[str, float]] = field(default_factory=dict)

    def add(self, place: str, outcome: str, amount: float = 1.0) -> None:
        """Count an outcome."""
        row = self.counts.setdefault(place, {})
        row[outcome] = round(row.get(outcome, 0.0) + amount, 3)

    def learn(self, day: "Shares") -> None:
        """Let what is known fade by a day, and add that day."""
        before, self.counts = self.counts, {}
        for counts, kept in ((before, _KEPT_A_DAY), (day.counts, 1.0)):
            for place, row in counts.items():
                for outcome, amount in row.items():
                    if amount >= _LEAST_KEPT_COUNT:
                        self.add(place, outcome, kept * amount)

    def probability(self, place: str, outcome: str, fewest: float) -> float | None:
        """Give an outcome's share at a place, or None if less than `fewest` was seen there."""
        row = self.counts.get(place, {})
        total = sum(row.values())
        return round(row.get(outcome, 0.0) / total, 4) if total >= fewest else None
