"""Driving the charts with the mouse."""

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from lotwise.plan import replay_orders, trace
from lotwise_gui.document import ShownPlan
from lotwise_gui.self_test.checks import wait_until

LEFT = Qt.MouseButton.LeftButton


def open_tab(window, title):
    """Also waits for whatever the tab does in the background."""
    view = window.show_tab(title)
    QApplication.processEvents()
    wait_until(lambda: not (hasattr(view, "runner") and view.runner.busy))
    return view


def point(chart, x, y):
    return QPoint(round(chart.x_scale(float(x))), round(chart.y_scale(float(y))))


def move(chart, to, buttons=Qt.MouseButton.NoButton):
    at = QPointF(to)
    event = QMouseEvent(QEvent.Type.MouseMove, at, at, Qt.MouseButton.NoButton, buttons, Qt.KeyboardModifier.NoModifier)
    QApplication.sendEvent(chart.viewport(), event)
    QApplication.processEvents()


def hover(chart, x, y):
    move(chart, point(chart, x, y))
    return chart.hint.text


def pick_up(chart, bar, period=None, quantity=None):
    """Takes a bar of the plan chart by its top and moves it, keeping the button down. Returns where the mouse is."""
    top = chart.top_of(bar)
    target = QPointF(
        top.x() + (0 if period is None else (period - bar.period) * chart.x_scale.pixels_a_unit),
        top.y() if quantity is None else chart.y_scale(float(quantity)),
    ).toPoint()
    QTest.mousePress(chart.viewport(), LEFT, pos=top.toPoint())
    move(chart, target, LEFT)
    return target


def drag(chart, bar, period=None, quantity=None):
    QTest.mouseRelease(chart.viewport(), LEFT, pos=pick_up(chart, bar, period, quantity))
    QApplication.processEvents()


def story_of(scenario, plan):
    return ShownPlan(scenario, 0, plan, trace(scenario, 0, plan))


def story_of_orders(scenario, orders):
    return story_of(scenario, replay_orders(scenario.items[0], orders))
