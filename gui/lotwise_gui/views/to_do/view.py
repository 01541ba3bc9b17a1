"""The To do tab: the steps of the round, and what needs the planner, worst first."""

import numpy as np
from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from lotwise.model import clock
from lotwise.plan import lot_number
from lotwise.week.to_do import Concern, to_do
from lotwise_gui.background.runner import Runner
from lotwise_gui.document import Document, Selection
from lotwise_gui.formatting import number
from lotwise_gui.shell.actions import Actions
from lotwise_gui.views.orders.buttons import OrderButtons, PickedOrders
from lotwise_gui.views.orders.commands import OrderCommands
from lotwise_gui.views.orders.days import start_text
from lotwise_gui.views.plan_summary import CELLS_A_STEP
from lotwise_gui.views.report_table import ReportTable
from lotwise_gui.views.to_do.model import TaskList, TasksModel
from lotwise_gui.views.to_do.steps import RoundSteps
from lotwise_gui.views.to_do.wording import HEADINGS
from lotwise_gui.views.view import STALE, WITH_OWN_ORDERS, View
from lotwise_gui.widgets.choice_buttons import ChoiceButtons
from lotwise_gui.widgets.controls import STRETCH, row, search_box

CALM = "Nothing needs you now.\nNo order is due, and nothing will run short or expire."


class ToDoView(View):
    task_opened = Signal()

    def __init__(self, document: Document, orders: OrderCommands, commands: Actions) -> None:
        super().__init__(document)
        self.runner, self.model, self.steps = Runner(self), TasksModel(), RoundSteps(document, orders, commands)
        self.table, self.search = (
            ReportTable("To do", self.model, (1,), "100 short (200 in all), before any order can arrive"),
            search_box("Search"),
        )
        self.table.setWordWrap(False)
        self.kinds = ChoiceButtons(["All", *(heading.title for heading in HEADINGS)])
        self.buttons = OrderButtons(document, orders, self.table)
        self._source: tuple[object, ...] = (None, None, None)
        self._day = clock.today()
        self._lay_out()
        self.kinds.chosen.connect(self._narrow)
        self.search.textChanged.connect(self._narrow)
        self.table.selectionModel().selectionChanged.connect(self._offer_buttons)
        self.table.activated.connect(self._open)
        self.table.doubleClicked.connect(self._open)
        document.opened.connect(self._start_afresh)
        if isinstance(application := QGuiApplication.instance(), QGuiApplication):
            application.applicationStateChanged.connect(self._look_again)

    def _lay_out(self) -> None:
        self.search.setFixedWidth(130)
        if strip := self.strip.parentWidget():
            strip.setFixedHeight(self.steps.sizeHint().height() + 16)
        self.strip.setContentsMargins(12, 8, 8, 4)
        self.strip.addWidget(self.steps)
        self.strip.addStretch(1)
        self.add_tool("duplicate", "Copy the selected lines, or all of them, for Excel", self.table.copy)
        self.body.addLayout(row(self.kinds, STRETCH, self.search, margins=(12, 2, 8, 6), spacing=0))
        self.body.addWidget(self.table, 1)
        footer = QWidget()
        footer.setFixedHeight(self.steps.sizeHint().height() + 12)
        row(self.caption, self.buttons, on=footer, margins=(12, 0, 12, 0)).setStretch(0, 1)
        self.body.addWidget(footer)

    def refresh(self) -> None:
        document, (key, result, own) = self.document, self._source
        self.steps.refresh()
        if key is not document.entry.key:
            self.model.clear()
        if document.current_result is None:
            self.runner.cancel()
            self._source = (document.entry.key, None, None)
        elif result is not document.current_result or own is not document.own_orders:
            self._source = (document.entry.key, document.current_result, document.own_orders)
            self._find_tasks()
        self._describe()

    def _find_tasks(self) -> None:
        result, plans, own = self.document.current_result, self.document.plans, self.document.own_orders
        assert result

        def work(*_: object) -> TaskList:
            return TaskList(result, to_do(result, plans), own)

        if len(result.items) * result.scenario.horizon <= CELLS_A_STEP:
            self.runner.cancel()
            self._receive(work())
        else:
            self.runner.start(work, self._receive)

    def _receive(self, listed: TaskList) -> None:
        scrolled = self.table.verticalScrollBar().value()
        self.model.listed = listed
        self._narrow()
        self.table.verticalScrollBar().setValue(scrolled)

    def _narrow(self) -> None:
        if (listed := self.model.listed) is None:
            return
        lines, concerns = listed.matching(self.search.text()), listed.tasks.concerns
        groups = [lines, *(lines[np.isin(concerns[lines], heading.concerns)] for heading in HEADINGS)]
        if not len(groups[self.kinds.position]):
            self.kinds.buttons[0].setChecked(True)
        titles = ["All", *(heading.title for heading in HEADINGS)]
        for button, title, group in zip(self.kinds.buttons, titles, groups, strict=True):
            button.setText(f"{title} ({number(len(group))})")
            button.setVisible(len(group) > 0 or group is lines)
        self.model.show_lines(listed, groups[self.kinds.position])
        scenario = listed.result.scenario
        self.table.fit_columns(300, {0: "Too much stock", 2: start_text(scenario, scenario.horizon - 1) + " "})
        self._describe()

    @property
    def _is_current(self) -> bool:
        listed, document = self.model.listed, self.document
        return bool(listed and listed.result is document.current_result and listed.own is document.own_orders)

    def _describe(self) -> None:
        listed, is_current = self.model.listed, self._is_current
        if listed is None or not (len(listed.tasks) or is_current):
            self.show_notice("Looking through all items…" if self.runner.busy else self.why_no_plan())
        else:
            self.show_notice(None if len(listed.tasks) else CALM)
            whose = STALE if not is_current else WITH_OWN_ORDERS if listed.own else ""
            self.caption.setText(
                whose + ("Double-click a line for its cause." if len(self.model.rows) else "No match.")
            )
        self.model.faded = not is_current
        self.table.viewport().update()
        self._offer_buttons()

    def _offer_buttons(self) -> None:
        rows, keys = self.table.selected_rows(), self.model.keys
        fitting = (
            PickedOrders(proposed=keys(rows, Concern.ORDER_NOW), on_order=keys(rows, Concern.OVERDUE))
            if self._is_current
            else PickedOrders()
        )
        self.buttons.offer(fitting)

    def _open(self, index: QModelIndex) -> None:
        if not ((listed := self.model.listed) and index.isValid() and self.isVisible()):
            return
        document, task = self.document, self.model.task(index.row())
        names = [item.name for item in document.scenario.items]
        if listed.name(task) not in names:
            return
        document.go_to(item=names.index(listed.name(task)))
        self.task_opened.emit()
        if listed.result.scenario is document.scenario:
            if cause := listed.cause(task):
                document.reveal(cause)
            if task.concern == Concern.ORDER_NOW:
                document.select(Selection(0, lot_number(document.item, task.source, 0)))
            elif task.concern == Concern.OVERDUE:
                document.select(Selection(document.item.opening_stock[task.source].arrives - 1, task.source))
            elif task.concern != Concern.NO_PLAN:
                document.select(Selection(task.period))

    def _start_afresh(self) -> None:
        self.search.clear()
        self.kinds.buttons[0].setChecked(True)

    def _look_again(self, state: Qt.ApplicationState) -> None:
        """The window may have been left open overnight."""
        if state == Qt.ApplicationState.ApplicationActive and self._day != clock.today():
            self._day, self._source = clock.today(), (self._source[0], None, None)
            self.invalidate()
