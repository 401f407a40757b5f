"""Who may see a person, and act on their behalf."""

from homeassistant.auth.models import User
from homeassistant.config_entries import ConfigEntry
from homeassistant.core import Context, HomeAssistant, callback
from homeassistant.exceptions import Unauthorized, UnknownUser
from homeassistant.helpers import device_registry as dr

from ..const import CONF_CAREGIVERS, CONF_DEVICES, CONF_PERSON, CONF_VIEWERS, DOMAIN
from .proposals import MOBILE_APP
from .resolved import async_entity_id


@callback
def async_may_see(hass: HomeAssistant, entry: ConfigEntry, user: User) -> bool:
    """Admit administrators, the person, named caregivers, and whoever's phone is told of alerts."""
    if not user.is_active:
        return False
    if user.is_admin or user.id in entry.options.get(CONF_VIEWERS, ()):
        return True
    person = hass.states.get(async_entity_id(hass, entry.data[CONF_PERSON]) or "")
    if person and person.attributes.get("user_id") == user.id:
        return True
    phones = {*entry.data[CONF_DEVICES], *entry.options.get(CONF_CAREGIVERS, ())}
    return any(
        device.id in phones
        for app in hass.config_entries.async_entries(MOBILE_APP)
        if app.data.get("user_id") == user.id
        for device in dr.async_entries_for_config_entry(dr.async_get(hass), app.entry_id)
    )


async def async_authorise(
    hass: HomeAssistant, entry_id: str, context: Context | None, *, admin: bool = False
) -> User | None:
    """Give the user behind `context`, or raise `Unauthorized`. An automation has none.

    A person who does not exist is refused like one who may not be seen.
    """
    if context is None or context.user_id is None:
        return None
    if (user := await hass.auth.async_get_user(context.user_id)) is None:
        raise UnknownUser(context)
    if user.is_admin:
        return user
    entry = async_entry(hass, entry_id)
    if admin or entry is None or not async_may_see(hass, entry, user):
        raise Unauthorized(context)
    return user


@callback
def async_entry(hass: HomeAssistant, entry_id: str) -> ConfigEntry | None:
    """Give a person's entry, and no other integration's."""
    entry = hass.config_entries.async_get_entry(entry_id)
    return entry if entry and entry.domain == DOMAIN else None
