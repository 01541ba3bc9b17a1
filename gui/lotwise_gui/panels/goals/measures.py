"""What goals can measure, in a planner's words."""

from dataclasses import dataclass

from lotwise.model import Goal
from lotwise.model.objective import COST_TITLES
from lotwise_gui.formatting import money, number


@dataclass(frozen=True)
class Measure:
    title: str
    tip: str


def _part(part: str, tip: str) -> Measure:
    return Measure(f"{COST_TITLES[part]} cost", tip)


MEASURES = {
    "cost": Measure("Total cost", "All costs together."),
    "orders": Measure("Number of orders", "Over all items and suppliers."),
    "holding": _part("holding", "For stock on the shelf and in the back room."),
    "backlog": _part("backlog", "For demand that is delivered late."),
    "waste": Measure("Waste (units)", "What expires or decays."),
    "mismatch": Measure("Mismatch (units)", "By how much each period's arriving orders miss its demand."),
    "ordering": _part("ordering", "Fixed costs of orders, and the cost of packs."),
    "purchase": _part("purchase", "What is paid for the units themselves."),
    "lost_sales": _part("lost_sales", "For demand that is never delivered."),
    "disposal": _part("disposal", "For what expires or decays."),
    "transfer": _part("transfer", "For moving stock from the back room to the shelf."),
    "insertion": _part("insertion", "For rearranging stock when an order arrives."),
}
"""A new goal takes the first of these measures that is not in use."""


def amount(goal: Goal, value: float) -> str:
    return money(value) if goal.is_money else number(value)
