"""A membership function, with the plan's points on it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QHelpEvent, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QToolTip, QWidget

from lotwise.plan.auditing.memberships import demand_tolerances
from lotwise_gui import theme
from lotwise_gui.formatting import compact, money, number, percent
from lotwise_gui.panels.tolerances.verdict import Verdict
from lotwise_gui.theme import Role
from lotwise_gui.widgets.plain_text import tooltip

FULL_COST_AT, BUDGET_AT = 0.2, 0.88
"""The cost's membership slopes between these two shares of the chart's width."""


@dataclass(frozen=True)
class MembershipPoint:
    """Marks a point on the chart. Both `across`, its x, and `membership`, its y, run from 0 to 1."""

    across: float
    membership: float
    text: str = ""
    limiting: bool = False


@dataclass(frozen=True)
class MembershipFunction:
    title: str
    corners: Sequence[MembershipPoint]
    """The corners that have a text also label the axis."""
    points: Sequence[MembershipPoint]
    satisfaction: float


def demand_shape(verdict: Verdict) -> MembershipFunction:
    """Places every period's demand on one triangle, by the share of its own tolerance that it uses."""
    reached, tolerances = verdict.reached, demand_tolerances(verdict.scenario)
    edge = percent(float(tolerances.max()), 2) if tolerances.min() == tolerances.max() else ""
    across = (0.5 + np.sign(reached.change) * (1 - reached.demand) / 2).round(3)
    limiting, points = verdict.limiting, []
    for position, first, count in zip(*np.unique(across, return_index=True, return_counts=True), strict=True):
        item, period = divmod(int(first), across.shape[1])
        membership = float(reached.demand[item, period])
        text = f"{percent(membership, 1)}: {verdict.place(item, period)}"
        text += f" and {number(count - 1)} more" if count > 1 else ""
        points.append(MembershipPoint(float(position), membership, text, bool(limiting[item, period])))
    corners = (
        MembershipPoint(0, 0, f"−{edge}" if edge else "less"),
        MembershipPoint(0.5, 1, "0"),
        MembershipPoint(1, 0, f"+{edge}" if edge else "more"),
    )
    return MembershipFunction("Demand vs forecast", corners, points, reached.satisfaction)


def cost_shape(verdict: Verdict) -> MembershipFunction:
    stretch, membership = verdict.budget - verdict.aspiration, verdict.reached.cost
    short = compact if verdict.budget >= 100_000 and verdict.budget_tolerance >= 0.01 else money
    if stretch > 0:
        across = BUDGET_AT - (BUDGET_AT - FULL_COST_AT) * (verdict.budget - verdict.cost) / stretch
        top = MembershipPoint(FULL_COST_AT, 1, short(verdict.aspiration))
    else:
        across = BUDGET_AT * verdict.cost / verdict.budget if verdict.budget else BUDGET_AT
        top = MembershipPoint(BUDGET_AT, 1)
    text = f"{percent(membership, 1)}: a cost of {money(verdict.cost)}"
    point = MembershipPoint(max(across, 0.0), membership, text, verdict.budget_limits)
    corners = (MembershipPoint(0, 1), top, MembershipPoint(BUDGET_AT, 0, short(verdict.budget)), MembershipPoint(1, 0))
    return MembershipFunction("Cost", corners, (point,), verdict.reached.satisfaction)


class MembershipChart(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.shape: MembershipFunction | None = None
        self.setFixedHeight(2 * self.fontMetrics().height() + 62)
        theme.signals.changed.connect(self.update)

    def show_shape(self, shape: MembershipFunction) -> None:
        self.shape = shape
        self.setAccessibleName(shape.title)
        self.setAccessibleDescription("; ".join(point.text for point in shape.points if point.limiting))
        self.update()

    def _at(self, across: float, membership: float) -> QPointF:
        line = self.fontMetrics().height()
        area = QRectF(self.rect()).adjusted(6, line + 8, -6, -line - 4)
        return QPointF(area.left() + across * area.width(), area.bottom() - membership * area.height())

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent) and self.shape:
            cursor = QPointF(event.pos())
            point = min(self.shape.points, key=lambda p: (self._at(p.across, p.membership) - cursor).manhattanLength())
            QToolTip.showText(event.globalPos(), tooltip(f"{point.text}\nThe dashed line is the satisfaction."), self)
            return True
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        if (shape := self.shape) is None:
            return
        ink, warning = (Role.ACCENT, Role.BACKLOG) if self.isEnabled() else (Role.FAINT, Role.FAINT)
        outline = [self._at(corner.across, corner.membership) for corner in shape.corners]
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(theme.colour(ink, 0.12))
            painter.drawPolygon(QPolygonF([self._at(0, 0), *outline, self._at(1, 0)]))
            painter.setPen(theme.colour(Role.BORDER))
            painter.drawLine(self._at(0, 0), self._at(1, 0))
            painter.setPen(QPen(theme.colour(Role.MUTED), 1, Qt.PenStyle.DashLine))
            painter.drawLine(self._at(0, shape.satisfaction), self._at(1, shape.satisfaction))
            painter.setPen(QPen(theme.colour(ink), 1.5))
            painter.drawPolyline(QPolygonF(outline))
            painter.setPen(QPen(theme.colour(Role.SURFACE), 1))
            for point in sorted(shape.points, key=lambda point: point.limiting):
                radius = 5.0 if point.limiting else 3.5
                painter.setBrush(theme.colour(warning if point.limiting else ink))
                painter.drawEllipse(self._at(point.across, point.membership), radius, radius)
            self._write_labels(painter, shape)

    def _write_labels(self, painter: QPainter, shape: MembershipFunction) -> None:
        font = painter.font()
        font.setPointSizeF(font.pointSizeF() * 0.88)
        painter.setFont(font)
        painter.setPen(theme.colour(Role.MUTED))
        metrics = painter.fontMetrics()
        painter.drawText(self.rect(), Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignTop, shape.title)
        for corner in shape.corners:
            width = metrics.horizontalAdvance(corner.text)
            left = min(max(self._at(corner.across, 0).x() - width / 2, 0), self.width() - width)
            painter.drawText(QPointF(left, self.height() - metrics.descent() - 1), corner.text)
