"""The building blocks of the dialog's forms."""

from collections.abc import Collection, Mapping
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker, QSize, Qt, Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QListWidget, QListWidgetItem, QWidget

from lotwise_gui.widgets.combo_box import SteadyComboBox
from lotwise_gui.widgets.controls import STRETCH, column, row, text_button
from lotwise_gui.widgets.plain_text import label

MOST_LISTED = 3000
_SHOWN_LINES = 6
_Tick = Qt.CheckState


def form_layout() -> QFormLayout:
    form = QFormLayout(horizontalSpacing=10, verticalSpacing=6)
    form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    return form


def combo_box() -> QComboBox:
    """Returns a combo box that a long heading cannot widen."""
    box = SteadyComboBox()
    box.setMinimumContentsLength(8)
    box.setPlaceholderText("Choose…")
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    return box


def fill(box: QComboBox, options: Mapping[Any, str], current: object) -> None:
    """Fills a box from a mapping of values to texts, and selects `current`."""
    box.clear()
    for value, text in options.items():
        box.addItem(text, str(value) if isinstance(value, str) else value)
    box.setCurrentIndex(list(options).index(current) if current in options else -1)


class TickList(QWidget):
    changed = Signal()

    def __init__(self, name: str) -> None:
        super().__init__()
        self.list, self.title = QListWidget(), label(name)
        self.list.setAccessibleName(name)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.options: Mapping[Any, str] = {}
        links = [text_button(text, partial(self._tick_all, text == "All"), "link") for text in ("All", "None")]
        column(row(self.title, STRETCH, *links, spacing=0), self.list, on=self, spacing=0)
        self.list.itemChanged.connect(self.changed)

    def display(self, options: Mapping[Any, str], ticked: Collection[object]) -> None:
        """Lists the options and ticks some. If the options are unchanged, the list keeps its scroll position."""
        line = self.fontMetrics().height() + 8
        with QSignalBlocker(self.list):
            if list(options.items()) != list(self.options.items()):
                self.options = options
                self.list.clear()
                for text in options.values():
                    QListWidgetItem(text, self.list).setSizeHint(QSize(10, line))
            for position, value in enumerate(options):
                self.list.item(position).setCheckState(_Tick.Checked if value in ticked else _Tick.Unchecked)
        self.list.setFixedHeight(min(_SHOWN_LINES, len(options)) * line + 4)

    @property
    def ticked(self) -> tuple[Any, ...]:
        return tuple(value for at, value in enumerate(self.options) if self.list.item(at).checkState() == _Tick.Checked)

    def _tick_all(self, on: bool) -> None:
        self.display(self.options, self.options if on else ())
        self.changed.emit()
