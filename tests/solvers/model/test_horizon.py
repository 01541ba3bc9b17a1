import pytest

from lotwise.model import InputError
from lotwise.model.horizon import with_periods
from tests.support.build import item, scenario

TERMS = {"cost": {"fixed": [5, 6, 7]}, "pinned": [None, 4, 9]}
STOCK = [{"quantity": 2}, {"quantity": 3, "arrives": 3}]
WEEKS = scenario(item([1, 2, 3], TERMS, opening_stock=STOCK), resources=[{"name": "Oven", "capacity": [7, 8, 9]}])


def by_period(moved):
    (only,) = moved.items
    return only.demand, only.suppliers[0].pinned, only.suppliers[0].cost.fixed, moved.resources[0].capacity


def arrivals(moved):
    return [lot.arrives for lot in moved.items[0].opening_stock]


def test_added_periods_have_no_demand_and_no_pins_but_keep_costs_and_limits():
    longer = with_periods(WEEKS, 4, "week")
    assert by_period(longer) == ((1, 2, 3, 0), (None, 4, 9, None), (5, 6, 7, 7), (7, 8, 9, 9))
    assert (longer.period_unit, arrivals(longer)) == ("week", [1, 3])


def test_values_and_deliveries_follow_their_periods():
    later = with_periods(WEEKS, ("B", "C", "D"), "week", [1, 2, None])
    assert (by_period(later), arrivals(later)) == (((2, 3, 0), (4, 9, None), (6, 7, 7), (8, 9, 9)), [1, 2])
    earlier = with_periods(WEEKS, 4, "week", [None, 0, 1, 2])
    assert (by_period(earlier)[2], arrivals(earlier)) == ((5, 5, 6, 7), [1, 4])


def test_a_cut_before_a_delivery_is_due_is_refused():
    with pytest.raises(InputError, match="after the last period"):
        with_periods(WEEKS, 2, "week")


def test_values_that_were_cut_off_return_from_the_longer_scenario():
    longest = with_periods(WEEKS, 4, "week", [None, 0, 1, 2])
    short = with_periods(longest, 2, "week", [0, 1])
    assert by_period(with_periods(short, 4, "week", longer=longest)) == by_period(longest)
