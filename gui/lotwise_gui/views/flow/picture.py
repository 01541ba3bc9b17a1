"""Paints a flow graph: arcs as wide as their flow, and the traced part of them in full colour."""

from collections.abc import Mapping

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPolygonF

from lotwise.model import Flags, Floats, Ints
from lotwise.model.precision import NEGLIGIBLE, ROUNDING
from lotwise_gui.document.shown_plan import ON_HAND
from lotwise_gui.theme import Role, colour, series_colour
from lotwise_gui.views.charting.canvas import ABOVE, BELOW, CENTRED, ChartCanvas, blended, pen
from lotwise_gui.views.charting.legend import Key, LegendSymbol, draw_mark
from lotwise_gui.views.flow.graph import Arc, Movement
from lotwise_gui.views.flow.layout import WASTE_MOVEMENTS, FlowLayout
from lotwise_gui.views.wording import missing_title, short_number

WIDEST_ARC = 26
ARROW_FITS_FROM = 9
"""An arc narrower than this has its arrow drawn round it, not within it."""
_LOOKS = (
    ("Delivery", Role.DEMAND, (Movement.DELIVERY,)),
    ("Transfer", Role.TRANSFER, (Movement.TRANSFER,)),
    ("Backlog, back in time", Role.BACKLOG, (Movement.BACKLOG,)),
    ("Waste", Role.WASTE, WASTE_MOVEMENTS),
    ("Holding", Role.STOCK, (Movement.HOLDING,)),
)


def _half_breadth(width: float) -> float:
    """Returns half the width of an arc, including its arrow."""
    return width / 2 if width >= ARROW_FITS_FROM else width / 2 + 3


