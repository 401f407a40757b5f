"""The fields of each page of options, and what can be wrong in them."""

import re
from collections.abc import Callable
from typing import Any, get_args

import probatio
from homeassistant.components.mqtt import valid_subscribe_topic
from homeassistant.const import PERCENTAGE, UnitOfLength, UnitOfTime
from homeassistant.core import HomeAssistant
from homeassistant.helpers import selector

from hbp_engine.detectors.falls import RuleOptions
from hbp_engine.observations import BodyPlace
from hbp_engine.profile import Placement
from hbp_engine.sources.body_tags import tag_key
from hbp_engine.store.codec import decode, encode

from .. import const
from ..inputs.bluetooth import ADDRESS, IBEACON
from .wearables import async_slow_tag

NEW_SECRET = "new_secret"
ENTITY_LISTS = (
    const.CONF_SPEAKERS,
    const.CONF_SIGNALS,
    const.CONF_ROOM_SENSORS,
    const.CONF_BLUETOOTH_TRACKERS,
)
"""These are stored as references, so that they follow a rename."""


def _entities(*domains: str) -> selector.EntitySelector:
    return selector.EntitySelector({"domain": list(domains), "multiple": True})


def _rows(key: str, **fields: dict[str, Any]) -> selector.ObjectSelector:
    """Make a list of rows, each labelled by its first field and described by its second."""
    label, description, *_ = fields
    return selector.ObjectSelector(
        {
            "multiple": True,
            "label_field": label,
            "description_field": description,
            "translation_key": key,
            "fields": {
                name: {"required": True, "selector": field} for name, field in fields.items()
            },
        }
    )


def _labelled(*choices: str) -> dict[str, Any]:
    """Make a choice for a row, in which the front end translates nothing."""
    labels = (" ".join(reversed(choice.split("_"))).capitalize() for choice in choices)
    options = [{"value": v, "label": label} for v, label in zip(choices, labels, strict=True)]
    return {"select": {"options": options}}


def _number(least: int, most: int, step: int, unit: str) -> selector.NumberSelector:
    config = selector.NumberSelectorConfig(min=least, max=most, step=step, unit_of_measurement=unit)
    return selector.NumberSelector(config)


def _choice(key: str, *choices: str) -> selector.SelectSelector:
    return selector.SelectSelector({"options": list(choices), "translation_key": key})


DETECTION: dict[str, Any] = {
    const.CONF_OTHERS: selector.BooleanSelector(),
    const.CONF_PATIENCE: _number(50, 200, 10, PERCENTAGE),
    const.CONF_RESTING_AREAS: selector.AreaSelector({"multiple": True}),
    const.CONF_WITHOUT_IMPACT: selector.BooleanSelector(),
    const.CONF_WHOLE_WALK: selector.BooleanSelector(),
    const.CONF_ROUTINE_METHOD: _choice(const.CONF_ROUTINE_METHOD, "default", "published"),
    const.CONF_PUBLISHED_METHODS: selector.SelectSelector(
        {
            "options": ["unusual_place", "routes", "sparse", "mobility", "moves"],
            "multiple": True,
            "translation_key": const.CONF_PUBLISHED_METHODS,
        }
    ),
}
ALERTS: dict[str, Any] = {
    const.CONF_PHONE_NUMBER: selector.TextSelector({"type": selector.TextSelectorType.TEL}),
    const.CONF_ASK: selector.BooleanSelector(),
    const.CONF_SPEAKERS: selector.EntitySelector({"domain": "media_player", "multiple": True}),
    const.CONF_ANSWER_SECONDS: _number(10, 300, 5, UnitOfTime.SECONDS),
    const.CONF_TURN_MINUTES: _number(1, 15, 1, UnitOfTime.MINUTES),
    const.CONF_QUIET_FROM: selector.TimeSelector(),
    const.CONF_QUIET_UNTIL: selector.TimeSelector(),
}
DIGEST: dict[str, Any] = {
    const.CONF_DIGEST: _choice(const.CONF_DIGEST, "never", "daily", "weekly"),
    const.CONF_DIGEST_TIME: selector.TimeSelector(),
}
UPKEEP: dict[str, Any] = {
    const.CONF_HEARTBEAT_URL: selector.TextSelector({"type": selector.TextSelectorType.URL}),
    const.CONF_KEEP_DAYS: selector.NumberSelector(
        {
            "min": 30,
            "max": 3650,
            "mode": selector.NumberSelectorMode.BOX,
            "unit_of_measurement": UnitOfTime.DAYS,
        }
    ),
}
MOTION: dict[str, Any] = {
    const.CONF_PLACEMENT: _choice(const.CONF_PLACEMENT, *get_args(Placement)),
    const.CONF_REMOTE: selector.BooleanSelector(),
    const.CONF_MQTT_TOPIC: selector.TextSelector(),
    NEW_SECRET: selector.BooleanSelector(),
}
ROOMS: dict[str, Any] = {
    const.CONF_BLUETOOTH: selector.TextSelector({"multiple": True}),
    const.CONF_BLUETOOTH_TRACKERS: _entities("device_tracker"),
    const.CONF_ESPRESENSE: selector.TextSelector({"multiple": True}),
    const.CONF_SIGNALS: _entities("sensor", "device_tracker"),
    const.CONF_ROOM_SENSORS: _entities("sensor"),
}
_METRES = {"number": {"step": 0.01, "mode": "box", "unit_of_measurement": UnitOfLength.METERS}}
TAGS: dict[str, Any] = {
    const.CONF_TAG_SYSTEM: _choice(const.CONF_TAG_SYSTEM, "json", "dwm1001", "pozyx"),
    const.CONF_BODY_TAGS: _rows(
        const.CONF_BODY_TAGS,
        id={"text": {}},
        place=_labelled(*get_args(BodyPlace)),
    ),
    const.CONF_HEIGHT: selector.NumberSelector(
        {
            "min": 120,
            "max": 220,
            "mode": selector.NumberSelectorMode.BOX,
            "unit_of_measurement": "cm",
        }
    ),
    const.CONF_PLACES: _rows(
        const.CONF_PLACES,
        name={"text": {}},
        use=_labelled("lying", "sitting"),
        **dict.fromkeys(("x_from", "x_to", "y_from", "y_to"), _METRES),
    ),
    const.CONF_SLOW_TAGS: selector.DeviceSelector({"multiple": True}),
    const.CONF_FALL_RULES: selector.ObjectSelector(),
}


