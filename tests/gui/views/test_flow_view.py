import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from lotwise_gui.document import Selection
from lotwise_gui.views.flow.graph import NodeKind
from tests.support.build import single
from tests.support.charts import LEFT, hover, move, open_tab, point
from tests.support.window import click, press, show

DEMAND = [20, 50, 10, 10, 50, 20]


def flow_of(window, repeats=1, **fields):
    show(window, single(DEMAND * repeats, {"cost": {"fixed": 100}}, holding_cost=1, **fields))
    return open_tab(window, "Flow")


def traced_demand(chart):
    return {arc.end.period: quantity for arc, quantity in chart.traced.items() if arc.end.place is NodeKind.DEMAND}


def test_clicking_a_lot_traces_it_to_its_demand_and_the_reverse(window):
    view = flow_of(window)
    chart = view.chart
    click(chart.viewport(), point(chart, 4, chart.picture.layout.lanes[0].height))
    assert window.document.selection == Selection(period=4, lot=4)
    assert traced_demand(chart) == {4: 50, 5: 20}

    click(chart.viewport(), point(chart, 2, 0))
    assert window.document.selection == Selection(period=2)
    assert set(chart.traced.values()) == {10}
    assert view.caption.text() == "Demand of 10 in period 3: 10 from Dairy, period 1."


def test_the_keyboard_walks_between_demand_and_lots(window):
    flow_of(window).chart.setFocus()
    window.document.select(Selection(2))
    press(Qt.Key.Key_Up)
    assert window.document.selection == Selection(0, 0)
    press(Qt.Key.Key_Right)
    press(Qt.Key.Key_Down)
    assert window.document.selection == Selection(4)


def test_hovering_gives_quantity_age_and_cost(window):
    text = hover(flow_of(window).chart, 1.5, 1)
    assert text.splitlines() == [
        "20 kept on the shelf after period 2",
        "20 from Dairy, period 1: 1 period old",
        "Holding cost of period 2: 20",
    ]


def test_zoom_pan_and_fit(window):
    chart = flow_of(window, repeats=20).chart
    chart.setFocus()
    start = point(chart, 30, 0.5)
    QTest.mousePress(chart.viewport(), LEFT, pos=start)
    move(chart, start - QPoint(round(10 * chart.x_scale.pixels_a_unit), 0), LEFT)
    QTest.mouseRelease(chart.viewport(), LEFT, pos=start)
    assert chart.x_scale.low == pytest.approx(9.5, abs=0.1)
    assert window.document.selection == Selection()
    press("+")
    assert chart.x_scale.high - chart.x_scale.low < 45
    press(Qt.Key.Key_F)
    assert (chart.x_scale.low, chart.x_scale.high) == (-0.5, 119.5)


def test_a_long_horizon_is_built_a_stretch_at_a_time(window):
    chart = flow_of(window, repeats=1000).chart
    assert len(chart.picture.layout.flow.periods) < 2000
    window.document.select(Selection(5000))
    assert traced_demand(chart) == {5000: 10}


def test_the_shortest_path_is_drawn_for_the_plain_problem_only(window):
    view = flow_of(window)
    click(view.mode.buttons[1])
    assert [(arc.start, arc.end, arc.cost) for arc in view.chart.graph.best] == [(0, 4, 200), (4, 6, 120)]
    assert "Covers period 5 to period 6" in hover(view.chart, 4.5, -0.15)
    flow_of(window, backlog_cost=1)
    assert "This item has backlog" in view.notice.text()
