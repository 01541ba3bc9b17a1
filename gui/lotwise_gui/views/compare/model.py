"""A comparison as a table. A column appears when some contender has a figure for it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Self

from lotwise.plan import Audit
from lotwise_gui.document.shortfall import Shortfall
from lotwise_gui.formatting import HALF_CENT, number, percent, signed, with_cents
from lotwise_gui.theme import Role, colour
from lotwise_gui.views.compare.standings import REFUSED, Standing
from lotwise_gui.views.report_table import ReportColumn, ReportModel
from lotwise_gui.widgets.plain_text import tooltip
from lotwise_gui.widgets.table_parts import LEFT, Data, Index

_STATISTICS = {
    "variables": ("Variables", "Of the mathematical model"),
    "integers": ("Integers", "Variables that must be whole"),
    "constraints": ("Constraints", "Of the mathematical model"),
    "nonzeros": ("Nonzeros", "Coefficients in the constraints"),
    "nodes": ("Nodes", "Of the search tree"),
    "lp_gap": ("LP gap", "How far the optimum with fractions allowed lies below the plan: the less, the tighter"),
}


def has_revenue(standings: Sequence[Standing]) -> bool:
    return any(standing.audit and standing.audit.revenue for standing in standings)


@dataclass(frozen=True)
class Difference:
    """Holds a plan's difference from the first contender's: in profit where there is revenue, else in cost."""

    amount: float
    share: float | None
    service: str = ""
    """If the two plans are not equally short, this says so, and stands in place of the amount."""

    @classmethod
    def of(cls, standings: Sequence[Standing], audit: Audit | None) -> Self | None:
        first = standings[0].audit
        if first is None or audit is None or audit is first:
            return None
        if audit.valid and (service := Shortfall.of(audit).against(Shortfall.of(first))):
            return cls(0, None, service)
        amount = round((audit.net_cost - first.net_cost) * (-1 if has_revenue(standings) else 1), 2)
        return cls(amount, abs(amount / first.net_cost) if amount and abs(first.net_cost) > HALF_CENT else None)

    def amount_text(self) -> str:
        return self.service or self._sign + with_cents(abs(self.amount))

    def share_text(self) -> str:
        return "" if self.share is None else self._sign + percent(self.share, 1)

    def in_brief(self) -> str:
        if not self.amount:
            return self.service or "the same"
        return signed(self.amount) + ("" if self.share is None else f" ({percent(self.share, 1)})")

    @property
    def _sign(self) -> str:
        return "+" if self.amount > 0 else "−" if self.amount < 0 else ""


def _columns(standings: Sequence[Standing], *, technical: bool) -> list[ReportColumn[Standing]]:
    def audited(text: Callable[[Audit], str]) -> Callable[[Standing], str]:
        return lambda standing: text(standing.audit) if standing.audit else ""

    def differing(text: Callable[[Difference], str]) -> Callable[[Standing], str]:
        return lambda standing: text(found) if (found := Difference.of(standings, standing.audit)) else ""

    def seconds(standing: Standing) -> str:
        return "" if standing.seconds is None else number(standing.seconds)

    def statistic(name: str, standing: Standing) -> str:
        if name not in standing.statistics:
            return ""
        return percent(standing.statistics[name], 1) if name == "lp_gap" else number(standing.statistics[name])

    stated = {name for standing in standings for name in standing.statistics} - {"seconds"}
    known = _STATISTICS | {name: (name.replace("_", " ").capitalize(), "") for name in sorted(stated - {*_STATISTICS})}
    wastes = not technical and any(standing.audit and standing.audit.waste for standing in standings)
    shortfalls = [Shortfall.of(standing.audit) for standing in standings if standing.audit and standing.audit.valid]
    short, outside = (len({each[field] for each in shortfalls}) > 1 for field in range(2))
    offered: list[tuple[bool, ReportColumn[Standing]]] = [
        (True, ReportColumn("Plan", lambda standing: standing.title, LEFT)),
        (True, ReportColumn("Cost", audited(lambda audit: with_cents(audit.cost)))),
        (has_revenue(standings), ReportColumn("Profit", audited(lambda audit: with_cents(-audit.net_cost)))),
        (short, ReportColumn("Short", audited(lambda audit: number(audit.short, 1)), tip="Units never delivered")),
        (
            outside,
            ReportColumn("Outside limits", audited(lambda audit: number(audit.outside_limits, 1)), tip="In units"),
        ),
        (True, ReportColumn("Difference", differing(Difference.amount_text), tip="From the first row")),
        (True, ReportColumn("%", differing(Difference.share_text), tip="The difference, as a share of the first row")),
        (not technical, ReportColumn("Orders", audited(lambda audit: number(audit.orders)))),
        (wastes, ReportColumn("Waste", audited(lambda audit: number(audit.waste, 1)), tip="In units")),
        (True, ReportColumn("Outcome", lambda standing: standing.verdict, LEFT)),
        (technical, ReportColumn("Seconds", seconds)),
    ]
    columns = [column for wanted, column in offered if wanted]
    for name, (title, tip) in known.items():
        if technical and name in stated:
            columns.append(ReportColumn(title, partial(statistic, name), tip=tip))
    return [*columns, ReportColumn("", lambda standing: standing.note, LEFT)]


class StandingsModel(ReportModel):
    """A contender without a plan has no figures, and says why in their place."""

    standings: Sequence[Standing] = ()

    def show_standings(self, standings: Sequence[Standing], *, technical: bool) -> None:
        self.standings = standings
        self.show_rows(standings, _columns(standings, technical=technical))

    def data(self, index: Index, role: int = Data.DisplayRole) -> Any:
        standing = self.standings[index.row()]
        explains = standing.audit is None and index.column() > 0
        match role:
            case Data.DisplayRole if explains:
                said = (standing.note,) if standing.verdict == REFUSED else (standing.verdict, standing.note)
                return ". ".join(filter(None, said)) if index.column() == 1 else ""
            case Data.TextAlignmentRole if explains:
                return LEFT
            case Data.ToolTipRole:
                return tooltip("\n".join(filter(None, (standing.title, standing.note))))
            case Data.ForegroundRole if standing.audit is None:
                return colour(Role.MUTED)
            case Data.ForegroundRole if standing.audit and not standing.audit.valid and index.column():
                return colour(Role.ERROR)
        return super().data(index, role)
