"""New, Open, Save, Save As and Close, and the question before changes are lost."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QStandardPaths, Qt, Signal
from PySide6.QtWidgets import QFileDialog, QMenu, QMessageBox, QWidget

from lotwise.files import project
from lotwise.files.leftovers import remove_leftovers
from lotwise.files.symlinks import link_target
from lotwise.model import InputError
from lotwise.model.errors import quoted
from lotwise_gui.background.waiting import wait_for
from lotwise_gui.document import Document
from lotwise_gui.document.blanks import blank_scenario
from lotwise_gui.formatting import cause, file_stem
from lotwise_gui.shell import recent_files
from lotwise_gui.shell.banners import Banners
from lotwise_gui.widgets.controls import finish_typing
from lotwise_gui.widgets.plain_text import menu_text
from lotwise_resources.examples import Example

FILTER = f"Lotwise projects (*{project.EXTENSION})"
Answer = QMessageBox.StandardButton


class FileCommands(QObject):
    """A command that returns a bool says whether it was carried out."""

    saved = Signal(Path)
    loaded = Signal(Path)

    def __init__(self, parent: QWidget, document: Document, banners: Banners) -> None:
        super().__init__(parent)
        self._parent, self._document, self._banners = parent, document, banners
        self.write: Callable[[Path], bool] = self._write
        """`safety.file_watch` wraps it, so that another program's changes are not overwritten unasked."""
        self.ask_to_save: Callable[[], bool | None] = self._ask_to_save
        """This asks about unsaved changes: True saves, False discards, and None goes back to the project."""
        document.opened.connect(self._clear_messages)

    def confirm_discard(self) -> bool:
        finish_typing()
        if not self._document.modified:
            return True
        answer = self.ask_to_save()
        return self.save() if answer else answer is False

    def new(self) -> bool:
        if agreed := self.confirm_discard():
            self._document.open(project.Project(scenarios=(blank_scenario(),)))
        return agreed

    def open(self) -> bool:
        name, _ = QFileDialog.getOpenFileName(self._parent, "Open", str(self.folder()), f"{FILTER};;All files (*)")
        return bool(name) and self.open_path(Path(name))

    def open_path(self, path: Path) -> bool:
        path = path.absolute()
        if not self.confirm_discard() or (found := self._read(path)) is None:
            return False
        wait_for(lambda: remove_leftovers(link_target(path).parent))  # A save that was cut short leaves some.
        self._document.open(found, path)
        recent_files.remember(path)
        self.loaded.emit(path)
        return True

    def open_example(self, example: Example) -> None:
        """Opens an example without its path, so that Save cannot overwrite the bundled copy."""
        if self.confirm_discard() and (found := self._read(example.path)):
            self._document.open(found, title=example.title)
            self._banners.show("example", f"{example.what_to_try} {example.source}")

    def list_recent_in(self, menu: QMenu) -> None:
        def fill() -> None:
            menu.clear()
            for path in recent_files.recent_files():
                menu.addAction(menu_text(path.name), partial(self.open_path, path))
            if menu.isEmpty():
                menu.addAction("None Yet").setEnabled(False)

        menu.aboutToShow.connect(fill)

    def close(self) -> None:
        if self.confirm_discard():
            self._document.close()

    def save(self) -> bool:
        return self.write(self._document.path) if self._document.path else self.save_as()

    def save_as(self) -> bool:
        stem = file_stem(self._document.title)
        dialog = QFileDialog(self._parent, "Save As", str(self.folder() / f"{stem}{project.EXTENSION}"), FILTER)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(project.EXTENSION)  # Added before the dialog asks about replacing a file.
        chosen = dialog.selectedFiles() if dialog.exec() else []
        dialog.deleteLater()
        return bool(chosen) and self.write(Path(chosen[0]))

    def folder(self) -> Path:
        """Returns the folder in which a file dialog starts."""
        if known := self._document.path or next(iter(recent_files.recent_files()), None):
            return known.parent
        documents = Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation))
        return documents if documents.is_dir() else Path.home()

    def _read(self, path: Path) -> project.Project | None:
        try:
            return wait_for(lambda: project.load(path))
        except (InputError, OSError) as error:
            self._banners.show("file", f"{quoted(path.name)} cannot be opened. {cause(error)}", "error")
            if not path.exists():
                recent_files.forget(path)
            return None

    def _write(self, path: Path) -> bool:
        state, snapshot = self._document.state, self._document.project()
        try:
            wait_for(lambda: project.save(snapshot, path))
        except (InputError, OSError) as error:
            text = f"{quoted(path.name)} cannot be saved. {cause(error)} Your work is still here."
            self._banners.show("file", text, "error", {"Save As…": self.save_as})
            return False
        self._banners.hide("file")
        self._document.mark_saved(path, state)
        recent_files.remember(path)
        self.saved.emit(path)
        return True

    def _ask_to_save(self) -> bool | None:
        answers = Answer.Save | Answer.Discard | Answer.Cancel
        box = QMessageBox(QMessageBox.Icon.Warning, "Lotwise", "", answers, self._parent)
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setText(f"Save the changes to {quoted(self._document.title)}?")
        box.setInformativeText("They will be lost if you do not.")
        box.setDefaultButton(Answer.Save)
        box.button(Answer.Discard).setText("Do&n’t Save")
        answer = box.exec()
        box.deleteLater()
        return True if answer == Answer.Save else False if answer == Answer.Discard else None

    def _clear_messages(self) -> None:
        """Hides the banners about the previous project."""
        for key in ("file", "example", "export", "import", "refused"):
            self._banners.hide(key)
