"""Tables in and reports out: the window's side of importing, exporting and printing."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from lotwise_gui.window.main_window import MainWindow


def install(window: "MainWindow") -> None:
    from lotwise_gui.exchange.exports import Exports
    from lotwise_gui.exchange.imports import Imports

    window.commands.add(*Imports(window).actions(), *Exports(window).actions())
