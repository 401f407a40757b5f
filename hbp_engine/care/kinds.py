"""The kinds of alert that `Care` raises itself."""

from ..subject import AlertKind

ALERTS = (
    AlertKind("monitoring_fault", "{} is not fully watched", placeless=True),
    AlertKind("test", "Test alert for {}", question="This is only a test."),
)
