"""Starts the newest Home Assistant with the integration and a simulated household."""

import argparse
import json
import signal
import sys
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from hbp_engine.simulator import SCENARIOS

from .home_assistant import HomeAssistant, free_port, newest_environment, wait_for

PERSON = "demo_resident"


def _dashboard() -> dict[str, Any]:
    def tiles(*entities: str) -> list[dict[str, Any]]:
        return [
            {"type": "tile", "entity": each.replace(".", f".{PERSON}_"), "name": {"type": "entity"}}
            for each in entities
        ]

    def section(heading: str, cards: list[dict[str, Any]]) -> dict[str, Any]:
        return {"type": "grid", "cards": [{"type": "heading", "heading": heading}, *cards]}

    reason = f"{{{{ state_attr('sensor.{PERSON}_status', 'reason') or 'Replaying history' }}}}"
    buttons = [
        {
            "type": "button",
            "name": scenario.title,
            "show_icon": False,
            "grid_options": {"columns": 6, "rows": 1},
            "tap_action": {
                "action": "perform-action",
                "perform_action": "hbp_demo.play",
                "data": {"scenario": name},
            },
        }
        for name, scenario in SCENARIOS.items()
    ]
    note = "Each rewrites the simulated past and learns it again, which takes up to a minute."
    now = ("sensor.status", "sensor.room", "sensor.activity", "sensor.last_active")
    alerts = ("binary_sensor.inactivity", "binary_sensor.routine_change", "event.alert")
    routine = ("sensor.routine_deviation", "sensor.learning_progress", "switch.away")
    sections = [
        section("Now", [{"type": "markdown", "content": reason}, *tiles(*now)]),
        section("Alerts and routine", tiles(*alerts, *routine)),
        section("Scenarios", [*buttons, {"type": "markdown", "content": note}]),
    ]
    return {"views": [{"title": "Simulated household", "type": "sections", "sections": sections}]}


def start(environment: Path, folder: Path, port: int, scenario: str) -> HomeAssistant:
    """Give a running demo that has learned six weeks, the last of them as the scenario has it."""
    page = {"mode": "yaml", "filename": "demo.yaml", "title": "Demo", "icon": "mdi:account-heart"}
    config = {"hbp_demo": {}, "lovelace": {"dashboards": {"hbp-demo": page}}}
    home = HomeAssistant(environment, folder, port, Path(__file__).parent / "hbp_demo", config)
    (folder / "demo.yaml").write_text(json.dumps(_dashboard()))
    home.store("frontend.system_data", 1, {"core": {"default_panel": "hbp-demo"}})
    try:
        home.start()
        home.register_phone(
            "Phone", {"daily_steps": "Daily steps", "detected_activity": "Detected activity"}
        )
        home.call("hbp_demo.play", scenario=scenario)
        home.add_person(f"person.{PERSON}")
        wait_for(
            lambda: home.state(f"sensor.{PERSON}_status")["state"] != "unavailable", "the status"
        )
    except BaseException:
        home.stop()
        raise
    return home


def main() -> None:
    """Run the demo until it is interrupted. Nothing of it is kept."""
    parser = argparse.ArgumentParser(prog="scripts/demo", description=__doc__)
    parser.add_argument("scenario", nargs="?", choices=SCENARIOS, default="ordinary")
    parser.add_argument("--port", type=int, default=8123)
    arguments = parser.parse_args()
    try:
        port = free_port(arguments.port)
    except (OSError, OverflowError) as error:
        sys.exit(f"Port {arguments.port} cannot be used ({error}). Choose another with --port.")

    signal.signal(signal.SIGTERM, signal.default_int_handler)
    print("Starting Home Assistant and playing six simulated weeks into it", flush=True)
    with TemporaryDirectory(prefix="hbp-demo-") as folder, suppress(KeyboardInterrupt):
        home = start(newest_environment(), Path(folder), port, arguments.scenario)
        try:
            print(f"Ready: {home.url}  (Ctrl+C stops it; its log is in {folder})", flush=True)
            home.wait()
        finally:
            home.stop()


if __name__ == "__main__":
    main()
