"""Everything that is measured of a walk or a movement."""

from hbp_engine.findings import Feature
from hbp_engine.findings.gait import STEP_LENGTH as _PEDOMETERS

Measured = tuple[Feature, float]

STEP_LENGTH = _PEDOMETERS
"""The pedometer already gives it as a day feature."""
WALKING_SPEED = Feature(
    "walking_speed", "walking speed", "m/s", "down", group="gait", least_change=0.05
)
CADENCE = Feature("cadence", "pace", "steps a minute", "down", group="gait", least_change=5.0)
STEP_TIME = Feature("step_time", "time for a step", "s", "up", group="gait", least_change=0.03)
STEP_TIME_VARIABILITY = Feature(
    "step_time_variability", "unevenness of steps", "%", "up", group="balance", least_change=1.0
)
SWAY = Feature("sway", "sway when walking", "cm", "up", group="balance", least_change=0.5)
TURN_TIME = Feature("turn_time", "time to turn round", "s", "up", group="turning", least_change=0.3)
TURN_SPEED = Feature("turn_speed", "speed of turning", "degrees a second", "down", group="turning")
STAND_UP_TIME = Feature(
    "stand_up_time", "time to stand up", "s", "up", group="rising", least_change=0.25
)
SIT_DOWN_TIME = Feature(
    "sit_down_time", "time to sit down", "s", "both", group="rising", least_change=0.3
)
GET_UP_TIME = Feature(
    "get_up_time", "time to get up from lying", "s", "up", group="rising", least_change=0.5
)
LIE_DOWN_TIME = Feature(
    "lie_down_time", "time to lie down", "s", "both", group="rising", least_change=0.5
)
MOVEMENT_SPEED = Feature("movement_speed", "general speed of movement", "m/s", "down", group="gait")
SUPPORT_TIME = Feature(
    "support_time", "time that a foot is on the ground", "s", "up", group="gait", least_change=0.05
)
SWING_TIME = Feature(
    "swing_time", "time that a foot is in the air", "s", "both", group="gait", least_change=0.05
)
DOUBLE_SUPPORT_TIME = Feature(
    "double_support_time", "time on both feet", "s", "up", group="balance", least_change=0.05
)
STEP_WIDTH = Feature("step_width", "width of steps", "cm", "up", group="balance", least_change=3.0)
FOOT_LIFT = Feature("foot_lift", "lift of the feet", "cm", "down", group="joints", least_change=2.0)
KNEE_BEND = Feature("knee_bend", "bend of the knees", "degrees", "down", group="joints")
HIP_SWING = Feature("hip_swing", "swing of the legs", "degrees", "down", group="joints")

MEASURES = (
    WALKING_SPEED,
    CADENCE,
    STEP_TIME,
    STEP_TIME_VARIABILITY,
    STEP_LENGTH,
    SWAY,
    TURN_TIME,
    TURN_SPEED,
    STAND_UP_TIME,
    SIT_DOWN_TIME,
    GET_UP_TIME,
    LIE_DOWN_TIME,
    MOVEMENT_SPEED,
    SUPPORT_TIME,
    SWING_TIME,
    DOUBLE_SUPPORT_TIME,
    STEP_WIDTH,
    FOOT_LIFT,
    KNEE_BEND,
    HIP_SWING,
)
