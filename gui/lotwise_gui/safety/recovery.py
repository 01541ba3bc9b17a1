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
from lotwise_gui.safety.draft import Draft
from lotwise_gui.safety.file_watch import FileWatch
from lotwise_gui.shell.banners import Banners

MOST_OFFERED = 3
"""The newest; the others wait for the next start."""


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
        self._drafts: list[Draft] = []

    def offer(self) -> None:
        with contextlib.suppress(OSError):
            self._drafts = sorted(Draft.abandoned(self._autosave.folder), key=Draft.written, reverse=True)
            for draft in self._drafts[:MOST_OFFERED]:
                written = QDateTime.fromSecsSinceEpoch(int(draft.written().timestamp()))
                when = QLocale().toString(written, "d MMMM, HH:mm")
                text = f"Lotwise did not close properly. It kept your unsaved work on {quoted(draft.origin().title)}"
                buttons = {"Recover": partial(self._recover, draft), "Discard": partial(self._discard, draft)}
                self._banners.show(_key(draft), f"{text} ({when}).", "warning", buttons)

    def _recover(self, draft: Draft) -> None:
        origin = draft.origin()
        try:
            found = wait_for(lambda: project.load(draft.path))
        except InputError as error:
            text = f"The recovery copy {draft.path} cannot be opened. {error}"
            self._banners.show(_key(draft), text, "error", {"Discard": partial(self._discard, draft)})
            return
        if not self._confirm_discard():
            return
        self._document.open(found, Path(origin.path) if origin.path else None, title=origin.title, modified=True)
        self._watch.expect(origin.digest)
        self._banners.hide(_key(draft))
        self.recovered.emit()
        # The old copy goes only once this window has one of its own.
        if (writing := self._autosave.write_now()) and wait_for(writing.exception) is None:
            draft.remove()

    def _discard(self, draft: Draft) -> None:
        draft.remove()
        self._banners.hide(_key(draft))

    def release(self) -> None:
        for draft in self._drafts:
            draft.release()


def _key(draft: Draft) -> str:
    return f"recovery-{draft.path.stem}"
