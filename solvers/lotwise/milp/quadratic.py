"""A linear program with squares in its objective."""

import numpy as np

from lotwise.milp.highs import Solver, _check, _indices
from lotwise.model import Floats, Ints

_TRIANGULAR = 1


class QuadraticSolver(Solver):
    """A solver with a quadratic objective, for programs without integers."""

    def set_squares(self, columns: Ints, weights: Floats) -> None:
        """The objective gains `weight * value ** 2` for each of these columns. No weight is negative."""
        count = self._highs.getNumCol()
        diagonal = np.bincount(columns, 2 * weights, count)
        used = np.flatnonzero(diagonal)
        starts = _indices(np.searchsorted(used, np.arange(count)))
        _check(self._highs.passHessian(count, len(used), _TRIANGULAR, starts, _indices(used), diagonal[used]))
