"""What every tab has: a strip of controls, its content or a word on why there is none, and no work while hidden."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QStackedWidget, QToolButton, QWidget

from lotwise.result import Status
from lotwise_gui import theme
from lotwise_gui.document import Document
from lotwise_gui.views.charting.chart import Chart
from lotwise_gui.views.charting.period_chart import PeriodChart
from lotwise_gui.views.charting.scrolled import Scrolled
from lotwise_gui.widgets.controls import column, row
from lotwise_gui.widgets.plain_text import ElidedLabel, label, tooltip

STRIP_HEIGHT = 36
STALE, WITH_OWN_ORDERS = "From before the last edit. ", "With your own orders. "


class View(QFrame):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.chart: Chart | None = None
        self.caption = ElidedLabel(style="muted")
        self.notice = label(style="muted", wrap=True)
        self.notice.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.notice.setContentsMargins(60, 0, 60, 30)
        theme.set_kind(self, "surface")
        strip, content = QWidget(), QWidget()
        strip.setFixedHeight(max(STRIP_HEIGHT, self.fontMetrics().height() + 18))
        self.strip, self.body = row(on=strip, margins=(12, 4, 8, 2), spacing=4), column(on=content, spacing=0)
        self._pages = QStackedWidget()
        self._pages.addWidget(content)
        self._pages.addWidget(self.notice)
        column(strip, self._pages, on=self, spacing=0).setStretch(1, 1)
        self._outdated = True
        self._zoom_tools: list[QToolButton] = []
        for signal in (document.plan_changed, theme.signals.changed):
            signal.connect(self.invalidate)
        document.selection_changed.connect(self._selection_changed)

    def refresh(self) -> None:
        """Brings the tab up to date with the document. Only called while it is visible."""
        raise NotImplementedError

    def follow_selection(self) -> None:
        """Shows a new selection. Only a chart along the time axis has one to show."""
        if isinstance(self.chart, PeriodChart):
            self.chart.viewport().update()

    def visible_chart(self) -> QWidget | None:
        """Returns the chart if it is on show, for export as a picture."""
        return self.chart if self.chart is not None and self.chart.isVisibleTo(self) else None

    def invalidate(self) -> None:
        self._outdated = not self.isVisible()
        if not self._outdated:
            self.refresh()

    def invalidate_later(self) -> None:
        """Has the tab refreshed when it is next shown."""
        self._outdated = True

    def show_notice(self, text: str | None) -> None:
        """Shows a text in place of the content, until it is called with None."""
        self.notice.setText(text or "")
        self._pages.setCurrentIndex(int(text is not None))
        for tool in self._zoom_tools:
            tool.setEnabled(text is None)
        if text is not None:
            self.caption.clear()

    def why_no_plan(self) -> str:
        result = self.document.current_result
        if result and result.status == Status.INFEASIBLE:
            return "No plan can meet all the rules. The message above says which input to change."
        return "There is no plan yet. It appears here once the scenario is solved."

    def whose_plan(self) -> str:
        """Returns a prefix for the caption if the plan is the planner's own or out of date."""
        shown = self.document.shown
        return "Your own plan. " if shown and shown.own else STALE if shown and shown.stale else ""

    def add_tool(self, icon: str, tip: str, run: Callable[[], object]) -> QToolButton:
        button = QToolButton()
        theme.set_icon(button, icon)
        button.setToolTip(tooltip(tip))
        button.setAccessibleName(tip)
        button.clicked.connect(run)
        self.strip.addWidget(button)
        return button

    def add_period_chart(self, chart: PeriodChart) -> None:
        """Fills the tab with a chart that scrolls, and ends the strip with the caption and the zoom tools."""
        self.chart = chart
        self.body.addWidget(Scrolled(chart))
        self.strip.addWidget(self.caption, 1)
        self.add_zoom_tools(lambda: chart)

    def add_zoom_tools(self, chart: Callable[[], PeriodChart]) -> None:
        self._zoom_tools = [
            self.add_tool("zoom-out", "Zoom out (−)", lambda: chart().zoom(1 / 1.5)),
            self.add_tool("zoom-in", "Zoom in (+)", lambda: chart().zoom(1.5)),
            self.add_tool("fit", "Show all periods (F)", lambda: chart().fit()),
        ]

    def _selection_changed(self) -> None:
        if self.isVisible():
            self.follow_selection()
        else:
            self.invalidate_later()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._outdated:
            self.invalidate()
