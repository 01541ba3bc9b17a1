"""What the recursions ask of an item beyond its features."""

from lotwise.methods.method import Fit, refused
from lotwise.model import Feature, Item, expand
from lotwise.model.cost_curve import CostCurve
from lotwise.model.series import entries

ALWAYS_COVERED = frozenset(
    {Feature.SEVERAL_SUPPLIERS, Feature.LEAD_TIME, Feature.CLOSED_PERIODS, Feature.CONSUMPTION_ORDER}
    | {Feature.WHOLE_UNITS}
)
OPENING_LOTS = frozenset({Feature.OPENING_STOCK, Feature.INCOMING_STOCK, Feature.AGED_ORDER})
EXPIRY = frozenset({Feature.SHELF_LIFE, Feature.DISPOSAL})
CURVES = frozenset({Feature.PRICE_BREAKS, Feature.NONLINEAR_HOLDING})
CUMULATIVE = ALWAYS_COVERED | OPENING_LOTS | CURVES | {Feature.BACKLOG, Feature.NONLINEAR_BACKLOG}
"""What every recursion over the total bought so far covers."""


def stated_quantities(item: Item) -> tuple[float, ...]:
    """Every figure of the demand, the safety stock and the opening lots."""
    return (*entries(item.demand), *entries(item.safety_stock), *(lot.quantity for lot in item.opening_stock))


def refuse_fractions(item: Item) -> Fit | None:
    """A recursion's quantities are sums and differences of the stated ones, so they are whole if those are."""
    if item.whole_units and any(quantity % 1 for quantity in stated_quantities(item)):
        return refused("It cannot plan whole units where demand, opening stock or safety stock is not whole.")
    return None


def refuse_unless_concave(item: Item, horizon: int, most: float | None = None) -> Fit | None:
    """`most` is the largest quantity that a curve may have to price; by default, all that could be needed."""
    shaped = [CostCurve(curve, horizon) for curve in item.curves if not curve.is_affine]
    if not shaped:
        return None
    if most is None:
        opening = sum(lot.quantity for lot in item.opening_stock)
        most = opening + expand(item.demand, horizon).sum() + expand(item.safety_stock, horizon).max()
    if any(curve.curve.last_point < most for curve in shaped):
        return refused("It cannot plan with a cost curve whose last point limits the quantity.")
    if not all(curve.is_concave_up_to(most) for curve in shaped):
        return refused("It cannot plan with discounts on all units, or with prices that rise with the quantity.")
    return None
