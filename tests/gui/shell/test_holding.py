"""25% is a share of the price for a year wherever a holding cost is typed, and is refused for any other amount."""

import pytest
from PySide6.QtWidgets import QLineEdit

from lotwise.model.kinds import Text
from lotwise.model.paths import value_at
from lotwise_gui.editors.rate_box import RateBox
from lotwise_gui.tables.sheet_model import Spot
from tests.support.build import item, scenario
from tests.support.tables import imported
from tests.support.window import click_cell, fill_in, paste, place_of, show, type_text

HOLDING = ("holding_cost", "unit")
TIERS = [{"from": 0, "unit": 9}, {"from": 50, "unit": 8}]


@pytest.fixture
def priced(window):
    """Opens a monthly scenario, and returns the item's form. 25% a year of 48 is 1 a month."""
    window.solver.set_as_i_edit(False)

    def priced(cost=48, unit="month", others=(), **fields):
        milk = item([5, 5, 5], {"cost": cost}, **{"holding_cost": 7, **fields})
        show(window, scenario(milk, *others, period_unit=unit))
        return window.desk.item_form

    return priced


def rate_box(form):
    return next(box for box in form.findChildren(RateBox) if box.isVisible() and box.path == HOLDING)


@pytest.mark.parametrize("unit", ["day", "week", "month"])
def test_the_window_and_the_import_agree(window, priced, unit):
    form = priced(2.4, unit)
    fill_in(form.editors[HOLDING], "25%")
    (milk,) = imported("Item,Price,Holding cost\nMilk,2.4,25%", bucket=unit).scenario.items
    assert (window.document.item.holding_cost, rate_box(form).text()) == (milk.holding_cost, "25")


@pytest.mark.parametrize(
    "path",
    [("back_room", *HOLDING), ("holding_by_age", 0, "unit"), ("holding_cost", "incremental", 1, "unit")],
)
def test_every_holding_cost_takes_a_percentage_and_says_what_it_came_to(window, priced, path):
    box = priced(back_room={}, holding_by_age=[3], holding_cost={"incremental": TIERS}).editors[path]
    fill_in(box, "25%")
    assert (value_at(window.document.item, path), box.text()) == (1, "1")
    assert box.parent().remark.startswith("25% a year of the price of 48 is 1 a month.")


def test_the_percentage_has_a_box_that_follows_the_amount_and_the_price(window, priced):
    form = priced(holding_cost=2)
    box = rate_box(form)
    assert box.text() == "50"
    for typed, amount, shown in (
        ("25", 1, "25"),
        ("2% a month", 0.96, "24"),
        ("12.5%", 0.5, "12.5"),
        ("", 0.5, "12.5"),
    ):
        fill_in(box, typed)
        assert (window.document.item.holding_cost.unit, box.text()) == (amount, shown)
    fill_in(form.editors["suppliers", 0, "cost", "unit"], "24")
    assert (window.document.item.holding_cost.unit, box.text()) == (0.5, "25")


def test_of_several_suppliers_the_one_whose_price_counts_is_named(priced):
    box = priced(suppliers=[{"name": "Near", "cost": 48}, {"name": "Far", "cost": 12}]).editors[HOLDING]
    fill_in(box, "25%")
    assert 'price of 48 from "Near" is 1 a month' in box.parent().remark


def test_with_price_breaks_the_first_price_counts(priced):
    box = priced({"all_units": TIERS}).editors[HOLDING]
    fill_in(box, "100%")
    assert "price of 9 is 0.75 a month" in box.parent().remark


@pytest.mark.parametrize(
    ("cost", "unit", "said"),
    [({"fixed": 5}, "week", "needs a price"), (48, "period", "days, weeks or months"),
     ({"power": {"scale": 9, "exponent": 0.5}}, "week", "depends on the quantity")],
)  # fmt: skip
def test_what_is_unknown_is_said_and_nothing_changes(window, priced, cost, unit, said):
    form = priced(cost, unit)
    assert not rate_box(form).text() and rate_box(form).placeholderText()
    for box in (form.editors[HOLDING], rate_box(form)):
        fill_in(box, "25%")
        assert said in box.parent().remark and not window.document.modified


@pytest.mark.parametrize("find_box", [rate_box, lambda form: form.editors[HOLDING]])
def test_a_percentage_that_was_typed_before_the_price_waits_for_it(window, priced, find_box):
    box = find_box(form := priced({}))
    fill_in(box, "25%")
    fill_in(form.editors["suppliers", 0, "cost", "unit"], "48")
    assert (box.text(), "press Enter here" in box.parent().remark) == ("25%", True)
    box.setFocus()
    type_text("\n")
    assert window.document.item.holding_cost.unit == 1


def test_in_the_grid_it_is_of_that_periods_price(window, priced):
    priced([48, 96, 12], holding_cost=[7, 7, 7])
    grid = window.desk.grid
    click_cell(grid.view, 1, 1)
    type_text("25%\n")
    assert window.document.item.holding_cost.unit == (7, 2, 7)
    assert grid.complaint.label.text() == "Milk: 25% a year of the price of 96 is 2 a month."


def test_in_the_item_table_it_is_of_the_price_that_is_pasted_with_it(window, priced):
    priced(others=[item([1, 1, 1], name="Tea"), item([1, 1, 1], name="Rye")])
    table = window.show_tab("Items")
    click_cell(table.view, 0, holding := place_of(table, "Holding cost"))
    paste("25%\tDairy\t5\t96\n50%\tDairy\t5\t24\n25%\tDairy\t5\t\n")
    assert [each.holding_cost.unit for each in window.document.scenario.items] == [2, 1, None]
    assert list(table.model.refusals) == [Spot(2, holding)]
    assert all(said in table.complaint.label.text() for said in ("needs a price", "96 is 2 a month", "1 more cell"))


def test_no_other_amount_becomes_a_hundredth(window, priced):
    form, document = priced(holding_cost={"fixed": 1, "unit": 1}, safety_stock=1, lost_sale_cost=9), window.document
    for path, box in form.editors.items():
        field = form._binding.field(path)
        if isinstance(box, QLineEdit) and path != HOLDING and not isinstance(field.kind, Text):
            fill_in(box, "25%")
            assert "not a percentage" in box.parent().remark, path
    grid = window.desk.grid
    for row in (0, 1):  # Demand, and an order.
        click_cell(grid.view, row, 0)
        type_text("25%\n")
        assert "not a percentage" in grid.model.refusals[Spot(row, 0)].reason
    assert not document.modified
    document.edit(("fuzzy",), {}, "Tolerances")
    fill_in((panel := window.desk.show_panel("Tolerances")).budget, "25%")
    assert "not a percentage" in panel.problem.text() and document.scenario.fuzzy.budget is None
