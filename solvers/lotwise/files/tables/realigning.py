"""Finds which periods of a new forecast a scenario has already, by their labels."""

from datetime import date

from lotwise.files.tables.calendar_words import WEEKDAY_NAMES
from lotwise.files.tables.choices import Weekday
from lotwise.files.tables.dates import date_spelling
from lotwise.files.tables.demand import Forecast
from lotwise.files.tables.names import name_key
from lotwise.model import Scenario
from lotwise.model.horizon import Positions


def matched_periods(scenario: Scenario, forecast: Forecast) -> Positions | None:
    """For each period of the forecast, the same period in the scenario. None if their labels cannot be compared."""
    comparable = scenario.period_unit in (forecast.unit, "period") or forecast.unit == "period"
    if comparable and isinstance(scenario.periods, tuple) and isinstance(forecast.periods, tuple):
        return matched_labels(scenario.periods, forecast.periods)
    return None


def matched_labels(old_labels: tuple[str, ...], new_labels: tuple[str, ...]) -> Positions | None:
    old, new = [_key(label) for label in old_labels], [_key(label) for label in new_labels]
    position = {key: period for period, key in enumerate(old)}
    if len(position) == len(old) and len(set(new)) == len(new) and position.keys() & new:
        return [position.get(key) for key in new]
    return None if any(isinstance(key, str) for key in (*old, *new)) else [None] * len(new)


def first_weekday(scenario: Scenario) -> Weekday | None:
    """The weekday on which the scenario's weeks start, or None unless they are labelled with dates."""
    if scenario.period_unit != "week" or not isinstance(scenario.periods, tuple):
        return None
    first = _key(scenario.periods[0])
    return WEEKDAY_NAMES[first.weekday()] if isinstance(first, date) else None


def _key(label: str) -> object:
    spelled = date_spelling(label)
    days = set(spelled.readings.values()) if spelled else set()
    return days.pop() if len(days) == 1 else name_key(label)
