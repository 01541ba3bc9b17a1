"""Line drawings, recoloured and rendered sharp at every screen scale."""

from functools import cache
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

import lotwise_resources

FOLDER = Path(lotwise_resources.__file__).parent / "icons"


@cache
def draw_icon(name: str, colour: str, disabled_colour: str) -> QIcon:
    drawing, icon = (FOLDER / f"{name}.svg").read_text("utf-8"), QIcon()
    for mode, ink in ((QIcon.Mode.Normal, colour), (QIcon.Mode.Disabled, disabled_colour)):
        renderer = QSvgRenderer(drawing.replace("currentColor", ink).encode())
        for size in (16, 24, 32, 48, 64):
            pixmap = QPixmap(size, size)
            pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(pixmap) as painter:
                renderer.render(painter)
            icon.addPixmap(pixmap, mode)
            if mode == QIcon.Mode.Normal:
                icon.addPixmap(pixmap, QIcon.Mode.Selected)
    return icon


def application_icon() -> QIcon:
    return QIcon(str(FOLDER / "lotwise.svg"))
