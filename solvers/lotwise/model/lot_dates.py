"""The due date and the expiry date of an opening lot, to and from its periods."""

from dataclasses import replace
from datetime import date, timedelta

from lotwise.model.calendar import Calendar, date_text
from lotwise.model.errors import InputError
from lotwise.model.opening_lot import OpeningLot


def due_date(calendar: Calendar, lot: OpeningLot) -> date:
    """The stated day, unless the lot's period has been changed since. Otherwise the first day of its period."""
    if lot.due and (lot.overdue or calendar.period_of(lot.due) == lot.arrives - 1):
        return lot.due
    return calendar.first_day(-1 if lot.overdue else lot.arrives - 1)


def expiry_date(calendar: Calendar, lot: OpeningLot) -> date | None:
    """The last day on which the lot may be used: the stated one, unless its shelf life has been changed since."""
    if lot.shelf_life is None:
        return None
    if lot.expiry and _life(calendar, lot.arrives, lot.expiry) == lot.shelf_life:
        return lot.expiry
    return calendar.last_day(int(lot.expires))


def expiring_on(calendar: Calendar, lot: OpeningLot, day: date | None) -> OpeningLot:
    """The lot with another expiry date, or with none."""
    if day is None:
        return replace(lot, shelf_life=None, expiry=None)
    if day < (there := calendar.first_day(lot.arrives - 1)):
        when = "the plan starts" if lot.is_on_hand else "the lot arrives"
        raise InputError(f"{date_text(day)} is before {when}, on {date_text(there)}.", "expiry")
    return replace(lot, shelf_life=_life(calendar, lot.arrives, day), expiry=day)


def due_on(calendar: Calendar, horizon: int, lot: OpeningLot, day: date) -> OpeningLot:
    """The lot as an order that is due on a day. One that was due before period 1 is overdue."""
    period = calendar.period_of(day)
    if period >= horizon:
        last = date_text(calendar.last_day(horizon - 1))
        raise InputError(f"{date_text(day)} is after the plan ends, on {last}. Lengthen the horizon first.", "due")
    arrives = overdue_arrival(horizon) if period < 0 else period + 1
    ordered = replace(lot, arrives=arrives, due=day, overdue=period < 0, on_order=True, age=0, on_shelf=0)
    if lot.expiry and lot.expiry == expiry_date(calendar, lot):
        return replace(ordered, shelf_life=_life(calendar, arrives, lot.expiry))
    return replace(ordered, expiry=None)


def overdue_arrival(horizon: int) -> int:
    """When a late order is expected, from 1: not now, so that nothing rests on it, but soon, so it is not repeated."""
    return min(2, horizon)


def _life(calendar: Calendar, arrives: int, expiry: date) -> int:
    """Only periods that the lot outlasts count, so that none of it is sold out of date. Its first always does."""
    whole_periods = calendar.period_of(min(expiry, date.max - timedelta(days=1)) + timedelta(days=1))
    return max(1, whole_periods - (arrives - 1))
