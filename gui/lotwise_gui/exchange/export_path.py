"""Asks where an export goes."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from lotwise_gui.formatting import file_stem

_KINDS = {
    "csv": "CSV file", "xlsx": "Excel workbook", "pdf": "PDF document", "png": "PNG picture", "svg": "SVG drawing",
    "lp": "LP model", "mps": "MPS model",
}  # fmt: skip


def ask_for_path(parent: QWidget, folder: Path, name: str, kinds: tuple[str, ...]) -> Path | None:
    stem = file_stem(name)
    filters = {f"{_KINDS[kind]} (*.{kind})": kind for kind in kinds}
    suggested = stem if len(kinds) > 1 else f"{stem}.{kinds[0]}"  # Without an ending, the chosen type adds its own.
    dialog = QFileDialog(parent, "Export", str(folder / suggested), ";;".join(filters))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(kinds[0])
    dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(filters[chosen]))
    chosen, kind = dialog.selectedFiles() if dialog.exec() else [], dialog.defaultSuffix()
    dialog.deleteLater()
    if not chosen:
        return None
    path = Path(chosen[0])
    has_ending = path.suffix.lower().removeprefix(".") in kinds or len(kinds) == 1
    return path if has_ending else path.with_name(f"{path.name}.{kind}")
