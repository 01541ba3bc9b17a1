"""Stock that the plan starts with: on hand, or on order."""

import math
from dataclasses import dataclass
from datetime import date
from typing import Annotated

from lotwise.model.errors import InputError
from lotwise.model.kinds import DATE, NAME, NUMBER, SWITCH, Number
from lotwise.model.record import Record
from lotwise.model.supplier import SHELF_LIFE
from lotwise.model.wording import units


@dataclass(frozen=True, kw_only=True)
class OpeningLot(Record):
    """As in the file, `arrives` counts from 1. Plans go by periods, so `expiry` and `due` only name the very day."""

    quantity: Annotated[float, NUMBER]
    arrives: Annotated[int, Number(least=1, whole=True)] = 1
    shelf_life: Annotated[int | None, SHELF_LIFE] = None
    expiry: Annotated[date | None, DATE] = None
    age: Annotated[int, Number(whole=True)] = 0
    on_shelf: Annotated[float, NUMBER] = 0
    """How much of it has left the back room already."""
    on_order: Annotated[bool, SWITCH] = False
    """Tells an order that is due in period 1 from stock on hand."""
    supplier: Annotated[str | None, NAME] = None
    due: Annotated[date | None, DATE] = None
    overdue: Annotated[bool, SWITCH] = False
    """It was due before period 1, and `arrives` is when the plan now expects it."""

    @property
    def is_on_hand(self) -> bool:
        return self.arrives == 1 and not (self.on_order or self.supplier or self.due or self.overdue)

    @property
    def arrived(self) -> int:
        """The period, from 0, from which its age counts. It is negative for a lot that came before period 1."""
        return self.arrives - 1 - self.age

    @property
    def expires(self) -> float:
        """The last period, from 0, in which the lot can be used. Infinite without a shelf life."""
        return self.arrives - 2 + (self.shelf_life or math.inf)

    def check(self) -> None:
        for field in ("age", "on_shelf"):
            if getattr(self, field) and not self.is_on_hand:
                raise InputError("is for stock on hand, and this lot is still on its way.", field)
        if self.on_shelf > self.quantity:
            raise InputError(f"is {units(self.on_shelf)}, but the lot has only {units(self.quantity)}.", "on_shelf")
        if self.expiry and self.shelf_life is None:
            raise InputError('needs a "shelf_life", which is what the plan goes by.', "expiry")
