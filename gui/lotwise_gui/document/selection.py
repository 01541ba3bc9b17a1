"""What is picked within the current item. The chart, the grid and the flow view share it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Selection:
    """A period alone stands for that period's demand. With a lot, it is the period in which the lot is placed."""

    period: int | None = None
    lot: int | None = None
    """As `lotwise.plan.lot_number` counts."""


NOTHING = Selection()
