"""The window's tabs. Each is imported and built when it is first shown, so the window opens without pyqtgraph."""

from functools import partial
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from PySide6.QtWidgets import QWidget

    from lotwise_gui.views.orders.view import OrdersView
    from lotwise_gui.window.main_window import MainWindow


def install(window: "MainWindow") -> None:
    from lotwise_gui.views import tabs
    from lotwise_gui.views.plan.actions import plan_actions
    from lotwise_gui.views.plan.edits import PlanEdits

    edits = PlanEdits(window.document)
    edits.optimise_requested.connect(window.solver.solve_unless_automatic)
    window.commands.add(*plan_actions(window.document, edits))
    window.started.connect(partial(tabs.warm_up, window))
    window.add_tab("Plan", partial(tabs.plan, window, edits), with_grid=True)
    for title, build in tabs.OTHERS.items():
        window.add_tab(title, partial(build, window))


def visible_chart(window: "QWidget") -> "QWidget | None":
    """The chart on the current tab, for export as a picture. None on a tab without one."""
    from lotwise_gui.views.view import View

    return next((view.visible_chart() for view in window.findChildren(View) if view.isVisibleTo(window)), None)


def visible_orders(window: "QWidget") -> "OrdersView | None":
    """The Orders tab, if it is open."""
    from lotwise_gui.views.orders.view import OrdersView

    return next((view for view in window.findChildren(OrdersView) if view.isVisibleTo(window)), None)