def _is_topic(topic: str) -> bool:
    try:
        return bool(valid_subscribe_topic(topic))
    except probatio.Invalid:
        return False


def _are_distinct(tags: list[dict[str, str]]) -> bool:
    ids, places = {tag_key(tag["id"]) for tag in tags}, {tag["place"] for tag in tags}
    return len(ids) == len(places) == len(tags)


def _are_fall_rules(rules: object) -> bool:
    try:
        return isinstance(rules, dict) and rules.keys() <= encode(decode(RuleOptions, rules)).keys()
    except ValueError:
        return False


_CHECKS: dict[str, tuple[str, Callable[[HomeAssistant, Any], object]]] = {
    const.CONF_PHONE_NUMBER: (
        "bad_number",
        lambda _, text: re.fullmatch(r"\+?[\d ()./-]{3,30}", text),
    ),
    const.CONF_SPEAKERS: ("no_voice", lambda hass, _: hass.states.async_entity_ids("tts")),
    const.CONF_HEARTBEAT_URL: ("bad_url", lambda _, url: re.fullmatch(r"https?://[^\s/]+\S*", url)),
    const.CONF_MQTT_TOPIC: ("bad_topic", lambda _, topic: _is_topic(topic)),
    const.CONF_BLUETOOTH: (
        "bad_address",
        lambda _, ids: all(ADDRESS.fullmatch(each) or IBEACON.fullmatch(each) for each in ids),
    ),
    const.CONF_ESPRESENSE: (
        "bad_device_id",
        lambda _, ids: all(re.fullmatch(r"[^/+#\s]+", each) and _is_topic(each) for each in ids),
    ),
    const.CONF_FALL_RULES: ("bad_rules", lambda _, rules: _are_fall_rules(rules)),
    const.CONF_BODY_TAGS: ("tag_twice", lambda _, tags: _are_distinct(tags)),
    const.CONF_SLOW_TAGS: (
        "no_tag_sensors",
        lambda hass, devices: all(async_slow_tag(hass, device) for device in devices),
    ),
}


def problems(hass: HomeAssistant, answers: dict[str, Any]) -> dict[str, str]:
    """Give the error of each field that is filled in wrongly."""
    errors = {
        key: error
        for key, (error, is_right) in _CHECKS.items()
        if answers.get(key) and not is_right(hass, answers[key])
    }
    if answers.get(const.CONF_TAG_SYSTEM, "json") != "json" and not answers.get(
        const.CONF_BODY_TAGS
    ):
        errors[const.CONF_BODY_TAGS] = "no_tags"
    return errors
