"""Whether an appliance's power shows it in use."""

from dataclasses import dataclass
from math import inf

from .values import number

_IN_USE_WATTS = 30.0
"""Above what an appliance draws on standby."""
_WATTS = {"mW": 1e-3, "kW": 1e3, "kw": 1e3, "KW": 1e3, "kVA": 1e3, "MW": 1e6, "BTU/h": 0.293}
_LEAST_PEAK_KW, _MOST_PEAK_KW = 0.5, 12.0
"""What a heating appliance draws, from a small toaster to a cooker. A judgement."""


def in_use(state: str, unit: object) -> bool:
    """Whether this power is above standby. Any unit that is not known is taken for watts."""
    return number(state) * _WATTS.get(str(unit), 1.0) > _IN_USE_WATTS


@dataclass(slots=True)
class PowerRange:
    """The least and most of an appliance's values, in a file that gives no unit."""

    least: float = inf
    most: float = -inf

    def add(self, value: float) -> None:
        """Take in a value."""
        self.least, self.most = min(self.least, value), max(self.most, value)

    @property
    def is_kilowatts(self) -> bool:
        """Whether it never ran if these are watts, and both ran and rested if they are kW."""
        rested = self.least * _WATTS["kW"] <= _IN_USE_WATTS
        return rested and _LEAST_PEAK_KW <= self.most <= _MOST_PEAK_KW
