"""What automations, scripts and plugins rely on, a fact a line.

A line that leaves the snapshot breaks somebody. After adding to the surface, run this file
with `--snapshot-update`, and see that the difference only adds lines.
"""

import argparse
import inspect
import re
from dataclasses import MISSING, fields, is_dataclass
from enum import Enum
from unittest.mock import patch

import probatio
import pytest
from homeassistant.components import webhook, websocket_api
from homeassistant.helpers import entity_registry as er

import hbp_engine
from custom_components.hbp import async_register_detector
from custom_components.hbp.const import DEFAULTS
from hbp_engine import cli, findings, observations, testing
from hbp_engine.care import Care
from hbp_engine.detectors import BUILT_IN
from hbp_engine.runner import Update


@pytest.fixture
def unchanged(snapshot):
    def check(lines):
        assert "\n".join(sorted(set(lines))) == snapshot

    return check


def schema_lines(name, schema):
    yield name
    for key in getattr(schema, "schema", None) or {}:
        if str(key) not in ("id", "type"):
            default = f" = {key.default()!r}" if callable(getattr(key, "default", None)) else ""
            yield f"{name} {key}{default or ' (required)' * isinstance(key, probatio.Required)}"


def short(text):
    """Leave out where a type is defined, and what the frozen clock has swapped it for."""
    text = re.sub(r"(?:HA)?Fake(Date\w*)", lambda match: match[1].lower(), str(text))
    return re.sub(r"\b(?:[a-z_]+\.)+(?=[A-Za-z_])| at 0x\w+", "", text)


def function_lines(name, function):
    signature = inspect.signature(function)
    yield f"{name}() -> {short(inspect.formatannotation(signature.return_annotation))}"
    for position, each in enumerate(signature.parameters.values()):
        if each.name not in ("self", "cls"):
            default = "..." if is_dataclass(each.default) else each.default
            where = "*" if each.kind is each.KEYWORD_ONLY else position
            yield f"{name}({where}) {short(each.replace(default=default))}"


def field_lines(name, cls):
    for position, each in enumerate(fields(cls)):
        default = each.default if each.default_factory is MISSING else each.default_factory()
        yield (
            f"{name}({'*' if each.kw_only else position}) {each.name}:"
            f" {short(inspect.formatannotation(each.type))}"
            + (
                ""
                if default is MISSING
                else " = ..."
                if is_dataclass(default)
                else f" = {default!r}"
            )
        )


def api_lines(name, thing):
    if inspect.isfunction(thing):
        yield from function_lines(name, thing)
    elif isinstance(thing, type):
        yield from (f"{name} is {base.__name__}" for base in thing.__mro__[1:2])
        yield from class_lines(name, thing)
    elif isinstance(thing, tuple | frozenset):
        yield from (f"{name} has {each}" for each in thing)
    else:
        yield f"{name} = {short(thing)}" if not hasattr(thing, "__get__") else name


def class_lines(name, cls):
    if issubclass(cls, Enum):
        yield from (f"{name}.{each.name} = {each.value}" for each in cls)
        return
    members = {key: value for key, value in vars(cls).items() if not key.startswith("_")}
    if is_dataclass(cls):
        yield from field_lines(name, cls)
        members = {key: members[key] for key in members.keys() - {f.name for f in fields(cls)}}
    elif "__init__" in vars(cls):
        yield from function_lines(name, cls.__init__)
    for key, member in members.items():
        yield from api_lines(f"{name}.{key}", getattr(member, "__func__", member))


def flag_lines(parser):
    yield parser.prog
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for command in action.choices.values():
                yield from flag_lines(command)
        elif action.dest != "help":
            for flag in action.option_strings or [action.dest.upper()]:
                yield f"{parser.prog} {flag} nargs={action.nargs}" + " (required)" * action.required
                yield from (f"{parser.prog} {flag} {choice}" for choice in action.choices or ())


async def test_entities_and_event_types(hass, entry, unchanged):
    lines = []
    for entity in er.async_entries_for_config_entry(er.async_get(hass), entry.entry_id):
        name, offers = entity.entity_id, entity.capabilities or {}
        lines.append(
            f"{name} id={entity.unique_id.removeprefix(f'{entry.entry_id}_')}"
            f" class={entity.original_device_class} unit={entity.unit_of_measurement}"
            f" statistics={offers.get('state_class')}"
        )
        if entity.domain != "select":
            lines += [f"{name} {each}" for each in offers.get("options", ())]
        lines += [f"{name} fires {each}" for each in offers.get("event_types", ())]
    unchanged(lines)


async def test_actions(hass, entry, unchanged):
    unchanged(
        line
        for name, action in hass.services.async_services_for_domain("hbp").items()
        for line in (
            *schema_lines(f"hbp.{name}", action.schema),
            f"hbp.{name} responds: {action.supports_response}",
        )
    )


async def test_routes(hass, entry, unchanged):
    lines = [
        line
        for name, (_, schema) in hass.data[websocket_api.DOMAIN].items()
        if name.startswith("hbp/")
        for line in schema_lines(f"websocket {name}", schema)
    ]
    lines += [
        f"{route.method} {route.resource.canonical}"
        for route in hass.http.app.router.routes()
        if "hbp" in route.resource.canonical
    ]
    hook = hass.data[webhook.DOMAIN][entry.data["webhook_id"]]
    lines += [f"{method} /api/webhook/SECRET" for method in hook.allowed_methods]
    unchanged(lines)


async def test_options(entry, unchanged):
    lines = [f"data {key}" for key in entry.data]
    lines += [f"data sensors {role}" for role in entry.data["sensors"]]
    lines += [f"option {key} = {value!r}" for key, value in DEFAULTS.items()]
    for detector in (*BUILT_IN, Care):
        lines.append(f"detector {detector.name}")
        lines += [f"detector {detector.name} {f.name}" for f in fields(detector.options_type)]
    unchanged(lines)


def test_the_command(unchanged):
    parse = patch.object(
        argparse.ArgumentParser, "parse_args", autospec=True, side_effect=SystemExit
    )
    with parse as parsed, pytest.raises(SystemExit):
        cli.main([])
    unchanged(flag_lines(parsed.call_args.args[0]))


def test_the_engine(unchanged):
    names = {"Update": Update, "async_register_detector": async_register_detector}
    for module in (hbp_engine, findings, observations, testing):
        prefix = module.__name__.removeprefix("hbp_engine").lstrip(".")
        names |= {f"{prefix}.{name}".lstrip("."): getattr(module, name) for name in module.__all__}
    lines = [line for name, thing in names.items() for line in api_lines(name, thing)]
    assert (findings.Study, observations.Studied) == (
        findings.BackgroundJob,
        observations.JobResult,
    )
    unchanged([*lines, *(line.replace("[BackgroundJob]", "[Study]") for line in lines)])
