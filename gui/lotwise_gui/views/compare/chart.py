"""A comparison as bars, the best on top: cost by part, or profit, or the time taken."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QMarginsF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from lotwise.model.objective import COST_TITLES
from lotwise.model.precision import ROUNDING
from lotwise.plan import Audit
from lotwise_gui.document.shortfall import Shortfall
from lotwise_gui.formatting import money, number
from lotwise_gui.theme import Role, colour
from lotwise_gui.views.charting.canvas import ChartCanvas
from lotwise_gui.views.charting.chart import Chart
from lotwise_gui.views.charting.hint import Hint
from lotwise_gui.views.charting.legend import Key
from lotwise_gui.views.compare.model import Difference, has_revenue
from lotwise_gui.views.compare.standings import PROVEN, Standing
from lotwise_gui.views.wording import COST_ROLES

THICKEST_BAR, TALLEST_ROW = 30, 56


@dataclass(frozen=True)
class Part:
    title: str
    role: Role
    amount: float


@dataclass(frozen=True)
class StandingBar:
    title: str
    parts: tuple[Part, ...]
    label: str
    rank: tuple[float, ...]
    """Bars are sorted by this, and the lowest is the best."""

    @property
    def total(self) -> float:
        return sum(part.amount for part in self.parts)


def _by_time(standing: Standing) -> StandingBar:
    seconds = standing.seconds or 0.0
    title, role = "Seconds, without a proof", Role.DEMAND
    if standing.verdict == PROVEN:
        title, role = "Seconds to a proven plan", Role.ORDERS
    return StandingBar(standing.title, (Part(title, role, seconds),), f"{number(seconds)} s", (seconds,))


def _by_money(standings: Sequence[Standing], title: str, audit: Audit) -> StandingBar:
    difference = Difference.of(standings, audit)
    remark = "breaks a rule" if not audit.valid else difference.in_brief() if difference else ""
    if has_revenue(standings):
        parts = [Part("Profit", Role.STOCK, -audit.net_cost)]
    else:
        costs = audit.costs.items()
        parts = [Part(COST_TITLES[part], COST_ROLES[part], cost) for part, cost in costs if cost > ROUNDING]
    label = f"{money(sum(part.amount for part in parts))}   {remark}".strip()
    rank = (*Shortfall.of(audit), round(audit.net_cost, 6)) if audit.valid else (np.inf,)
    return StandingBar(title, tuple(parts), label, rank)


class StandingsChart(Chart):
    has_y_axis = False

    def __init__(self) -> None:
        self.rows: list[StandingBar] = []
        super().__init__("Comparison")

    def show_standings(self, standings: Sequence[Standing], *, by_time: bool) -> None:
        rows = [
            _by_time(standing) if by_time else _by_money(standings, standing.title, standing.audit)
            for standing in standings
            if standing.audit
        ]
        self.rows = sorted(rows, key=lambda row: row.rank)
        legend = {part.title: part.role for row in rows for part in row.parts}
        self.keys, self.hint = [Key(title, colour(role)) for title, role in legend.items()], None
        self.setMinimumHeight(self.height_for(len(rows)))
        self.resized()

    def resized(self) -> None:
        totals = [0, *(row.total for row in self.rows)]
        spare = max(0.0, self.plot_area.height() / TALLEST_ROW - len(self.rows)) / 2
        across = (min(totals), max(totals) or (0 if min(totals) else 1))
        self.show_range(across, (0.5 - len(self.rows) - spare, 0.5 + spare))

    def height_for(self, rows: int) -> int:
        return round(60 + rows * self.text_metrics.height())

    def margins(self) -> QMarginsF:
        margins, width = super().margins(), self.text_metrics.horizontalAdvance
        margins.setLeft(24 + min(0.4 * self.width(), max((width(row.title) for row in self.rows), default=0)))
        margins.setRight(24 + max((width(row.label) for row in self.rows), default=0))
        return margins

    def draw(self, canvas: ChartCanvas) -> None:
        for value, _ in self.x_ticks():
            canvas.bars(value, value, canvas.y.low, canvas.y.high, colour(Role.GRID))
        half = min(0.36, THICKEST_BAR / 2 / canvas.y.pixels_a_unit)
        for place, row in enumerate(self.rows):
            ends = np.cumsum([0, *(part.amount for part in row.parts)])
            for part, start, end in zip(row.parts, ends, ends[1:], strict=False):
                canvas.bars(min(start, end), max(start, end), -place - half, -place + half, colour(part.role))

    def draw_margins(self, painter: QPainter) -> None:
        super().draw_margins(painter)
        for place, row in enumerate(self.rows):
            top, end = self.y_scale(-float(place)) - 10, self.x_scale(max(row.total, 0.0)) + 6
            self.draw_row_title(painter, row.title, -place)
            painter.setPen(colour(Role.MUTED))
            painter.drawText(QRectF(end, top, self.width() - end, 20), Qt.AlignmentFlag.AlignVCenter, row.label)

    def hint_at(self, point: QPointF) -> Hint | None:
        place = round(-self.y_scale.value_at(point.y()))
        if not 0 <= place < len(self.rows):
            return None
        lines = tuple(f"{part.title} {number(part.amount)}" for part in self.rows[place].parts)
        return Hint(QPointF(round(point.x() / 40) * 40, self.y_scale(-float(place))), self.rows[place].title, lines)
