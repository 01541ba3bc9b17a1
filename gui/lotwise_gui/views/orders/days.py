"""Days and periods as the lists of orders and tasks write them."""

from datetime import date

from lotwise.model import Scenario
from lotwise.model.calendar import date_text

DAYS_WITHOUT_YEAR = range(-60, 300)  # From the plan's start. A day among these cannot be mistaken for another.


def day_text(scenario: Scenario, day: date) -> str:
    return date_text(day, year=scenario.start is None or (day - scenario.start).days not in DAYS_WITHOUT_YEAR)


def start_text(scenario: Scenario, period: int) -> str:
    """Returns the first day of a period or, without a calendar, its title."""
    if calendar := scenario.calendar:
        return day_text(scenario, calendar.first_day(period))
    return scenario.period_title(period) if period >= 0 else "Earlier"
