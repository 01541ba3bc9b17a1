"""One drag of a bar, from the press of the button to its release."""

from dataclasses import dataclass, field

from PySide6.QtCore import QPointF

from lotwise_gui.document import Document
from lotwise_gui.views.charting.period_chart import DRAG_FROM_PIXELS
from lotwise_gui.views.plan.bars import Bar, Bars
from lotwise_gui.views.plan.edits import PlanEdits
from lotwise_gui.views.plan.snapping import Snap


@dataclass
class Drag:
    """Tracks a drag. `bars` and `units_a_pixel` are fixed at the press, so the chart may change meanwhile."""

    document: Document
    bars: Bars
    bar: Bar
    origin: QPointF
    grip: float
    """This is the distance in pixels from the mouse to the middle of the bar's period."""
    units_a_pixel: float
    started: bool = False
    target: Bar = field(init=False)
    quantity: float = field(init=False)

    def __post_init__(self) -> None:
        self.target, self.quantity = self.bar, self.bars.quantity(self.bar)

    def move(self, point: QPointF, period: int) -> None:
        self.started = self.started or (point - self.origin).manhattanLength() > DRAG_FROM_PIXELS
        if not self.started:
            return
        target = self.bar if self.bar.supplier is None else Bar(period, self.bar.supplier)
        wanted = self.bars.quantity(self.bar) + (self.origin.y() - point.y()) * self.units_a_pixel
        quantity = Snap.for_bar(self.bars, self.bar, target, self.units_a_pixel)(wanted)
        if (target, quantity) != (self.target, self.quantity):
            self.target, self.quantity = target, quantity
            self.preview()

    def preview(self) -> None:
        if self.bar.supplier is None:
            demand = self.bars.forecast.copy()
            demand[self.bar.period] = self.quantity
            self.document.preview(self.bars.orders, demand)
        else:
            self.document.preview(self.bars.with_order_moved(self.bar, self.target, self.quantity))
            self.document.select(self.target.selection(self.bars.item))

    def drop(self, edits: PlanEdits) -> None:
        self.document.end_preview()
        if self.target != self.bar:
            edits.move_order(self.bar, self.target, self.quantity)
        elif self.quantity != self.bars.quantity(self.bar):
            edits.set_quantity(self.bar, self.quantity)

    def cancel(self) -> None:
        self.document.end_preview()
        self.document.select(self.bar.selection(self.bars.item))
