"""Simulated body tags, published to a real broker as a DWM1001 gateway would."""

import json
import time

import pytest
from paho.mqtt.client import CallbackAPIVersion, Client

from hbp_engine.simulator.tags import TaggedPerson

pytestmark = pytest.mark.e2e

IDS = {"chest": "0c1a", "belt": "0c1b", "ankle_left": "0c1c", "ankle_right": "0c1d"}


def test_a_slow_slide_to_the_floor_raises_a_fall(home, broker):
    entry = home.add_person("person.pat")
    home.add_mqtt(broker)
    tags = [{"id": tag_id.upper(), "place": place} for place, tag_id in IDS.items()]
    bed = {"name": "Bed", "use": "lying", "x_from": 20, "x_to": 22, "y_from": 0, "y_to": 2}
    home.configure(entry, "tags", tag_system="dwm1001", body_tags=tags, places=[bed], height=170)

    client = Client(CallbackAPIVersion.VERSION2)
    client.connect("127.0.0.1", broker)
    start = time.monotonic()
    for reading in TaggedPerson().walk(6).slide_to_floor(seconds=8).stay(22).readings:
        time.sleep(max(start + reading.time - time.monotonic(), 0))
        position = {"x": reading.x, "y": reading.y, "z": reading.z, "quality": 80}
        if tag_id := IDS.get(reading.tag):
            client.publish(f"dwm/node/{tag_id}/uplink/location", json.dumps({"position": position}))
    client.disconnect()

    assert home.state("sensor.pat_activity")["state"] == "lying"
    assert home.state("sensor.pat_status")["attributes"]["alerts"] == ["fall"]
