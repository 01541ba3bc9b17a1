import math

import numpy as np
import pytest

from lotwise.milp.general.pieces import pieces_of
from lotwise.model import Curve
from lotwise.model.cost_curve import CostCurve
from lotwise.plan import audit, replay_orders
from tests.support.build import single

TIERS = [{"from": 0, "unit": [9, 3]}, {"from": 10, "unit": [9, 2]}]
QUANTITIES = [4.0, 10.0, 16.0]


@pytest.mark.parametrize(
    ("shape", "costs"),
    [
        ({"unit": [9, 3]}, [12, 30, 48]),
        ({"incremental": TIERS}, [12, 30, 42]),
        ({"all_units": TIERS}, [12, 20, 32]),
        ({"points": [[0, 0], [10, 30], [20, 25]]}, [12, 30, 27]),
        ({"power": {"scale": [9, 3], "exponent": 1}}, [12, 30, 48]),
    ],
)
def test_the_audit_the_methods_and_the_general_model_read_a_curve_alike(shape, costs):
    curve, quantities = Curve.from_json({"fixed": 5, **shape}), np.array(QUANTITIES)
    for quantity, cost in zip(QUANTITIES, costs, strict=True):
        one = single([0, quantity], {"cost": curve})
        audited = audit(one, (replay_orders(one.items[0], np.array([[0, quantity]])),)).cost
        assert CostCurve(curve, 2).cost(1, quantity) == audited == pytest.approx(cost + 5)
    assert CostCurve(curve, 2).cost(1, quantities) - 5 == pytest.approx(costs)
    pieces, column = pieces_of(curve, 2, np.ones(3, dtype=int), np.full(3, 20.0)), quantities[:, None]
    inside = (pieces.start <= column) & (column < pieces.end)
    assert (pieces.cost_at_start + pieces.slope * (column - pieces.start))[inside] == pytest.approx(costs)


def test_nothing_is_free_and_there_is_no_price_past_the_last_point():
    curve = Curve(fixed=5, points=((0, 0), (10, 30)))
    assert [CostCurve(curve, 1).cost(0, quantity) for quantity in (0, 10, 11)] == [0, 35, math.inf]
