"""Offers the work that a window left unsaved when it crashed or was killed."""

import contextlib
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QDateTime, QLocale, QObject

from lotwise.files import project
from lotwise.model import InputError
from lotwise.model.errors import quoted
from lotwise_gui.background.waiting import wait_for
from lotwise_gui.safety.autosave import Autosave
from lotwise_gui.safety.draft import Draft
from lotwise_gui.safety.file_watch import FileWatch

if TYPE_CHECKING:
    from lotwise_gui.window.main_window import MainWindow

MOST_OFFERED = 3
"""The newest; the others wait for the next start."""


class RecoveryOffer(QObject):
    def __init__(self, window: "MainWindow", autosave: Autosave, watch: FileWatch) -> None:
        super().__init__(window)
        self._window, self._autosave, self._watch = window, autosave, watch
        self._drafts: list[Draft] = []
        window.started.connect(self.offer)
        window.closed.connect(self._release)

    def offer(self) -> None:
        with contextlib.suppress(OSError):
            self._drafts = sorted(Draft.abandoned(self._autosave.folder), key=Draft.written, reverse=True)
            for draft in self._drafts[:MOST_OFFERED]:
                written = QDateTime.fromSecsSinceEpoch(int(draft.written().timestamp()))
                when = QLocale().toString(written, "d MMMM, HH:mm")
                text = f"Lotwise did not close properly. It kept your unsaved work on {quoted(draft.origin().title)}"
                buttons = {"Recover": partial(self._recover, draft), "Discard": partial(self._discard, draft)}
                self._window.banners.show(_key(draft), f"{text} ({when}).", "warning", buttons)

    def _recover(self, draft: Draft) -> None:
        window, origin = self._window, draft.origin()
        try:
            found = wait_for(lambda: project.load(draft.path))
        except InputError as error:
            text = f"The recovery copy {draft.path} cannot be opened. {error}"
            window.banners.show(_key(draft), text, "error", {"Discard": partial(self._discard, draft)})
            return
        if not window.files.confirm_discard():
            return
        window.document.open(found, Path(origin.path) if origin.path else None, title=origin.title, modified=True)
        self._watch.expect(origin.digest)
        window.banners.hide(_key(draft))
        window.say("Recovered. Save to keep it.")
        # The old copy goes only once this window has one of its own.
        if (writing := self._autosave.write_now()) and wait_for(writing.exception) is None:
            draft.remove()

    def _discard(self, draft: Draft) -> None:
        draft.remove()
        self._window.banners.hide(_key(draft))

    def _release(self) -> None:
        for draft in self._drafts:
            draft.release()


def _key(draft: Draft) -> str:
    return f"recovery-{draft.path.stem}"
