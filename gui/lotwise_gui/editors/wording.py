"""What each field is called and what it means, in a planner's words. `{period}` becomes "week", "day" and so on."""

from dataclasses import dataclass

NO_LIMIT = "No limit"
INFINITY = "∞"  # No limit, in a cell.


@dataclass(frozen=True)
class Wording:
    title: str
    tip: str
    blank: str = ""
    """An empty box shows this text, which says what leaving it empty means."""
    share: bool = False
    """A share is typed and shown as a percentage."""


# A key is a path from the item or the scenario, without its positions.
WORDING = {
    "name": Wording("Name", "Names are unique within their list."),
    "description": Wording("Notes", "Anything worth remembering about this scenario.", "Optional"),
    "periods": Wording("Horizon", "The number of periods, and their labels."),
    "period_unit": Wording("A period is a", "Used in labels and messages. It changes no number."),
    "start": Wording("Starting on", "The date on which the first {period} begins."),
    "best_effort": Wording(
        "Plan even if stock runs short",
        "Best effort: first as little unmet demand as possible, then as little stock under its safety level or over "
        "its maximum, then the lowest cost. It changes nothing where all of these can be met.",
    ),
    "resources": Wording("Resource", "A line, a machine, a truck or a budget that orders share."),
    "resources.name": Wording("Name", "A line, a machine, a truck or a budget that orders share."),
    "resources.capacity": Wording(
        "Capacity per {period}", "What all orders of a {period} may take together.", NO_LIMIT
    ),
    "demand": Wording("Demand", "Units needed in each {period}. Type or paste them in the grid.", "0"),
    "demand_tolerance": Wording(
        "Tolerance (%)",
        "How far this item’s planned demand may leave its forecast, when tolerances are on.",
        "As scenario",
        share=True,
    ),
    "holding_cost": Wording("Holding cost", "For each unit on the shelf at the end of a {period}.", "0"),
    "holding_by_age": Wording(
        "Holding at age {0}", "For each unit of this age, on top of the holding cost. The last age repeats.", "0"
    ),
    "decay_by_age": Wording(
        "Decay at age {0} (%)",
        "The share of a lot lost in a {period} at this age. The last age repeats.",
        "0",
        share=True,
    ),
    "disposal_cost": Wording("Disposal cost", "What it costs to throw a unit away.", "0"),
    "backlog_cost": Wording("Backlog cost", "For each {period} that a unit is delivered late.", "0"),
    "backlog_by_delay": Wording(
        "Cost at delay {1}", "For each unit delivered this many {period}s late. Longer delays are not allowed.", "0"
    ),
    "lost_sale_cost": Wording("Lost sale cost", "For each unit of demand that is never delivered.", "0"),
    "consumption": Wording(
        "Which lot sells first", "The consumption order: how lots leave the shelf. Shoppers take the freshest."
    ),
    "waiting": Wording(
        "Waiting demand", "Units that were due before the plan starts, and are still to be delivered.", "0"
    ),
    "opening_stock": Wording(
        "On hand",
        "All units in stock at the start. A new count keeps the lots’ dates, and leaves orders on their way alone.",
        "0",
    ),
    "opening_stock.quantity": Wording("Quantity", "The units in this lot. They are paid for already.", "0"),
    "opening_stock.on_order": Wording("On order", "Units on their way. Each order is in the item’s Stock section."),
    "opening_stock.arrives": Wording("Due in", "The number of the {period} in which it arrives.", "1"),
    "opening_stock.due": Wording("Due", "The day on which it should arrive. A day before the start makes it overdue."),
    "opening_stock.overdue": Wording("Overdue", "It should have come before the plan starts, and has not."),
    "opening_stock.supplier": Wording("Supplier", "Who it was ordered from."),
    "opening_stock.expiry": Wording(
        "Use by", "The last day on which it may be used. The plan counts only the {period}s that it outlasts.", "Keeps"
    ),
    "opening_stock.age": Wording("Age ({period}s)", "How many {period}s ago it arrived.", "0"),
    "opening_stock.on_shelf": Wording("On the shelf", "How much of it has left the back room already.", "0"),
    "opening_stock.shelf_life": Wording(
        "Life left ({period}s)", "In how many {period}s it can be used, from its arrival.", "Keeps"
    ),
    "safety_stock": Wording(
        "Safety stock", "The least stock at the end of a {period}, once an order can arrive.", "None"
    ),
    "max_stock": Wording("Maximum stock", "The most stock at the end of a {period}.", NO_LIMIT),
    "whole_units": Wording("Whole units only", "Orders and deliveries are whole numbers."),
    "back_room": Wording("Back room", "Lots arrive in a store room or warehouse, and move to the shelf from there."),
    "back_room.holding_cost": Wording("Back room holding", "For each unit there at the end of a {period}.", "0"),
    "back_room.transfer_cost": Wording("Transfer cost", "For each unit moved to the shelf.", "0"),
    "insertion": Wording("Rearranging", "An order that arrives while stock is on hand pays for rearranging it."),
    "insertion.fixed": Wording("Rearranging, fixed", "Paid when an order arrives while stock is on hand.", "0"),
    "insertion.unit": Wording("Rearranging a unit", "For each unit rearranged, new and old.", "0"),
    "market": Wording("Market", "Lotwise chooses prices and orders together, for the most profit."),
    "market.max_demand": Wording("Demand at price 0", "Units that would sell in a {period} if they were free."),
    "market.slope": Wording("Price sensitivity", "Units fewer sold for each 1 added to the price."),
    "market.min_price": Wording("Lowest price", "The price may not go below this.", "None"),
    "market.max_price": Wording("Highest price", "The price may not go above this.", NO_LIMIT),
    "market.single_price": Wording("One price throughout", "The same price in every {period}."),
    "market.segments": Wording("Segment {1}", "Customers who buy up to a quantity at a price."),
    "market.segments.price": Wording("Segment {1} price", "What these customers pay for a unit.", "0"),
    "market.segments.quantity": Wording("Segment {1} units", "The most that they buy in a {period}.", "0"),
    "suppliers": Wording("Supplier", "A vendor, a production line or a subcontractor."),
    "suppliers.name": Wording("Name", "A vendor, a production line or a subcontractor."),
    "suppliers.cost": Wording("Price per unit", "The purchase or production cost of each unit ordered.", "0"),
    "suppliers.cost.fixed": Wording("Cost per order", "Paid once for each order: delivery, paperwork, a setup.", "0"),
    "suppliers.lead_time": Wording(
        "Lead time ({period}s)", "Whole {period}s from placing an order to its arrival.", "0"
    ),
    "suppliers.shelf_life": Wording(
        "Shelf life ({period}s)", "In how many {period}s a lot can be used, counting the one it arrives in.", "Keeps"
    ),
    "suppliers.capacity": Wording(
        "Capacity", "The largest order that this supplier takes. 0 closes it for that {period}.", NO_LIMIT
    ),
    "suppliers.min_order": Wording("Minimum order", "The least that can be ordered, if anything is.", "None"),
    "suppliers.pack_size": Wording("Pack size", "Orders are whole packs of this many units.", "None"),
    "suppliers.pack_cost": Wording("Cost per pack", "Paid for each pack, pallet or truck.", "0"),
    "suppliers.pinned": Wording(
        "Pinned order", "A quantity that you fix; Lotwise plans around it. Blank is free.", "None"
    ),
    "suppliers.placed": Wording(
        "Order placed", "The first {period}’s pinned order has been sent, so it cannot be moved or unpinned."
    ),
    "suppliers.uses": Wording("Resource use", "What an order takes of a shared resource."),
    "suppliers.uses.setup": Wording("Use per order", "What each order takes of the resource, such as setup time.", "0"),
    "suppliers.uses.unit": Wording("Use per unit", "What each unit ordered takes of the resource.", "0"),
}

