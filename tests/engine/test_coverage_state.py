"""The coverage detector reads the state that earlier releases saved."""

from hbp_engine import Profile
from hbp_engine.detectors.coverage import CoverageDetector
from hbp_engine.findings import Concern, Level
from hbp_engine.units import DAY


def test_an_outage_saved_in_the_flat_form_turns_into_a_warning_on_time() -> None:
    sensors = {
        room: [{"id": room, "role": "motion", "room": room}, available]
        for room, available in (("kitchen", False), ("hall", True))
    }
    flat = {
        "sensors": sensors,
        "failing": "sensor_offline",
        "failing_since": 100.0,
        "raised": "notice",
    }
    detector = CoverageDetector(Profile())
    detector.restore({"state": flat, "deadline": 100 + DAY})

    assert not any(isinstance(found, Concern) for found in detector.advance(99 + DAY))
    (concern,) = detector.advance(100 + DAY)
    assert concern.level is Level.WARNING
    assert "in the kitchen" in concern.message
