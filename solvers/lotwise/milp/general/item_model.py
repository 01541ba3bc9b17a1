"""One item's part of the model."""

from lotwise.milp.general.bins import lay_out_bins
from lotwise.milp.general.consumption import ConsumptionOrder
from lotwise.milp.general.demand import Demand
from lotwise.milp.general.draft import Draft
from lotwise.milp.general.facility_location import add_shares
from lotwise.milp.general.insertion import add_insertion
from lotwise.milp.general.limits import find_limits
from lotwise.milp.general.lots import OPENING, possible_lots
from lotwise.milp.general.orders import add_orders
from lotwise.milp.general.service import add_service
from lotwise.milp.general.stock import add_stock
from lotwise.milp.linear import Linear


class ItemModel:
    def __init__(self, draft: Draft, position: int, sales: Demand) -> None:
        self.item = item = draft.scenario.items[position]
        self.sales = sales
        lots = possible_lots(item, draft.horizon)
        limits = find_limits(draft, item, lots, sales.most)
        self.orders = add_orders(draft, position, lots, limits)
        self.bins = lay_out_bins(draft, item, self.orders)
        self.stock = add_stock(draft, position, self.orders, limits, self.bins)
        self.service = add_service(draft, position, sales, self.stock.delivered)
        if item.consumption != "any":
            draft.deferred.append(ConsumptionOrder(draft.program, self.bins, self.stock, limits.deliverable))
        add_insertion(draft, item, self.orders, self.stock.carried, limits.stock)
        add_shares(draft, item, sales, self.orders, self.bins, self.stock, self.service)

    @property
    def demand(self) -> Linear:
        """The planned demand of each period."""
        return self.sales.planned

    @property
    def arrivals(self) -> Linear:
        """The orders that arrive in each period, without opening stock."""
        lots = self.orders.lots
        return (self.orders.quantity * (lots.supplier != OPENING)).sum_by(lots.arrives, len(self.demand))

    @property
    def order_count(self) -> Linear:
        return (self.orders.used * (self.orders.lots.supplier != OPENING)).total()
