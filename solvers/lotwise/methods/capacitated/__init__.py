"""One item under a supplier's capacity."""

from lotwise.methods.capacitated.constant_capacity import ConstantCapacity
from lotwise.methods.capacitated.stock_levels import StockLevels
from lotwise.methods.method import Method

METHODS: tuple[Method, ...] = (StockLevels(), ConstantCapacity())
