"""Anything that can be painted, as PNG or SVG."""

from collections.abc import Callable

from PySide6.QtCore import QBuffer, QIODevice, QRect, QSize
from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtSvg import QSvgGenerator

PIXELS_A_POINT = 3


def picture(size: QSize, background: QColor, paint: Callable[[QPainter], object], kind: str) -> bytes:
    """Returns what `paint` draws as a file of the `kind` "png" or "svg". A PNG is sharp enough to print."""
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    device: QSvgGenerator | QImage
    if kind == "svg":
        device = QSvgGenerator()
        device.setOutputDevice(buffer)
        device.setSize(size)
        device.setViewBox(QRect(0, 0, size.width(), size.height()))
        device.setResolution(96)
        device.setTitle("Lotwise chart")
        device.setDescription("")
    else:
        device = QImage(size * PIXELS_A_POINT, QImage.Format.Format_RGB32)
        device.setDevicePixelRatio(PIXELS_A_POINT)
    with QPainter(device) as painter:
        painter.fillRect(0, 0, size.width(), size.height(), background)
        paint(painter)
    if isinstance(device, QImage):
        device.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())
