import pytest

from lotwise.model.paths import replace_at
from lotwise.week.new_terms import with_commitments_kept
from tests.support.build import item, scenario
from tests.support.tables import imported


@pytest.mark.parametrize(("before", "after", "closed"), [(0, 2, [4, 6]), (1, 2, [4]), (1, 0, [6])])
def test_no_delivery_comes_on_the_shops_closed_day_whatever_the_lead_time(before, after, closed):
    supplier = {"lead_time": before, "capacity": [0 if day == 6 - before else None for day in range(7)]}
    bakery = scenario(item([5] * 6 + [0], supplier), period_unit="day", start="2026-12-21")
    edited = with_commitments_kept(bakery, replace_at(bakery, ("items", 0, "suppliers", 0, "lead_time"), after))
    assert [day for day, most in enumerate(edited.items[0].suppliers[0].capacity) if most == 0] == closed


def test_imported_terms_leave_a_placed_order_as_it_was_sent():
    shop = scenario(item([0, 7, 0], {"lead_time": 1, "pinned": [7, None, None], "placed": True}))
    (milk,) = imported("Item,Lead time,Pack size\nMilk,2,25", into=shop).scenario.items
    assert [(lot.quantity, lot.arrives, lot.supplier) for lot in milk.opening_stock] == [(7, 2, "Dairy")]
    assert milk.suppliers[0].pinned is None
