"""Runs one person's engine inside Home Assistant."""

import asyncio
import time
from collections.abc import Awaitable, Callable, Coroutine
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from homeassistant.config_entries import SIGNAL_CONFIG_ENTRY_CHANGED, ConfigEntry
from homeassistant.const import EVENT_CORE_CONFIG_UPDATE
from homeassistant.core import Context, HassJob, HomeAssistant, callback
from homeassistant.exceptions import ConfigEntryError, ConfigEntryNotReady, HomeAssistantError
from homeassistant.helpers import area_registry as ar
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.debounce import Debouncer
from homeassistant.helpers.dispatcher import async_dispatcher_connect, async_dispatcher_send
from homeassistant.helpers.event import TrackStates, async_track_state_change_filtered
from homeassistant.helpers.start import async_at_started
from homeassistant.helpers.update_coordinator import DataUpdateCoordinator
from homeassistant.util.event_type import EventType
from homeassistant.util.hass_dict import HassKey

from hbp_engine import Profile, Runner, Store, StoreError
from hbp_engine.errors import CorruptStoreError, NewerStoreError
from hbp_engine.findings import ImplausibleMotion
from hbp_engine.observations import Answer, Command, NeedHelp
from hbp_engine.runner import Turns, Update

from .config.access import async_authorise
from .config.issues import async_set_issue
from .config.resolved import async_resolve_config
from .const import CONF_KEEP_DAYS, DOMAIN, LOGGER, SIGNAL_UPDATED
from .inputs import Intake, async_follow_inputs, async_follow_webhook
from .inputs.bridge import EntityBridge
from .inputs.by_hand import HandCheck
from .inputs.countdown import Countdown
from .inputs.history import async_read_history

type HbpConfigEntry = ConfigEntry[HbpCoordinator]

_CLOCK_SLACK = 600
"""Seconds that the clock may be behind before a repair is raised. A judgement."""
_TURNS: HassKey[Turns] = HassKey(f"{DOMAIN}_turns")
_PLAN_EVENTS: tuple[EventType[Any] | str, ...] = (
    er.EVENT_ENTITY_REGISTRY_UPDATED,
    dr.EVENT_DEVICE_REGISTRY_UPDATED,
    ar.EVENT_AREA_REGISTRY_UPDATED,
    EVENT_CORE_CONFIG_UPDATE,
)


def store_of(hass: HomeAssistant, entry: ConfigEntry) -> Store:
    """Give an entry's store. It is outside the integration's folder, which an update wipes."""
    return Store(Path(hass.config.path(DOMAIN, f"{entry.entry_id}.db")))


@dataclass(frozen=True)
class _Host:
    """Runs the engine's tasks and threads where Home Assistant keeps track of them."""

    hass: HomeAssistant
    entry: ConfigEntry

    def spawn(self, work: Coroutine[Any, Any, None]) -> asyncio.Task[None]:
        return self.entry.async_create_task(self.hass, work, "monitor", eager_start=False)

    def offload[T](self, work: Callable[[], T]) -> Awaitable[T]:
        return self.hass.async_add_executor_job(work)


