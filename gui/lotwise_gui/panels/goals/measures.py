"""What goals can measure, in a planner's words."""

from dataclasses import dataclass

from lotwise.model import Goal
from lotwise_gui.formatting import money, number


@dataclass(frozen=True)
class Measure:
    title: str
    tip: str
    is_money: bool = True


MEASURES = {
    "cost": Measure("Total cost", "All costs together."),
    "orders": Measure("Number of orders", "Over all items and suppliers.", is_money=False),
    "holding": Measure("Holding cost", "For stock on the shelf and in the back room."),
    "backlog": Measure("Backlog cost", "For demand that is delivered late."),
    "waste": Measure("Waste (units)", "What expires or decays.", is_money=False),
    "mismatch": Measure(
        "Mismatch (units)", "By how much each period's arriving orders miss its demand.", is_money=False
    ),
    "ordering": Measure("Ordering cost", "Fixed costs of orders, and the cost of packs."),
    "purchase": Measure("Purchase cost", "What is paid for the units themselves."),
    "lost_sales": Measure("Cost of lost sales", "For demand that is never delivered."),
    "disposal": Measure("Disposal cost", "For what expires or decays."),
    "transfer": Measure("Transfer cost", "For moving stock from the back room to the shelf."),
    "insertion": Measure("Rearranging cost", "For rearranging stock when an order arrives."),
}
"""A new goal takes the first of these measures that is not in use."""


def amount(goal: Goal, value: float) -> str:
    return money(value) if MEASURES[goal.measure].is_money else number(value)
