"""How each tab is built. The imports wait until then."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from lotwise_gui.background.runner import Job, Runner
from lotwise_gui.views.plan.edits import PlanEdits

if TYPE_CHECKING:
    from lotwise_gui.window.main_window import MainWindow


def warm_up(window: "MainWindow") -> None:
    """networkx takes long enough to import that the first click on Flow would stall."""

    def import_networkx(job: Job) -> None:
        import networkx  # noqa: F401

    Runner(window).start(import_networkx, lambda _: None)


def plan(window: "MainWindow", edits: PlanEdits) -> QWidget:
    from lotwise_gui.views.plan.view import PlanView

    return PlanView(window.document, window.axis, edits, window.commands)


def _flow(window: "MainWindow") -> QWidget:
    from lotwise_gui.views.flow.view import FlowView

    return FlowView(window.document)


def _stock(window: "MainWindow") -> QWidget:
    from lotwise_gui.views.stock_view import StockView

    return StockView(window.document)


def _costs(window: "MainWindow") -> QWidget:
    from lotwise_gui.views.costs_view import CostsView

    return CostsView(window.document)


def _resources(window: "MainWindow") -> QWidget:
    from lotwise_gui.views.resources_view import ResourcesView

    return ResourcesView(window.document)


def _orders(window: "MainWindow") -> QWidget:
    from lotwise_gui.views.orders.view import OrdersView

    view = OrdersView(window.document)
    view.order_opened.connect(lambda: window.show_tab("Plan"))
    view.export_requested.connect(lambda: window.commands["export-orders"].trigger())
    return view


def _compare(window: "MainWindow") -> QWidget:
    from lotwise_gui.views.compare.view import CompareView

    return CompareView(window.document)


def _progress(window: "MainWindow") -> QWidget:
    from lotwise_gui.views.progress_view import ProgressView

    return ProgressView(window.document)


OTHERS: dict[str, Callable[["MainWindow"], QWidget]] = {
    "Flow": _flow,
    "Stock": _stock,
    "Costs": _costs,
    "Resources": _resources,
    "Orders": _orders,
    "Compare": _compare,
    "Progress": _progress,
}
