"""Turning a cost curve of one shape into another."""

from statistics import fmean

import numpy as np

from lotwise.model import Curve, Item, Path, Power, Tier, expand, value_in
from lotwise.model.paths import value_at
from lotwise_gui.document import Document


def shape_of(curve: Curve) -> str:
    return next((shape for shape in ("all_units", "incremental", "points", "power") if getattr(curve, shape)), "unit")


def set_shape(document: Document, path: Path, shape: str) -> None:
    """Changes a curve's shape, keeping the fixed charge, the first price and the tiers where it can."""
    curve: Curve = value_at(document.scenario, path)
    if shape == shape_of(curve):
        return
    tiers, quantity = curve.tiers, typical_quantity(document.item)
    unit = tiers[0].unit if tiers else curve.power.scale if curve.power else curve.unit or 0
    if curve.points:
        unit = curve.points[1][1] / curve.points[1][0]
    prices = np.array([expand(tier.unit, document.scenario.horizon) for tier in tiers])
    if not tiers or (shape == "all_units" and (np.diff(prices, axis=0) > 0).any()):
        tiers = (Tier(start=0, unit=unit), Tier(start=quantity, unit=unit))
    values = {
        "unit": unit,
        "points": ((0, 0), (10 * quantity, 10 * quantity * value_in(unit, 0))),
        "power": Power(scale=unit or 1, exponent=0.9),
    }
    document.edit(path, {"fixed": curve.fixed, shape: values.get(shape, tiers)}, "Change the shape of a cost")


def typical_quantity(item: Item) -> float:
    """Returns a round order size at which a new tier can start."""
    mean = fmean(item.demand) if isinstance(item.demand, tuple) else item.demand
    return float(f"{2 * mean:.1g}") if mean else 100
