"""The side panels for tolerances and for goals."""

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from lotwise.model import Cell

if TYPE_CHECKING:
    from lotwise_gui.window.main_window import MainWindow


def install(window: "MainWindow") -> None:
    def tolerances() -> QWidget:
        from lotwise_gui.panels.tolerances.panel import TolerancePanel

        panel = TolerancePanel(window.document, lambda: window.solver.time_limit)
        panel.tolerances_moved.connect(window.solver.solve_unless_automatic)
        return panel

    def goals() -> QWidget:
        from lotwise_gui.panels.goals.panel import GoalsPanel

        return GoalsPanel(window.document)

    def reveal(cell: Cell) -> None:
        if cell.path == ("fuzzy", "budget"):
            window.show_panel("Tolerances").setFocus()

    window.document.reveal_requested.connect(reveal)
    window.add_panel("Tolerances", tolerances)
    window.add_panel("Goals", goals)
