"""The newest real Home Assistant, as a process of its own that listens on loopback only."""

import fcntl
import json
import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from secrets import token_hex
from typing import Any
from urllib.error import HTTPError, URLError
from urllib.parse import urlencode
from urllib.request import ProxyHandler, Request, build_opener
from zipfile import ZipFile

from . import release
from .requirements import MANIFEST, ROOT, install_requirements, uv

CACHE = Path(
    os.environ.get("HBP_CACHE")
    or Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "hbp"
)
_OPENER = build_opener(ProxyHandler({}))
_BASE: dict[str, dict[str, Any]] = {
    "homeassistant": {
        "country": "PT",
        "latitude": 38.7253,
        "longitude": -9.15,
        "auth_providers": [
            {
                "type": "trusted_networks",
                "trusted_networks": ["127.0.0.1"],
                "allow_bypass_login": True,
            },
            {"type": "homeassistant"},
        ],
    },
    "frontend": {},
    "config": {},
    "diagnostics": {},
    "history": {},
    "logbook": {},
    "mobile_app": {},
    "recorder": {"purge_keep_days": 60},
    "logger": {"default": "warning"},
}


def newest_environment() -> Path:
    """Give an environment with the newest Home Assistant, and neither this checkout nor `lab`."""
    environment = CACHE / "home-assistant"
    python = Path(sys.executable).resolve()
    CACHE.mkdir(parents=True, exist_ok=True)
    # Of those who ask at the same time, one installs, and the others find nothing left to do.
    with environment.with_suffix(".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if (environment / "bin" / "python").resolve() != python:
            uv("venv", "--allow-existing", "--python", python, environment)
        packages = ("--upgrade-package", "homeassistant", "homeassistant", "time-machine")
        uv("pip", "install", "--python", environment, *packages)
        install_requirements(environment)
    return environment


def free_port(wanted: int) -> int:
    """Give the wanted port, or for 0 any, if it is free on loopback. Else raise `OSError`."""
    with socket.create_server(("127.0.0.1", wanted)) as probe:
        return int(probe.getsockname()[1])


def wait_for[T](probe: Callable[[], T | None], what: str, seconds: float = 120) -> T:
    """Poll until `probe` gives something."""
    deadline = time.monotonic() + seconds
    while not (result := probe()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"gave up waiting for {what}")
        time.sleep(0.05)
    return result


def _suggestions(step: dict[str, Any]) -> dict[str, Any]:
    return {
        field["name"]: field["description"]["suggested_value"]
        for field in step.get("data_schema", ())
        if "suggested_value" in field.get("description", ())
    }


class HomeAssistant:
    """A new installation in `folder`, with the integration unpacked from the release zip.

    `config` adds to the usual integrations, and leaves out those that it sets to None.
    """

    def __init__(
        self, environment: Path, folder: Path, port: int, component: Path, config: dict[str, Any]
    ) -> None:
        self.folder = folder
        self.url = f"http://127.0.0.1:{port}"
        self._command = [str(environment / "bin" / "python"), "-I", "-m", "homeassistant"]
        self._process: subprocess.Popen[bytes] | None = None
        self.token = ""
        self._grant: dict[str, str] = {}

        if not (MANIFEST.parent / release.BUNDLE).exists():
            subprocess.run([ROOT / "scripts" / "frontend"], check=True)
        with ZipFile(release.build(folder / "hbp.zip")) as archive:
            archive.extractall(folder / "custom_components" / "hbp")
        self.install(component)
        core = {"homeassistant": _BASE["homeassistant"] | {"internal_url": self.url}}
        wanted = {key: value for key, value in (_BASE | core | config).items() if value is not None}
        (folder / "configuration.yaml").write_text(json.dumps(wanted, indent=2))
        # An address given in YAML is only tried out: after five minutes Home Assistant would go
        # back to listening on every interface.
        self.store("http", 1, {"server_host": ["127.0.0.1"], "server_port": port})
        self.store("onboarding", 4, {"done": ["core_config", "analytics", "integration"]})

    def install(self, component: Path) -> None:
        """Add a custom integration, before it starts."""
        shutil.copytree(component, self.folder / "custom_components" / component.name)

    def store(self, key: str, version: int, data: object) -> None:
        """Write one of Home Assistant's own stores, before it starts."""
        (self.folder / ".storage").mkdir(exist_ok=True)
        body = {"version": version, "minor_version": 1, "key": key, "data": data}
        (self.folder / ".storage" / key).write_text(json.dumps(body))

    @property
    def log(self) -> str:
        """Everything that it has printed."""
        return (self.folder / "output.log").read_text()

    def start(self, owner: str = "Demo resident") -> None:
        """Start, create the owner the first time, and wait until everything is running."""
        with (self.folder / "output.log").open("ab") as log:
            self._process = subprocess.Popen(
                [*self._command, "--skip-pip", "--config", str(self.folder)],
                cwd=self.folder,
                stdout=log,
                stderr=log,
            )
        if not self.token:
            wait_for(lambda: self._probe("/api/onboarding"), "Home Assistant to listen")
            self._onboard(owner)
        wait_for(
            lambda: (self._probe("/api/config") or {}).get("state") == "RUNNING",
            "Home Assistant to start",
        )

    def wait(self, seconds: float | None = None) -> int:
        """Wait until it stops by itself, and give its exit status."""
        assert self._process is not None
        return self._process.wait(seconds)

    def stop(self, *, kill: bool = False) -> None:
        """Shut it down, or with `kill`, cut its power."""
        if self._process is not None:
            (self._process.kill if kill else self._process.terminate)()
            self._process.wait()

    def request(self, path: str, body: object = None, method: str | None = None) -> Any:
        """Call the REST API as the owner."""
        data = None if body is None else json.dumps(body).encode()
        headers = {"Authorization": f"Bearer {self.token}", "Content-Type": "application/json"}
        with _OPENER.open(Request(self.url + path, data, headers, method=method), None, 600) as got:
            return json.loads(got.read() or "null")

    def call(self, action: str, **data: object) -> None:
        """Perform an action, and wait for it."""
        self.request(f"/api/services/{action.replace('.', '/')}", data)

    def state(self, entity_id: str) -> dict[str, Any]:
        """Give an entity's state and attributes."""
        state: dict[str, Any] = self.request(f"/api/states/{entity_id}")
        return state

    def add_person(self, person: str) -> str:
        """Go through the config flow, accepting all that it proposes, and give the entry's id."""
        step = self.request("/api/config/config_entries/flow", {"handler": "hbp"})
        answers: dict[str, Any] = {"person": person}
        while step["type"] == "form" and not step["errors"]:
            step = self.request(f"/api/config/config_entries/flow/{step['flow_id']}", answers)
            answers = _suggestions(step)
        if step["type"] != "create_entry":
            raise RuntimeError(f"the config flow stopped at {step}")
        return str(step["result"]["entry_id"])

    def configure(self, entry_id: str, page: str, **changes: object) -> dict[str, Any]:
        """Change a page of a person's options, and give the form as it was shown."""
        flows = "/api/config/config_entries/options/flow"
        flow = f"{flows}/{self.request(flows, {'handler': entry_id})['flow_id']}"
        form: dict[str, Any] = self.request(flow, {"next_step_id": page})
        if (step := self.request(flow, _suggestions(form) | changes))["type"] != "create_entry":
            raise RuntimeError(f"the options flow stopped at {step}")
        # The flow only schedules its reload; this one can be waited for.
        self.call("homeassistant.reload_config_entry", entry_id=entry_id)
        return form

    def add_mqtt(self, port: int) -> None:
        """Connect to a broker on loopback."""
        step = self.request("/api/config/config_entries/flow", {"handler": "mqtt"})
        answers = {
            "broker": "127.0.0.1",
            "port": port,
            "other_settings": {"set_client_cert": False, "set_ca_cert": "off"},
        }
        step = self.request(f"/api/config/config_entries/flow/{step['flow_id']}", answers)
        if step["type"] != "create_entry":
            raise RuntimeError(f"the MQTT flow stopped at {step}")

    def device_id(self, name: str) -> str:
        """Give the id of the device with this name."""
        template = {"template": "{{ device_id(name) | to_json }}", "variables": {"name": name}}
        return str(self.request("/api/template", template))

    def register_phone(self, name: str, sensors: dict[str, str], push_url: str) -> str:
        """Register a phone with these sensors, by id and name, and give its webhook's path."""
        app = dict.fromkeys(
            ("app_id", "app_name", "manufacturer", "model", "os_version"), "Simulated"
        )
        app |= {"device_id": name, "device_name": name, "app_version": "1", "os_name": "Android"}
        push = {"push_url": push_url, "push_token": name}
        answer = self.request(
            "/api/mobile_app/registrations", app | {"supports_encryption": False, "app_data": push}
        )
        webhook = f"/api/webhook/{answer['webhook_id']}"
        for unique_id, title in sensors.items():
            self.register_sensor(webhook, unique_id, title)
        return webhook

    def register_sensor(self, webhook: str, unique_id: str, name: str, **details: object) -> None:
        """Give a phone one more sensor."""
        sensor = {"unique_id": unique_id, "name": name, "type": "sensor", "state": None}
        self.request(webhook, {"type": "register_sensor", "data": sensor | details})

    def _probe(self, path: str) -> Any:
        assert self._process is not None
        if self._process.poll() is not None:
            raise RuntimeError(f"Home Assistant stopped:\n{self.log[-3000:]}")
        try:
            return self.request(path)
        except HTTPError as error:
            error.close()
        except URLError, ConnectionError:
            pass
        return None

    def _onboard(self, owner: str) -> None:
        client = {"client_id": f"{self.url}/"}
        user = {"name": owner, "username": "demo", "password": token_hex(), "language": "en"}
        code = self.request("/api/onboarding/users", client | user)["auth_code"]
        self._grant = client | {"grant_type": "authorization_code", "code": code}
        self.log_in()

    def settle(self) -> None:
        """Restart, as logins and entries are saved only after a delay, and never log out."""
        self.stop()
        auth = self.folder / ".storage" / "auth"
        saved = json.loads(auth.read_text())
        for token in saved["data"]["refresh_tokens"]:
            token |= {"access_token_expiration": 1e9, "expire_at": None}
        auth.write_text(json.dumps(saved))
        self.start()
        self.log_in()

    def log_in(self) -> None:
        """Get a fresh access token. One lasts half an hour on Home Assistant's clock."""
        with _OPENER.open(f"{self.url}/auth/token", urlencode(self._grant).encode()) as got:
            tokens = json.load(got)
        self.token = tokens["access_token"]
        if refresh := tokens.get("refresh_token"):
            self._grant |= {"grant_type": "refresh_token", "refresh_token": refresh}
