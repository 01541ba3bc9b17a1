"""Today's date, in one place."""

from datetime import date


def today() -> date:
    """Call it as `clock.today()`, so that tests can set the day."""
    return date.today()
