"""One tolerance, as a slider with a number box."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QObject, QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QGridLayout, QSlider, QWidget

from lotwise.model.precision import ROUNDING
from lotwise_gui.widgets.plain_text import label, tooltip
from lotwise_gui.widgets.spin_boxes import PercentBox


class ToleranceSlider(QWidget):
    """The slider moves between `stops`, in percent; the box takes any value. Signals carry fractions."""

    changed = Signal(float)

    def __init__(self, title: str, field: str, tip: str, stops: Sequence[float]) -> None:
        super().__init__()
        self._stops = stops
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setMaximum(len(stops) - 1)
        self.slider.setPageStep(5)
        self.box = PercentBox(step=stops[1])
        self.box.setKeyboardTracking(False)
        self.box.setObjectName(field)
        self.box.setFixedWidth(96)
        self.box.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.setToolTip(tooltip(tip))
        for editor in (self.slider, self.box):
            editor.setAccessibleName(title)
            editor.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
            editor.installEventFilter(self)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(2)
        grid.addWidget(label(title), 0, 0)
        grid.addWidget(self.box, 0, 1)
        grid.addWidget(self.slider, 1, 0, 1, 2)
        self.slider.valueChanged.connect(self._slid)
        self.box.valueChanged.connect(self._typed)

    def show_value(self, share: float) -> None:
        with QSignalBlocker(self.slider), QSignalBlocker(self.box):
            if abs(self.box.value() - 100 * share) > ROUNDING:
                self.box.setValue(100 * share)
            self.slider.setValue(min(range(len(self._stops)), key=lambda stop: abs(self._stops[stop] - 100 * share)))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Ignores the wheel without the focus, so that scrolling the panel changes no value."""
        if event.type() == QEvent.Type.Wheel and isinstance(watched, QWidget) and not watched.hasFocus():
            event.ignore()
            return True
        return False

    def _slid(self, stop: int) -> None:
        self._typed(self._stops[stop])

    def _typed(self, percent: float) -> None:
        self.changed.emit(round(percent / 100, 8))
