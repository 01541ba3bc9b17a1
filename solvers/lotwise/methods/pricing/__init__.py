"""Prices and orders for one item."""

from lotwise.methods import concave, perishable, plain
from lotwise.methods.method import Method
from lotwise.methods.pricing.each_period import PriceEachPeriod
from lotwise.methods.pricing.linear_echelons import PriceLinearEchelons
from lotwise.methods.pricing.shelf_life import PriceShelfLife
from lotwise.methods.pricing.single_price import SinglePrice
from lotwise.methods.pricing.two_echelon import PriceTwoEchelons

METHODS: tuple[Method, ...] = (
    PriceEachPeriod(),
    PriceShelfLife(),
    SinglePrice((*plain.METHODS, *concave.METHODS, *perishable.METHODS)),
    PriceLinearEchelons(),
    PriceTwoEchelons(),
)
