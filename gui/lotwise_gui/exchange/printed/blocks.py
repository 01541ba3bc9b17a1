"""The pieces that a page is stacked from."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QRectF

from lotwise_gui.exchange.printed.canvas import LEFT, RIGHT, PageCanvas, ink, text_width
from lotwise_gui.theme.colours import Role


@dataclass(frozen=True)
class PageBlock:
    height: float
    draw: Callable[[PageCanvas, QRectF], None]
    stays_with_next: bool = False
    continues: "PageBlock | None" = None
    """This block is repeated above it at the top of a page, as a table's headings are."""


def space(height: float) -> PageBlock:
    return PageBlock(height, lambda canvas, area: None)


def line(text: str, size: float = 9, role: Role = Role.MUTED, bold: bool = False) -> PageBlock:
    return PageBlock(size * 1.6, lambda canvas, area: canvas.text(area, text, size, role, bold=bold))


def paragraph(text: str, width: float, role: Role = Role.MUTED, bold: bool = False) -> list[PageBlock]:
    lines: list[str] = []
    for word in text.split()[:300]:
        if lines and text_width(f"{lines[-1]} {word}", 9, bold) <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return [line(words, role=role, bold=bold) for words in lines]


def heading(title: str, aside: str = "") -> PageBlock:
    def draw(canvas: PageCanvas, area: QRectF) -> None:
        row = area.adjusted(0, 16, 0, -5)
        canvas.text(row.adjusted(0, 0, -text_width(aside, 8.5) - 12, 0), title, 11.5, bold=True)
        canvas.text(row, aside, role=Role.MUTED, align=RIGHT)

    return PageBlock(39, draw, stays_with_next=True)


def cards(figures: Sequence[tuple[str, str]]) -> PageBlock:
    """Returns a row of cards, one for each pair of a title and a value."""

    def draw(canvas: PageCanvas, area: QRectF) -> None:
        width = (area.width() + 8) / len(figures) - 8
        size = min(15.0, *(15 * (width - 20) / text_width(value, 15, True) for _, value in figures))
        for position, (title, value) in enumerate(figures):
            card = QRectF(area.left() + position * (width + 8), area.top(), width, area.height())
            canvas.box(card, ink(Role.WINDOW), 5)
            canvas.text(QRectF(card.left() + 9, card.top() + 7, width - 12, 12), title, 8, Role.MUTED)
            canvas.text(QRectF(card.left() + 9, card.top() + 20, width - 12, 22), value, size, bold=True)

    return PageBlock(49, draw)


@dataclass(frozen=True)
class PrintedTable:
    widths: Sequence[float]
    texts: int
    """This many columns hold text, and those after them hold numbers."""
    size: float = 8.5

    def headings(self, titles: Sequence[str]) -> PageBlock:
        def draw(canvas: PageCanvas, area: QRectF) -> None:
            canvas.box(QRectF(area.left(), area.top(), sum(self.widths), area.height()), ink(Role.WINDOW), 2)
            self._cells(canvas, area, titles, Role.MUTED, bold=True)

        return PageBlock(self.size * 2, draw, stays_with_next=True)

    def row(
        self,
        cells: Sequence[str],
        headings: PageBlock,
        role: Role = Role.TEXT,
        *,
        ends_group: bool = False,
        keep: bool = False,
    ) -> PageBlock:
        def draw(canvas: PageCanvas, area: QRectF) -> None:
            self._cells(canvas, area, cells, role, bold=role is not Role.TEXT)
            right = area.left() + sum(self.widths)
            canvas.rule(area.left(), right, area.bottom(), Role.BORDER if ends_group else Role.GRID)

        return PageBlock(self.size * 1.75, draw, stays_with_next=keep, continues=headings)

    def _cells(self, canvas: PageCanvas, area: QRectF, cells: Sequence[str], role: Role, bold: bool) -> None:
        x = area.left()
        for column, (cell, width) in enumerate(zip(cells, self.widths, strict=True)):
            box = QRectF(x + 4, area.top(), width - 8, area.height())
            canvas.text(box, cell, self.size, role, LEFT if column < self.texts else RIGHT, bold)
            x += width
