"""Notices when another program changes the project's file, and keeps Save from overwriting that unasked."""

import hashlib
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QStatusBar

from lotwise.files.held import patiently
from lotwise.model.errors import quoted
from lotwise_gui.background.runner import Runner
from lotwise_gui.background.waiting import wait_for
from lotwise_gui.document import Document
from lotwise_gui.shell.activity import Activity
from lotwise_gui.shell.banners import Banners, Buttons
from lotwise_gui.shell.file_commands import FileCommands

POLL_MILLISECONDS = 3000  # Polling also works on network drives, and for editors that replace the file.


class Fingerprints:
    """Hashes a file's contents. Dates are not enough, since a sync program may touch a file without changing it."""

    def __init__(self) -> None:
        self._last: tuple[object, str] | None = None

    def of(self, path: Path, *, trust_dates: bool = False) -> str | None:
        """Returns the file's digest, or None if it cannot be read. `trust_dates` skips a file that looks the same."""
        try:
            status, last = patiently(path.stat), self._last
            stamp = (path, status.st_mtime_ns, status.st_size)
            if trust_dates and last and last[0] == stamp:
                return last[1]
            if not path.is_file():
                return None
            with patiently(lambda: path.open("rb")) as file:
                digest = hashlib.file_digest(file, "sha256").hexdigest()
        except OSError:
            return None
        self._last = stamp, digest
        return digest


class FileWatch(QObject):
    def __init__(
        self, parent: QObject, document: Document, files: FileCommands, banners: Banners, status: QStatusBar
    ) -> None:
        super().__init__(parent)
        self._document, self._files, self._banners, self._status = document, files, banners, status
        self.digest: str | None = None
        """This is the digest of the file as it was opened or last saved."""
        self._announced: str | None = None
        self._fingerprints, self._runner = Fingerprints(), Runner(self)
        self._write_file, files.write = files.write, self._write
        self._timer = QTimer(self, interval=POLL_MILLISECONDS)
        self._timer.timeout.connect(self.check)
        self._document.opened.connect(self.forget)
        files.loaded.connect(self._remember)
        files.saved.connect(self._remember)

    def expect(self, digest: str | None) -> None:
        self.forget()
        self.digest = self._announced = digest
        if digest:
            self._timer.start()

    def check(self) -> None:
        if (path := self._document.path) and self.digest and not self._runner.busy:
            self._runner.start(lambda _: self._fingerprints.of(path, trust_dates=True), partial(self._compare, path))

    def _remember(self, path: Path) -> None:
        self.expect(wait_for(lambda: self._fingerprints.of(path)))

    def forget(self) -> None:
        self._timer.stop()
        self._runner.cancel()
        self._banners.hide("disk")
        self.digest = self._announced = None

    def _compare(self, path: Path, found: str | None) -> None:
        banners, name = self._banners, quoted(path.name)
        if found == self._announced:
            return
        self._announced = found
        if found == self.digest:
            banners.hide("disk")
        elif found is None:
            text = f"{name} was moved or deleted, or cannot be reached. Your work is still here."
            banners.show("disk", text, "warning", {"Save As…": self._files.save_as})
        else:
            buttons: Buttons = {"Reload": partial(self._files.open_path, path), "Save As…": self._files.save_as}
            banners.show("disk", f"{name} was changed by another program.", "warning", buttons)

    def _write(self, path: Path) -> bool:
        if path == self._document.path and self.digest:
            found = wait_for(lambda: self._fingerprints.of(path))
            if found not in (None, self.digest):
                self._announced = found
                text = f"Not saved: another program has changed {quoted(path.name)}, and saving would undo that."
                buttons: Buttons = {
                    "Save As…": self._files.save_as,
                    "Overwrite": partial(self._overwrite, path),
                    "Reload": partial(self._files.open_path, path),
                }
                self._banners.show("disk", text, "error", buttons)
                return False
        return self._overwrite(path)

    def _overwrite(self, path: Path) -> bool:
        self._timer.stop()  # Or the watch would report this very save.
        self._runner.cancel()
        activity = Activity(self._status, "Saving")
        try:
            return self._write_file(path)
        finally:
            activity.end()
            self._timer.start()
