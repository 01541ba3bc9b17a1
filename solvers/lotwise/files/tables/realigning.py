"""Brings a scenario and a new forecast onto the same periods, by their dates or else by their labels."""

from dataclasses import dataclass, replace

from lotwise.files.tables.calendar_words import WEEKDAY_NAMES
from lotwise.files.tables.choices import Weekday
from lotwise.files.tables.dates import date_spelling
from lotwise.files.tables.demand import Forecast
from lotwise.files.tables.label_dates import Dating, dating_of, dating_of_labels, periods_later
from lotwise.files.tables.names import name_key
from lotwise.files.tables.notes import Notes, note_names
from lotwise.files.tables.periods import period_labels
from lotwise.model import InputError, Scenario, limits
from lotwise.model.calendar import Calendar, date_text
from lotwise.model.horizon import Positions, in_turn, with_periods
from lotwise.model.wording import counted, figure
from lotwise.week.moving_on import NOTHING_CONFIRMED, move_on


@dataclass(frozen=True, eq=False)
class Aligned:
    scenario: Scenario
    """It has all the periods of the forecast."""
    forecast: Forecast
    """Without the periods that lie before the scenario's."""
    covered: list[int]
    """Where in the scenario the forecast's periods are."""
    moved_by: int = 0


def aligned(scenario: Scenario, forecast: Forecast, notes: Notes, *, starts_plan: bool = False) -> Aligned:
    """With `starts_plan`, a later forecast moves the scenario on even if it ends within the horizon."""
    own, theirs = _datings(scenario, forecast)
    if own and theirs and isinstance(scenario.periods, tuple) and theirs.span(forecast.horizon)[1] < own.calendar.start:
        # Scripts go back to earlier tables in this way. A plan on a bare calendar is the window's, and is refused.
        return _by_label(replace(scenario, start=None), forecast, notes, is_dated=False)
    if own and theirs and own.calendar.unit == theirs.calendar.unit:
        return _by_date(scenario, forecast, own, theirs, notes, starts_plan)
    if own and theirs and theirs.has_year and (past := theirs.calendar.period_of(own.calendar.start)) > 0:
        forecast = _without_past(forecast, past, own.calendar, notes)
    return _by_label(scenario, forecast, notes, is_dated=bool(own))


def matched_labels(old_labels: tuple[str, ...], new_labels: tuple[str, ...]) -> Positions | None:
    """For each new label, its place among the old ones. None if they cannot be compared."""
    old, new = [_key(label) for label in old_labels], [_key(label) for label in new_labels]
    position = {key: period for period, key in enumerate(old)}
    if len(position) == len(old) and len(set(new)) == len(new) and position.keys() & new:
        return [position.get(key) for key in new]
    return None if any(isinstance(key, str) for key in (*old, *new)) else [None] * len(new)


def first_weekday(scenario: Scenario) -> Weekday | None:
    """The weekday on which the scenario's weeks start, or None unless they have dates."""
    dating = dating_of(scenario) if scenario.period_unit == "week" else None
    return WEEKDAY_NAMES[dating.calendar.start.weekday()] if dating and dating.has_year else None


def _key(label: str) -> object:
    spelled = date_spelling(label)
    days = set(spelled.readings.values()) if spelled else set()
    return days.pop() if len(days) == 1 else name_key(label)


def _datings(scenario: Scenario, forecast: Forecast) -> tuple[Dating | None, Dating | None]:
    """The dates of both. A side without years takes them from the other."""
    if forecast.calendar:
        theirs = Dating(forecast.calendar)
        return dating_of(scenario, theirs.span(forecast.horizon)), theirs
    if (own := dating_of(scenario)) is None:
        return None, None
    stated = dating_of_labels(forecast.periods, forecast.unit, own.span(scenario.horizon))
    if stated and stated.has_year:
        return dating_of(scenario, stated.span(forecast.horizon)), stated
    return (own, stated) if own.is_evident else (None, None)


def _by_date(
    scenario: Scenario, forecast: Forecast, own: Dating, theirs: Dating, notes: Notes, starts_plan: bool
) -> Aligned:
    calendar, later = own.calendar, periods_later(own.calendar, theirs.calendar)
    _note_guesses(own, theirs, notes)
    if later < 0:
        forecast, later = _without_past(forecast, -later, calendar, notes), 0
    horizon = forecast.horizon
    if later + horizon <= scenario.horizon and not (later and starts_plan):
        return Aligned(scenario, forecast, list(range(later, later + horizon)))
    dated = replace(scenario, start=calendar.start, period_unit=calendar.unit)
    moved = _moved_on(dated, later, date_text(calendar.first_day(later)), notes) if later else dated
    if horizon != moved.horizon:
        notes.append(
            f"The scenario now has the table's {counted(horizon, calendar.unit)}, not {figure(moved.horizon)}."
        )
    periods = forecast.periods if isinstance(scenario.periods, tuple) else horizon
    if isinstance(periods, tuple) and moved.calendar and own.has_year and not theirs.has_year:
        periods = period_labels(moved.calendar, horizon)
    moved = with_periods(moved, periods, calendar.unit, in_turn(moved.horizon, horizon))
    is_certain = own.has_year or theirs.has_year
    return Aligned(moved if is_certain else replace(moved, start=None), forecast, list(range(horizon)), later)


