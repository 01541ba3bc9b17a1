"""A comparison as a table. A column appears when some contender has a figure for it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Self

from PySide6.QtCore import Qt

from lotwise.plan import Audit
from lotwise_gui.formatting import number, percent, signed, with_cents
from lotwise_gui.tables.sheet_model import TOP, Index
from lotwise_gui.theme import Role, colour
from lotwise_gui.views.compare.standings import REFUSED, Standing
from lotwise_gui.views.report_table import LEFT, RIGHT, ReportModel
from lotwise_gui.widgets.plain_text import tooltip

_STATISTICS = {
    "variables": ("Variables", "Of the mathematical model"),
    "integers": ("Integers", "Variables that must be whole"),
    "constraints": ("Constraints", "Of the mathematical model"),
    "nonzeros": ("Nonzeros", "Coefficients in the constraints"),
    "nodes": ("Nodes", "Of the search tree"),
    "lp_gap": ("LP gap", "How far the optimum with fractions allowed lies below the plan: the less, the tighter"),
}


@dataclass(frozen=True)
class StandingsColumn:
    title: str
    text: Callable[[Standing], str]
    numeric: bool = True
    tip: str = ""


def has_revenue(standings: Sequence[Standing]) -> bool:
    return any(standing.audit and standing.audit.revenue for standing in standings)


@dataclass(frozen=True)
class Difference:
    """Holds a plan's difference from the first contender's: in profit where there is revenue, else in cost."""

    amount: float
    share: float | None

    @classmethod
    def of(cls, standings: Sequence[Standing], audit: Audit | None) -> Self | None:
        first = standings[0].audit
        if first is None or audit is None or audit is first:
            return None
        amount = round((audit.net_cost - first.net_cost) * (-1 if has_revenue(standings) else 1), 2)
        return cls(amount, abs(amount / first.net_cost) if amount and abs(first.net_cost) > 0.005 else None)

    def amount_text(self) -> str:
        return self._sign + with_cents(abs(self.amount))

    def share_text(self) -> str:
        return "" if self.share is None else self._sign + percent(self.share, 1)

    def in_brief(self) -> str:
        if not self.amount:
            return "the same"
        return signed(self.amount) + ("" if self.share is None else f" ({percent(self.share, 1)})")

    @property
    def _sign(self) -> str:
        return "+" if self.amount > 0 else "−" if self.amount < 0 else ""


def _columns(standings: Sequence[Standing], *, technical: bool) -> list[StandingsColumn]:
    def audited(text: Callable[[Audit], str]) -> Callable[[Standing], str]:
        return lambda standing: text(standing.audit) if standing.audit else ""

    def differing(text: Callable[[Difference], str]) -> Callable[[Standing], str]:
        return lambda standing: text(found) if (found := Difference.of(standings, standing.audit)) else ""

    def statistic(name: str, standing: Standing) -> str:
        if name not in standing.statistics:
            return ""
        return percent(standing.statistics[name], 1) if name == "lp_gap" else number(standing.statistics[name])

    stated = {name for standing in standings for name in standing.statistics} - {"seconds"}
    known = {
        name: _STATISTICS.get(name, (name.replace("_", " ").capitalize(), ""))
        for name in [*_STATISTICS, *sorted(stated)]
    }
    wastes = any(standing.audit and standing.audit.waste for standing in standings)
    offered = (
        (True, StandingsColumn("Plan", lambda standing: standing.title, numeric=False)),
        (True, StandingsColumn("Cost", audited(lambda audit: with_cents(audit.cost)))),
        (has_revenue(standings), StandingsColumn("Profit", audited(lambda audit: with_cents(-audit.net_cost)))),
        (True, StandingsColumn("Difference", differing(Difference.amount_text), tip="From the first row")),
        (
            True,
            StandingsColumn("%", differing(Difference.share_text), tip="The difference, as a share of the first row"),
        ),
        (not technical, StandingsColumn("Orders", audited(lambda audit: number(audit.orders)))),
        (
            wastes and not technical,
            StandingsColumn("Waste", audited(lambda audit: number(audit.waste, 1)), tip="In units"),
        ),
        (True, StandingsColumn("Outcome", lambda standing: standing.verdict, numeric=False)),
        (
            technical,
            StandingsColumn("Seconds", lambda standing: "" if standing.seconds is None else number(standing.seconds)),
        ),
        *(
            (technical and name in stated, StandingsColumn(title, partial(statistic, name), tip=tip))
            for name, (title, tip) in known.items()
        ),
        (True, StandingsColumn("", lambda standing: standing.note, numeric=False)),
    )
    return [column for wanted, column in offered if wanted]


class StandingsModel(ReportModel):
    """A contender without a plan has no figures, and says why in their place."""

    def __init__(self) -> None:
        super().__init__()
        self.standings: Sequence[Standing] = ()
        self._columns: list[StandingsColumn] = []

    def show_standings(self, standings: Sequence[Standing], *, technical: bool) -> None:
        self.beginResetModel()
        self.standings, self._columns = standings, _columns(standings, technical=technical)
        self.endResetModel()

    def row_reader(self) -> Callable[[int], Sequence[str]]:
        columns, standings = self._columns, self.standings
        return lambda row: [column.text(standings[row]) for column in columns]

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.standings)

    def columnCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self._columns)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        standing, column = self.standings[index.row()], self._columns[index.column()]
        explains = standing.audit is None and index.column() > 0
        match role:
            case Qt.ItemDataRole.DisplayRole if explains:
                said = (standing.note,) if standing.verdict == REFUSED else (standing.verdict, standing.note)
                return ". ".join(filter(None, said)) if index.column() == 1 else ""
            case Qt.ItemDataRole.DisplayRole:
                return column.text(standing)
            case Qt.ItemDataRole.TextAlignmentRole:
                return RIGHT if column.numeric and not explains else LEFT
            case Qt.ItemDataRole.ToolTipRole:
                return tooltip("\n".join(filter(None, (standing.title, standing.note))))
            case Qt.ItemDataRole.ForegroundRole if standing.audit is None:
                return colour(Role.MUTED)
            case Qt.ItemDataRole.ForegroundRole if standing.audit and not standing.audit.valid and index.column():
                return colour(Role.ERROR)
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self._columns):
            return None
        column = self._columns[section]
        by_role: dict[int, object] = {
            Qt.ItemDataRole.DisplayRole: column.title,
            Qt.ItemDataRole.TextAlignmentRole: RIGHT if column.numeric else LEFT,
            Qt.ItemDataRole.ToolTipRole: tooltip(column.tip),
        }
        return by_role.get(role)
