"""The desk's tabs and panels. Each is imported and built when first shown, so start-up needs no pyqtgraph."""

from PySide6.QtWidgets import QWidget

from lotwise_gui.background.solver import BackgroundSolver
from lotwise_gui.document import Document
from lotwise_gui.period_axis import PeriodAxis
from lotwise_gui.shell.actions import Actions
from lotwise_gui.views.orders.commands import OrderCommands
from lotwise_gui.views.plan.edits import PlanEdits
from lotwise_gui.window.desk import Desk


def add_views(
    desk: Desk, document: Document, axis: PeriodAxis, commands: Actions, edits: PlanEdits, placing: OrderCommands
) -> None:
    def to_do() -> QWidget:
        from lotwise_gui.views.to_do.view import ToDoView

        view = ToDoView(document, placing, commands)
        view.task_opened.connect(lambda: desk.tabs.open("Plan"))
        return view

    def plan() -> QWidget:
        from lotwise_gui.views.plan.view import PlanView

        return PlanView(document, axis, edits, commands)

    def flow() -> QWidget:
        from lotwise_gui.views.flow.view import FlowView

        return FlowView(document)

    def stock() -> QWidget:
        from lotwise_gui.views.stock_view import StockView

        return StockView(document)

    def costs() -> QWidget:
        from lotwise_gui.views.costs_view import CostsView

        return CostsView(document)

    def resources() -> QWidget:
        from lotwise_gui.views.resources_view import ResourcesView

        return ResourcesView(document)

    def orders() -> QWidget:
        from lotwise_gui.views.orders.view import OrdersView

        view = OrdersView(document, placing)
        view.order_opened.connect(lambda: desk.tabs.open("Plan"))
        view.export_requested.connect(commands["export-orders"].trigger)
        return view

    def compare() -> QWidget:
        from lotwise_gui.views.compare.view import CompareView

        return CompareView(document)

    def progress() -> QWidget:
        from lotwise_gui.views.progress_view import ProgressView

        return ProgressView(document)

    def items() -> QWidget:
        from lotwise_gui.tables.item_table import ItemTable

        table = ItemTable(document, lambda: desk.sidebar.found)
        desk.sidebar.filtered.connect(table.refresh)
        table.view.summarised.connect(desk.summarised)
        return table

    desk.add_view("To do", to_do)
    desk.add_view("Plan", plan, with_grid=True)
    desk.add_view("Orders", orders)
    desk.add_view("Stock", stock, switch="By age")
    desk.add_view("Flow", flow, tab="Stock")
    desk.add_view("Costs", costs)
    desk.add_view("Resources", resources, tab="Costs")
    desk.add_view("Compare", compare, switch="Plans")
    desk.add_view("Progress", progress, tab="Compare")
    desk.add_view("Items", items)


def add_panels(desk: Desk, document: Document, solver: BackgroundSolver) -> None:
    def tolerances() -> QWidget:
        from lotwise_gui.panels.tolerances.panel import TolerancePanel

        panel = TolerancePanel(document, lambda: solver.time_limit)
        panel.tolerances_moved.connect(solver.solve_unless_automatic)
        return panel

    def goals() -> QWidget:
        from lotwise_gui.panels.goals.panel import GoalsPanel

        return GoalsPanel(document)

    desk.panels.add("Tolerances", tolerances, scrolls=True)
    desk.panels.add("Goals", goals, scrolls=True)
