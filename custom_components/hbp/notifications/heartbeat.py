"""A beat that stops when the watching does, for something outside the home to miss."""

from datetime import datetime, timedelta

from aiohttp import ClientError, ClientTimeout
from homeassistant.components.sensor import SensorDeviceClass, SensorEntity, SensorEntityDescription
from homeassistant.const import EntityCategory
from homeassistant.core import CALLBACK_TYPE, callback
from homeassistant.helpers.aiohttp_client import async_get_clientsession
from homeassistant.helpers.event import async_track_time_interval
from homeassistant.util import dt as dt_util

from hbp_engine.findings import Condition, Coverage, Status

from ..const import CONF_HEARTBEAT_URL, LOGGER
from ..coordinator import HbpCoordinator
from ..entity import HbpEntity

_INTERVAL = timedelta(minutes=5)
_TIMEOUT = ClientTimeout(total=20)
_DESCRIPTION = SensorEntityDescription(
    key="heartbeat",
    device_class=SensorDeviceClass.TIMESTAMP,
    entity_category=EntityCategory.DIAGNOSTIC,
)


def _is_watching(coordinator: HbpCoordinator) -> bool:
    """The status alone would not tell, as an emergency or away mode hides `no_data`."""
    update = coordinator.runner.update
    status, coverage = update.latest(Status), update.latest(Coverage)
    if status is None or coverage is None or update.failures or update.stalled:
        return False
    return coverage.value and status.value is not Condition.NO_DATA


@callback
def async_start_pings(coordinator: HbpCoordinator) -> CALLBACK_TYPE:
    """Fetch the family's address at each beat, and return the undo."""
    hass, url = coordinator.hass, coordinator.config.settings[CONF_HEARTBEAT_URL]
    failing = False

    async def ping(_: datetime) -> None:
        nonlocal failing
        if not (url and _is_watching(coordinator)):
            return
        problem = None
        try:
            async with async_get_clientsession(hass).get(url, timeout=_TIMEOUT) as response:
                problem = f"status {response.status}" if response.status >= 400 else None
        except (ClientError, TimeoutError) as error:
            problem = type(error).__name__  # Its text would give the secret address away.
        if problem and not failing:
            LOGGER.warning("The heartbeat cannot be sent: %s", problem)
        elif failing and not problem:
            LOGGER.info("The heartbeat is being sent again")
        failing = problem is not None

    return async_track_time_interval(hass, ping, _INTERVAL, cancel_on_shutdown=True)


class HbpHeartbeat(HbpEntity, SensorEntity):
    """The time of the last beat."""

    def __init__(self, coordinator: HbpCoordinator) -> None:
        super().__init__(coordinator, _DESCRIPTION)

    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        self.async_on_remove(
            async_track_time_interval(
                self.hass, self._async_beat, _INTERVAL, cancel_on_shutdown=True
            )
        )

    @callback
    def _async_beat(self, _: datetime) -> None:
        if _is_watching(self.coordinator):
            self._attr_native_value = dt_util.utcnow()
            self.async_write_ha_state()
