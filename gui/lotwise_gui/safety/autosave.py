"""Keeps a recovery copy of unsaved work. The user's own file is written only by Save."""

import dataclasses
import time
from collections.abc import Mapping
from concurrent.futures import Future, ThreadPoolExecutor

from PySide6.QtCore import QObject, QTimer

from lotwise.files.project import Project
from lotwise.model import InputError
from lotwise.result import Result
from lotwise_gui.document import Document
from lotwise_gui.document.state import State
from lotwise_gui.formatting import cause
from lotwise_gui.safety.file_watch import FileWatch
from lotwise_gui.safety.recovery_copy import Origin, RecoveryCopy
from lotwise_gui.settings import data_folder
from lotwise_gui.shell.banners import Banners

TICK_MILLISECONDS = 1000
RETRY_SECONDS = 20
PLAN_SECONDS = 10  # A running solve finds better plans more often than they are worth copying.
WORTH_KEEPING_SECONDS = 2
"""A plan found faster than this is left out of a recovery copy, since solving again is cheap."""


class Autosave(QObject):
    def __init__(self, parent: QObject, document: Document, watch: FileWatch, banners: Banners) -> None:
        super().__init__(parent)
        self._document, self._watch, self._banners = document, watch, banners
        self.folder = data_folder() / "recovery"
        self.copy = RecoveryCopy.new(self.folder)
        # One thread, so that a slow write cannot land after the removal that should follow it.
        self._writer = ThreadPoolExecutor(1, thread_name_prefix="lotwise-autosave")
        self._writing: Future[float] | None = None
        self._copied: State | None = None
        self._copied_plans: Mapping[str, Result] = {}
        self._rest_until = 0.0
        self._timer = QTimer(self, interval=TICK_MILLISECONDS)
        self._timer.timeout.connect(self._tick)
        self._timer.start()
        self._document.file_changed.connect(self._drop_if_saved)

    def write_now(self) -> Future[float] | None:
        """Starts a copy if there is unsaved work. The future gives the seconds that it took."""
        document = self._document
        if not document.modified or not self._timer.isActive():
            return None
        snapshot = self._snapshot()
        origin = Origin(document.title, str(document.path) if document.path else None, self._watch.digest)

        def write() -> float:
            started = time.thread_time()
            self.copy.write(snapshot, origin)
            return time.thread_time() - started

        self._copied, self._copied_plans = document.state, snapshot.results
        self._writing = self._writer.submit(write)
        return self._writing

    def _snapshot(self) -> Project:
        whole = self._document.project()
        slow = {name: result for name, result in whole.results.items() if result.seconds > WORTH_KEEPING_SECONDS}
        return dataclasses.replace(whole, results=slow)

    def _tick(self) -> None:
        if self._writing and self._writing.done():
            writing, self._writing = self._writing, None
            try:
                self._rest_until = time.monotonic() + 2 * writing.result()  # A large project leaves time for editing.
                self._banners.hide("autosave")
            except (OSError, InputError) as error:
                self._copied, self._rest_until = (), time.monotonic() + RETRY_SECONDS
                text = f"Recovery copies cannot be kept in {self.folder}. {cause(error)} Save your work often."
                self._banners.show("autosave", text, "warning")
        if self._document.modified and not self._writing and time.monotonic() >= self._rest_until:
            edited = self._document.state is not self._copied
            plans_due = time.monotonic() >= self._rest_until + PLAN_SECONDS
            if edited or (plans_due and self._snapshot().results != self._copied_plans):
                self.write_now()

    def _drop_if_saved(self) -> None:
        if not self._document.modified and self._copied is not None and self._timer.isActive():
            self._copied = None
            self._writer.submit(self.copy.remove)

    def finish(self) -> None:
        """Removes the copy when the window closes, since by then the work is saved or knowingly given up."""
        self._timer.stop()
        self._writer.shutdown(cancel_futures=True)
        self.copy.remove()
