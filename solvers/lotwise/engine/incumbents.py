"""The incumbent plan and the lower bound of each group. No plan becomes an incumbent without passing the audit."""

import logging
import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import fields, replace

import numpy as np

from lotwise.engine.group import NO_SHORTFALL, Group
from lotwise.engine.reduction import Reduction, restored
from lotwise.model import COST_PARTS, Cell, Path, Scenario
from lotwise.model.links import Link, independent_groups, linked_items
from lotwise.model.wording import figure
from lotwise.plan import Audit, Plan, audit
from lotwise.result import ItemResult, Result, Status
from lotwise.search import Explanation, Outcome, contradicts, within_gap

log = logging.getLogger(__name__)

MOST_EXPLANATIONS = 5
_ITEM_FIGURES = tuple(each.name for each in fields(Audit) if each.name.startswith("item_"))


class Incumbents:
    def __init__(self, scenario: Scenario, gap: float) -> None:
        self.scenario, self.gap = scenario, gap
        self.groups: list[Group] = []
        self._links = dict(audit(scenario.part(()), ()).links)  # All are idle until a group has a plan.
        reduction = Reduction(scenario)
        for index, positions in enumerate(independent_groups(scenario)):
            part = scenario.part(positions)
            problem = part if reduction.problem is scenario else reduction.problem.part(positions)
            group = Group(index, positions, part, problem, tuple(linked_items(part)) if self._links else ())
            if found := [reduction.shortfalls[position] for position in positions if position in reduction.shortfalls]:
                group.unavoidable = tuple(map(sum, zip(*found, strict=True)))
            self.groups.append(group)
        self.infeasible: list[Group] = []
        self.changed = False
        count = len(scenario.items)
        self._items = [ItemResult(Status.STOPPED)] * count
        self._values, self._bounds = np.full(len(self.groups), np.inf), np.full(len(self.groups), -np.inf)
        self._figures = {name: np.zeros(count) for name in _ITEM_FIGURES}
        self._figures |= {"item_costs": np.zeros((count, len(COST_PARTS))), "item_orders": np.zeros(count, np.int64)}

    @property
    def proven(self) -> bool:
        value = float(self._values.sum())
        return value < math.inf and within_gap(value, float(self._bounds.sum()), self.gap)

    def accept(self, method: str, found: Sequence[tuple[Group, Outcome]]) -> None:
        """Takes what a method has found for each group's `problem`, if it improves on an incumbent or a bound."""
        plans = [(group, outcome.plan) for group, outcome in found if outcome.plan is not None]
        whole = [(group, restored(group.scenario, group.problem, plan)) for group, plan in plans]
        rejected = self.offer(method, whole)
        for (group, plan), (_, kept) in zip(plans, whole, strict=True):
            if group.plan is kept:
                group.start = plan
        for group, outcome in found:
            if group not in rejected:
                self.learn(group, method, outcome)
            else:
                log.error("%s gave a plan that fails the audit: %s", method, rejected[group])
                group.note = f"A plan from {method} failed the audit and was set aside: {rejected[group]}"

    def offer(self, method: str, plans: Sequence[tuple[Group, Plan]]) -> dict[Group, str]:
        """Audits plans for the groups' scenarios together, and adopts the better ones. Says why any is invalid."""
        if not plans:
            return {}
        part = self.scenario.part([position for group, _ in plans for position in group.positions])
        report = audit(part, tuple([item_plan for _, plan in plans for item_plan in plan]))
        rejected = _rejections([group for group, _ in plans], report)
        candidates, row = [], 0
        for group, plan in plans:
            rows = range(row, row := row + len(plan))
            if part.best_effort and not group.allows(report.shortfalls_of(rows)):
                rejected.setdefault(group, "it is more short, or further outside the stock limits, than it must be.")
            if group not in rejected:
                candidates.append((group, plan, rows, method))
        self.adopt(report, candidates)
        return rejected

    def adopt(self, report: Audit, candidates: Sequence[tuple[Group, Plan, Sequence[int], str]]) -> None:
        """Takes the audited plans that are no worse than the incumbents. Each comes with its rows in `report`."""
        positions: list[int] = []
        taken: list[int] = []
        for group, plan, rows, method in candidates:
            value = report.net_cost_of(rows, group.links)
            shortfalls = report.shortfalls_of(rows) if self.scenario.best_effort else NO_SHORTFALL
            if group.is_beaten_by(shortfalls, value):
                group.plan, group.value, group.shortfalls, group.method = plan, value, shortfalls, method
                group.start = plan if group.problem.items == group.scenario.items else None
                positions += group.positions
                taken += rows
                for link in group.links:
                    self._links[link] = report.links[link]
        in_scenario, in_report = np.array([positions, taken], dtype=np.int64)
        for name, figures in self._figures.items():
            figures[in_scenario] = getattr(report, name)[in_report]

    def learn(self, group: Group, method: str, outcome: Outcome) -> None:
        """Takes all of an outcome but its plan, and brings the group's status up to date."""
        group.note = outcome.note or group.note
        group.explanation = outcome.explanation or group.explanation
        group.statistics = outcome.statistics or group.statistics
        if outcome.bound is not None and math.isfinite(outcome.bound):
            group.bound = outcome.bound if group.bound is None else max(group.bound, outcome.bound)
        if group.plan is not None:
            self._judge_plan(group, method, outcome)
        elif outcome.infeasible and self.scenario.best_effort and group.unavoidable is not None:
            group.must_fall_shorter = True
        elif outcome.infeasible and group.status != Status.INFEASIBLE:
            group.status, group.method = Status.INFEASIBLE, method
            self.infeasible.append(group)
        self._values[group.index] = group.value
        # A reduction that has no plan bounds nothing: the scenario's best plan may then fall shorter, and cost less.
        bound = None if self.scenario.best_effort and group.plan is None else group.bound
        self._bounds[group.index] = -np.inf if bound is None else bound
        for position, plan in zip(group.positions, group.plan or (None,) * len(group.positions), strict=True):
            self._items[position] = ItemResult(group.status, plan, group.method, bound)
        self.changed = True

    def _judge_plan(self, group: Group, method: str, outcome: Outcome) -> None:
        if outcome.infeasible:
            log.error("%s calls a group infeasible that has an audited plan", method)
        if group.bound is not None and group.bound > group.value:
            if contradicts(group.bound, group.value):
                log.error("The bound %r is above an audited plan at %r (%s)", group.bound, group.value, method)
                group.bound = None
            else:
                group.bound = group.value
        proven = within_gap(group.value, group.bound, self.gap)
        if proven and group.status != Status.OPTIMAL:
            group.method = method
        group.status = Status.OPTIMAL if proven else Status.FEASIBLE

    def snapshot(self, seconds: float) -> Result:
        self.changed = False
        figures, status = None, Status.INFEASIBLE if self.infeasible else Status.STOPPED
        if np.isfinite(self._values).all():
            copies = {name: values.copy() for name, values in self._figures.items()}
            figures = Audit(violations=(), links=dict(self._links), **copies)  # type: ignore[arg-type]
            status = Status.OPTIMAL if self.proven else Status.FEASIBLE
        bound = float(self._bounds.sum())
        methods = Counter([group.method for group in self.infeasible or self.groups if group.method])
        statistics: Counter[str] = Counter()
        for group in self.groups:
            if group.statistics:
                statistics.update(group.statistics)
        if gaps := [group.statistics["lp_gap"] for group in self.groups if "lp_gap" in group.statistics]:
            statistics["lp_gap"] = sum(gaps) / len(gaps)  # type: ignore[assignment]  # Shares do not add up.
        message, cells = self._explain() if self.infeasible else (self._note(status), ())
        return Result(
            scenario=self.scenario,
            status=status,
            items=tuple(self._items),
            audit=figures,
            bound=bound if math.isfinite(bound) and not self.infeasible else None,
            method=", ".join(name for name, _ in methods.most_common()),
            seconds=seconds,
            message=message,
            cells=cells,
            explanation=_whole_explanation(self.infeasible[0]) if self.infeasible else None,
            statistics=dict(statistics),
        )

    def _note(self, status: Status) -> str | None:
        if status == Status.OPTIMAL:
            return None
        wanting = Status.STOPPED if status == Status.STOPPED else Status.FEASIBLE
        return next((group.note for group in self.groups if group.status == wanting and group.note), None)

    def _explain(self) -> tuple[str, tuple[Cell, ...]]:
        lines: list[str] = []
        cells: list[Cell] = []
        for group in self.infeasible[:MOST_EXPLANATIONS]:
            explanation = _whole_explanation(group)
            lines.append(explanation.message)
            cells += explanation.cells
        if more := sum(len(group.positions) for group in self.infeasible[MOST_EXPLANATIONS:]):
            lines.append(f"{figure(more)} more {'item has' if more == 1 else 'items have'} no plan.")
        return "\n".join(lines), tuple(cells)


def _whole_explanation(group: Group) -> Explanation:
    """The group's explanation, with paths that start at the whole scenario."""
    if (found := group.explanation) is None:
        names = ", ".join(item.name for item in group.scenario.items[:5])
        return Explanation(f"{names}: no plan can meet all the rules.")

    def whole(path: Path) -> Path:
        return ("items", group.positions[int(path[1])], *path[2:]) if path[0] == "items" else path

    repairs = [replace(r, values={whole(path): value for path, value in r.values.items()}) for r in found.repairs]
    cells = [Cell(whole(cell.path), cell.period) for cell in found.cells]
    return replace(found, cells=tuple(cells), repairs=tuple(repairs))


def _rejections(groups: Sequence[Group], report: Audit) -> dict[Group, str]:
    """The groups whose plans break a rule, each with the first one broken."""
    if report.valid:
        return {}
    owners: dict[int | Link | None, Group] = dict(enumerate(group for group in groups for _ in group.positions))
    owners |= {link: group for group in groups for link in group.links}
    return {owners[violation.link or violation.item]: violation.message for violation in reversed(report.violations)}
