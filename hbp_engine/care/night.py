"""The hours of the night, where they are not learned from the person. They are judgements."""

from ..numerics.clock import Hours
from ..units import HOUR

NIGHT = Hours(22 * HOUR, 7 * HOUR)
"""When people may be in bed. These are the default quiet hours."""
LOCKED_UP = Hours(23 * HOUR, 5 * HOUR)
"""When an outside door is seldom used."""
SMALL_HOURS = Hours(0.0, 6 * HOUR)
"""When nearly everybody is at home and asleep."""
