"""Asks what happened in the periods that are over, shows the stock that follows, and moves on as one step."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QDialog, QMessageBox, QStackedWidget, QWidget

from lotwise.model import InputError, Scenario, clock
from lotwise.model.calendar import date_text
from lotwise.week.move_draft import MoveDraft, StockCount, periods_behind
from lotwise.week.weekdays import has_weekdays
from lotwise_gui.background.solver import BackgroundSolver
from lotwise_gui.background.waiting import wait_for
from lotwise_gui.dialogs.move_on import wording
from lotwise_gui.dialogs.move_on.counts import COUNT, CountsModel, CountsTable
from lotwise_gui.dialogs.move_on.deliveries import DeliveriesTable
from lotwise_gui.document import Document
from lotwise_gui.tables.complaint import Complaint
from lotwise_gui.tables.sheet_model import Spot
from lotwise_gui.widgets.controls import STRETCH, column, finish_typing, row, search_box, text_button
from lotwise_gui.widgets.plain_text import label, show_or_hide


class MoveOnDialog(QDialog):
    file_wanted = Signal(Scenario)
    clipboard_wanted = Signal(Scenario)
    """These ask for a count to be imported into the moved scenario, and handed to `take_count`."""

    def __init__(self, parent: QWidget, document: Document, solver: BackgroundSolver, periods: int = 0) -> None:
        """`periods` settles how far to move, as a later forecast does."""
        super().__init__(parent)
        self._document, self._solver, self._entry = document, solver, document.entry
        self.draft: MoveDraft | None = None
        self._early_count: StockCount | None = None
        self._is_preparing = False
        self.setWindowTitle("Move On")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.target = QComboBox()
        self.target.setAccessibleName("Move on to")
        behind = periods_behind(document.scenario, clock.today())
        ahead = range(behind + 1, behind + 4) if has_weekdays(document.scenario) else ()  # To get over a weekend.
        for each in [periods] if periods else dict.fromkeys([behind or 1, 1, *ahead]):
            self.target.addItem(wording.target(document.scenario, each), each)
        self.too_soon, self.pinned, self.late = label("", "warning"), label("", "muted", wrap=True), label(wrap=True)
        tip = "Every proposed order was placed, and everything came when it was due"
        self.all_to_plan = text_button("All Went to Plan", partial(self._start_over, True), icon="check", tip=tip)
        self.proposals, self.deliveries = QCheckBox(), DeliveriesTable()
        self.tick_all = text_button("Tick all", self._tick_all, "link")
        self.counts, self.search = CountsTable(CountsModel(document, self)), search_box("Search")
        self.import_count = text_button("Import…", partial(self._ask_for, self.file_wanted.emit), icon="import")
        self.complaint, self.counted = Complaint(), label(wrap=True)
        self.stop = text_button("Use the Best Plan So Far", solver.stop)
        self.move_button = text_button("Move On", self.accept, "primary")
        self._lay_out()
        room = parent.screen().availableGeometry()
        self.resize(min(1060, room.width() - 40), min(640, room.height() - 60))
        self._connect()
        if document.current_result is None and not solver.busy:
            solver.solve()
        self._show_wait()
        QTimer.singleShot(0, self, self._begin_if_planned)  # So that the dialog is seen while many items are moved.

    def _lay_out(self) -> None:
        self.search.setFixedWidth(150)
        self.move_button.setMinimumWidth(110)
        heading = row(label("1. What has arrived?", "heading"), STRETCH, self.tick_all)
        heading.addStrut(self.import_count.sizeHint().height())
        left = column(heading, self.proposals, self.pinned, self.deliveries, self.late)
        heading = row(label("2. What is on hand?", "heading"), STRETCH, self.search, self.import_count)
        right = column(
            heading, label(wording.HOW_TO_COUNT, "muted", wrap=True), self.counts, self.complaint, self.counted
        )
        left.setStretchFactor(self.deliveries, 1)
        right.setStretchFactor(self.counts, 1)
        self._pages, waiting, work = QStackedWidget(), QWidget(), QWidget()
        self._wait = label("", "muted", wrap=True)
        self._wait.setAlignment(Qt.AlignmentFlag.AlignCenter)
        column(STRETCH, self._wait, row(STRETCH, self.stop, STRETCH), STRETCH, on=waiting, spacing=12)
        halves = row(left, right, on=work, spacing=24)
        halves.setStretch(0, 9)
        halves.setStretch(1, 10)
        self._pages.addWidget(waiting)
        self._pages.addWidget(work)
        top = row(label("Move on to", "heading"), self.target, self.too_soon, STRETCH, self.all_to_plan, spacing=10)
        undo = label("Undo brings back the plan as it is now.", "muted")
        footer = row(undo, STRETCH, text_button("Cancel", self.reject), self.move_button)
        column(top, self._pages, footer, on=self, margins=(20, 18, 20, 16), spacing=14)

    def _connect(self) -> None:
        self.target.currentIndexChanged.connect(lambda: self._start_over())
        self.proposals.clicked.connect(lambda: self._start_over())
        self.deliveries.deliveries.ticked.connect(self._describe)
        self.search.textChanged.connect(self.counts.counts.search)
        self.counts.complained.connect(self.complaint.show_text)
        self.counts.counts.refusals_changed.connect(self._describe)
        self.counts.table_pasted.connect(partial(self._ask_for, self.clipboard_wanted.emit))
        self._solver.busy_changed.connect(self._begin_if_planned, Qt.ConnectionType.QueuedConnection)
        self._document.inputs_changed.connect(self._give_up)

    def take_count(self, count: StockCount) -> None:
        if (draft := self.draft) is None:
            self._early_count = count
            return
        try:
            wait_for(partial(draft.take_table, count))
        except InputError as error:
            self.complaint.show_text(f"The count was not filled in. {error}", "error")
        self._describe()

    def _begin_if_planned(self) -> None:
        """A stale plan, or one that is still being improved, would put the wrong orders on their way."""
        plans, busy = self._document.plans, self._solver.busy
        if self._is_preparing or not self.isVisible():
            return
        self._show_wait()
        if plans is None or busy:
            return
        self._is_preparing = True
        try:
            draft = self.draft = wait_for(partial(MoveDraft, self._entry.scenario, plans, self.target.currentData()))
        except InputError as error:
            self._wait.setText(str(error))
            return
        self._pages.setCurrentIndex(1)
        self._show(draft)
        self.counts.go_to(Spot(0, COUNT))
        (self.deliveries if draft.due else self.counts).setFocus()
        if self._early_count:
            self.take_count(self._early_count)

    def _show_wait(self) -> None:
        for control in (self.target, self.all_to_plan, self.move_button):
            control.setEnabled(False)
        self.stop.setVisible(busy := self._solver.busy)
        self._wait.setText(wording.WAITING if busy else "One moment…" if self._document.plans else wording.NOT_SOLVED)

    def _start_over(self, all_to_plan: bool = False) -> None:
        if draft := self.draft:
            periods, placed = self.target.currentData(), all_to_plan or self.proposals.isChecked()
            wait_for(partial(draft.start_over, periods, proposals_placed=placed, all_on_time=all_to_plan))
            self._show(draft)

    def _show(self, draft: MoveDraft) -> None:
        proposed, pinned = draft.unmarked_orders()
        self.proposals.setText(wording.proposals(proposed))
        self.proposals.setChecked(draft.proposals_placed)
        self.proposals.setVisible(proposed > 0)
        show_or_hide(self.pinned, wording.pinned(pinned))
        start = draft.expected.start
        self.too_soon.setText(f"Today is only {date_text(clock.today())}." if start and start > clock.today() else "")
        self.deliveries.deliveries.show_draft(draft)
        self.counts.counts.show_draft(draft)
        self.target.setEnabled(True)
        self.all_to_plan.setEnabled(True)
        self._describe()

    def _describe(self) -> None:
        if draft := self.draft:
            model = self.counts.counts
            model.redraw()
            self.tick_all.setVisible(bool(past := draft.past_due))
            self.tick_all.setText("Tick none" if all(each.key in draft.arrived for each in past) else "Tick all")
            wording.say(self.late, *wording.deliveries(draft))
            wording.say(self.counted, *wording.counts(draft, list(filter(model.may_hold_a_delivery, draft.counts))))
            self.move_button.setEnabled(not model.refusals)

    def _tick_all(self) -> None:
        self.deliveries.deliveries.toggle(range(len(self.draft.past_due) if self.draft else 0))

    def _ask_for(self, ask: Callable[[Scenario], None]) -> None:
        if self.draft:
            ask(self.draft.expected)

    def accept(self) -> None:
        finish_typing()
        if (draft := self.draft) is None or not self.move_button.isEnabled():
            return
        try:
            moved, earlier = wait_for(lambda: (draft.finished(), draft.earlier_orders()))
        except InputError as error:
            self.complaint.show_text(str(error), "error")
            return
        self._document.inputs_changed.disconnect(self._give_up)
        self._document.move_on(moved, draft.periods, "Move on", earlier)
        super().accept()

    def reject(self) -> None:
        finish_typing()
        if not (self.draft and self.draft.counts) or self.confirm_discard():
            super().reject()

    def confirm_discard(self) -> bool:
        Button = QMessageBox.StandardButton
        question = "The count is kept only if you move on. Discard it?"
        return QMessageBox.question(self, "Move On", question, Button.Discard | Button.Cancel) == Button.Discard

    def _give_up(self) -> None:
        """Another project may be opened from outside while the dialog is up."""
        if self._document.entry is not self._entry:
            self.done(QDialog.DialogCode.Rejected)
