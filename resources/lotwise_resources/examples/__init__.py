"""The example projects of the gallery, simplest first."""

from dataclasses import dataclass
from pathlib import Path

INVENTED = "Invented data."


@dataclass(frozen=True)
class Example:
    key: str
    """The name of its file, without the extension."""
    title: str
    what_to_try: str
    source: str = INVENTED

    @property
    def path(self) -> Path:
        return Path(__file__).with_name(f"{self.key}.lotwise")


EXAMPLES = (
    Example(
        "first-plan",
        "A first plan",
        "Drag an order on the chart and watch what it does to the stock and the cost. "
        "Then open Compare to see what the textbook rules would have cost.",
    ),
    Example(
        "dairy-shelf",
        "A dairy shelf",
        "Shoppers reach for the freshest milk, and two suppliers deliver with different dates. "
        "Compare the consumption orders to see what that habit costs.",
    ),
    Example(
        "machine-shop",
        "A machine shop with pull tags",
        "Each pull tag orders 600 rod caps, whatever the week needs. "
        "Switch to the scenario with any lot size, and open Flow to see a late delivery run backwards.",
        "Data from the case study in Grewal (1999).",
    ),
    Example(
        "price-breaks",
        "Price breaks",
        "The manufacturer cuts the price of the whole order at 300 and at 600 boxes, but needs a month. "
        "Click an order to see the breaks on the chart, then double the holding cost.",
    ),
    Example(
        "shared-line",
        "A shared filling line",
        "Four drinks share one line, which is serviced in week 6. "
        "Look at its load under Resources, then compare the scenarios to see what a second shift saves.",
    ),
    Example(
        "pricing",
        "Setting the price",
        "Demand for garden soil falls as the price rises, so prices and orders are chosen together. "
        "Compare the scenarios to see what one price for the whole year gives away.",
    ),
    Example(
        "warehouse-and-shop",
        "A warehouse and a shop",
        "Bicycles are cheap to keep in the warehouse and dear in the shop, but each van trip costs. "
        "Follow a lot through Flow, then raise the cost of a transfer.",
    ),
    Example(
        "back-room",
        "A back room",
        "Fresh packs on the shelf stop the older ones from selling, unless they wait in the back room. "
        "See them held back in Flow, and compare with the scenario that shelves everything.",
    ),
    Example(
        "decay",
        "Fruit that decays",
        "Strawberries spoil faster with each day, so large orders must allow for the loss. "
        "Open Stock to see each lot age, then halve the decay.",
    ),
    Example(
        "tolerances",
        "A forecast with tolerances",
        "Demand may leave the forecast by 15%, and the cost should fall by up to 6%. "
        "Move the sliders under Tolerances, and watch the planned demand shift within its band.",
    ),
    Example(
        "goals",
        "Goals in order of priority",
        "Several plans share the least cost, and the goals choose among them. "
        "Reorder them under Goals, or switch scenarios, to see stock traded for backlog at the same total.",
        "Data from chapter 5 of Grewal (1999).",
    ),
)
