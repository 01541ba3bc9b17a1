"""One step of the recursion: the best quantity to receive, from every level at once."""

from collections.abc import Iterable

import numpy as np

from lotwise.methods.everyday.sources import Piece
from lotwise.model import Floats


def cheapest_arrival(pieces: Iterable[Piece], after: Floats, *, optional: bool, may_overshoot: bool) -> Floats:
    """For each level x, the least of cost(q) + after[x + q] over the quantities q of the pieces.

    The pieces must be straight, so that each is a sliding minimum. With `may_overshoot`, levels past the end of
    `after` are as good as its last.
    """
    count = len(after)
    values = after.copy() if optional else np.full(count, np.inf)
    for piece in pieces:
        kept, first_cost = max(count - piece.least, 0), piece.fixed + piece.slope * piece.least
        if piece.least == piece.most and not may_overshoot:
            np.minimum(values[:kept], after[piece.least :] + first_cost, out=values[:kept])
            continue
        ramp = np.arange(count + piece.stride if may_overshoot else kept, dtype=float)
        ramp *= piece.slope
        ahead = ramp.copy()
        ahead[:kept] += after[piece.least :]
        if may_overshoot:
            ahead[kept:] += after[-1]
        best = _least_ahead(ahead, piece) - ramp
        best += first_cost
        reached = values[: len(best)]
        np.minimum(reached, best[:count], out=reached)
    return values


def _least_ahead(values: Floats, piece: Piece) -> Floats:
    """For each entry, the least of those that the piece's order sizes reach from it. Overwrites `values`."""
    if piece.stride == 1 and piece.most - piece.least >= len(values):
        return np.minimum.accumulate(values[::-1])[::-1]
    sizes, covered = min(piece.most - piece.least, len(values) - 1) // piece.stride + 1, 1
    while covered < sizes:
        more = min(covered, sizes - covered)
        shift = more * piece.stride
        values[:-shift] = np.minimum(values[:-shift], values[shift:])
        covered += more
    return values
