"""An unexpected error is logged and reported, and the window carries on."""

import contextlib
import faulthandler
import logging
import platform
import sys
import threading
from collections.abc import Callable
from logging.handlers import RotatingFileHandler
from types import TracebackType

from PySide6.QtCore import QObject, Qt, QUrl, Signal
from PySide6.QtGui import QDesktopServices

from lotwise.version import __version__
from lotwise_gui.document import Document
from lotwise_gui.safety.autosave import Autosave
from lotwise_gui.settings import data_folder
from lotwise_gui.shell.banners import Banners

LOG_BYTES = 1_000_000
_log = logging.getLogger("lotwise.window")


class FaultNet(QObject):
    """Catches unexpected errors once installed. Tests and the self-test do not install it, so they see every fault."""

    _caught = Signal(str)

    def __init__(
        self, parent: QObject, document: Document, autosave: Autosave, banners: Banners, save_as: Callable[[], object]
    ) -> None:
        super().__init__(parent)
        self._document, self._autosave, self._banners, self._save_as = document, autosave, banners, save_as
        self.log_path = data_folder() / "lotwise.log"
        self._undo = contextlib.ExitStack()
        self._reported: set[str] = set()
        # Queued, since the fault may have come from another thread or from the middle of painting.
        self._caught.connect(self._report, Qt.ConnectionType.QueuedConnection)

    def install(self) -> None:
        with contextlib.suppress(OSError):
            self._open_logs()
        self._undo.callback(setattr, sys, "excepthook", sys.excepthook)
        self._undo.callback(setattr, threading, "excepthook", threading.excepthook)
        sys.excepthook = self._catch
        threading.excepthook = lambda fault: self._catch(fault.exc_type, fault.exc_value, fault.exc_traceback)

    def uninstall(self) -> None:
        self._undo.close()

    def _open_logs(self) -> None:
        self.log_path.parent.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(self.log_path, maxBytes=LOG_BYTES, backupCount=1, encoding="utf-8", delay=True)
        system = f"Lotwise {__version__} on {platform.system()} {platform.release()}".replace("%", "")
        handler.setFormatter(logging.Formatter(f"%(asctime)s {system} %(levelname)s %(name)s: %(message)s"))
        logging.getLogger().addHandler(handler)
        self._undo.callback(handler.close)
        self._undo.callback(logging.getLogger().removeHandler, handler)
        if not faulthandler.is_enabled():  # A crash within Qt raises nothing, but still leaves a trace there.
            faulthandler.enable(self._undo.enter_context(self.log_path.with_name("crash.log").open("a")))
            self._undo.callback(faulthandler.disable)

    def _catch(self, kind: type[BaseException], error: BaseException | None, trace: TracebackType | None) -> None:
        _log.error("Unexpected error", exc_info=(kind, error or kind(), trace))
        short = "not enough memory" if issubclass(kind, MemoryError) else f"{kind.__name__}: {error}"[:160]
        self._caught.emit(short)

    def _report(self, fault: str) -> None:
        if fault in self._reported and "fault" in self._banners.shown:
            return  # A fault in painting would otherwise bring itself about again.
        self._reported.add(fault)
        self._autosave.write_now()
        text = f"Something went wrong ({fault}). Your work is still here, and the details are in {self.log_path}."
        buttons = {"Save As…": self._save_as} if self._document.has_project else {}
        self._banners.show("fault", text, "error", {**buttons, "Show the Log": self._show_log})

    def _show_log(self) -> None:
        QDesktopServices.openUrl(QUrl.fromLocalFile(str(self.log_path)))
