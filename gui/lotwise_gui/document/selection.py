"""What is picked within the current item. The chart, the grid and the flow view share it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Selection:
    """A period alone selects that period's demand. With a lot, the period is the one in which the lot is placed."""

    period: int | None = None
    lot: int | None = None
    """Lots are numbered as by `lotwise.plan.lot_number`."""


NOTHING = Selection()
