"""Constants of Human Behaviour Patterns."""

import logging
from typing import Final

DOMAIN: Final = "hbp"
LOGGER: Final = logging.getLogger(__package__)

CONF_PERSON: Final = "person"
CONF_DEVICES: Final = "devices"
CONF_SENSORS: Final = "sensors"

CONF_OTHERS: Final = "others"
CONF_PATIENCE: Final = "patience"
CONF_ROUTINE_METHOD: Final = "routine_method"
