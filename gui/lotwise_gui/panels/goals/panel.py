"""The goals panel: goals in order of priority, each with what the plan reaches."""

from dataclasses import replace
from functools import partial

from lotwise.model import Goal
from lotwise.plan import GoalValue
from lotwise.plan.auditing.goals import measure_of
from lotwise.result import Result, Status
from lotwise_gui import theme
from lotwise_gui.document import Document
from lotwise_gui.formatting import HALF_CENT, money
from lotwise_gui.panels.goals.card import GoalCard
from lotwise_gui.panels.goals.measures import MEASURES
from lotwise_gui.panels.goals.reordering import changed_figures, changed_orders, is_reordering
from lotwise_gui.widgets.controls import STRETCH, column, frame, row, text_button
from lotwise_gui.widgets.panes import LazyPane
from lotwise_gui.widgets.plain_text import label, show_or_hide

INTRODUCTION = (
    "Cost is not all that counts. List what you want to keep low, most important first: the number of orders, stock, "
    "waste. Each goal is met as well as it can be without worsening the ones above it."
)
IN_USE = (
    "Most important first; drag to reorder. A target of 0 means as low as the goals above allow. "
    "Among equal plans, the cheapest is taken."
)
REPLACES_TOLERANCES = "Adding a goal switches the tolerances off: a scenario has one or the other."


class GoalsPanel(LazyPane):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._latest: Result | None = None
        self._before_reordering: Result | None = None
        self._drop_at: int | None = None
        self.cards: list[GoalCard] = []
        self.introduction, self.summary = label(style="muted", wrap=True), label(wrap=True)
        self.add = text_button("Add a goal", self._add, "link", "add")
        self.add.setObjectName("Scenario.goals")
        self.effect, self.figures, self.orders = frame("card"), label(wrap=True), label(style="caption", wrap=True)
        heading, self._list = label("What the new priorities changed", "heading"), column()
        column(heading, self.figures, self.orders, on=self.effect, margins=(10, 8, 10, 8), spacing=4)
        parts = (self.introduction, self._list, row(self.add, STRETCH), self.summary, self.effect)
        column(*parts, STRETCH, on=self, margins=(12, 10, 12, 10))
        document.result_changed.connect(self._remember_result)
        document.inputs_changed.connect(self.refresh)
        document.result_changed.connect(self.refresh)
        self._remember_result()

    def _remember_result(self) -> None:
        result, latest = self._document.current_result, self._latest
        if result is None or result.audit is None:
            return
        if latest and latest.scenario is not result.scenario:
            self._before_reordering = latest if is_reordering(latest.scenario, result.scenario) else None
        self._latest = result

    def _update(self) -> None:
        scenario, result, stale = self._document.scenario, self._document.result, self._document.stale
        warning = REPLACES_TOLERANCES if scenario.fuzzy else ""
        self.introduction.setText(IN_USE if scenario.goals else f"{INTRODUCTION}\n\n{warning}".strip())
        while len(self.cards) > len(scenario.goals):
            card = self.cards.pop()
            card.hide()
            card.deleteLater()
        while len(self.cards) < len(scenario.goals):
            self._add_card()
        report = result.audit if result else None
        proven = result is not None and result.status == Status.OPTIMAL
        for card, goal in zip(self.cards, scenario.goals, strict=True):
            reached = GoalValue(goal, measure_of(goal, report)) if report else None
            card.show_goal(goal, reached, stale=stale, proven=proven)
        current = result if scenario.goals and not stale else None
        show_or_hide(self.summary, _summary(current) if current else "")
        theme.set_kind(self.summary, "" if report else "error")
        self._show_effect(current)

    def _show_effect(self, result: Result | None) -> None:
        before = self._before_reordering if result and result is self._latest else None
        self.effect.setVisible(before is not None)
        if before and result:
            figures, orders = changed_figures(before, result), changed_orders(before, result)
            unchanged = "Every goal reaches the same value." if orders else "Nothing: the plan is the same."
            self.figures.setText("\n".join(figures) or unchanged)
            show_or_hide(self.orders, "\n".join(orders))

    def _add_card(self) -> None:
        card = GoalCard(self._document, len(self.cards))
        card.dragged.connect(partial(self._drag, card.position))
        card.dropped.connect(partial(self._drop, card.position))
        card.grip.stepped.connect(partial(self._step, card.position))
        self.cards.append(card)
        self._list.addWidget(card)

    def _add(self) -> None:
        scenario = self._document.scenario
        in_use = {goal.measure for goal in scenario.goals}
        goal = Goal(measure=next((name for name in MEASURES if name not in in_use), "cost"))
        self._document.set_scenario(replace(scenario, fuzzy=None, goals=(*scenario.goals, goal)), "Add goal")
        self.cards[-1].measure.setFocus()

    def _drag(self, position: int, top: int) -> None:
        """The held card follows the mouse, and the others close up round the gap that it would drop into."""
        area, spacing, held = self._list.geometry(), self._list.spacing(), self.cards[position]
        top = max(area.top(), min(top, area.bottom() + 1 - held.height()))
        held.move(held.x(), top)
        y, self._drop_at = area.top(), 0
        for card in (card for card in self.cards if card is not held):
            above = y + card.height() / 2 < top
            self._drop_at += above
            card.move(card.x(), y if above else y + held.height() + spacing)
            y += card.height() + spacing

    def _drop(self, position: int) -> None:
        target, self._drop_at = self._drop_at, None
        self._list.invalidate()
        self._list.setGeometry(self._list.geometry())
        if target is not None:
            self._step(position, target - position)

    def _step(self, position: int, steps: int) -> None:
        goals = list(self._document.scenario.goals)
        if 0 <= position + steps < len(goals):
            goals.insert(position + steps, goals.pop(position))
            self._document.edit(("goals",), goals, "Reorder goals")
            self.cards[position + steps].grip.setFocus()


def _summary(result: Result) -> str:
    if result.audit is None or result.message:
        return result.message or ""
    if result.plain is None or result.plain.audit is None or result.plain.status != Status.OPTIMAL:
        return ""
    extra = result.audit.net_cost - result.plain.audit.net_cost
    if extra < HALF_CENT:
        return "These goals cost nothing extra: no plan without them is cheaper."
    return f"These goals cost {money(extra)} more than the best plan without them."
