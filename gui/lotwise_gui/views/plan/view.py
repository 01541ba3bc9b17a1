"""The Plan tab: the chart, and above it what the planner's own changes cost."""

from functools import partial

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtWidgets import QMenu, QToolButton

from lotwise_gui import theme
from lotwise_gui.document import Document, Selection
from lotwise_gui.editors.lot_edits import PLACED
from lotwise_gui.formatting import counted
from lotwise_gui.period_axis import PeriodAxis
from lotwise_gui.shell.actions import Actions
from lotwise_gui.views.plan import verdict
from lotwise_gui.views.plan.bars import Bar
from lotwise_gui.views.plan.chart import PlanChart
from lotwise_gui.views.plan.edits import PlanEdits
from lotwise_gui.views.view import View
from lotwise_gui.widgets.controls import passing_menu, text_button
from lotwise_gui.widgets.plain_text import label, menu_text, tooltip

_MENU = ("delete-order", "pin-order", None, "freeze", "freeze-all", "unpin", None, "pin-changes", "discard-changes")


class PlanView(View):
    chart: PlanChart

    def __init__(self, document: Document, axis: PeriodAxis, edits: PlanEdits, commands: Actions) -> None:
        super().__init__(document)
        self._edits, self._commands = edits, commands
        self.chart = PlanChart(document, axis, edits)
        self.chart.dragging_changed.connect(self.invalidate)
        self.chart.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.chart.customContextMenuRequested.connect(self._open_menu)
        self.body.addWidget(self.chart)
        self.difference = label(style="heading")
        self.difference.setContentsMargins(0, 0, 6, 0)
        self.strip.addWidget(self.difference)
        self.strip.addWidget(self.caption, 1)
        tip = "Pin your changes, and find the best plan round them"
        self.pin_changes = text_button("Pin and optimise", edits.pin_changes, "link", tip=tip)
        self.discard = text_button("Discard", edits.discard_changes, "link", tip="Back to the best plan")
        self.strip.addWidget(self.pin_changes)
        self.strip.addWidget(self.discard)
        for name in ("pin-order", "freeze"):
            button = QToolButton()
            button.setDefaultAction(commands[name])
            self.strip.addWidget(button)
        self.add_zoom_tools(lambda: self.chart)

    def refresh(self) -> None:
        document, chart = self.document, self.chart
        chart.show_plan()
        moving_demand = chart.drag is not None and chart.drag.bar.supplier is None
        own = document.shown is not None and document.shown.own and not moving_demand
        self.difference.setText(f"Your plan: {verdict.against_best(document)}" if own else "")
        for widget in (self.difference, self.pin_changes, self.discard):
            widget.setVisible(own)
        self._write_caption()

    def follow_selection(self) -> None:
        if (period := self.document.selection.period) is not None:
            self.chart.reveal(period)
        super().follow_selection()
        self._write_caption()

    def menu_at(self, point: QPoint) -> QMenu:
        """Selects what is at `point`, and offers what can be done with it."""
        chart, edits, menu = self.chart, self._edits, passing_menu(self)
        if chart.underMouse() or self.document.selection.period is None:
            bar = chart.bar_at(QPointF(point))
            chosen = bar.selection(self.document.item) if bar else Selection(chart.period_at(QPointF(point)))
            self.document.select(chosen)
        period, order = self.document.selection.period or 0, edits.selected_order
        for index, supplier in enumerate(self.document.item.suppliers):
            place, name = Bar(period, index), menu_text(supplier.name)
            if order is None:
                menu.addAction(f"Add an Order from {name}", partial(edits.add_order, place, None))
            elif place != order:
                move = partial(edits.move_order, order, place, chart.picture.bars.quantity(order), "Change supplier")
                menu.addAction(f"Order from {name} Instead", move)
        if order:
            menu.addAction("Type the Quantity", partial(chart.type_quantity, order, None))
        for command in _MENU:
            if command is None:
                menu.addSeparator()
            elif self._commands[command].isEnabled():
                menu.addAction(self._commands[command])
        return menu

    def _open_menu(self, point: QPoint) -> None:
        self.chart.show_hint(None)
        self.menu_at(point).popup(self.chart.mapToGlobal(point))

    def _write_caption(self) -> None:
        broken = self.chart.broken
        theme.set_kind(self.caption, "error" if broken else "muted")
        self.caption.setText(f"Breaks {counted(len(broken), 'rule')}" if broken else self._advice())
        self.caption.setToolTip(tooltip("\n".join(violation.message for violation in broken[:12]) or self._advice()))

    def _advice(self) -> str:
        shown = self.document.shown
        if shown is None:
            return self.why_no_plan()
        if (order := self._edits.selected_order) and self.chart.picture.bars.is_placed(order):
            return PLACED
        if shown.own:
            return ""
        if self._edits.selected_order and not self.chart.hasFocus():  # In the grid, the arrows move the cursor.
            return "Drag it, type another quantity, or press P to pin it."
        if self._edits.selected_order:
            return "Drag it, or use keys: Up and Down resize, Shift+Left and Right move, P pins."
        if not self.chart.picture.bars.demand.any() and not self.document.item.market:
            return "Type the demand into the grid below, or paste it from Excel."
        return "Drag an order or a demand bar. Double-click to add an order."
