"""So that no work is lost: autosave and recovery, a watch on the file, and a net under unexpected errors."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from lotwise_gui.window.main_window import MainWindow


def install(window: "MainWindow") -> None:
    from lotwise_gui.safety.autosave import Autosave
    from lotwise_gui.safety.faults import FaultNet
    from lotwise_gui.safety.file_watch import FileWatch
    from lotwise_gui.safety.recovery import RecoveryOffer

    watch = FileWatch(window)
    autosave = Autosave(window, watch)
    FaultNet(window, autosave)
    RecoveryOffer(window, autosave, watch)
