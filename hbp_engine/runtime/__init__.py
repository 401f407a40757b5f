"""The runner's insides: the session, the state writer, the limiter, the watchdog and the clock."""
