"""What the detector of routes shows, and when it asks for closer fixes."""

from hbp_engine.findings.routes import RouteState, RouteStatus

from .limits import Metres, watch
from .state import Options, State


def in_doubt(state: State, options: Options, limits: Metres) -> bool:
    """Say whether closer fixes would help to judge the walk, or to find the person."""
    if not is_judging(state, options, limits):
        return False
    if state.episode:
        # While the family is looking for them, closer fixes keep the alert's map true.
        return len(state.way.track.points) > 1 and not state.episode.outcome
    return state.way.unsure(limits, options.tightest)


def is_judging(state: State, options: Options, limits: Metres) -> bool:
    """Say whether a walk can raise an alert while it lasts."""
    live = options.method == "default"
    return live and state.learned == 100 and watch(limits, options.tightest) != "none"


def status(now: float, state: State, options: Options, limits: Metres) -> RouteStatus:
    """Describe the walk under way."""
    way, watched = state.way, watch(limits, options.tightest)
    compared = is_judging(state, options, limits) and way.anchored and watched != "patterns"
    value: RouteState
    if state.episode and state.episode.outcome != "false_alarm":
        value = "unusual"
    elif state.learned < 100:
        value = "learning"
    elif state.away or (way.walking and not compared):
        value = "unknown"
    elif way.walking:
        value = "unsure" if in_doubt(state, options, limits) else "usual"
    else:
        value = "no_walk"
    return RouteStatus(now, value, state.learned, watched)