HOLDING_RATE = Wording(
    "or % of price a year",
    "The same holding cost as a yearly share of the first supplier’s price. What you type here sets the amount above, "
    "which stays as it is if the price or the length of a period changes later.",
)

# The parts of any curve. `{curve}` is the curve's own title, and `{start}` the quantity at which a tier starts.
CURVE_PARTS = {
    "fixed": Wording("{curve}, fixed", "Paid once in a {period} in which the quantity is above 0.", "0"),
    "incremental.start": Wording("From quantity", "The quantity at which this tier starts."),
    "incremental.unit": Wording("{curve} from {start}", "For each unit within this tier.", "0"),
    "all_units.start": Wording("From quantity", "The quantity from which this price holds for every unit."),
    "all_units.unit": Wording("{curve} from {start}", "For every unit, once the quantity reaches this tier.", "0"),
    "points": Wording("Point", "Straight lines join the points. The quantity cannot pass the last one."),
    "power.scale": Wording(
        "{curve}, scale", "The cost is the scale times the quantity to the power of the exponent.", "0"
    ),
    "power.exponent": Wording("Exponent", "Above 0 and at most 1. The lower it is, the more a large quantity saves."),
}

CHOICES = {
    "any": "Whichever is best",
    "fifo": "Oldest first (FIFO)",
    "lifo": "Newest first (LIFO)",
    "fefo": "Soonest to expire first (FEFO)",
    "lefo": "Freshest: latest to expire (LEFO)",
}

MARKET_KINDS = {
    "forecast": "Demand is a forecast",
    "line": "Demand falls as the price rises",
    "segments": "Segments, each with its price",
}

SHAPES = {
    "unit": "The same for each unit",
    "all_units": "Price breaks on all units",
    "incremental": "Tiers, each with its own price",
    "points": "A line through points",
    "power": "Economies of scale",
}

# The model's messages use the names of the file format.
FILE_WORDS = {
    '"pack_size"': "pack size",
    '"max_price"': "highest price",
    '"single_price"': "one price throughout",
    '"incremental"': "tiers",
    '"fuzzy"': "tolerances",
    'is missing. A market has "max_demand" and "slope", or "segments".': "is needed.",
}
