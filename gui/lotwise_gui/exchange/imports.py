"""Starts an import from a chosen file, a dropped file or the clipboard. The readers are loaded on first use."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QEvent, QMimeData, QObject, Qt, QTimer, Signal
from PySide6.QtGui import QDropEvent, QGuiApplication
from PySide6.QtWidgets import QFileDialog, QWidget

from lotwise.files.project import EXTENSION
from lotwise.model import Scenario
from lotwise.week.move_draft import StockCount
from lotwise_gui.document import Document
from lotwise_gui.settings import settings
from lotwise_gui.shell.actions import Action
from lotwise_gui.shell.banners import Banners
from lotwise_gui.shell.file_commands import FileCommands

if TYPE_CHECKING:  # The table readers are too slow to import during start-up.
    from lotwise.files.tables.sources.source import Source
    from lotwise_gui.exchange.importing.dialog import ImportDialog

_DRAGS = (QEvent.Type.DragEnter, QEvent.Type.DragMove, QEvent.Type.Drop)


class CountRequest(NamedTuple):
    """Asks for a stock count that goes to `take`, not into the project."""

    parent: QWidget
    take: Callable[[StockCount], None]
    moved: Scenario
    """The scenario as it will be once it has moved on."""


class Imports(QObject):
    counted_today = Signal(StockCount)
    """Stock was imported for a plan that has to move on before it applies."""

    def __init__(
        self, parent: QWidget, document: Document, files: FileCommands, banners: Banners, say: Callable[[str], None]
    ) -> None:
        super().__init__(parent)
        self._parent, self._document, self._files, self._banners, self._say = parent, document, files, banners, say
        parent.setAcceptDrops(True)
        parent.installEventFilter(self)

    def actions(self) -> Iterator[Action]:
        tip = "Demand or details of items, from a spreadsheet"
        yield Action("import", "&Import…", "import", self.choose_file, "Ctrl+I", "import", tip, needs_project=False)
        yield Action(
            "import-clipboard", "Import from Clip&board…", "import", self.from_clipboard, "Ctrl+Shift+V",
            needs_project=False,
        )  # fmt: skip

    def choose_file(self, request: CountRequest | None = None) -> None:
        from lotwise.files.tables.sources.source import TABLE_SUFFIXES

        kinds = f"Spreadsheets and tables ({' '.join(f'*{suffix}' for suffix in TABLE_SUFFIXES)});;All files (*)"
        folder = str(settings().value("import/folder") or self._files.folder())
        name, _ = QFileDialog.getOpenFileName(request.parent if request else self._parent, "Import", folder, kinds)
        if name:
            self.from_file(Path(name), request)

    def from_file(self, path: Path, request: CountRequest | None = None) -> "ImportDialog":
        from lotwise.files.tables.sources.source import open_source

        settings().setValue("import/folder", str(path.parent))
        return self._preview(path.name, partial(open_source, path), request)

    def from_clipboard(self, request: CountRequest | None = None) -> "ImportDialog | None":
        from lotwise.files.tables.sources.source import TextSource

        contents = QGuiApplication.clipboard().mimeData()
        if path := _local_file(contents):
            return self.from_file(path, request)
        if contents and contents.text().strip():
            return self._preview("the clipboard", partial(TextSource, "Pasted table", contents.text()), request)
        self._banners.show("import", "The clipboard has no table. Copy cells in your spreadsheet first.")
        return None

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in _DRAGS and isinstance(event, QDropEvent) and (path := _local_file(event.mimeData())):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()
            if event.type() == QEvent.Type.Drop:  # The file manager waits until this returns.
                QTimer.singleShot(0, self, partial(self._open_dropped, path))
            return True
        return False

    def _open_dropped(self, path: Path) -> None:
        if path.suffix.lower() == EXTENSION:
            self._files.open_path(path)
        else:
            self.from_file(path)

    def _preview(self, title: str, opener: Callable[[], "Source"], request: CountRequest | None) -> "ImportDialog":
        from lotwise_gui.exchange.importing.dialog import ImportDialog

        self._banners.hide("import")
        parent, take, moved = request or (self._parent, self.counted_today.emit, None)
        dialog = ImportDialog(parent, self._document, title, opener, self._files.confirm_discard, moved)
        dialog.imported.connect(lambda summary: self._say(f"Imported: {summary}."))
        dialog.counted.connect(take)
        dialog.open()
        return dialog


def _local_file(contents: QMimeData | None) -> Path | None:
    return next((Path(url.toLocalFile()) for url in (contents.urls() if contents else ()) if url.isLocalFile()), None)
