"""The packages that add tabs, panels and actions. Each has `install(window: MainWindow) -> None`."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from lotwise_gui.window.main_window import MainWindow


def install_all(window: "MainWindow") -> None:
    """Keep `install` light: import pyqtgraph and the like inside the factories, so that the window opens quickly."""
    from lotwise_gui import exchange, panels, safety, views

    views.install(window)
    panels.install(window)
    exchange.install(window)
    safety.install(window)
