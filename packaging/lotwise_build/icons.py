"""The application's one SVG icon, in the formats that each system wants."""

from pathlib import Path

from PIL import Image
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from lotwise_build.environment import ROOT

SOURCE = ROOT / "resources" / "lotwise_resources" / "icons" / "lotwise.svg"
_SIZE = 1024


def write_icons(folder: Path) -> None:
    drawn = QImage(_SIZE, _SIZE, QImage.Format.Format_RGBA8888)
    drawn.fill(0)
    with QPainter(drawn) as painter:
        QSvgRenderer(str(SOURCE)).render(painter)
    icon = Image.frombytes("RGBA", (_SIZE, _SIZE), bytes(drawn.constBits()))
    icon.save(folder / "lotwise.ico", sizes=[(size, size) for size in (16, 24, 32, 48, 64, 128, 256)])

    inset = Image.new("RGBA", icon.size)  # A Mac icon leaves a margin, or it looks too large in the Dock.
    inset.paste(icon.resize((880, 880)), (72, 72))
    inset.save(folder / "lotwise.icns")

    side = Image.new("RGB", (328, 628), "#e8f1fb")  # The panel of the installer's first and last page.
    logo = icon.resize((200, 200))
    side.paste(logo, (64, 80), logo)
    side.save(folder / "side.bmp")
