"""A period chart with a scroll bar, which shows while some periods are out of view."""

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QScrollBar, QWidget

from lotwise_gui.views.charting.period_chart import PeriodChart
from lotwise_gui.widgets.controls import column


class Scrolled(QWidget):
    STEPS_A_PERIOD = 10

    def __init__(self, chart: PeriodChart) -> None:
        super().__init__()
        self._chart, self._bar = chart, QScrollBar(Qt.Orientation.Horizontal)
        policy = self._bar.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self._bar.setSizePolicy(policy)
        self._bar.setSingleStep(self.STEPS_A_PERIOD)
        column(chart, self._bar, on=self, spacing=0).setStretch(0, 1)
        chart.span_changed.connect(self._follow_chart)
        self._bar.valueChanged.connect(self._scroll)

    def _follow_chart(self) -> None:
        scale, steps = self._chart.x_scale, self.STEPS_A_PERIOD
        page = round((scale.high - scale.low) * steps)
        with QSignalBlocker(self._bar):
            self._bar.setRange(0, self._chart.scenario.horizon * steps - page)
            self._bar.setPageStep(page)
            self._bar.setValue(round((scale.low + 0.5) * steps))
        self._bar.setVisible(self._bar.maximum() > 0)

    def _scroll(self, value: int) -> None:
        scale = self._chart.x_scale
        self._chart.show_span(value / self.STEPS_A_PERIOD - 0.5, scale.high - scale.low)
