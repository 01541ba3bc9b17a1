"""Branch-and-price trees (Önal 2009, 3.5.3 and 3.5.4).

A node is a set of fixed setups, bounded by column generation. Its two children fix a fractional setup to 0 and to 1.
The overall lower bound is the least over the open nodes and the leaves.
"""

import heapq
import math
from dataclasses import dataclass, field, replace

import numpy as np

from lotwise.methods.shared_line.column_generation import ConvergenceCriteria, NodeRelaxation, relax
from lotwise.methods.shared_line.incumbent import LineIncumbent
from lotwise.methods.shared_line.master import LinearMaster
from lotwise.methods.shared_line.schedules import ConvexCombination, SetupFixing
from lotwise.model import Floats
from lotwise.model.precision import NEGLIGIBLE

_DEPTH_PRIORITY = -1e18  # Below any bound, so that dives begun before the first plan are finished first.


@dataclass(order=True, slots=True)
class _SetupNode:
    priority: float
    bound: float
    fixing: SetupFixing = field(compare=False)
    duals: Floats = field(compare=False)
    combination: ConvexCombination = field(compare=False)


class DepthFirstTree:
    """Önal's tree: dives into the child with the better bound, branches on the setup nearest 1, and rounds."""

    def __init__(self, master: LinearMaster, incumbent: LineIncumbent) -> None:
        self._master, self._incumbent = master, incumbent
        self._open: list[_SetupNode] = []
        self._closed_bound = math.inf
        self.nodes = 0

    def explore(self, root: NodeRelaxation) -> None:
        """Searches until the incumbent is proven, no node is open, or a stop is requested."""
        incumbent = self._incumbent
        self._consider(root)
        while True:
            incumbent.raise_bound(min([self._closed_bound, *(node.bound for node in self._open)]))
            if not self._open or incumbent.search.should_stop():
                return
            node = heapq.heappop(self._open)
            if node.bound >= incumbent.cutoff:
                self._close(node.bound)
                continue
            self._round(node)
            scores = np.where(node.combination.fractional(), self._branching_scores(node), -np.inf)
            item, period = divmod(int(scores.argmax()), scores.shape[1])
            for setup in (False, True):
                child = NodeRelaxation(node.fixing.branch(item, period, setup), node.bound, node.duals)
                self._consider(self._solve(child, incumbent.tolerance))

    def _branching_scores(self, node: _SetupNode) -> Floats:
        return node.combination.setups

    def _priority(self, relaxation: NodeRelaxation) -> float:
        return _DEPTH_PRIORITY * float((~relaxation.fixing.free).sum())

    def _round(self, node: _SetupNode) -> None:
        """Rounds up the setups above a rising threshold, until that makes the plan worse."""
        setups, last = node.combination.setups, math.inf
        roundings = {(setups > threshold).tobytes(): threshold for threshold in np.arange(1, 11) / 10 - NEGLIGIBLE}
        for threshold in roundings.values():
            value = self._incumbent.try_setups(self._master, (setups > threshold) & node.fixing.allowed, node.duals)
            if value > last:
                return
            last = value

    def _solve(self, start: NodeRelaxation, tolerance: float) -> NodeRelaxation:
        incumbent = self._incumbent
        criteria = ConvergenceCriteria(tolerance, incumbent.cutoff)
        found = relax(self._master, start.fixing, start.duals, criteria, incumbent.search)
        return replace(found, bound=max(found.bound, start.bound))

    def _consider(self, found: NodeRelaxation) -> None:
        """Opens a fractional node and closes any other. One that looks integral is first solved more precisely."""
        self.nodes += 1
        if found.solution and not found.solution.combination().fractional().any():
            found = self._solve(found, self._incumbent.absolute_gap / 4)
        if found.solution is None:
            self._close(found.bound)
        elif (combination := found.solution.combination()).fractional().any():
            node = _SetupNode(self._priority(found), found.bound, found.fixing, found.duals, combination)
            heapq.heappush(self._open, node)
        else:
            self._incumbent.offer(combination)
            self._close(found.bound)

    def _close(self, bound: float) -> None:
        """Records a leaf's bound, so that a node abandoned unsolved still limits the overall bound."""
        self._closed_bound = min(self._closed_bound, bound)


class BestFirstTree(DepthFirstTree):
    """Once there is a plan, takes the best bound first and stops rounding. It branches on costly setups near 1/2."""

    def _branching_scores(self, node: _SetupNode) -> Floats:
        setup_cost, _ = self._master.line.lagrangian_costs(node.duals)
        return node.combination.setups * (1 - node.combination.setups) * (setup_cost + NEGLIGIBLE)

    def _priority(self, relaxation: NodeRelaxation) -> float:
        return relaxation.bound if self._incumbent.plan else super()._priority(relaxation)

    def _round(self, node: _SetupNode) -> None:
        if not self._incumbent.plan:
            super()._round(node)
