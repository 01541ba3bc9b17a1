"""The automatic choice for a shared line."""

import contextlib
import queue
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from lotwise.methods.method import Family, Fit, Method, Pace
from lotwise.methods.shared_line.column_generation import Aim, relax
from lotwise.methods.shared_line.facility_location import FacilityLocation
from lotwise.methods.shared_line.incumbent import Incumbent
from lotwise.methods.shared_line.line import read_line
from lotwise.methods.shared_line.master import LinearMaster
from lotwise.methods.shared_line.plan_search import PlanSearch
from lotwise.methods.shared_line.reach import line_fit
from lotwise.methods.shared_line.root import first_fine, relax_root, stake
from lotwise.methods.shared_line.tree import Tree
from lotwise.model import Flags, Scenario
from lotwise.search import Outcome, Search

_ROUGHLY, _CLOSELY = 2e-3, 2e-6
_POLL_SECONDS = 0.02


class BeamAndBound(Method):
    """Önal's (2009) column generation for the bound and the tolls, and a beam search under those tolls for plans.

    The proof comes from branch-and-price or, under fixed demand, from HiGHS in a second thread. It assumes what
    branch-and-price does. A pass of the beam takes O(T (W N + N T^2)) for width W; the proof may take exponential time.
    """

    name = "beam-and-bound"
    title = "Beam search with column generation"
    family = Family.GENERAL
    pace = Pace.SLOW

    def fit(self, group: Scenario) -> Fit:
        return line_fit(group)

    def worthwhile(self, group: Scenario) -> bool:
        return len(group.items) > 1

    def solve(self, group: Scenario, search: Search) -> Outcome:
        line = read_line(group)
        incumbent, master = Incumbent(group, line, search), LinearMaster(line, first_fine(line))
        root = relax_root(master, _ROUGHLY * stake(line), search)
        incumbent.raise_bound(root.bound)
        if not root.mix:
            return incumbent.outcome(nodes=1)
        plans = PlanSearch(master, root, incumbent)
        plans.find_first_plan()
        aim = Aim(max(_CLOSELY * stake(line), incumbent.allowance / 4), incumbent.cutoff)
        root = relax(master, root.restriction, root.tolls, aim, incumbent.search)
        incumbent.raise_bound(root.bound)
        plans.find_good_plan(root)
        model = FacilityLocation(line, incumbent.blend().setups > 0.5 if incumbent.plan else None)
        if model.applies and not incumbent.search.should_stop():
            return incumbent.outcome(_search_beside_highs(model, plans, incumbent))
        while not plans.stale and not incumbent.search.should_stop():
            plans.step()
        tree = Tree(master, incumbent)
        tree.explore(root)
        return incumbent.outcome(tree.nodes)


def _search_beside_highs(model: FacilityLocation, plans: PlanSearch, incumbent: Incumbent) -> int:
    """Returns HiGHS's count of nodes. Its setups come through a queue, since the master is for one thread."""
    found: queue.SimpleQueue[Flags] = queue.SimpleQueue()
    failed, search = threading.Event(), incumbent.search
    terms = replace(search, stop_requested=lambda: failed.is_set() or search.stop_requested())
    with ThreadPoolExecutor(1, "lotwise-proof") as pool:
        proof = pool.submit(model.solve, terms, found.put, incumbent.raise_bound)
        try:
            while not search.should_stop() and not (proof.done() and found.empty()):
                if found.empty() and not plans.stale:
                    plans.step()
                    continue
                with contextlib.suppress(queue.Empty):
                    plans.adopt(found.get(timeout=_POLL_SECONDS))
        except BaseException:
            failed.set()
            raise
    return proof.result()
