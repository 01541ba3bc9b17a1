"""Branching on setups, with the relaxation solved by column generation at each node (Önal 2009, 3.5.3 and 3.5.4)."""

import heapq
import math
from dataclasses import dataclass, field, replace

import numpy as np

from lotwise.methods.shared_line.column_generation import Aim, Relaxation, relax
from lotwise.methods.shared_line.incumbent import Incumbent
from lotwise.methods.shared_line.master import LinearMaster
from lotwise.methods.shared_line.schedules import Blend, Restriction
from lotwise.model import Floats


@dataclass(order=True, slots=True)
class _Node:
    turn: float
    bound: float
    restriction: Restriction = field(compare=False)
    tolls: Floats = field(compare=False)
    blend: Blend = field(compare=False)


class Tree:
    """Best bound first, on the setup that is most undecided and dearest. It suits a search that has a good plan."""

    def __init__(self, master: LinearMaster, incumbent: Incumbent) -> None:
        self._master, self._incumbent = master, incumbent
        self._open: list[_Node] = []
        self._closed_bound = math.inf
        self.nodes = 0

    def explore(self, root: Relaxation) -> None:
        """Until the proof or a stop."""
        incumbent = self._incumbent
        self._consider(root)
        while True:
            incumbent.raise_bound(min(self._closed_bound, self._open_bound()))
            if not self._open or incumbent.search.should_stop():
                return
            node = heapq.heappop(self._open)
            if node.bound >= incumbent.cutoff:
                self._close(node.bound)
                continue
            self._look_for_plans(node.blend, node.restriction, node.tolls)
            merit = np.where(node.blend.undecided(), self._merit(node.blend, node.tolls), -np.inf)
            item, period = divmod(int(merit.argmax()), merit.shape[1])
            for setup in (False, True):
                child = Relaxation(node.restriction.deciding(item, period, setup), node.bound, node.tolls)
                self._consider(self._solve(child, incumbent.tolerance))

    def _merit(self, blend: Blend, tolls: Floats) -> Floats:
        line = self._master.line
        cost = line.setup_cost + (line.setup_time * line.time_tolls(tolls)).sum(axis=2)
        merit: Floats = blend.setups * (1 - blend.setups) * (cost + 1e-6)
        return merit

    def _turn(self, relaxation: Relaxation) -> float:
        return relaxation.bound if self._incumbent.plan else self._deepest_first(relaxation)

    def _open_bound(self) -> float:
        return min((node.bound for node in self._open), default=math.inf)

    def _look_for_plans(self, blend: Blend, restriction: Restriction, tolls: Floats) -> None:
        """Önal's rounding, which this tree needs only until there is a plan."""
        if not self._incumbent.plan:
            self._round(blend, restriction, tolls)

    def _round(self, blend: Blend, restriction: Restriction, tolls: Floats) -> None:
        """Keeps the setups above a rising threshold, until that makes the plan worse."""
        last = math.inf
        roundings = {(blend.setups > threshold).tobytes(): threshold for threshold in np.arange(1, 11) / 10 - 1e-6}
        for threshold in roundings.values():
            value = self._incumbent.try_setups(self._master, (blend.setups > threshold) & restriction.allowed, tolls)
            if value > last:
                return
            last = value

    def _deepest_first(self, relaxation: Relaxation) -> float:
        """Ahead of every bound, so that the dives made before the first plan are not left waiting."""
        return -1e18 * float((~relaxation.restriction.free).sum())

    def _solve(self, start: Relaxation, tolerance: float) -> Relaxation:
        incumbent = self._incumbent
        found = relax(self._master, start.restriction, start.tolls, Aim(tolerance, incumbent.cutoff), incumbent.search)
        return replace(found, bound=max(found.bound, start.bound))

    def _consider(self, found: Relaxation) -> None:
        self.nodes += 1
        if found.mix and not found.mix.blend().undecided().any():
            found = self._solve(found, self._incumbent.allowance / 4)
        if found.mix is None:
            self._close(found.bound)
        elif (blend := found.mix.blend()).undecided().any():
            heapq.heappush(self._open, _Node(self._turn(found), found.bound, found.restriction, found.tolls, blend))
        else:
            self._incumbent.offer(blend)
            self._close(found.bound)

    def _close(self, bound: float) -> None:
        """A node that is given up unsolved keeps the overall bound down to its own."""
        self._closed_bound = min(self._closed_bound, bound)


class OnalTree(Tree):
    """Depth first into the child with the better bound, on the setup nearest to 1, with rounding at every node."""

    def _merit(self, blend: Blend, tolls: Floats) -> Floats:
        return blend.setups

    def _turn(self, relaxation: Relaxation) -> float:
        return self._deepest_first(relaxation)

    def _look_for_plans(self, blend: Blend, restriction: Restriction, tolls: Floats) -> None:
        self._round(blend, restriction, tolls)
