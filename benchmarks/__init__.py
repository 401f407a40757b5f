"""Speed measurements, which run apart from the tests."""