class HbpCoordinator(DataUpdateCoordinator[Update]):
    """Connects the sources to the engine, and the engine's updates to the entities."""

    config_entry: HbpConfigEntry

    def __init__(self, hass: HomeAssistant, entry: HbpConfigEntry) -> None:
        super().__init__(hass, LOGGER, config_entry=entry, name=DOMAIN, always_update=False)
        self.config = async_resolve_config(hass, entry)
        self.bridge = EntityBridge(self.config.followed)
        self._hands = HandCheck(hass, self.config.sources)
        self.store = store_of(hass, entry)
        keep_days = self.config.settings[CONF_KEEP_DAYS]
        self.runner = Runner(
            self.config.profile,
            self.store,
            options=self.config.options,
            host=_Host(hass, entry),
            keep_days=keep_days and int(keep_days),
            turns=hass.data.setdefault(_TURNS, Turns()),
        )
        self.intake = Intake(hass, entry, self.config, self.runner)
        self.countdown = Countdown(hass, self.runner)
        # The entities are unavailable until the engine has caught up with the present.
        self.data = Update()
        self._aside: Path | None = None
        self.last_update_success = False

    async def async_load(self) -> None:
        """Read what was learned, or for a new person, learn from the recorder."""
        # What is pushed from now on waits for the start. Without a webhook it would be lost.
        async_follow_webhook(self.intake)
        hass, entry = self.hass, self.config_entry
        load = partial(self.runner.load, partial(async_read_history, hass, self.config.followed))
        try:
            for _ in ("the store", "its spare"):
                try:
                    await load()
                    break
                except CorruptStoreError:
                    self._async_damaged(await hass.async_add_executor_job(self.store.set_aside))
            else:
                await load()
        except StoreError as error:
            kind = ConfigEntryError if isinstance(error, NewerStoreError) else ConfigEntryNotReady
            async_set_issue(hass, entry, "store_unusable", {"error": str(error)})
            raise kind(
                translation_domain=DOMAIN,
                translation_key="store_unusable",
                translation_placeholders={"error": str(error)},
            ) from error
        async_set_issue(hass, entry, "store_unusable", None)
        await hass.async_add_executor_job(self.store.drop_spare)

    @callback
    def _async_damaged(self, aside: Path) -> None:
        self._aside, details = aside, {"path": str(aside)}
        async_set_issue(self.hass, self.config_entry, "store_damaged", details, persistent=True)

    @callback
    def async_subscribe(self) -> None:
        """Pass the engine's updates on to the entities."""
        self.config_entry.async_on_unload(self.runner.subscribe(self._async_engine_updated))

    @callback
    def async_start(self) -> None:
        """Start once Home Assistant has, so that the sources and the automations are there."""
        hass, on_unload = self.hass, self.config_entry.async_on_unload
        on_unload(self.countdown.async_cancel)
        on_unload(hass.async_add_shutdown_job(HassJob(self.runner.stop)))
        on_unload(async_at_started(hass, self._async_run))

    async def async_read[T](self, view: Callable[[Store, Profile], T]) -> T:
        """Read a view of the store, off the event loop."""
        try:
            return await self.hass.async_add_executor_job(view, self.store, self.config.profile)
        except StoreError as error:
            raise HomeAssistantError(
                translation_domain=DOMAIN,
                translation_key="store_unusable",
                translation_placeholders={"error": str(error)},
            ) from error

    async def async_command(
        self, command: Callable[[float], Command], context: Context | None = None
    ) -> None:
        """Give the engine a command dated now, and wait until the entities show its effect."""
        await async_authorise(self.hass, self.config_entry.entry_id, context)
        self.runner.submit([command(time.time())])
        await self.runner.flush()

    async def async_answer(
        self, answer: type[Answer], context: Context | None, alert_id: str | None = None
    ) -> None:
        """Answer an alert in the name of the user behind `context`. Anybody may call for help."""
        asker = None if answer is NeedHelp else context
        user = await async_authorise(self.hass, self.config_entry.entry_id, asker)
        await self.async_command(partial(answer, alert_id=alert_id, by=(user and user.name) or ""))

    async def _async_update_data(self) -> Update:
        """Serve `homeassistant.update_entity`."""
        await self.runner.flush()
        return self.data

    async def _async_run(self, hass: HomeAssistant) -> None:
        entry, missing = self.config_entry, self.config.missing
        async_set_issue(
            hass, entry, "source_missing", {"sources": ", ".join(missing)} if missing else None
        )
        self._async_follow_config()
        for undo in self._hands.async_follow():
            entry.async_on_unload(undo)
        entry.async_on_unload(self.bridge.async_follow(hass, self._hands, self.runner.submit))
        await self.runner.start()
        await async_follow_inputs(self.intake)

    @callback
    def _async_follow_config(self) -> None:
        """Reload when a rename, a move, a new sensor or a housemate changes what is watched."""
        hass, entry = self.hass, self.config_entry

        @callback
        def compare() -> None:
            if not hass.is_stopping and async_resolve_config(hass, entry) != self.config:
                hass.config_entries.async_schedule_reload(entry.entry_id)

        debouncer = Debouncer(hass, LOGGER, cooldown=1, immediate=False, function=compare)

        @callback
        def changed(*_: object) -> None:
            debouncer.async_schedule_call()

        entry.async_on_unload(debouncer.async_shutdown)
        entry.async_on_unload(async_dispatcher_connect(hass, SIGNAL_CONFIG_ENTRY_CHANGED, changed))
        states = async_track_state_change_filtered(
            hass, TrackStates(False, set(), {"zone", "vacuum"}), changed
        )
        entry.async_on_unload(states.async_remove)
        for event_type in _PLAN_EVENTS:
            entry.async_on_unload(hass.bus.async_listen(event_type, changed))
        changed()

    @callback
    def _async_engine_updated(self, update: Update) -> None:
        failed = "; ".join(f"{each.watches}: {each.error}" for each in update.failures)
        error, odd = update.store_error, update.latest(ImplausibleMotion)
        streams = ", ".join(f"{name} ({felt})" for name, felt in odd.value) if odd else ""
        if update.set_aside and update.set_aside != self._aside:
            self._async_damaged(update.set_aside)
        if update.store_vanished:
            details = {"path": str(self.store.path)}
            async_set_issue(self.hass, self.config_entry, "store_deleted", details, persistent=True)
        for key, placeholders in (
            ("clock_behind", {} if update.clock_behind > _CLOCK_SLACK else None),
            ("detector_failed", {"failures": failed} if failed else None),
            ("store_unwritable", {"error": str(error)} if error else None),
            ("implausible_motion", {"streams": streams} if streams else None),
        ):
            async_set_issue(self.hass, self.config_entry, key, placeholders)
        if update.standing != self.data.standing or not self.last_update_success:
            self.async_set_updated_data(update)
            async_dispatcher_send(self.hass, SIGNAL_UPDATED)
