"""One item's part of the model."""

from lotwise.milp.general.bins import lay_out_bins
from lotwise.milp.general.builder import ModelBuilder
from lotwise.milp.general.consumption import ConsumptionOrder
from lotwise.milp.general.demand import Demand
from lotwise.milp.general.facility_location import add_shares
from lotwise.milp.general.insertion import add_insertion
from lotwise.milp.general.limits import find_limits
from lotwise.milp.general.lots import possible_lots
from lotwise.milp.general.orders import add_orders
from lotwise.milp.general.service import add_service, most_due
from lotwise.milp.general.stock import add_stock
from lotwise.milp.linear import Linear
from lotwise.plan.lots import OPENING


class ItemProgram:
    def __init__(self, builder: ModelBuilder, position: int, sales: Demand) -> None:
        self.item = item = builder.scenario.items[position]
        self.sales = sales
        lots = possible_lots(item, builder.horizon)
        limits = find_limits(builder, item, lots, most_due(item, sales))
        self.orders = add_orders(builder, position, lots, limits)
        self.bins = lay_out_bins(builder, item, self.orders)
        self.stock = add_stock(builder, position, self.orders, limits, self.bins)
        self.service = add_service(builder, position, sales, self.stock.delivered)
        if item.consumption != "any":
            builder.deferred.append(ConsumptionOrder(builder.program, self.bins, self.stock, limits.deliverable))
        add_insertion(builder, item, self.orders, self.stock.carried, limits.stock)
        add_shares(builder, item, sales, self.orders, self.bins, self.stock, self.service)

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