class FlowPicture:
    def __init__(self, layout: FlowLayout) -> None:
        self.layout, self._shown = layout, layout.flow.shown
        arcs, sources = layout.flow.arcs, self._shown.sources
        self._is_order = np.array([arc.movement is Movement.ORDER for arc in arcs], dtype=bool)
        self._is_waste = np.array([arc.movement in WASTE_MOVEMENTS for arc in arcs], dtype=bool)
        source = np.array([sources[arc.start.lot] if arc.movement is Movement.ORDER else 0 for arc in arcs])
        groups = [(self._source_key(each), self._is_order & (source == each)) for each in layout.suppliers]
        for text, role, movements in _LOOKS:
            among = np.array([arc.movement in movements for arc in arcs], dtype=bool)
            groups.append((Key(text, colour(role), LegendSymbol.LINE), among))
        self._groups: list[tuple[Key, Flags]] = [(key, among) for key, among in groups if among.any()]
        self._missing = self._shown.trace.undelivered[0]

    def keys(self) -> list[Key]:
        keys = [key for key, _ in self._groups]
        missing = Key(missing_title(self._shown.item), colour(Role.LOST), LegendSymbol.CROSS)
        return [*keys, missing] if self._missing.any() else keys

    def widths(self, quantities: Floats, column: float) -> Floats:
        widest = min(WIDEST_ARC, max(5.0, 0.85 * column if column < 20 else 9 + 0.4 * column))
        scaled = quantities * widest / self.layout.quantity.max(initial=ROUNDING)
        return np.maximum(scaled, 1.0) * (quantities > 0)

    def draw(self, canvas: ChartCanvas, periods: Ints, traced: Mapping[Arc, float] | None, hovered: Arc | None) -> None:
        layout, surface = self.layout, colour(Role.SURFACE)
        for lane in layout.lanes:
            canvas.rule(lane.height, pen(colour(Role.GRID)))
        in_view = layout.between(canvas.x.low - 1, canvas.x.high + 1)
        quantities = layout.quantity * in_view
        if traced is not None:
            for key, among in self._groups:
                self._draw_arcs(canvas, quantities * among, blended(key.ink, surface, 0.78))
            quantities = np.zeros(len(quantities))
            quantities[[layout.row_of[arc] for arc in traced]] = list(traced.values())
            quantities *= in_view
        for key, among in self._groups:
            self._draw_arcs(canvas, quantities * among, key.ink)
        if hovered in layout.row_of:
            is_hovered = np.arange(len(quantities)) == layout.row_of[hovered]
            self._draw_arcs(canvas, layout.quantity * is_hovered, colour(Role.TEXT, 0.3))
        self._draw_nodes(canvas, periods, in_view, quantities)
        self._draw_labels(canvas, periods, quantities)

    def _source_key(self, supplier: int) -> Key:
        if supplier < 0:
            ink = (
                colour(Role.MUTED) if supplier == ON_HAND else blended(colour(Role.ORDERS), colour(Role.SURFACE), 0.45)
            )
            return Key(self._shown.source_name(supplier), ink, LegendSymbol.LINE)
        suppliers = self._shown.item.suppliers
        title = suppliers[supplier].name if len(suppliers) > 1 else "Order"
        return Key(title, series_colour(supplier), LegendSymbol.LINE)

    def _draw_arcs(self, canvas: ChartCanvas, quantities: Floats, ink: QColor) -> None:
        """Draws the arcs. Straight ones are rectangles, which Qt fills many times faster than it strokes lines."""
        layout, column = self.layout, canvas.x.pixels_a_unit
        widths = self.widths(quantities, column)
        rows = np.flatnonzero((widths > 0) & layout.straight)
        level = layout.start_y[rows] == layout.end_y[rows]
        across, up = widths[rows] / 2 * ~level / column, widths[rows] / 2 * level / canvas.y.pixels_a_unit
        left, right = layout.start_x[rows] - across, layout.end_x[rows] + across
        canvas.bars(left, right, layout.end_y[rows] - up, layout.start_y[rows] + up, ink)
        for row in np.flatnonzero((widths > 0) & ~layout.straight).tolist():
            canvas.painter.strokePath(layout.path(row, canvas.x, canvas.y), pen(ink, widths[row]))
        if column >= 26:
            for row in np.flatnonzero((widths > 0) & ~self._is_waste).tolist():
                self._draw_arrow(canvas, row, widths[row], ink)

    def _draw_arrow(self, canvas: ChartCanvas, row: int, width: float, ink: QColor) -> None:
        path = self.layout.path(row, canvas.x, canvas.y)
        share = 0.52 if self.layout.start_y[row] == self.layout.end_y[row] else 0.72
        painter = canvas.painter
        painter.save()
        painter.translate(path.pointAtPercent(share))
        painter.rotate(-path.angleAtPercent(share))
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour(Role.SURFACE, 0.9) if width >= ARROW_FITS_FROM else ink)
        size = 3 if width >= ARROW_FITS_FROM else _half_breadth(width)
        painter.drawPolygon(QPolygonF([QPointF(-size, -size), QPointF(size, 0), QPointF(-size, size)]))
        painter.restore()

    def _draw_nodes(self, canvas: ChartCanvas, periods: Ints, in_view: Flags, quantities: Floats) -> None:
        layout, column, surface = self.layout, canvas.x.pixels_a_unit, colour(Role.SURFACE)
        if column >= 7:
            radius, widths = min(5.5, column * 0.19), self.widths(layout.quantity, column)
            for key, among in self._groups:
                for row in np.flatnonzero(among & in_view & self._is_order).tolist():
                    ink = key.ink if quantities[row] else blended(key.ink, surface, 0.78)
                    source = canvas.point(layout.start_x[row], layout.start_y[row])
                    canvas.dot(source, max(radius, widths[row] / 2) + 2, ink)
            passed = in_view & ~self._is_order
            x, y = np.unique((layout.start_x[passed], layout.start_y[passed]), axis=1)
            canvas.dots(x, y, radius, surface, pen(colour(Role.MUTED)))
            due = periods[self._shown.plan.demand[periods] > 0].astype(float)
            canvas.dots(due, 0 * due, radius + 1, colour(Role.MUTED))
            for row in np.flatnonzero(self._is_waste & (quantities > 0)).tolist():
                end = canvas.point(layout.end_x[row], layout.end_y[row]) + QPointF(0, 6)
                draw_mark(canvas.painter, LegendSymbol.CROSS, colour(Role.WASTE), end)
        for period in periods[self._missing[periods] > 0].tolist():
            draw_mark(canvas.painter, LegendSymbol.CROSS, colour(Role.LOST), canvas.point(period, 0) - QPointF(0, 14))

    def _draw_labels(self, canvas: ChartCanvas, periods: Ints, quantities: Floats) -> None:
        layout, column, demand = self.layout, canvas.x.pixels_a_unit, self._shown.plan.demand
        widths = self.widths(layout.quantity, column)
        by_lot: dict[int, list[int]] = {}  # A lot that is partly on the shelf already has two arcs, and one label.
        for row in np.flatnonzero(self._is_order & (quantities > 0)).tolist() if column >= 7 else ():
            by_lot.setdefault(layout.flow.arcs[row].start.lot, []).append(row)
        for rows in by_lot.values():
            row = max(rows, key=widths.__getitem__)
            top = canvas.point(layout.start_x[row], layout.start_y[row]) - QPointF(0, max(widths[row] / 2, 5) + 3)
            canvas.label(short_number(quantities[rows].sum()), top, colour(Role.TEXT), bold=True, backed=True)
        # Every demand is labelled or none is, for a row with gaps would read as the time axis.
        if column >= canvas.metrics.horizontalAdvance(short_number(round(demand[periods].max()))) + 5:
            for period in periods[demand[periods] > 0].tolist():
                below = canvas.point(period, 0) + QPointF(0, 8)
                canvas.label(short_number(demand[period]), below, colour(Role.MUTED), BELOW)
        for row in np.flatnonzero(~self._is_order & (quantities > 0)).tolist() if column >= 30 else ():
            arc = layout.flow.arcs[row]
            if arc.movement is not Movement.DELIVERY or quantities[row] < demand[arc.end.period] - NEGLIGIBLE:
                self._label_arc(canvas, row, short_number(quantities[row]), _half_breadth(widths[row]) + 1)

    def _label_arc(self, canvas: ChartCanvas, row: int, text: str, clearance: float) -> None:
        path = self.layout.path(row, canvas.x, canvas.y)
        at, anchor = path.pointAtPercent(0.5), CENTRED
        if self._is_waste[row]:
            at, anchor = path.pointAtPercent(1) + QPointF(0, 11), BELOW
        elif self.layout.flow.arcs[row].movement is Movement.HOLDING:
            at, anchor = at - QPointF(0, clearance), ABOVE
        elif self.layout.straight[row]:
            # Right of a delivery runs the backlog, which the label would seem to belong to.
            at_edge = at.x() - clearance - canvas.metrics.horizontalAdvance(text) - 4 < canvas.area.left()
            side = 1 if at_edge and self.layout.flow.arcs[row].movement is Movement.TRANSFER else -1
            at, anchor = at + QPointF(side * clearance, 0), QPointF(side < 0, 0.5)
        canvas.label(text, at, colour(Role.TEXT), anchor, backed=True)