def _note_guesses(own: Dating, theirs: Dating, notes: Notes) -> None:
    if own.has_year != theirs.has_year:
        whose, guess = ("table", theirs) if own.has_year else ("scenario", own)
        notes.append(
            f"The {whose}'s periods have no year. They were taken to start on {date_text(guess.calendar.start)}."
        )
    weekdays = [WEEKDAY_NAMES[each.calendar.start.weekday()].title() for each in (theirs, own)]
    if own.calendar.unit == "week" and weekdays[0] != weekdays[1]:
        notes.append(
            f"The table's weeks start on {weekdays[0]}, and the scenario's on {weekdays[1]}. "
            "Each counts for the week with which it shares most days."
        )


def _without_past(forecast: Forecast, periods: int, calendar: Calendar, notes: Notes) -> Forecast:
    start = date_text(calendar.start)
    if periods >= forecast.horizon:
        raise InputError(f"The table ends before the scenario starts, on {start}. Import it as a new scenario instead.")
    notes.append(f"The scenario starts on {start}, so the table's {counted(periods, forecast.unit)} before that "
                 f"{'was' if periods == 1 else 'were'} left out.")  # fmt: skip
    return forecast.from_period(periods)


def _moved_on(scenario: Scenario, periods: int, start: str, notes: Notes) -> Scenario:
    passed = counted(periods, scenario.period_unit)
    if periods > limits.PERIODS or periods * len(scenario.items) > limits.ITEM_PERIODS:
        raise InputError(f"The table starts {passed} after the scenario. Import it as a new scenario instead.")
    moved = move_on(scenario, None, periods, NOTHING_CONFIRMED).scenario
    notes.append(
        f"The table starts later, so the scenario moved on by {passed}, to {start}. Only placed or pinned orders "
        "count as ordered, and the stock is what the old forecast leaves, so check it or import a count."
    )
    late = (item.name for item in moved.items if any(lot.overdue for lot in item.opening_stock))
    note_names(notes, "Deliveries that were due by then count as overdue until you receive them", late)
    return moved


def _by_label(scenario: Scenario, forecast: Forecast, notes: Notes, is_dated: bool) -> Aligned:
    comparable = scenario.period_unit in (forecast.unit, "period") or forecast.unit == "period"
    matched = None
    if (
        comparable
        and isinstance(scenario.periods, tuple)
        and isinstance(forecast.periods, tuple)
        and not scenario.start
    ):
        matched = matched_labels(scenario.periods, forecast.periods)
    if matched is None and (is_dated or (scenario.has_labels and isinstance(forecast.periods, tuple))):
        notes.append(
            "The table's periods cannot be matched with the scenario's by date, so they were taken in turn: "
            f"{forecast.label(0)} stands for {scenario.period_name(0)}. Pins and deliveries keep their places in turn."
        )
    positions, everywhere = matched or in_turn(scenario.horizon, forecast.horizon), list(range(forecast.horizon))
    inside = matched is not None and None not in matched
    keeps_labels = isinstance(forecast.periods, int) or bool(scenario.start)
    same_length = forecast.horizon == scenario.horizon and keeps_labels
    if inside or (same_length and forecast.unit in (scenario.period_unit, "period")):
        return Aligned(scenario, forecast, [position or 0 for position in positions])
    first = positions[0] or 0
    if later := first if positions == in_turn(scenario.horizon, first + forecast.horizon)[first:] else 0:
        scenario = _moved_on(scenario, later, forecast.label(0), notes)
        positions = in_turn(scenario.horizon, forecast.horizon)
    _note_new_periods(scenario, forecast, positions, notes)
    unit = scenario.period_unit if forecast.unit == "period" else forecast.unit
    periods = forecast.horizon if scenario.start and not forecast.start else forecast.periods
    changed = with_periods(scenario, periods, unit, positions)
    return Aligned(replace(changed, start=forecast.start or changed.start), forecast, everywhere, later)


def _note_new_periods(scenario: Scenario, forecast: Forecast, positions: Positions, notes: Notes) -> None:
    new = positions.count(None)
    dropped = scenario.horizon - (len(positions) - new)
    if new or dropped:
        check = "" if positions[0] == 0 else " Check that the opening stock is still right."
        changes = f"{counted(new, 'period')} added and {figure(dropped)} dropped"
        notes.append(f"The scenario takes the table's periods: {changes}.{check}")
    if "period" not in (scenario.period_unit, forecast.unit) and scenario.period_unit != forecast.unit:
        notes.append(
            f"The periods change from {scenario.period_unit}s to {forecast.unit}s. Holding costs, lead times and "
            "shelf lives are not converted, so check them."
        )
