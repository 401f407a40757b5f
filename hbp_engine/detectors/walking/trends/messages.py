"""What a change of gait is called."""

from collections.abc import Sequence

from hbp_engine import wording
from hbp_engine.findings import Feature
from hbp_engine.findings.mobility import Trend

_MOST_REASONS = 3
_OVER = {"day": "the last day", "week": "the last week"}
_FINE_UNITS = ("m/s", "s")


def alert(name: str, changed: Sequence[Trend]) -> str:
    """Say what has changed and by how much, naming each measure once."""
    reasons: dict[str, str] = {}
    for trend in changed:
        if trend.usual:
            reason = _reason(trend.feature, trend.periods[trend.period], trend.usual[1])
            reasons.setdefault(trend.feature.key, reason)
    over = _OVER.get(changed[0].period, "the last few weeks")
    told = " ".join(list(reasons.values())[:_MOST_REASONS])
    return f"{name} has been moving differently over {over}. {told}"


def _reason(feature: Feature, value: float, usual: float) -> str:
    if feature.unit in _FINE_UNITS:
        label = wording.capitalised(feature.label)
        figures = f"{label}: {value:.2f} {feature.unit}, usually {usual:.2f}"
    else:
        figures = wording.beside_usual(feature, value, usual)
    if not usual:
        return f"{figures}."
    return f"{figures} ({'up' if value > usual else 'down'} {abs(value / usual - 1):.0%})."
