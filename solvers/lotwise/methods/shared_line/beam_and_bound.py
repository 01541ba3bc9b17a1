"""The automatic choice for a shared line."""

import contextlib
import queue
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from lotwise.methods.method import Family, Fit, Method, Pace
from lotwise.methods.shared_line.column_generation import ConvergenceCriteria, relax
from lotwise.methods.shared_line.facility_location import LineFacilityLocation
from lotwise.methods.shared_line.incumbent import LineIncumbent
from lotwise.methods.shared_line.line import read_line
from lotwise.methods.shared_line.master import LinearMaster
from lotwise.methods.shared_line.plan_search import PlanSearch
from lotwise.methods.shared_line.reach import line_fit
from lotwise.methods.shared_line.root import initial_penalty, objective_scale, relax_root
from lotwise.methods.shared_line.tree import BestFirstTree
from lotwise.model import Flags, Scenario
from lotwise.search import Outcome, Search

_FIRST_ROOT_GAP, _FINAL_ROOT_GAP = 2e-3, 2e-6  # Relative. Rough duals are enough for a first plan.
_POLL_SECONDS = 0.02


class BeamAndBound(Method):
    """Önal's (2009) column generation for the lower bound, and a beam search guided by its duals for plans.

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
        incumbent, master = LineIncumbent(group, line, search), LinearMaster(line, initial_penalty(line))
        root = relax_root(master, _FIRST_ROOT_GAP * objective_scale(line), search)
        incumbent.raise_bound(root.bound)
        if not root.solution:
            return incumbent.outcome(nodes=1)
        plans = PlanSearch(master, root, incumbent)
        plans.find_first_plan()
        criteria = ConvergenceCriteria(
            max(_FINAL_ROOT_GAP * objective_scale(line), incumbent.absolute_gap / 4), incumbent.cutoff
        )
        root = relax(master, root.fixing, root.duals, criteria, incumbent.search)
        incumbent.raise_bound(root.bound)
        plans.find_good_plan(root)
        model = LineFacilityLocation(line, incumbent.combination().setups > 0.5 if incumbent.plan else None)
        if model.applies and not incumbent.search.should_stop():
            return incumbent.outcome(_search_beside_highs(model, plans, incumbent))
        while not plans.stalled and not incumbent.search.should_stop():
            plans.step()
        tree = BestFirstTree(master, incumbent)
        tree.explore(root)
        return incumbent.outcome(tree.nodes)


def _search_beside_highs(model: LineFacilityLocation, plans: PlanSearch, incumbent: LineIncumbent) -> int:
    """Looks for plans while HiGHS works on the proof, and returns HiGHS's count of nodes."""
    found: queue.SimpleQueue[Flags] = queue.SimpleQueue()  # The master is not thread-safe.
    failed, search = threading.Event(), incumbent.search
    proof_search = replace(search, stop_requested=lambda: failed.is_set() or search.stop_requested())
    with ThreadPoolExecutor(1, "lotwise-proof") as pool:
        proof = pool.submit(model.solve, proof_search, found.put, incumbent.raise_bound)
        try:
            while not search.should_stop() and not (proof.done() and found.empty()):
                if found.empty() and not plans.stalled:
                    plans.step()
                    continue
                with contextlib.suppress(queue.Empty):
                    plans.adopt(found.get(timeout=_POLL_SECONDS))
        except BaseException:
            failed.set()
            raise
    return proof.result()
