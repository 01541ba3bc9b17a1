from datetime import date

import pytest

from lotwise.model import InputError, OpeningLot
from lotwise.model.calendar import Calendar
from lotwise.model.lot_dates import due_date, due_on, expiring_on, expiry_date
from tests.support.build import item, scenario

WEEKS = Calendar(date(2026, 12, 21), "week")


@pytest.mark.parametrize(
    ("unit", "periods", "label", "name"),
    [
        ("day", 3, "Tue 22 Dec", "Tue 22 Dec"),
        ("week", 3, "28 Dec", "the week of 28 Dec"),
        ("week", 60, "28 Dec 26", "the week of 28 Dec 26"),
        ("month", 3, "Jan 2027", "Jan 2027"),
    ],
)
def test_labels_follow_from_the_start(unit, periods, label, name):
    dated = scenario(item(1), periods=periods, period_unit=unit, start="2026-12-21")
    assert (dated.period_label(1), dated.period_name(1)) == (label, name)


@pytest.mark.parametrize("unit", ["day", "week", "month"])
def test_every_day_lies_in_its_period(unit):
    calendar = Calendar(date(2024, 1, 31), unit)
    for period in range(-14, 15):
        assert calendar.period_of(calendar.first_day(period)) == calendar.period_of(calendar.last_day(period)) == period


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"start": "2026-12-21"}, 'needs a "period_unit"'),
        ({"start": "21/12/2026", "period_unit": "day"}, "expected a date such as"),
        ({"start": "2026-02-30", "period_unit": "day"}, "no such day"),
        ({"start": "9999-12-30", "period_unit": "month"}, "years 1 to 9999"),
    ],
)
def test_a_bad_start_is_named(fields, message):
    with pytest.raises(InputError, match=f"start.*{message}"):
        scenario(item([1, 1]), **fields)


@pytest.mark.parametrize(("day", "life"), [(date(2026, 12, 23), 1), (date(2027, 1, 2), 1), (date(2027, 1, 3), 2)])
def test_a_lot_counts_for_the_periods_that_it_outlasts_and_keeps_its_very_date(day, life):
    lot = expiring_on(WEEKS, OpeningLot(quantity=1), day)
    assert (lot.shelf_life, expiry_date(WEEKS, lot)) == (life, day)


def test_a_new_due_date_leaves_the_expiry_date():
    lot = due_on(WEEKS, 9, expiring_on(WEEKS, OpeningLot(quantity=1), date(2027, 1, 31)), date(2027, 1, 6))
    assert (lot.arrives, due_date(WEEKS, lot), expiry_date(WEEKS, lot)) == (3, date(2027, 1, 6), date(2027, 1, 31))
    late = due_on(WEEKS, 9, lot, date(2026, 12, 18))
    assert (late.overdue, late.arrives, due_date(WEEKS, late)) == (True, 2, date(2026, 12, 18))


@pytest.mark.parametrize(
    ("lot", "message"),
    [
        ({"arrives": 2, "age": 1}, "still on its way"),
        ({"on_shelf": 2}, "has only 1"),
        ({"expiry": "2027-01-01"}, "needs a"),
    ],
)
def test_a_lot_that_contradicts_itself_is_refused(lot, message):
    with pytest.raises(InputError, match=message):
        scenario(item([1, 1], opening_stock=[{"quantity": 1, **lot}]))
