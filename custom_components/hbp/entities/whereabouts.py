"""Where the person is, in words."""

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import STATE_HOME, STATE_NOT_HOME, STATE_UNAVAILABLE, STATE_UNKNOWN
from homeassistant.core import HomeAssistant, callback

from hbp_engine import Profile
from hbp_engine.findings import (
    UNKNOWN,
    Alert,
    CurrentPlace,
    KnownPlaces,
    Level,
    Position,
    Room,
    Whereabouts,
)
from hbp_engine.runner import Update
from hbp_engine.units import HOUR
from hbp_engine.wording import map_link

from ..config.resolved import async_entity_id
from ..const import CONF_PERSON

_NAMELESS = (STATE_HOME, STATE_NOT_HOME, STATE_UNKNOWN, STATE_UNAVAILABLE)


def room_of(update: Update, profile: Profile) -> str | None:
    """Name the room that the person is in."""
    room = update.latest(Room)
    return profile.room_name(room.value) if room and room.value != UNKNOWN else None


@callback
def async_place(hass: HomeAssistant, entry: ConfigEntry, update: Update) -> str | None:
    """Name the place outside the home where the person is, if it has a name."""
    if (place := update.latest(CurrentPlace)) and place.value not in (UNKNOWN, "elsewhere"):
        known = update.latest(KnownPlaces)
        if not (known and any(each.home and each.name == place.value for each in known.value)):
            return place.value
    person = hass.states.get(async_entity_id(hass, entry.data[CONF_PERSON]) or "")
    return person.state if person and person.state not in _NAMELESS else None


def map_of(alert: Alert, update: Update) -> str:
    """Give a map of the latest position, for an alert that has one or an emergency out of doors."""
    position, whereabouts = update.latest(Position), update.latest(Whereabouts)
    out = alert.level is Level.URGENT and whereabouts is not None and whereabouts.value == "out"
    if position and (alert.link or out) and position.taken > alert.time - HOUR:
        return map_link(position.latitude, position.longitude)
    return alert.link
