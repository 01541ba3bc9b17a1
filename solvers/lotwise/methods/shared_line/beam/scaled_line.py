"""The data of the beam search: by order period, with time in units of each resource's mean capacity."""

from dataclasses import dataclass

import numpy as np

from lotwise.methods.shared_line.line import SharedLine
from lotwise.model import Floats
from lotwise.model.precision import NEGLIGIBLE, ROUNDING

PROHIBITIVE_COST = 1e30
"""The cost of an impossible setup. Unlike infinity, it can be multiplied by 0."""

# Counted back from the period being decided: (periods skipped, periods perturbed).
_PERTURBED_PERIODS = ((0, 1), (1, 1), (0, 2), (0, 4), (0, 10**6))
_PERTURBATION_SIZES = (-1.0, 1.0, 3.0)
_SOFTNESS = 0.1
_LEAST_SAVING = -1e4  # Savings are cut off, so that their sums keep their precision.


@dataclass(frozen=True, kw_only=True)
class BeamSettings:
    width: int
    perturbation_factor: float = 1.0
    """The size of a perturbation of the duals, in mean Lagrangian setup costs."""

    @property
    def candidates(self) -> int:
        """The number of transitions that are evaluated in full in each period."""
        return 3 * self.width


@dataclass(frozen=True, eq=False)
class ScaledLine:
    setup_cost: Floats
    unit_cost: Floats
    setup_time: Floats
    unit_time: Floats
    capacity: Floats
    duals: Floats
    resource_weights: Floats
    """They add up to 1, and combine the resources into one surrogate constraint."""
    perturbation: float
    """The unit in which the duals are perturbed."""
    settings: BeamSettings

    @classmethod
    def of(cls, line: SharedLine, duals: Floats, settings: BeamSettings) -> "ScaledLine":
        mean_capacity = np.maximum(line.capacity.mean(axis=0), ROUNDING)
        duals = duals[: line.capacity.size].reshape(line.capacity.shape) * mean_capacity
        setup_time = line.setup_time / mean_capacity
        mean_setup_cost = (line.setup_cost + setup_time @ np.median(duals, axis=0)).mean()
        resource_weights = duals.mean(axis=0) + 0.1 * duals.mean() + ROUNDING
        return cls(
            setup_cost=line.by_order_period(np.where(line.possible, line.setup_cost, PROHIBITIVE_COST)),
            unit_cost=line.by_order_period(line.unit_cost),
            setup_time=line.by_order_period(setup_time),
            unit_time=line.by_order_period(line.unit_time / mean_capacity),
            capacity=line.capacity / mean_capacity,
            duals=duals,
            resource_weights=resource_weights / resource_weights.sum(),
            perturbation=settings.perturbation_factor * max(mean_setup_cost, 0.01 * duals.mean(), NEGLIGIBLE),
            settings=settings,
        )

    @property
    def least_saving(self) -> float:
        return _LEAST_SAVING * (self.perturbation + float(self.duals.max()))

    @property
    def lagrangian_unit_cost(self) -> Floats:
        return self.unit_cost + (self.unit_time * self.duals).sum(axis=2)

    def dual_perturbations(self, remaining: int) -> Floats:
        """Returns changes to the duals by period, resource and dual vector. The first vector changes nothing."""
        shapes = [np.zeros(remaining)]
        for skipped, length in _PERTURBED_PERIODS:
            shift = np.zeros(remaining)
            shift[::-1][skipped : skipped + length] = self.perturbation / min(length, 4) ** 0.5
            shapes += [size * shift for size in _PERTURBATION_SIZES]
        changes = np.array(shapes).T[:, None, :] * self.resource_weights[:, None]
        return np.maximum(changes, -self.duals[:remaining, :, None])

    def capacity_value(self, changes: Floats) -> Floats:
        """Values the capacity at each dual vector's changes. The rest of its value is the same for all states."""
        return (changes * self.capacity[: len(changes), :, None]).sum(axis=(0, 1))

    def soft_maximum(self, bounds: Floats) -> Floats:
        """Combines each row of bounds, one for each dual vector, into their log-sum-exp."""
        softness, top = _SOFTNESS * self.perturbation, bounds.max(axis=1)
        return top + softness * np.log(np.exp(np.maximum((bounds - top[:, None]) / softness, -30)).sum(axis=1))
