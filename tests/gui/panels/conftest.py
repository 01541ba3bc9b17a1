import pytest
from PySide6.QtWidgets import QWidget

from lotwise_gui import theme
from lotwise_gui.background.solver import BackgroundSolver
from lotwise_gui.document import Document
from lotwise_gui.widgets.controls import column


class Bench(QWidget):
    """A document and its solver with room for one panel: much quicker to build than the main window."""

    def __init__(self, qtbot):
        super().__init__()
        self.document, self._qtbot = Document(self), qtbot
        self.solver = BackgroundSolver(self.document, self)

    def hold(self, panel_type):
        panel = panel_type(self.document)
        column(panel, on=self)
        self.resize(318, 700)
        with self._qtbot.waitActive(self):
            self.show()
            self.activateWindow()
        return panel


@pytest.fixture
def bench(qtbot, own_settings):
    theme.apply()
    made = Bench(qtbot)
    qtbot.addWidget(made)
    return made
