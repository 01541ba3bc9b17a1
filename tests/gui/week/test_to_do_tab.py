from PySide6.QtCore import Qt

from lotwise_gui.document import Selection
from lotwise_gui.views.plan_summary import CELLS_A_STEP
from tests.support.build import single
from tests.support.charts import open_tab
from tests.support.weekly_round import dated, double_click, drug, pick, rows
from tests.support.window import click, press, settle, show, type_text

LATE = {"quantity": 12, "arrives": 2, "supplier": "Wholesaler", "due": "2026-12-16", "overdue": True}
TROUBLE = dated(
    drug("Zinc", 1, 50, 1),
    drug("Vaccine", 2, [{"quantity": 30, "shelf_life": 2, "expiry": "2027-01-06"}], 1),
    drug("Insulin", 2, [{"quantity": 2}, LATE], 1),
    drug("Aspirin", [40, 40, 40, 0, 0, 0], 38, 1),
    drug("Morphine", [0, 0, 0, 0, 0, 70], 0, 0, {"capacity": [0, 0, 0, 0, 0, 60]}),
)


def test_the_worst_comes_first_with_when_how_much_and_why(window):
    show(window, TROUBLE)
    assert rows(open_tab(window, "To do").table) == [
        ("Will run short", "Aspirin", "Mon 21 Dec", "2 short, before any order can arrive"),
        ("Will run short", "Morphine", "Mon 25 Jan", "10 short: Wholesaler can send only 60"),
        ("Overdue", "Insulin", "Wed 16 Dec", "12 from Wholesaler, 5 days late"),
        ("Order now", "Aspirin", "Mon 21 Dec", "40 from Wholesaler, due Mon 28 Dec"),
        ("Will expire", "Vaccine", "Wed 6 Jan", "26 on hand will not be used in time"),
        ("Too much stock", "Zinc", "", "44 on hand will not be used in 6 weeks"),
    ]


def test_counts_filter_and_lines_lead_to_their_cause_or_action(window):
    show(window, TROUBLE)
    view, document = open_tab(window, "To do"), window.document
    counts = [button.text() for button in view.kinds.buttons if button.isVisible()]
    assert counts == ["All (6)", "Short (2)", "Overdue (1)", "Order now (1)", "Expires (1)", "Too much (1)"]
    click(view.kinds.buttons[1])
    view.search.setFocus()
    type_text("morph")
    assert len(rows(view.table)) == 1
    double_click(view.table, "Morphine")
    assert (window.desk.tabs.current_title, document.item.name, document.selection.period) == ("Plan", "Morphine", 5)
    grid = window.desk.grid
    assert grid.model.rows[grid.view.spot.row].input.path[-1] == "capacity"

    open_tab(window, "To do").search.clear()
    click(view.kinds.buttons[0])
    pick(view.table, "Order now")
    press(Qt.Key.Key_Return)
    assert (document.item.name, document.selection) == ("Aspirin", Selection(0, 1))
    open_tab(window, "To do")
    for line, button in (("Order now", view.buttons.place), ("Overdue", view.buttons.receive)):
        pick(view.table, line)
        click(button)
        settle(window)
        assert line not in [cells[0] for cells in rows(view.table)]
    for cells in rows(view.table):
        double_click(open_tab(window, "To do").table, *cells)
        assert document.item.name == cells[1]


def test_it_is_calm_when_all_is_well_and_works_without_dates(window):
    show(window, single([5, 5], holding_cost=1))
    view = open_tab(window, "To do")
    assert rows(view.table) == [("Order now", "Milk", "Period 1", "5 from Dairy")]
    click(view.steps.place)
    settle(window)
    assert view.notice.isVisible() and view.notice.text().startswith("Nothing needs you")
    assert view.steps.place.text() == "1 Order Placed"


def test_a_stale_list_offers_no_action_and_a_long_one_is_made_in_the_background(window):
    count = CELLS_A_STEP // 200 + 1
    show(window, dated(*(drug(f"Part {k}", 40, 0, 0) for k in range(count)), periods=200))
    view = open_tab(window, "To do")
    assert view.model.rowCount() == count
    window.solver.set_as_i_edit(False)
    pick(view.table, "Part 0")
    window.document.edit_item(("demand",), 9, "Change demand")
    assert view.caption.text().startswith("From before the last edit")
    assert view.buttons.place.isHidden() and not view.steps.place.isEnabled()
