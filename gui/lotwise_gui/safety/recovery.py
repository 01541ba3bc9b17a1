"""Offers the work that a window left unsaved when it crashed or was killed."""

import contextlib
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QDateTime, QLocale, QObject, Signal

from lotwise.files import project
from lotwise.model import InputError
from lotwise.model.errors import quoted
from lotwise_gui.background.waiting import wait_for
from lotwise_gui.document import Document
from lotwise_gui.safety.autosave import Autosave
from lotwise_gui.safety.file_watch import FileWatch
from lotwise_gui.safety.recovery_copy import RecoveryCopy
from lotwise_gui.shell.banners import Banners

MOST_OFFERED = 3
"""Only this many of the newest copies are offered. The others wait for the next start."""


class RecoveryOffer(QObject):
    recovered = Signal()

    def __init__(
        self,
        parent: QObject,
        document: Document,
        autosave: Autosave,
        watch: FileWatch,
        banners: Banners,
        confirm_discard: Callable[[], bool],
    ) -> None:
        super().__init__(parent)
        self._document, self._autosave, self._watch = document, autosave, watch
        self._banners, self._confirm_discard = banners, confirm_discard
        self._copies: list[RecoveryCopy] = []

    def offer(self) -> None:
        with contextlib.suppress(OSError):
            self._copies = sorted(RecoveryCopy.abandoned(self._autosave.folder), key=RecoveryCopy.written, reverse=True)
            for copy in self._copies[:MOST_OFFERED]:
                written = QDateTime.fromSecsSinceEpoch(int(copy.written().timestamp()))
                when = QLocale().toString(written, "d MMMM, HH:mm")
                text = f"Lotwise did not close properly. It kept your unsaved work on {quoted(copy.origin().title)}"
                buttons = {"Recover": partial(self._recover, copy), "Discard": partial(self._discard, copy)}
                self._banners.show(_key(copy), f"{text} ({when}).", "warning", buttons)

    def _recover(self, copy: RecoveryCopy) -> None:
        origin = copy.origin()
        try:
            found = wait_for(lambda: project.load(copy.path))
        except InputError as error:
            text = f"The recovery copy {copy.path} cannot be opened. {error}"
            self._banners.show(_key(copy), text, "error", {"Discard": partial(self._discard, copy)})
            return
        if not self._confirm_discard():
            return
        self._document.open(found, Path(origin.path) if origin.path else None, title=origin.title, modified=True)
        self._watch.expect(origin.digest)
        self._banners.hide(_key(copy))
        self.recovered.emit()
        # The old copy goes only once this window has one of its own.
        if (writing := self._autosave.write_now()) and wait_for(writing.exception) is None:
            copy.remove()

    def _discard(self, copy: RecoveryCopy) -> None:
        copy.remove()
        self._banners.hide(_key(copy))

    def release(self) -> None:
        for copy in self._copies:
            copy.release()


def _key(copy: RecoveryCopy) -> str:
    return f"recovery-{copy.path.stem}"
