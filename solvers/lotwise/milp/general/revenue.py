"""Revenue on a demand line, as tangents that are added where a solution lands (Duran and Grossmann, 1986)."""

import numpy as np

from lotwise.milp.linear import Linear
from lotwise.milp.program import Program
from lotwise.model import Floats

FIRST_TANGENTS = 17
TANGENT_PRECISION = 1e-11  # No tangent is added where the others are within this share of the revenue.
NEIGHBOURS = (-0.01, 0.0, 0.01)  # As shares of the price range: the next solution tends to land nearby.


class RevenueTangents:
    """Each price earns `linear * price - square * price ** 2`."""

    def __init__(
        self, program: Program, price: Linear, linear: Floats, square: Floats, lowest: Floats, highest: Floats
    ) -> None:
        self.price, self.linear, self.square, self.highest = price, linear, square, highest
        self._program, self._range = program, highest - lowest
        best = np.divide(linear, 2 * square, out=highest.copy(), where=square > 0).clip(lowest, highest)
        self.most_revenue = float(self._earned(best).sum())
        self.revenue = program.variables("revenue", len(price), upper=self._earned(best).clip(min=0))
        self._touching: list[Floats] = []
        for share in np.linspace(0, 1, FIRST_TANGENTS):
            self._touch(lowest + share * self._range)

    def refine(self, values: Floats) -> bool:
        prices = self.price.at(values)
        return sum(self._touch(prices + share * self._range) for share in NEIGHBOURS) > 0

    def _earned(self, prices: Floats) -> Floats:
        return prices * (self.linear - self.square * prices)

    def _touch(self, prices: Floats) -> int:
        wanted = np.ones(len(prices), dtype=bool)
        if self._touching:
            too_high = self.square * ((np.array(self._touching) - prices) ** 2).min(axis=0)
            wanted = too_high > TANGENT_PRECISION * (1 + np.abs(self._earned(prices)))
        self._touching.append(np.where(wanted, prices, self._touching[0] if self._touching else prices))
        tangent = (self.linear - 2 * self.square * prices) * self.price + self.square * prices**2
        self._program.at_most("revenue_tangent", self.revenue[wanted], tangent[wanted])
        return int(wanted.sum())
