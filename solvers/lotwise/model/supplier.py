"""A source of an item: a vendor, a production line, a subcontractor."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated

from lotwise.model.curve import CURVE, FREE, Curve
from lotwise.model.errors import InputError
from lotwise.model.kinds import LOWER_LIMITS, NAME, SERIES, SWITCH, UPPER_LIMITS, ByPeriod, Number
from lotwise.model.record import EMPTY_MAP, MapOf, Nested, Record
from lotwise.model.series import Limits, Series, any_positive, entries, value_in

SHELF_LIFE = Number(least=1, whole=True)


@dataclass(frozen=True, kw_only=True)
class Usage(Record):
    """What an order takes of a resource: `setup + unit * quantity`."""

    setup: Annotated[Series, SERIES] = 0
    unit: Annotated[Series, SERIES] = 0


@dataclass(frozen=True, kw_only=True)
class Supplier(Record):
    """No period has two orders from one supplier. Its series go by the date of ordering, not of arrival."""

    noun = "supplier"

    name: Annotated[str, NAME]
    cost: Annotated[Curve, CURVE] = FREE
    lead_time: Annotated[int, Number(whole=True)] = 0
    shelf_life: Annotated[Limits | None, ByPeriod(SHELF_LIFE, gaps=True)] = None
    capacity: Annotated[Limits | None, UPPER_LIMITS] = None
    min_order: Annotated[Limits | None, LOWER_LIMITS] = None
    pack_size: Annotated[float | None, Number(positive=True)] = None
    pack_cost: Annotated[Series | None, SERIES] = None
    uses: Annotated[Mapping[str, Usage], MapOf(Nested(Usage))] = EMPTY_MAP
    pinned: Annotated[Limits | None, LOWER_LIMITS] = None
    placed: Annotated[bool, SWITCH] = False
    """The order that is pinned in period 1 has been sent."""

    @property
    def has_pins(self) -> bool:
        return self.pinned is not None and bool(entries(self.pinned))

    def check(self) -> None:
        if self.pack_size is None and any_positive(self.pack_cost):
            raise InputError('a cost for each pack needs a "pack_size".', "pack_cost")
        if self.placed and (self.pinned == () or not value_in(self.pinned, 0)):
            raise InputError(
                "the first period's order has been placed, so it stays pinned. Take it back first.", "pinned"
            )
