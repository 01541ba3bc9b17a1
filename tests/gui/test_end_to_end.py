"""A planner's whole job, by mouse and keyboard alone."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog

from lotwise.result import Status
from lotwise_gui.views.plan.bars import Bar
from tests.support.window import click, click_cell, fill_in, press, settle, type_text

Key, CONTROL, LEFT = Qt.Key, Qt.KeyboardModifier.ControlModifier, Qt.MouseButton.LeftButton


def unfold(form, title):
    click([header for header in form.headers if header.button.text().strip() == title][-1].button)


def build_a_dairy_shelf(window, qtbot):
    form = window.desk.item_form
    click(window.tool_bar.widgetForAction(window.commands["horizon"]))
    qtbot.waitUntil(lambda: QApplication.activeWindow() not in (None, window))
    type_text("6\n")
    with qtbot.waitActive(window):
        window.activateWindow()
    click_cell(window.desk.grid.view, 0, 0)
    type_text("40\n30\n50\n20\n60\n30\n")
    fill_in(form.editors[("name",)], "Milk")
    for position, (name, fixed, unit, capacity) in enumerate([("Depot", 60, 2, 70), ("Farm", 5, 4, 30)]):
        if position:
            click(form.editors[("suppliers",)])
        fill_in(form.editors[("suppliers", position, "name")], f"{name}\t{fixed}\t{unit}")
        unfold(form, "Lead time, limits and packs")
        fill_in(form.editors[("suppliers", position, "capacity")], capacity)
    unfold(form, "Shelf life")
    fill_in(form.editors[("suppliers", 0, "shelf_life")], "2\t3")
    form.editors[("consumption",)].setFocus()
    press(Key.Key_Down)


def drag(chart, bar, periods):
    start = chart.top_of(bar).toPoint() + QPoint(0, 4)
    end = start + QPoint(round(periods * (chart.x_scale(1) - chart.x_scale(0))), 0)
    QTest.mousePress(chart.viewport(), LEFT, pos=start)
    for point in ((start + end) / 2, end):
        QTest.mouseMove(chart.viewport(), point)
        QApplication.processEvents()
    QTest.mouseRelease(chart.viewport(), LEFT, pos=end)
    QApplication.processEvents()


def press_until_disabled(window, name):
    while window.commands[name].isEnabled():
        click(window.tool_bar.widgetForAction(window.commands[name]))


def test_from_nothing_to_a_pinned_plan_and_back(start_window, qtbot, tmp_path, monkeypatch):
    window, document, path = start_window, start_window.document, tmp_path / "Dairy.lotwise"
    click(window.start_page.cards["new"])
    blank = document.scenario
    click(window.tool_bar.as_i_edit)
    build_a_dairy_shelf(window, qtbot)
    assert document.item.to_json() == {
        "name": "Milk",
        "demand": [40, 30, 50, 20, 60, 30],
        "holding_cost": 1,
        "consumption": "fifo",
        "suppliers": [
            {"name": "Depot", "cost": {"fixed": 60, "unit": 2}, "shelf_life": 2, "capacity": 70},
            {"name": "Farm", "cost": {"fixed": 5, "unit": 4}, "shelf_life": 3, "capacity": 30},
        ],
    }

    press(Key.Key_F5)
    best = settle(window)
    assert (best.status, best.cost) == (Status.OPTIMAL, 745)  # Three full loads at 200, 20 units for 85, and 60 held.
    assert best.plan[0].orders.tolist() == [[70, 0, 70, 0, 70, 0], [0, 0, 0, 0, 0, 20]]

    chart = window.show_tab("Plan").chart
    qtbot.waitUntil(lambda: chart.picture.bars.quantity(Bar(5, 1)) == 20)
    drag(chart, Bar(5, 1), periods=-2)
    assert document.shown.own and document.shown.net_cost == 745 + 2 * 20
    press(Key.Key_P)
    press(Key.Key_F5)
    pinned = settle(window)
    assert document.item.suppliers[1].pinned[3] == 20
    assert pinned.status == Status.OPTIMAL and pinned.plan[0].orders[1, 3] == 20 and 745 < pinned.cost <= 785

    press_until_disabled(window, "undo")
    assert document.scenario is blank and not document.modified
    press_until_disabled(window, "redo")
    assert document.result is pinned

    monkeypatch.setattr(QFileDialog, "exec", lambda dialog: dialog.selectFile(str(path)) or True)
    press(Key.Key_S, CONTROL)
    qtbot.waitUntil(lambda: not document.modified)
    click(window.tool_bar.widgetForAction(window.commands["close"]))
    click(window.start_page.recent_links[0])
    assert document.path == path and document.scenario == pinned.scenario
    assert (document.result.status, document.result.cost) == (Status.OPTIMAL, pinned.cost)
