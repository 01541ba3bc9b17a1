"""The Stock tab: what is on hand at the end of each period, lot by lot and by age."""

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor

from lotwise.model import Ints
from lotwise.model.precision import ROUNDING
from lotwise_gui.document import Document, Selection, ShownPlan
from lotwise_gui.formatting import counted, number
from lotwise_gui.theme import Role, colour
from lotwise_gui.views.charting.canvas import CENTRED, ChartCanvas, blended, pen
from lotwise_gui.views.charting.hint import Hint
from lotwise_gui.views.charting.legend import Key, LegendSymbol, draw_mark
from lotwise_gui.views.charting.period_chart import PeriodChart, with_headroom
from lotwise_gui.views.view import View
from lotwise_gui.views.wording import age, lot_lines, lot_name, short_number

SHADES, HALF_WIDTH = 5, 0.36


class StockChart(PeriodChart):
    """Stacks a block for what each lot holds, or loses to expiry, in a period. The oldest lots lie lowest."""

    def __init__(self, document: Document) -> None:
        super().__init__("Stock by lot and age", document)

    def show_plan(self, shown: ShownPlan) -> None:
        self._shown, ledger, lots = shown, shown.trace.lot_stock, shown.trace.lots
        self.scenario = shown.scenario
        size = ledger.shelf + ledger.back_room + ledger.expired
        rows, arrived = np.flatnonzero(size > 0), lots.arrives - lots.age
        rows = rows[np.lexsort((arrived[ledger.lot[rows]], ledger.expired[rows] > 0, ledger.period[rows]))]
        self.lot, self.period, self.size_of = ledger.lot[rows], ledger.period[rows], size[rows]
        self.expires, self._decayed = ledger.expired[rows] > 0, ledger.decayed[rows]
        self.age = self.period - arrived[self.lot]
        piled = np.cumsum(self.size_of)
        self.top = piled - (piled - self.size_of)[np.searchsorted(self.period, self.period)]
        oldest = int(self.age[~self.expires].max(initial=0))
        self._ages_a_shade = oldest // SHADES + 1
        self._shades = oldest // self._ages_a_shade + 1
        self.keys = [Key(self._shade_title(shade), self._ink(shade)) for shade in range(self._shades)]
        self.keys += [Key("Decays", colour(Role.WASTE, 0.55))] if self._decayed.any() else []
        self.keys += [Key("Expires", colour(Role.WASTE), LegendSymbol.CROSS)] if self.expires.any() else []
        self.show_scenario(shown.scenario)

    def fitting_heights(self) -> tuple[float, float]:
        return with_headroom(self.top)

    def draw_periods(self, canvas: ChartCanvas, periods: Ints) -> None:
        column = canvas.x.pixels_a_unit
        rows = np.arange(*np.searchsorted(self.period, (periods[0], periods[-1] + 1)))
        half, gap = (HALF_WIDTH, 1 / canvas.y.pixels_a_unit) if column >= 5 else (0.5, 0)

        def blocks(chosen: Ints, fill: QColor | None, *, outlined: bool = False) -> None:
            at, top, outline = self.period[chosen], self.top[chosen], pen(colour(Role.TEXT), 1.5) if outlined else None
            bottom = top - self.size_of[chosen]
            low = np.minimum(bottom + gap * (bottom > ROUNDING), top - gap)
            canvas.bars(at - half, at + half, low, top, fill, outline)

        for shade in range(self._shades):
            blocks(rows[(self.age[rows] // self._ages_a_shade == shade) & ~self.expires[rows]], self._ink(shade))
        blocks(rows[self.expires[rows]], colour(Role.WASTE))
        at, top, decay = self.period[rows], self.top[rows], blended(colour(Role.WASTE), colour(Role.SURFACE), 0.45)
        canvas.bars(at - half, at + half, top - self._decayed[rows], top, decay)
        if (selected := self.document.selection.lot) is not None:
            blocks(rows[self._shown.trace.lots.number[self.lot[rows]] == selected], None, outlined=True)
        for row in rows[self.expires[rows]].tolist() if column >= 5 else ():
            above = canvas.point(self.period[row], self.top[row]) - QPointF(0, 8)
            draw_mark(canvas.painter, LegendSymbol.CROSS, colour(Role.WASTE), above)
        for row in rows[self.size_of[rows] * canvas.y.pixels_a_unit > canvas.metrics.height() + 4].tolist():
            text = short_number(self.size_of[row])
            if canvas.metrics.horizontalAdvance(text) + 2 < 2 * half * column:
                fill = colour(Role.WASTE) if self.expires[row] else self._ink(self.age[row] // self._ages_a_shade)
                ink = QColor("black" if fill.lightnessF() + fill.greenF() > 1.05 else "white")
                canvas.label(text, canvas.point(self.period[row], self.top[row] - self.size_of[row] / 2), ink, CENTRED)

    def block_at(self, point: QPointF) -> int | None:
        height = self.y_scale.value_at(point.y())
        rows = np.flatnonzero((self.period == self.period_at(point)) & (self.top >= height))
        return int(rows[0]) if len(rows) else None

    def selection_at(self, point: QPointF) -> Selection:
        if (row := self.block_at(point)) is None:
            return super().selection_at(point)
        return self._shown.selection_of(self.lot[row])

    def hint_at(self, point: QPointF) -> Hint | None:
        shown, period, row = self._shown, self.period_at(point), self.block_at(point)
        if row is None:
            total = f"Stock at the end {number(shown.stock[period])}"
            return self.period_hint(point, (total,))
        what = "expire in" if self.expires[row] else "left after"
        title = f"{number(self.size_of[row])} {what} {self.scenario.period_name(period)}"
        lines = [f"{lot_name(shown, self.lot[row])}: {age(self.scenario, self.age[row])}"]
        lines += [f"{number(self._decayed[row])} of them then decay"] if self._decayed[row] else []
        return Hint(self.beside(period, point), title, (*lines, *lot_lines(shown, self.lot[row])[1:]))

    def _ink(self, shade: int) -> QColor:
        """Returns the colour for an age. The older the stock, the more it stands out from the background."""
        depth = (shade - (self._shades - 1) / 2) / max((self._shades - 1) / 2, 1)
        towards = colour(Role.SURFACE if depth < 0 else Role.TEXT)
        return blended(colour(Role.STOCK), towards, abs(depth) * 0.6)

    def _shade_title(self, shade: int) -> str:
        first, last = shade * self._ages_a_shade, (shade + 1) * self._ages_a_shade - 1
        if first == last:
            return age(self.scenario, first).capitalize()
        return f"{first} to {counted(last, self.scenario.period_unit)} old"


class StockView(View):
    chart: StockChart

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.add_period_chart(StockChart(document))

    def refresh(self) -> None:
        shown = self.document.shown
        if shown is None:
            self.show_notice(self.why_no_plan())
        elif not shown.stock.any() and not shown.trace.waste.any():
            self.show_notice("This plan keeps no stock: every lot is used in the period in which it arrives.")
        else:
            self.show_notice(None)
            self.chart.stale = shown.stale
            self.chart.show_plan(shown)
            figures = f"average {number(shown.stock.mean(), 1)}, peak {number(shown.stock.max(), 1)}"
            figures += f", waste {number(waste, 1)}" if (waste := shown.trace.waste.sum()) else ""
            unit = shown.scenario.period_unit
            self.caption.setText(f"{self.whose_plan()}Stock at the end of each {unit}, by lot: {figures}.")
